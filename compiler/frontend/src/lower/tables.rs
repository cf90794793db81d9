//! Tabled operations.
//!
//! `f x y = rules` becomes `f a b = tabled NUMBER ("f", 2, KEEPS, \[x, y] -> rules, less) [a, b]`.
//! The rules get their arguments from the table, in normal form. An overloaded operation does
//! something else at each type, so the [keys](super::type_keys) of its types follow the arguments.

use curryc_core::{Expr, Literal, Mode, Operation, Var, builtin};

use super::{Lowerer, build};
use crate::typed::{Function, Table};

fn int(number: i64) -> Expr {
    Expr::Literal(Literal::Int(number.into()))
}

impl Lowerer<'_> {
    /// Replaces the parameters of the rules by new ones.
    pub(super) fn tabled(
        &mut self,
        function: &Function,
        table: &Table,
        parameters: &mut [Var],
        mut rules: Expr,
    ) -> Expr {
        let mut list = self.fresh("arguments");
        for parameter in parameters.iter_mut().rev() {
            let (rest, own) = (list, *parameter);
            (list, *parameter) = (self.fresh("arguments"), self.fresh(own.name));
            let arms = vec![build::arm(builtin::cons(), vec![own, rest], rules)];
            rules = self.case(Mode::Rigid(self.shown), Expr::Var(list), arms, None);
        }
        let (keeps, less) = match &table.best {
            None => (0, build::unit()),
            Some((is_greatest, order)) => {
                let less = build::prelude("<", vec![self.dictionary(order)]);
                (if *is_greatest { 1 } else { -1 }, less)
            }
        };
        let (name, arity) = (build::string(&self.shown), int(parameters.len() as i64));
        let rules = build::lambda(vec![list], rules);
        let description = build::tuple(vec![name, arity, int(keeps), rules, less]);
        let heads: Vec<_> = parameters.iter().map(|it| self.fresh(it.name)).collect();
        let mut arguments = build::variables(&heads);
        arguments.extend(self.keys_of_context(&function.definition.scheme));
        let number = int((function.name.scatter() >> 4) as i64);
        let call =
            build::operation(Operation::Tabled, vec![number, description, build::list(arguments)]);
        heads.into_iter().zip(parameters).rfold(call, |body, (head, parameter)| {
            build::strict_let(self.rigid(), head, Expr::Var(*parameter), body)
        })
    }
}
