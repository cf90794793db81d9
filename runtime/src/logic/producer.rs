//! An inner search that fills a table. It sees no decision of any other, and gives no list or tree:
//! its frames pass its values on, and its owner is told when it cannot go on.

use super::capsule::{Capsule, Shape};
use crate::Machine;
use crate::eval::{Branch, Frame};
use crate::memory::Value;

#[derive(Clone, Copy)]
pub(crate) enum Ending {
    /// The running producer has no branch left.
    Exhausted,
    /// A branch of it has raised an error, loops, or waits for ever. It has to be left for good.
    Broken,
    /// The time slice is over, and all producers have to be left.
    Preempted,
}

pub(super) type Owner = fn(&mut Machine, Ending);

impl Machine {
    /// Makes one that begins by resuming `continuation`, and returns its place.
    pub(crate) fn open_producer(&mut self, continuation: Frame, owner: Owner) -> usize {
        let place = self.search.open_scope(0, continuation);
        let family = self.search.serial_at(place).unwrap_or(0);
        self.logic.install(place, Capsule { shape: Shape::Table, family, ..Capsule::default() });
        self.logic.owner = Some(owner);
        place
    }

    pub(crate) fn is_producer(&self, place: usize) -> bool {
        self.logic.capsules[place].shape == Shape::Table
    }

    /// Like the next, also for any other search that lies inside a producer.
    #[inline]
    pub(crate) fn enter_producer(&mut self, place: usize) {
        self.enter_scope(place);
        self.logic.last_rigid_id = self.logic.capsules[place].last_rigid_id;
    }

    #[inline]
    pub(crate) fn leave_producer(&mut self) {
        self.leave_scope(Value::NIL);
        self.logic.last_rigid_id = self.logic.capsules[self.search.place()].last_rigid_id;
    }

    #[inline]
    pub(crate) fn end_branch_of_producer(&mut self) {
        self.evaluator.switch(Branch::EMPTY, Value::NIL);
    }

    pub(super) fn tell_owner(&mut self, ending: Ending) {
        if let Some(owner) = self.logic.owner {
            owner(self, ending);
        }
    }
}
