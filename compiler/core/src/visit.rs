//! Traversals that every pass needs: children, bound and free variables, renaming.
//!
//! They rely on each variable being bound once in a function, and so know nothing of shadowing.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Expr, Function, OrderedSet, Pattern, Symbol, Var};

/// Defines a traversal for `&Expr`, and the same for `&mut Expr`.
macro_rules! traversals {
    ($children:ident, $binders:ident $(, $mut:tt)?) => {
        /// Visits the expressions directly inside this one, in the order in which they are written.
        pub fn $children<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
            match self {
                Self::Var(_) | Self::Literal(_) | Self::Free | Self::Fail => {}
                Self::Call(_, arguments)
                | Self::Construct(_, arguments)
                | Self::Primitive(_, arguments) => arguments.into_iter().for_each(visit),
                Self::Apply(function, arguments) => {
                    visit(function);
                    arguments.into_iter().for_each(visit);
                }
                Self::Lambda(_, body) => visit(body),
                Self::Let(_, first, second) | Self::Choice(first, second) => {
                    visit(first);
                    visit(second);
                }
                Self::LetRec(bindings, body) => {
                    for (_, value) in bindings {
                        visit(value);
                    }
                    visit(body);
                }
                Self::Case(case) => {
                    let crate::Case { scrutinee, arms, default, .. } = &$($mut)? **case;
                    visit(scrutinee);
                    for crate::Arm { body, .. } in arms {
                        visit(body);
                    }
                    default.into_iter().for_each(visit);
                }
            }
        }

        /// Visits the variables that this node itself binds.
        pub fn $binders(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Var)) {
            match self {
                Self::Lambda(parameters, _) => parameters.into_iter().for_each(visit),
                Self::Let(var, ..) => visit(var),
                Self::LetRec(bindings, _) => bindings.into_iter().for_each(|(var, _)| visit(var)),
                Self::Case(case) => {
                    visit(&$($mut)? case.binder);
                    for crate::Arm { pattern, .. } in &$($mut)? case.arms {
                        if let Pattern::Constructor(_, fields) = pattern {
                            fields.into_iter().for_each(&mut visit);
                        }
                    }
                }
                _ => {}
            }
        }
    };
}

impl Expr {
    traversals!(for_each_child, for_each_binder);
    traversals!(for_each_child_mut, for_each_binder_mut, mut);

    /// Visits this expression and all inside it, parents first, in constant stack.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            visit(expr);
            let first = pending.len();
            expr.for_each_child(|child| pending.push(child));
            pending[first..].reverse();
        }
    }

    /// Like [`Expr::walk`]. If `visit` replaces a node, the walk goes on inside the replacement.
    pub fn walk_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            visit(expr);
            let first = pending.len();
            expr.for_each_child_mut(|child| pending.push(child));
            pending[first..].reverse();
        }
    }

    /// Moves the expression out, and leaves `Fail`.
    #[must_use]
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Self::Fail)
    }

    /// The variables that it uses and does not bind, in the order of their first use.
    pub fn free_variables(&self) -> OrderedSet<Var> {
        let mut bound = FxHashSet::default();
        let mut free = OrderedSet::default();
        self.walk(|expr| match expr {
            Self::Var(var) if !bound.contains(var) => {
                free.insert(*var);
            }
            _ => expr.for_each_binder(|var| {
                bound.insert(*var);
            }),
        });
        free
    }

    /// Replaces the uses of the variables in `renaming`.
    pub fn rename(&mut self, renaming: &FxHashMap<Var, Var>) {
        self.walk_mut(|expr| {
            if let Self::Var(var) = expr {
                *var = *renaming.get(var).unwrap_or(var);
            }
        });
    }

    /// Gives each variable that it binds a new `id`, as a copy needs.
    pub fn refresh(&mut self, supply: &mut VarSupply) {
        let mut renaming = FxHashMap::default();
        self.walk_mut(|expr| match expr {
            Self::Var(var) => *var = *renaming.get(var).unwrap_or(var),
            _ => expr.for_each_binder_mut(|var| {
                let fresh = supply.fresh(var.name);
                renaming.insert(*var, fresh);
                *var = fresh;
            }),
        });
    }
}

impl Pattern {
    /// The variables that it binds.
    pub fn fields(&self) -> &[Var] {
        match self {
            Self::Constructor(_, fields) => fields,
            Self::Literal(_) => &[],
        }
    }
}

/// A source of variables that are new to one function.
#[derive(Clone, Debug, Default)]
pub struct VarSupply {
    next: u32,
}

impl VarSupply {
    /// Starts above every variable of `function`.
    pub fn after(function: &Function) -> Self {
        let mut next = function.parameters.iter().map(|var| var.id + 1).max().unwrap_or(0);
        function.body.walk(|expr| expr.for_each_binder(|var| next = next.max(var.id + 1)));
        Self { next }
    }

    pub fn fresh(&mut self, name: impl Into<Symbol>) -> Var {
        self.next += 1;
        Var { id: self.next - 1, name: name.into() }
    }

    /// A number above the `id` of every variable so far.
    pub fn bound(&self) -> usize {
        self.next as usize
    }
}
