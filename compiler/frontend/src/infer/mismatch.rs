//! Requires a type of an expression or a pattern, and says why when it has another.

use curryc_core::{Name, Symbol};
use curryc_syntax::{Diagnostic, Span, is_operator};

use super::Inference;
use super::expr::Call;
use crate::report::count;
use crate::resolve::tree::{Expr, ExprKind};
use crate::solve::table::{Clash, Namer, Node, Ty};
use crate::types::tuple_size;

#[derive(Clone, Copy)]
pub struct Expected {
    pub ty: Ty,
    pub why: Why,
}

/// What asks for a type.
#[derive(Clone, Copy)]
pub enum Why {
    Plain,
    /// The function, if it has a name, and the position from 0.
    Argument(Option<Name>, usize),
    /// The known type of that function, and its signature.
    Result(Symbol, Option<Span>),
    /// The other rules and the uses of a function that has no signature.
    Rules(Symbol),
    Annotation,
    Lambda,
    Condition,
    Branch,
    Element,
    Pattern,
    /// The pattern that the value is bound to.
    Matched,
    Repeated(Symbol),
    Statement,
    Generator,
    /// The labels in an update ask it of the record.
    Updated,
    /// An update keeps the type of the record.
    Update,
}

pub const NEGATIVE_ARGUMENT: &str =
    "`f -1` subtracts from `f`; a negative argument is written `f (-1)`";

/// The most characters of a type in a message.
const LONGEST_TYPE: usize = 300;

impl Inference<'_> {
    pub(super) fn expect(&mut self, expected: Expected, found: Ty, span: Span) {
        if let Err(clash) = self.solver.table.unify(expected.ty, found) {
            self.clashed = true;
            self.error(|this| this.mismatch(expected, found, &clash, span));
        }
        if self.solver.table.is_overflown() {
            self.overflow.get_or_insert(span);
        }
    }

    /// Types as one message shows them: each variable has one name throughout.
    pub(super) fn shown<const N: usize>(&self, types: [Ty; N]) -> [String; N] {
        let mut namer = Namer::of(&self.solver.table, &types);
        types.map(|ty| abridged(&namer.export(&self.solver.table, ty)))
    }

    fn mismatch(&self, expected: Expected, found: Ty, clash: &Clash, span: Span) -> Diagnostic {
        let (first, second) = match *clash {
            Clash::Different(first, second) | Clash::Infinite(first, second) => (first, second),
            Clash::Escapes(variable) => (variable, variable),
        };
        let [wanted, has, part, other_part] = self.shown([expected.ty, found, first, second]);
        if let Clash::Infinite(..) = clash {
            return Diagnostic::error("this would need an infinite type")
                .label(span, format!("`{part}` would have to be `{other_part}`"))
                .help(
                    "an argument may be missing or too many, or an element may stand for a list",
                );
        }
        let mut diagnostic = Diagnostic::error(self.headline(expected.why, &wanted, &has))
            .label(span, format!("this is `{has}`"));
        if let Why::Result(_, Some(signature)) = expected.why {
            diagnostic = diagnostic.label(signature, "declared here");
        }
        let table = &self.solver.table;
        match (clash, table.node(first), table.node(second)) {
            (Clash::Escapes(_), ..) => diagnostic
                .note(format!("a signature says that `{part}` may be any type, but here it is fixed from outside"))
                .help("leave the local signature out: it cannot refer to an outer type variable"),
            (_, Node::Rigid(outer, name), Node::Rigid(inner, other)) if name == other && outer != inner => diagnostic
                .note("a type variable in a local signature is unrelated to one of the same name outside")
                .help("leave the local signature out"),
            (_, Node::Constructor(one), Node::Constructor(other)) if one.name == other.name => {
                diagnostic.note(format!("`{one}` and `{other}` are different types"))
            }
            (_, Node::Rigid(_, Some(variable)), Node::Constructor(ty)) | (_, Node::Constructor(ty), Node::Rigid(_, Some(variable))) if variable.eq_ignore_ascii_case(&ty.name) => {
diagnostic.help(format!("`{variable}` is a type variable: for the type, write `{}`", ty.name)) }
(_, one, other) => match self.advice(expected, found, first, second) {
                Some(advice) => diagnostic.help(advice),
                None if matches!(one, Node::Rigid(..)) => diagnostic.note(any_type(&part)),
                None if matches!(other, Node::Rigid(..)) => diagnostic.note(any_type(&other_part)),
                None => diagnostic,
            },
        }
    }

    fn headline(&self, why: Why, wanted: &str, has: &str) -> String {
        let subject = match why {
            Why::Plain => return format!("expected `{wanted}`, but found `{has}`"),
            Why::Branch => return format!("the branches differ in type: `{wanted}` and `{has}`"),
            Why::Rules(name) => {
                return format!("`{name}` gives `{has}` here, but `{wanted}` elsewhere");
            }
            Why::Pattern => return format!("a pattern for `{has}` cannot match `{wanted}`"),
            Why::Repeated(name) => return format!("`{name}` occurs as `{wanted}` and as `{has}`"),
            Why::Update => return format!("an update cannot turn `{wanted}` into `{has}`"),
            Why::Result(name, _) => return format!("`{name}` must give `{wanted}`, not `{has}`"),
            Why::Argument(function, index) => self.argument(function, index),
            Why::Annotation => "by its annotation, this".into(),
            Why::Lambda => "the result of this lambda".into(),
            Why::Condition => "a condition".into(),
            Why::Element => "each element of this list".into(),
            Why::Matched => "to match its pattern, this".into(),
            Why::Statement => "a statement of this `do` block".into(),
            Why::Generator => "what follows `<-` in a comprehension".into(),
            Why::Updated => "to have these fields, the record".into(),
        };
        format!("{subject} must be `{wanted}`, not `{has}`")
    }

    fn argument(&self, function: Option<Name>, index: usize) -> String {
        let Some(function) = function else { return format!("argument {}", index + 1) };
        let constructor = self.solver.environment.constructor(function);
        match (
            constructor.and_then(|(constructor, _)| constructor.labels.get(index)),
            function.name,
        ) {
            (Some(label), _) => format!("the field `{label}`"),
            _ if tuple_size(function).is_some() => format!("component {}", index + 1),
            (_, name) if name.starts_with("enumFrom") && function.module == "Prelude" => {
                "each bound of a sequence".into()
            }
            (_, name) if is_operator(&name) && index < 2 => {
                format!("the {} operand of `{name}`", ["left", "right"][index])
            }
            (_, name) => format!("argument {} of `{name}`", index + 1),
        }
    }

    /// The likely slip. `part` and `other_part` are where the expected and the found type differ.
    fn advice(&self, expected: Expected, found: Ty, part: Ty, other_part: Ty) -> Option<String> {
        let table = &self.solver.table;
        let arrows = |ty| {
            std::iter::successors(table.as_function(ty), |&(_, rest)| table.as_function(rest))
                .count()
        };
        let is = |ty, name| table.has_head(ty, name);
        let is_string =
            |ty| is(ty, "[]") && table.arguments(ty).iter().all(|&element| is(element, "Char"));
        let lacking = arrows(found).saturating_sub(arrows(expected.ty));
        let advice = match expected.why {
            Why::Pattern => return None,
            _ if lacking > 0 => return Some(format!("it may lack {}", count(lacking, "argument"))),
            _ if is(part, "Float") && is(other_part, "Int") => "convert an `Int` with `fromInt`",
            _ if is(part, "Int") && is(other_part, "Float") => {
                "convert a `Float` with `round` or `truncate`"
            }
            _ if is_string(expected.ty) && is(found, "Char") => {
                "a string stands in double quotes; `[c]` is that of one character"
            }
            _ if is(expected.ty, "Char") && is_string(found) => {
                "a character stands in single quotes"
            }
            _ if is_string(expected.ty) && (is(found, "Int") || is(found, "Float")) => {
                "`show` turns a number into a string"
            }
            Why::Statement if !is(found, "IO") => {
                "name a plain value with `let`, or make an action of it with `return`"
            }
            _ if is(found, "IO") && !is(expected.ty, "IO") => {
                "get at the result of an action with `x <- action`, in a `do` block"
            }
            _ if is(expected.ty, "IO") && !is(found, "IO") => "`return` makes an action of a value",
            _ => return None,
        };
        Some(advice.to_owned())
    }

    /// Adds to the one error since there were `errors`, if it is a known trap of `name` at that type.
    pub(super) fn explain(&mut self, name: &Expr, ty: Ty, errors: usize) {
        match name.kind {
            _ if self.report.errors() != errors + 1 => {}
            ExprKind::Local(var) if self.restricted.contains(&var) => self.report.add_note(format!(
                "`{}` is shared, so all of its uses have one type; with a parameter, or at the top level, it could have several",
                var.name
            )),
            ExprKind::Global(name) if name.name == "-" && self.solver.table.as_function(ty).is_some() => {
                self.report.add_note(NEGATIVE_ARGUMENT.to_owned());
            }
            _ => {}
        }
    }

    /// A function has got more arguments than the `takes` that its type allows.
    pub(super) fn too_many_arguments(&mut self, call: &Call, takes: usize) {
        self.clashed = true;
        self.error(|this| {
            let [ty] = this.shown([call.ty]);
            let name = call.name.map_or("this".to_owned(), |name| format!("`{}`", name.name));
            let message = match takes {
                0 => format!(
                    "{name} is not a function, but is given {}",
                    count(call.arguments, "argument")
                ),
                _ => format!(
                    "{name} takes {}, but is given {}",
                    count(takes, "argument"),
                    call.arguments
                ),
            };
            Diagnostic::error(message)
                .label(call.span, format!("its type is `{ty}`"))
                .help("an operator, a comma or parentheses may be missing")
        });
    }
}

fn any_type(variable: &str) -> String {
    format!("by its signature, `{variable}` may be any type: the caller chooses")
}

/// The text, cut short if it is very long.
pub fn abridged(item: &impl ToString) -> String {
    let text = item.to_string();
    match text.char_indices().nth(LONGEST_TYPE) {
        Some((end, _)) => format!("{} ...", &text[..end]),
        None => text,
    }
}
