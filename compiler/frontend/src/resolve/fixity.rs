//! Groups a chain of operators by their fixities.
//!
//! A unary minus binds like `infixl 6`, and may follow only an operator that binds less tightly.

use curryc_core::{Associativity, Fixity};
use curryc_syntax::ast::{self, Operand, Path};
use curryc_syntax::{Diagnostic, Span};

use super::Resolver;
use crate::declare::block::Chain;
use crate::environment::builtin::DEFAULT_FIXITY;
use crate::limits::{DEPTH, too_deep};

pub enum Grouped<'a> {
    Operand(&'a ast::Expr),
    Negation(Operator, Box<Self>, Span),
    Binary(Box<Self>, Operator, Box<Self>, Span),
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub path: Path,
    fixity: Fixity,
    unary: bool,
}

/// Where a chain stands beside an operator that is not part of it, as in a section.
#[derive(Clone, Copy)]
pub enum Side {
    Before(Path),
    After(Path),
}

impl<'a> Chain<'a> {
    pub fn of(operators: &'a ast::Operators) -> Self {
        Self { first: &operators.first, rest: &operators.rest }
    }
}

impl Grouped<'_> {
    pub fn span(&self) -> Span {
        match self {
            Self::Operand(expr) => expr.span,
            Self::Negation(.., span) | Self::Binary(.., span) => *span,
        }
    }
}

impl Resolver<'_> {
    /// After an error the chain is grouped all the same, unless it is too long.
    pub(super) fn group<'b>(
        &mut self,
        chain: Chain<'b>,
        side: Option<Side>,
    ) -> Option<Grouped<'b>> {
        if self.depth + chain.rest.len() > DEPTH {
            self.report.error(too_deep(chain.first.expr.span));
            return None;
        }
        let errors = self.report.errors();
        let mut waiting = Vec::new();
        let mut current = self.operand(chain.first, &mut waiting);
        for (path, operand) in chain.rest {
            let next = self.operator(*path);
            while let Some(&(_, earlier)) = waiting.last() {
                let first = binds_first(earlier, next);
                if first.is_none() && self.report.errors() == errors {
                    self.report.error(clash(earlier, next));
                }
                match first.unwrap_or(true).then(|| waiting.pop()).flatten() {
                    Some(pending) => current = complete(pending, current),
                    None => break,
                }
            }
            waiting.push((Some(current), next));
            current = self.operand(operand, &mut waiting);
        }
        let grouped = waiting.into_iter().rfold(current, |right, pending| complete(pending, right));
        if let Some(side) = side {
            self.check_side(&grouped, side);
        }
        Some(grouped)
    }

    fn operand<'b>(&mut self, operand: &'b Operand, waiting: &mut Vec<Waiting<'b>>) -> Grouped<'b> {
        if let Some(span) = operand.minus {
            let path = Path { qualifier: None, name: "-".into(), span };
            let fixity = Fixity { associativity: Associativity::Left, precedence: 6 };
            if let Some(&(_, earlier)) = waiting.last()
                && earlier.fixity.precedence >= fixity.precedence
            {
                self.report.error(
                    Diagnostic::error(format!("a minus sign cannot follow `{}`", earlier.path))
                        .at(span.to(operand.expr.span))
                        .help("put the negative operand in parentheses"),
                );
            }
            waiting.push((None, Operator { path, fixity, unary: true }));
        }
        Grouped::Operand(&operand.expr)
    }

    fn operator(&self, path: Path) -> Operator {
        let fixity = match self.locals.get(path.name).filter(|_| path.qualifier.is_none()) {
            Some(local) => local.fixity,
            None => self.scope.value(path).and_then(|value| value.fixity),
        };
        Operator { path, fixity: fixity.unwrap_or(DEFAULT_FIXITY), unary: false }
    }

    /// The chain must bind more tightly than the operator beside it.
    fn check_side(&mut self, grouped: &Grouped, side: Side) {
        let (Grouped::Negation(inner, ..) | Grouped::Binary(_, inner, ..)) = *grouped else {
            return;
        };
        let (outer, fits) = match side {
            Side::Before(path) => (path, binds_first(inner, self.operator(path)) == Some(true)),
            Side::After(path) => (path, binds_first(self.operator(path), inner) == Some(false)),
        };
        if !fits {
            self.report.error(
                Diagnostic::error(format!("this operand of `{outer}` needs parentheses"))
                    .label(grouped.span(), describe(inner))
                    .label(outer.span, describe(self.operator(outer))),
            );
        }
    }
}

/// An operator that lacks its right operand, after its left one unless it is unary.
type Waiting<'a> = (Option<Grouped<'a>>, Operator);

fn complete<'a>((left, operator): Waiting<'a>, right: Grouped<'a>) -> Grouped<'a> {
    let span = left.as_ref().map_or(operator.path.span, Grouped::span).to(right.span());
    match left {
        Some(left) => Grouped::Binary(left.into(), operator, right.into(), span),
        None => Grouped::Negation(operator, right.into(), span),
    }
}

/// Whether the left of two operators takes the operand between them, if either does.
fn binds_first(left: Operator, right: Operator) -> Option<bool> {
    let (left, right) = (left.fixity, right.fixity);
    match (left.associativity, right.associativity) {
        _ if left.precedence != right.precedence => Some(left.precedence > right.precedence),
        (Associativity::Left, Associativity::Left) => Some(true),
        (Associativity::Right, Associativity::Right) => Some(false),
        _ => None,
    }
}

fn describe(operator: Operator) -> String {
    let keyword = match operator.fixity.associativity {
        Associativity::Left => "infixl",
        Associativity::Right => "infixr",
        Associativity::None => "infix",
    };
    let fixity = format!("`{keyword} {}`", operator.fixity.precedence);
    match operator.unary {
        true => format!("a minus sign binds like {fixity}"),
        false => format!("`{}` is {fixity}", operator.path),
    }
}

fn clash(left: Operator, right: Operator) -> Diagnostic {
    let message = match left.path.name == right.path.name {
        true => format!("`{}` cannot be chained", left.path),
        false => format!("`{}` and `{}` cannot be mixed", left.path, right.path),
    };
    Diagnostic::error(message)
        .label(right.path.span, describe(right))
        .label(left.path.span, describe(left))
        .help("say with parentheses which comes first")
}
