//! Conditional compilation, under `{-# LANGUAGE CPP #-}`.
//!
//! Names have integer values, and are replaced only in conditions. `__CURRYC__` is the version, as
//! 100 times the major number plus the minor one. The names of other systems are not defined, so
//! curryc takes the `#else` that portable code keeps for the systems that it does not know.

use std::collections::HashMap;

use chumsky::prelude::*;

use crate::ast::{Ident, Symbol};
use crate::literate::push_blank;
use crate::{Diagnostic, FileId, Span, limits};

/// The text with spaces for directives and for the branches not taken, so that every offset stays.
/// `definitions` are the options `-D`.
pub(crate) fn select(
    file: FileId,
    text: &str,
    definitions: &[(Ident, Option<Symbol>)],
    diagnostics: &mut Vec<Diagnostic>,
) -> String {
    let number = |digits: &str| digits.parse::<i64>().unwrap_or(0);
    let version =
        100 * number(env!("CARGO_PKG_VERSION_MAJOR")) + number(env!("CARGO_PKG_VERSION_MINOR"));
    let mut state = State { values: HashMap::from([("__CURRYC__", version)]), open: Vec::new() };
    for (name, value) in definitions {
        let number = value.map_or(Ok(1), |value| value.parse()).unwrap_or_else(|_| {
            diagnostics.push(
                Diagnostic::warning(format!("the value of `{name}` is no integer"))
                    .label(name.span, "it is defined, and counts as 0")
                    .note("names are replaced only in conditions"),
            );
            0
        });
        state.values.insert(name.name.as_str(), number);
    }
    let mut selected = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let span = Span::new(file, selected.len()..selected.len() + line.trim_end().len());
        let directive = directive(line);
        if let Some((name, argument)) = directive
            && let Err(error) = state.obey(name, argument, span)
        {
            diagnostics.push(error.at(span));
        }
        if directive.is_none() && state.is_active() {
            selected.push_str(line);
        } else {
            push_blank(&mut selected, line);
        }
    }
    let unclosed = Diagnostic::error("this condition has no `#endif`");
    diagnostics.extend(state.open.last().map(|open| unclosed.at(open.span)));
    selected
}

/// The name and the argument of the directive on a line.
pub(crate) fn directive(line: &str) -> Option<(&str, &str)> {
    const NAMES: &[&str] =
        &["if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "error", "include"];
    let line = line.trim_start().strip_prefix('#')?;
    let (name, rest) =
        line.split_at(line.find(|c: char| !c.is_alphanumeric()).unwrap_or(line.len()));
    let argument = rest.split("--").next().unwrap_or(rest).trim();
    NAMES.contains(&name).then_some((name, argument))
}

struct State<'a> {
    values: HashMap<&'a str, i64>,
    open: Vec<Conditional>,
}

struct Conditional {
    span: Span,
    /// Whether the lines of its present branch count.
    active: bool,
    /// Whether no later branch can be taken.
    settled: bool,
    in_else: bool,
}

impl<'a> State<'a> {
    fn is_active(&self) -> bool {
        self.open.last().is_none_or(|open| open.active)
    }

    fn obey(&mut self, name: &str, argument: &'a str, span: Span) -> Result<(), Diagnostic> {
        let unopened = || Diagnostic::error(format!("this `#{name}` has no `#if`"));
        match name {
            "if" | "ifdef" | "ifndef" => {
                let settled = !self.is_active();
                self.branch(
                    Conditional { span, active: false, settled, in_else: false },
                    name,
                    argument,
                )
            }
            "elif" | "else" => match self.open.pop().ok_or_else(unopened)? {
                open if open.in_else => {
                    self.open.push(open);
                    Err(Diagnostic::error(format!("this `#{name}` comes after `#else`")))
                }
                open => self.branch(open, name, argument),
            },
            "endif" => self.open.pop().map(drop).ok_or_else(unopened),
            _ if !self.is_active() => Ok(()),
            "define" => {
                let (name, value) = argument.split_once([' ', '\t']).unwrap_or((argument, "1"));
                self.values.insert(macro_name(name)?, self.evaluate(value)?);
                Ok(())
            }
            "undef" => {
                self.values.remove(macro_name(argument)?);
                Ok(())
            }
            "error" => Err(Diagnostic::error(format!("`#error` stops here: {argument}"))),
            _ => Err(Diagnostic::error(format!("`#{name}` is not supported")).help("use `import`")),
        }
    }

    /// Enters the next branch of a conditional.
    fn branch(&mut self, open: Conditional, name: &str, argument: &str) -> Result<(), Diagnostic> {
        let holds = match name {
            _ if open.settled => Ok(false),
            "else" => Ok(true),
            "ifdef" => macro_name(argument).map(|name| self.values.contains_key(name)),
            "ifndef" => macro_name(argument).map(|name| !self.values.contains_key(name)),
            _ => self.evaluate(argument).map(|value| value != 0),
        };
        let active = holds == Ok(true);
        let (settled, in_else) = (open.settled || active, name == "else");
        self.open.push(Conditional { span: open.span, active, settled, in_else });
        holds.map(drop)
    }

    fn evaluate(&self, condition: &str) -> Result<i64, Diagnostic> {
        if condition.matches(['(', '!']).count() > limits::NESTING {
            return Err(crate::parser::too_deep());
        }
        let value = expression(&self.values).parse(condition).into_output();
        value.ok_or_else(|| {
            Diagnostic::error(format!("cannot evaluate `{condition}`")).help(
                "use integers, names, `defined(NAME)`, comparisons, `!`, `&&`, `||` and parentheses",
            )
        })
    }
}

fn macro_name(text: &str) -> Result<&str, Diagnostic> {
    if text.is_empty() || !text.chars().all(|c| c == '_' || c.is_alphanumeric()) {
        return Err(Diagnostic::error("this directive needs one name"));
    }
    Ok(text)
}

type Value<'a> = Boxed<'a, 'a, &'a str, i64>;
type Operator = (&'static str, fn(i64, i64) -> bool);

fn expression<'a>(values: &'a HashMap<&str, i64>) -> Value<'a> {
    const LEVELS: [&[Operator]; 4] = [
        &[("<=", |a, b| a <= b), (">=", |a, b| a >= b), ("<", |a, b| a < b), (">", |a, b| a > b)],
        &[("==", |a, b| a == b), ("!=", |a, b| a != b)],
        &[("&&", |a, b| a != 0 && b != 0)],
        &[("||", |a, b| a != 0 || b != 0)],
    ];
    let parser = recursive(|expression| {
        let name = text::ascii::ident().padded().boxed();
        let tested = name.clone().delimited_by(just('('), just(')')).or(name.clone());
        let atom = choice([
            just("defined")
                .padded()
                .ignore_then(tested)
                .map(|name| values.contains_key(name).into())
                .boxed(),
            name.map(|name| values.get(name).copied().unwrap_or(0)).boxed(),
            text::digits(10)
                .to_slice()
                .map(|digits: &str| digits.parse().unwrap_or(i64::MAX))
                .boxed(),
            expression.delimited_by(just('('), just(')')).boxed(),
        ]);
        let negated = just('!')
            .padded()
            .repeated()
            .foldr(atom.padded(), |_, value: i64| i64::from(value == 0));
        LEVELS.into_iter().fold(negated.boxed(), |operand: Value<'a>, operators| {
            let operator = choice(
                operators.iter().map(|&(text, test)| just(text).to(test)).collect::<Vec<_>>(),
            );
            let rest = operator.then(operand.clone()).repeated();
            operand.foldl(rest, |left, (test, right)| test(left, right).into()).boxed()
        })
    });
    parser.boxed()
}
