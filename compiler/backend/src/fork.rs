//! Finds the blocks that end by returning a new choice, which may be forked on directly.

use crate::flat::{Atom, Block, End, FunctionId, Object, Step};

pub struct Fork<'a> {
    pub left: Side<'a>,
    pub right: Side<'a>,
    /// The places of the steps that allocate the choice, and the thunks that only it holds.
    pub allocations: Vec<usize>,
}

#[derive(Clone, Copy)]
pub enum Side<'a> {
    Value(Atom),
    Call(FunctionId, &'a [Atom]),
}

impl Block {
    pub fn fork(&self) -> Option<Fork<'_>> {
        let (Step::Allocate { to, object: Object::Choice, parts }, earlier) =
            self.steps.split_last()?
        else {
            return None;
        };
        let has_cycle = earlier.iter().any(|step| matches!(step, Step::Patch { .. }));
        if self.end != End::Return(Atom::Local(*to)) || has_cycle {
            return None;
        }
        let mut allocations = vec![earlier.len()];
        let mut side = |atom: Atom| {
            let mut uses = 0;
            for step in &self.steps {
                step.for_each_use(|local| uses += usize::from(atom == Atom::Local(local)));
            }
            let place =
                earlier.iter().position(|step| step.defined().map(Atom::Local) == Some(atom));
            match place.map(|place| (place, &earlier[place])) {
                Some((place, Step::Allocate { object: Object::Thunk(id), parts, .. }))
                    if uses == 1 =>
                {
                    allocations.push(place);
                    Side::Call(*id, parts)
                }
                _ => Side::Value(atom),
            }
        };
        let (left, right) = (side(parts[0]), side(parts[1]));
        Some(Fork { left, right, allocations })
    }
}

impl Fork<'_> {
    pub fn callees(&self) -> impl Iterator<Item = FunctionId> + use<> {
        let callee = |side| if let Side::Call(id, _) = side { Some(id) } else { None };
        [callee(self.left), callee(self.right)].into_iter().flatten()
    }
}
