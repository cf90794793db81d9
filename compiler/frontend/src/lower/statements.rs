//! `do` blocks and list comprehensions.
//!
//! A comprehension builds its list directly, each generator being one local loop (Wadler 1987). An
//! element that does not match its pattern is skipped, and is no choice.

use std::slice;

use curryc_core::places::Kind;
use curryc_core::{Expr, Mode, builtin};

use super::matching::{Clause, Outcome};
use super::{Lowerer, Note, build};
use crate::typed::{self, Dictionary, Statement};
use crate::types::Type;

impl<'a> Lowerer<'a> {
    pub(super) fn do_block(
        &mut self,
        monad: &'a Dictionary,
        statements: &'a [Statement],
        last: &'a typed::Expr,
    ) -> Expr {
        let Some((first, rest)) = statements.split_first() else { return self.expr(last) };
        let (method, action, next) = match first {
            Statement::Let(groups) => {
                return self.with_locals(groups, |this| this.do_block(monad, rest, last));
            }
            Statement::Expr(action) => {
                let (action, next) = (self.expr(action), self.do_block(monad, rest, last));
                (">>", action, self.annotate(next, last.ty))
            }
            Statement::Bind { pattern, value, fail } => {
                let action = self.expr(value);
                let result = self.subject([pattern].into_iter());
                let outcome = Outcome::Statements(monad, rest, last);
                let clauses = vec![Clause { patterns: slice::from_ref(pattern), outcome }];
                let body = match fail {
                    Some(fail) => {
                        let message =
                            format!("a pattern in a `do` block of `{}` did not match", self.shown);
                        let fail = build::prelude(
                            "fail",
                            vec![self.dictionary(fail), build::string(&message)],
                        );
                        self.match_first(result, clauses, &fail)
                    }
                    None => self.match_all(&[result], clauses),
                };
                let body = self.mark_with(Kind::Pattern, None, pattern.span, &[result], body);
                let next = self.annotate_with(build::lambda(vec![result], body), |types| {
                    Some(Type::function(types.get(pattern.ty)?, types.get(last.ty)?))
                });
                (">>=", action, next)
            }
        };
        build::prelude(method, vec![self.dictionary(monad), action, next])
    }

    /// `[element | qualifiers] ++ after`, where `after` is cheap to copy and binds no variable.
    pub(super) fn comprehension(
        &mut self,
        element: &'a typed::Expr,
        qualifiers: &'a [Statement],
        after: Expr,
    ) -> Expr {
        let Some((first, rest)) = qualifiers.split_first() else {
            return Expr::Construct(builtin::cons(), vec![self.expr(element), after]);
        };
        match first {
            Statement::Let(groups) => {
                self.with_locals(groups, |this| this.comprehension(element, rest, after))
            }
            Statement::Expr(guard) => {
                let (guard, taken) =
                    (self.expr(guard), self.comprehension(element, rest, after.clone()));
                self.branch(guard, taken, after)
            }
            Statement::Bind { pattern, value, .. } => {
                let source = self.expr(value);
                let (each, list, tail) =
                    (self.fresh("each"), self.fresh("list"), self.fresh("rest"));
                self.note(each, |types| {
                    let elements = Type::list(types.get(element.ty)?);
                    Some(Note::Loop(Type::function(types.get(value.ty)?, elements)))
                });
                let head = self.subject([pattern].into_iter());
                let next = build::apply(Expr::Var(each), vec![Expr::Var(tail)]);
                let outcome = Outcome::Qualifiers(element, rest, next.clone());
                let clause = Clause { patterns: slice::from_ref(pattern), outcome };
                let step = self.match_first(head, vec![clause], &next);
                let arms = vec![
                    build::arm(builtin::nil(), Vec::new(), after),
                    build::arm(builtin::cons(), vec![head, tail], step),
                ];
                let body = self.case(Mode::Flexible, Expr::Var(list), arms, None);
                let start = build::apply(Expr::Var(each), vec![source]);
                Expr::LetRec(vec![(each, build::lambda(vec![list], body))], Box::new(start))
            }
        }
    }
}
