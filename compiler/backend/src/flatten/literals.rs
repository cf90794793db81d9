//! Closed terms, as atoms and as constants.

use curry_abi::layout;
use curryc_core::{self as core, Expr, FunctionKind, Literal, builtin};
use num_traits::ToPrimitive;

use super::tables::Tables;
use crate::flat::{Atom, Constant};

const SMALL: std::ops::RangeInclusive<i64> = layout::SMALLEST_INT..=layout::LARGEST_INT;

pub fn atom(literal: &Literal) -> Option<Atom> {
    match literal {
        Literal::Int(number) => number.to_i64().filter(|n| SMALL.contains(n)).map(Atom::Small),
        Literal::Float(number) => Some(Atom::Float(number.to_bits())),
        Literal::Char(code) => Some(Atom::Char(*code)),
        Literal::String(text) => text.is_empty().then_some(Atom::Nullary(crate::flat::NIL)),
    }
}

pub fn constant(literal: &Literal) -> Constant {
    match literal {
        Literal::Int(number) => Constant::Int(number.clone()),
        Literal::Float(number) => Constant::Float(number.to_bits()),
        Literal::Char(code) => Constant::Char(*code),
        Literal::String(text) => Constant::Text(text.clone()),
    }
}

/// Whether one evaluation of the function may serve all calls.
pub fn is_cached(function: &core::Function) -> bool {
    function.parameters.is_empty()
        && matches!(
            function.kind,
            FunctionKind::Constant | FunctionKind::Hoisted | FunctionKind::Instance
        )
}

impl Tables<'_> {
    /// The expression as a constant, if it has no variable and is a value or a cached function.
    pub fn closed(&mut self, expr: &Expr) -> Option<Constant> {
        match expr {
            Expr::Literal(literal) => Some(constant(literal)),
            Expr::Construct(name, _) if *name == builtin::cons() => self.closed_list(expr),
            Expr::Construct(name, fields) => {
                Some(Constant::Data(self.constructors[name].id, self.all_closed(fields)?))
            }
            Expr::Call(name, arguments) => match self.function(*name) {
                (id, function) if arguments.len() < function.parameters.len() => {
                    Some(Constant::Closure(id, self.all_closed(arguments)?))
                }
                (_, function) if function.kind == FunctionKind::Hoisted => None,
                (id, function) if arguments.is_empty() && is_cached(function) => {
                    Some(Constant::Shared(self.constants.insert_full(Constant::Thunk(id)).0))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn all_closed(&mut self, exprs: &[Expr]) -> Option<Vec<Constant>> {
        exprs.iter().map(|expr| self.closed(expr)).collect()
    }

    fn closed_list(&mut self, mut list: &Expr) -> Option<Constant> {
        let mut elements = Vec::new();
        while let Expr::Construct(_, fields) = list {
            let [head, tail] = &fields[..] else { return Some(Constant::List(elements)) };
            elements.push(self.closed(head)?);
            list = tail;
        }
        None
    }
}
