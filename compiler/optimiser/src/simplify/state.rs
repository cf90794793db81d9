//! What one traversal of a function knows of its variables, and how much it may still grow.

use std::rc::Rc;

use curryc_core::{Expr, Heat, Name, Operation, Origin, Symbol, Var};

use super::context::Join;
use super::store::Store;
use crate::terms::{self, KNOWN};
use crate::usage::Usage;

/// What is known of a variable.
#[derive(Default)]
pub enum Knowledge {
    #[default]
    Nothing,
    /// It is a constructor, a literal or a function.
    Evaluated,
    /// It is this constructor or partial call, with atoms as arguments.
    Value(Rc<Expr>),
    /// It stands for this atom.
    Alias(Expr),
    /// It stands for this input, at its only use.
    Pending(Expr),
    /// It stands for a copy of this input, at each use.
    Template(Rc<Expr>),
    Join(Box<Join>),
}

#[derive(Default)]
pub struct Slot {
    pub usage: Usage,
    pub knowledge: Knowledge,
    /// The variable that this one is a field of.
    pub parent: Option<Var>,
}

/// The state of one traversal of one function.
pub struct Simplifier<'a, 'p> {
    pub store: &'a mut Store<'p>,
    pub name: Name,
    pub origin: Option<Origin>,
    pub slots: Vec<Slot>,
    /// The operations that enclosing cases have computed, with their results.
    pub computed: Vec<(Operation, Vec<Expr>, Var)>,
    /// How much the function may still grow by inlining.
    pub allowance: usize,
    /// How much it may still take in of functions that only it calls.
    pub room: usize,
    /// How many more calls may be inlined. Data can hide recursion from the call graph.
    pub inlinings: usize,
    /// Whether the current expression is not worth more code, like the message of an error.
    pub is_futile: bool,
    /// How many constructors enclose the current expression, up to the nearest lambda.
    pub nesting: usize,
    /// Whether the current expression is evaluated at most once in a run.
    pub runs_once: bool,
    pub heat: Heat,
}

impl Simplifier<'_, '_> {
    pub(super) fn slot(&mut self, var: Var) -> &mut Slot {
        &mut self.slots[var.id as usize]
    }

    pub(super) fn usage(&self, var: Var) -> Usage {
        self.slots[var.id as usize].usage
    }

    pub(super) fn knowledge(&self, var: Var) -> &Knowledge {
        &self.slots[var.id as usize].knowledge
    }

    /// Returns what was known before.
    pub(super) fn learn(&mut self, var: Var, knowledge: Knowledge) -> Knowledge {
        std::mem::replace(&mut self.slot(var).knowledge, knowledge)
    }

    pub(super) fn add_slots(&mut self, usages: &[Usage]) {
        self.slots.extend(usages.iter().map(|&usage| Slot { usage, ..Slot::default() }));
    }

    pub(super) fn fresh(&mut self, name: Symbol, usage: Usage) -> Var {
        self.add_slots(&[usage]);
        Var { id: self.slots.len() as u32 - 1, name }
    }

    pub(super) fn temporary(&mut self) -> Var {
        self.fresh(KNOWN.value, Usage::ANY)
    }

    /// Gives new variables to a small piece of input, so that it can be simplified once more.
    pub(super) fn refreshed(&mut self, mut input: Expr) -> Expr {
        let mut renaming: Vec<(Var, Var)> = Vec::new();
        input.walk_mut(|expr| match expr {
            Expr::Var(var) => {
                *var = renaming.iter().find(|(old, _)| old == var).map_or(*var, |&(_, new)| new);
            }
            _ => expr.for_each_binder_mut(|var| {
                let new = self.fresh(var.name, self.usage(*var));
                renaming.push((std::mem::replace(var, new), new));
            }),
        });
        input
    }

    /// Follows aliases.
    pub(super) fn resolve<'e>(&'e self, mut atom: &'e Expr) -> &'e Expr {
        while let Expr::Var(var) = atom
            && let Knowledge::Alias(next) = self.knowledge(*var)
        {
            atom = next;
        }
        atom
    }

    /// What `output` is, as far as that is known.
    pub(super) fn value_of<'e>(&'e self, output: &'e Expr) -> &'e Expr {
        let output = self.resolve(output);
        match output {
            Expr::Var(var) => match self.knowledge(*var) {
                Knowledge::Value(value) => value,
                _ => output,
            },
            _ => output,
        }
    }

    pub(super) fn is_atom(&self, output: &Expr) -> bool {
        terms::is_atom(output)
            || matches!(output, Expr::Call(_, given) if given.is_empty() && self.is_function(output))
    }

    pub(super) fn is_function(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Call(name, arguments) => arguments.len() < self.store.arity(*name),
            _ => matches!(expr, Expr::Lambda(..)),
        }
    }

    pub(super) fn is_evaluated(&self, output: &Expr) -> bool {
        match output {
            Expr::Var(var) => {
                matches!(self.knowledge(*var), Knowledge::Evaluated | Knowledge::Value(_))
            }
            Expr::Construct(..) => true,
            _ => terms::is_atom(output) || self.is_function(output),
        }
    }
}
