//! What an `external` stands for.

use curryc_core::{Expr, Mode, Name, Operation, Primitive, Symbol};

use super::{Lowerer, build};
use crate::Environment;
use crate::interface::ValueKind;
use crate::types::Type;

#[derive(Clone, Copy)]
pub(crate) enum External {
    Choice,
    Failed,
    Seq,
    EnsureNotFree,
    Operation(Operation),
    Action(Symbol),
    /// For Rust to implement, with its number of arguments.
    Foreign(Name, usize),
}

/// The meaning of a name, if it is an `external` that curryc itself implements.
pub(crate) fn built_in(environment: &Environment, name: Name) -> Option<External> {
    let external = match name.name.as_str() {
        "?" => External::Choice,
        "failed" => External::Failed,
        "seq" => External::Seq,
        "ensureNotFree" => External::EnsureNotFree,
        other => match other.strip_prefix("action_") {
            Some(action) => External::Action(action.into()),
            None => External::Operation(Operation::of_external(other)?),
        },
    };
    let kind = environment.value(name)?.kind;
    let bundled = environment.interface(name.module)?.bundled;
    (bundled && matches!(kind, ValueKind::Operation { external: true, .. })).then_some(external)
}

pub(crate) fn is_primitive(environment: &Environment, name: Name) -> bool {
    built_in(environment, name).is_some()
}

impl External {
    pub fn foreign(name: Name, ty: &Type) -> Self {
        let (parameters, result) = ty.parameters_and_result();
        Self::Foreign(name, parameters.len() + usize::from(result.as_prelude("IO").is_some()))
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Failed => 0,
            Self::EnsureNotFree => 1,
            Self::Choice | Self::Seq | Self::Action(_) => 2,
            Self::Operation(operation) => operation.arity(),
            Self::Foreign(_, arity) => arity,
        }
    }
}

impl Lowerer<'_> {
    /// An external with as many arguments as it takes.
    pub(super) fn external(&mut self, external: External, mut arguments: Vec<Expr>) -> Expr {
        match external {
            External::Choice => build::choice(arguments[0].take(), arguments[1].take()),
            External::Failed => Expr::Fail,
            External::Seq => {
                self.case(Mode::Head, arguments[0].take(), Vec::new(), Some(arguments[1].take()))
            }
            External::EnsureNotFree => {
                let (mode, value) = (Mode::Rigid("ensureNotFree".into()), self.fresh("value"));
                build::strict_let(mode, value, arguments[0].take(), Expr::Var(value))
            }
            External::Operation(operation) => build::operation(operation, arguments),
            External::Action(name) => Expr::Primitive(Primitive::Action(name), arguments),
            External::Foreign(name, _) => Expr::Primitive(Primitive::Foreign(name), arguments),
        }
    }
}
