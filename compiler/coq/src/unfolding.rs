//! Measures properties, which are written out at each call, with a copy of an argument for each use.

use curryc_core::{Name, Var};
use rustc_hash::FxHashMap;

use crate::obstacle::{MOST_COPIED, Obstacle};
use crate::term::{Function, Term};

#[derive(Default)]
pub struct Unfoldings(FxHashMap<Name, Unfolding>);

struct Unfolding {
    nodes: usize,
    /// How often each parameter occurs.
    uses: Vec<usize>,
}

impl Unfoldings {
    /// Needs the properties that this one calls.
    pub fn add(&mut self, property: &Function) -> Result<(), Obstacle> {
        let (mut own, mut nodes) = (0, 0_usize);
        let mut uses: FxHashMap<Var, usize> = FxHashMap::default();
        let mut pending = vec![(&property.body, 1_usize)];
        while let Some((term, copies)) = pending.pop() {
            own += 1;
            let mut children: Vec<_> = term.children().into_iter().map(|it| (it, copies)).collect();
            let mut size = 1;
            if let Term::Var(var) = term {
                let count = uses.entry(*var).or_default();
                *count = count.saturating_add(copies);
            } else if let Term::Call(call) = term
                && let Some(callee) = self.0.get(&call.head.name)
            {
                size = callee.nodes;
                for ((_, copies), &uses) in children.iter_mut().zip(&callee.uses) {
                    *copies = copies.saturating_mul(uses.max(1));
                }
            }
            nodes = nodes.saturating_add(copies.saturating_mul(size));
            pending.extend(children);
        }
        let uses = property.parameters.iter().map(|var| uses.get(var).copied().unwrap_or(0));
        self.0.insert(property.name, Unfolding { nodes, uses: uses.collect() });
        if nodes > own + MOST_COPIED { Err(Obstacle::TooManyCopies) } else { Ok(()) }
    }
}
