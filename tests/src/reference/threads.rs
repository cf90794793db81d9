//! Forks and threads. A conjunction starts a thread for its left side only once that has to wait,
//! and threads that a binding has woken run before the next fork.

use std::mem;
use std::rc::Rc;

use super::branch::{Branch, Event, Step, Task, Thread};
use super::heap::Address;
use super::{NoVerdict, World};

impl<'p> Branch<'p> {
    pub fn fork(&mut self, sides: Rc<[Task<'p>; 2]>, world: &World<'p>) -> Step<'p> {
        self.has_raced |= !self.parked.is_empty();
        if self.woken().is_some() {
            self.then([Task::Choose(sides)]);
            self.parked.push((None, mem::take(&mut self.running)));
            return Ok(self.switch());
        }
        world.spend(self.heap.nodes.len() / 8)?;
        let mut copy = Box::new(self.clone());
        let [left, right] = Rc::unwrap_or_clone(sides);
        self.then([left]);
        copy.then([right]);
        Ok(Some(Event::Fork(copy)))
    }

    /// Does `task` once the thunk or the promise has its result.
    pub fn wait_for_thread(&mut self, busy: Address, task: Task<'p>) -> Step<'p> {
        if !self.promised().any(|thunk| thunk == busy) {
            return Err(NoVerdict::TooLong);
        }
        self.then([task]);
        Ok(self.park(vec![busy]))
    }

    /// What other threads are going to finish, here or outside.
    pub fn promised(&self) -> impl Iterator<Item = Address> {
        let tasks = self.parked.iter().flat_map(|(_, thread)| &thread.tasks);
        let own =
            tasks.filter_map(|task| if let Task::Update(it) = task { Some(*it) } else { None });
        own.chain(self.outside.promised.iter().copied())
    }

    /// The running tasks wait, down to the innermost conjunction. Its right side goes on.
    pub fn park(&mut self, awaited: Vec<Address>) -> Option<Event<'p>> {
        let tasks = &mut self.running.tasks;
        let split = tasks.iter().rposition(|task| matches!(task, Task::Split(_)));
        let mut waiting = tasks.split_off(split.unwrap_or(0));
        if let Task::Split(promise) = waiting[0] {
            waiting[0] = Task::Update(promise);
        }
        self.parked.push((Some(awaited), Thread { tasks: waiting, ..self.running }));
        None
    }

    /// The running thread has no task left.
    pub fn switch(&mut self) -> Option<Event<'p>> {
        let yielded = || self.parked.iter().rposition(|(awaited, _)| awaited.is_none());
        let Some(next) = self.woken().or_else(yielded) else { return Some(Event::Suspended) };
        self.running = self.parked.remove(next).1;
        None
    }

    fn woken(&self) -> Option<usize> {
        let is_there = |&address: &Address| !self.heap.is_awaitable(address);
        self.parked.iter().position(|(awaited, _)| awaited.iter().flatten().any(is_there))
    }
}
