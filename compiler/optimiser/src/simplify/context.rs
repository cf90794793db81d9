//! What surrounds an expression: the context that takes its value, and the bindings in its scope.

use std::rc::Rc;

use curryc_core::{Arm, Case, Expr, Mode, Pattern, Var};

/// What is done with a value. It may be cloned only once it has been shared.
#[derive(Clone, Default)]
pub enum Context {
    #[default]
    Return,
    /// It is applied to these pieces of input.
    Apply(Vec<Expr>, Box<Context>),
    Select(Box<Selection>, Box<Context>),
    Shared(Rc<Shared>),
}

/// A case of the input, without its scrutinee.
#[derive(Clone)]
pub struct Selection {
    pub mode: Mode,
    pub binder: Var,
    pub arms: Vec<Arm>,
    pub default: Option<Expr>,
}

/// A selection whose branches are small enough to copy.
pub struct Shared {
    pub selection: Selection,
    pub rest: Context,
    /// If there are many arms, a join point that does the whole selection.
    pub whole: Option<Var>,
}

pub struct Join {
    /// The parameters that are used, with their positions in a jump of the input.
    pub parameters: Vec<(usize, Var)>,
    pub body: Expr,
    pub context: Context,
    /// For each parameter, whether all jumps so far pass something evaluated.
    pub evaluated: Vec<bool>,
    pub is_reached: bool,
}

/// A binding of the output that has yet to be put around the code in its scope.
pub enum Float {
    Let(Var, Expr),
    /// A case that cannot fail, fork or take long.
    Evaluate(Var, Expr, Option<Pattern>),
    Join(Var),
}

impl Context {
    pub fn applied(self, mut arguments: Vec<Expr>) -> Self {
        match self {
            _ if arguments.is_empty() => self,
            Self::Apply(mut further, rest) => {
                arguments.append(&mut further);
                Self::Apply(arguments, rest)
            }
            _ => Self::Apply(arguments, Box::new(self)),
        }
    }

    pub fn selection(&self) -> Option<&Selection> {
        match self {
            Self::Select(selection, _) => Some(selection),
            Self::Shared(shared) => Some(&shared.selection),
            Self::Return | Self::Apply(..) => None,
        }
    }

    pub fn has_arms(&self) -> bool {
        self.selection().is_some_and(|selection| !selection.arms.is_empty())
    }
}

impl Selection {
    pub fn of(Case { mode, scrutinee, binder, arms, default }: Case) -> (Expr, Self) {
        (scrutinee, Self { mode, binder, arms, default })
    }

    pub fn on(self, scrutinee: Expr) -> Expr {
        let Self { mode, binder, arms, default } = self;
        Expr::Case(Box::new(Case { mode, scrutinee, binder, arms, default }))
    }
}
