//! Free variables and encapsulation: unification, narrowing, residuation, inner searches and set
//! functions.

mod capsule;
mod copy;
mod cursor;
mod narrow;
mod normal;
mod producer;
mod residuation;
mod set_function;
#[cfg(test)]
mod tests;
mod tie;
mod unify;
mod waiting;

pub(crate) use normal::NORMALISE;
pub(crate) use producer::Ending;

use crate::memory::Collector;
use capsule::Capsule;

#[derive(Default)]
pub(crate) struct Logic {
    /// By the places of their searches. The top-level search has one once any other does.
    capsules: Vec<Capsule>,
    /// The running search may not bind the variables up to this ID.
    last_rigid_id: i64,
    /// The operations that have waited for a variable.
    operations: Vec<&'static str>,
    /// The constructor that a set function asks of the argument that is being fetched.
    wanted_constructor: Option<u32>,
    /// Whom the searches that fill tables work for.
    owner: Option<producer::Owner>,
}

impl Logic {
    fn install(&mut self, place: usize, capsule: Capsule) {
        self.capsules.resize_with(self.capsules.len().max(place + 1), Capsule::default);
        self.capsules[place] = capsule;
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        self.capsules.iter_mut().for_each(|capsule| capsule.trace(collector));
    }

    /// What the open searches hold outside the heap.
    pub fn words(&self) -> usize {
        let open = self.capsules.iter().filter(|capsule| capsule.family != 0);
        open.map(|it| size_of::<Capsule>() + size_of_val(&*it.stages)).sum::<usize>() / 8
    }
}
