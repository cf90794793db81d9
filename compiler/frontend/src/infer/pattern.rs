//! Patterns.

use curryc_core::{Literal, Name, Var};
use curryc_syntax::Span;

use super::expr::Call;
use super::finish::{CONVERSION, pending};
use super::mismatch::{Expected, Why};
use super::{Assumption, Binder, Inference, TOP, finish};
use crate::resolve::tree::{Expr, ExprKind, Pattern, PatternKind};
use crate::solve::Reason;
use crate::solve::table::{Predicate, Ty};
use crate::typed;

impl Inference<'_> {
    pub(super) fn pattern(&mut self, pattern: &Pattern, expected: Expected) -> typed::Pattern {
        let span = pattern.span;
        let kind = match &pattern.kind {
            PatternKind::Wildcard => typed::PatternKind::Wildcard,
            PatternKind::Variable(var) => {
                self.bind_variable(*var, expected.ty, span);
                typed::PatternKind::Variable(*var)
            }
            PatternKind::Literal(literal) => {
                let ty = self.literal_type(literal);
                self.expect(expected, ty, span);
                typed::PatternKind::Literal(literal.clone())
            }
            PatternKind::Number(number) => self.number_pattern(number, expected.ty, span),
            PatternKind::Constructor(name, arguments) => {
                let (_, arguments) =
                    self.applied(&ExprKind::Constructor(*name).at(span), arguments, expected, span);
                typed::PatternKind::Constructor(*name, arguments)
            }
            PatternKind::Call(function, arguments) => {
                let (function, arguments) = self.applied(function, arguments, expected, span);
                self.want_class("Data", expected.ty, span, Reason::FunctionalPattern);
                typed::PatternKind::Call(function.into(), arguments)
            }
            PatternKind::List(elements) => {
                let element = Expected { why: Why::Pattern, ..self.element(expected, span) };
                typed::PatternKind::List(
                    elements.iter().map(|pattern| self.pattern(pattern, element)).collect(),
                )
            }
            PatternKind::As(var, inner) => {
                self.bind_variable(*var, expected.ty, span);
                typed::PatternKind::As(*var, self.pattern(inner, expected).into())
            }
            PatternKind::Lazy(inner) => {
                typed::PatternKind::Lazy(self.pattern(inner, expected).into())
            }
        };
        typed::Pattern { kind, span, ty: pending(expected.ty) }
    }

    /// Gives a variable its type. It may have a signature, or have occurred in the rule before.
    pub(super) fn bind_variable(&mut self, var: Var, ty: Ty, span: Span) {
        let Some(earlier) =
            self.assumptions.insert(Binder::Local(var), Assumption::Monomorphic(ty))
        else {
            return;
        };
        if let Assumption::Declared(signature) = earlier {
            let (declared, _) = self.instantiate(&signature.scheme, span, Reason::Use(var.name));
            self.expect(
                Expected { ty: declared, why: Why::Result(var.name, Some(signature.span)) },
                ty,
                span,
            );
        } else if let Assumption::Monomorphic(earlier) = earlier {
            self.expect(Expected { ty: earlier, why: Why::Repeated(var.name) }, ty, span);
            self.want_class("Data", ty, span, Reason::Repeated(var.name));
        }
    }

    /// Its type is decided at the end of the top-level definition. Until then it is `fromInt` of the
    /// number, which folds into a literal when the tree is finished.
    fn number_pattern(&mut self, number: &Literal, ty: Ty, span: Span) -> typed::PatternKind {
        let literal = typed::PatternKind::Literal(number.clone());
        if self.solver.table.has_head(ty, "Int") {
            return literal;
        }
        self.solver.table.lower(ty, TOP);
        let predicate = Predicate { class: Name::prelude("Num"), arguments: vec![ty] };
        let wanted = self.solver.wanted(predicate, span, Reason::Number);
        let kind = typed::ExprKind::Global(
            Name::prelude("fromInt"),
            vec![finish::placeholder(wanted.slot)],
        );
        self.number_patterns.push(wanted);
        let literal =
            typed::Pattern { kind: literal, span, ty: pending(self.literal_type(number)) };
        typed::PatternKind::Call(typed::Expr { kind, span, ty: CONVERSION }.into(), vec![literal])
    }

    fn applied(
        &mut self,
        head: &Expr,
        arguments: &[Pattern],
        expected: Expected,
        span: Span,
    ) -> (typed::Expr, Vec<typed::Pattern>) {
        let (typed, mut ty) = self.infer(head);
        let call = Call::new(head, ty, arguments.len(), span);
        let mut parameters = Vec::with_capacity(arguments.len());
        for index in 0..arguments.len() {
            let (parameter, rest) = self.next_argument(&call, ty, index);
            parameters.push(Expected { why: Why::Pattern, ..parameter });
            ty = rest;
        }
        self.expect(expected, ty, span);
        (
            typed,
            arguments
                .iter()
                .zip(parameters)
                .map(|(argument, parameter)| self.pattern(argument, parameter))
                .collect(),
        )
    }

    /// Whether some value of its type does not match.
    pub(super) fn can_fail(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Lazy(_) => false,
            PatternKind::As(_, inner) => self.can_fail(inner),
            PatternKind::Constructor(name, arguments) => {
                let definition =
                    self.solver.environment.constructor(*name).map(|(_, definition)| definition);
                definition.is_none_or(|definition| definition.constructors().len() > 1)
                    || arguments.iter().any(|argument| self.can_fail(argument))
            }
            PatternKind::Literal(_)
            | PatternKind::Number(_)
            | PatternKind::List(_)
            | PatternKind::Call(..) => true,
        }
    }
}
