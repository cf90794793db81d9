//! A reference evaluator of Core: slow, small, and sharing no code with the runtime.
//!
//! It follows the natural semantics of Albert, Hanus, Huch, Oliver and Vidal in its small-step form.
//! A branch of the search is a heap and some threads. A choice copies the whole branch, so there is
//! no choice ID, no fingerprint and no trail, and no branch can see what another one did.
//!
//! It gives no verdict on input and output, on errors, or on what takes it too many steps.

mod branch;
mod capsule;
mod compute;
mod display;
mod heap;
mod operate;
mod outside;
mod threads;
mod unify;

use std::cell::Cell;

use curryc_core::{Constructor, Goal, GoalKind, Name, Program};

use branch::{Branch, Event};

/// Searches the whole tree of `goal`, depth first, in at most about `steps` steps.
pub fn evaluate(program: &Program, goal: &Goal, steps: usize) -> Result<Search, NoVerdict> {
    if goal.kind == GoalKind::Action {
        return Err(NoVerdict::Unsupported("an action"));
    }
    let world = World { program, steps: Cell::new(steps), capsules: Cell::new(0) };
    let mut search = Search::default();
    let mut open = vec![(String::new(), Branch::of_goal(&program.functions[&goal.function].body))];
    while let Some((path, mut branch)) = open.pop() {
        match branch.run(&world)? {
            Event::Fork(right) => {
                search.forks += 1;
                search.has_raced |= branch.has_raced;
                open.push((format!("{path}R"), *right));
                open.push((format!("{path}L"), branch));
            }
            Event::Value(line) => search.values.push(Found { path, line: branch.heap.text(line) }),
            Event::Failed => {}
            Event::Suspended => search.suspended = true,
            Event::Needs(..) => return Err(NoVerdict::Unsupported("an argument outside its set")),
        }
    }
    Ok(search)
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Search {
    /// In depth-first order.
    pub values: Vec<Found>,
    pub forks: usize,
    /// Whether some branch ended with every thread waiting.
    pub suspended: bool,
    /// Whether some fork was made beside other threads. Their order decides the shape of the tree,
    /// and the language leaves it open.
    pub has_raced: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    /// An `L` or an `R` for each fork above the value.
    pub path: String,
    pub line: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoVerdict {
    /// It ran out of steps, or a value needs itself.
    TooLong,
    /// The program raises an error.
    Raises,
    Unsupported(&'static str),
}

/// What all branches share.
struct World<'p> {
    program: &'p Program,
    steps: Cell<usize>,
    capsules: Cell<usize>,
}

impl<'p> World<'p> {
    fn spend(&self, steps: usize) -> Result<(), NoVerdict> {
        self.steps.set(self.steps.get().checked_sub(steps).ok_or(NoVerdict::TooLong)?);
        Ok(())
    }

    fn constructor(&self, name: Name) -> Option<&'p Constructor> {
        let mut all = self.program.types.values().flat_map(|data_type| &data_type.constructors);
        all.find(|constructor| constructor.name == name)
    }
}
