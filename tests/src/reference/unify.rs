//! Unification, strict and lazy. Each step compares two head normal forms.

use super::branch::{Branch, Event, Step, Task};
use super::heap::{Address, Node};

impl<'p> Branch<'p> {
    /// `=:=`. Evaluating one side may bind the other, so both are looked at again.
    pub fn unify(&mut self, left: Address, right: Address) -> Step<'p> {
        if let Some(side) = [left, right].into_iter().find(|side| !self.heap.is_head_normal(*side))
        {
            self.then([Task::Force(side), Task::Unify(left, right)]);
            return Ok(None);
        }
        let (left, right) = (self.heap.follow(left), self.heap.follow(right));
        let (variable, value) = match (self.heap.is_unbound(left), self.heap.is_unbound(right)) {
            (true, true) => {
                if left != right {
                    self.heap.nodes[left] = Node::Same(right);
                }
                return Ok(None);
            }
            (false, false) => return self.descend(left, right, Task::Unify),
            (true, false) => (left, right),
            (false, true) => (right, left),
        };
        if self.heap.reaches(value, |part| part == variable) {
            return Ok(Some(Event::Failed));
        }
        self.bind(variable, &self.heap.get(value).clone());
        self.descend(left, right, Task::Unify)
    }

    /// `=:<=`. A variable of the pattern takes its part of the subject unevaluated, unless it has
    /// taken one before: then the two parts are unified strictly.
    pub fn unify_lazily(&mut self, pattern: Address, subject: Address) -> Step<'p> {
        let mut end = pattern;
        while let Node::Same(next) = self.heap.nodes[end] {
            end = next;
        }
        let again = Task::UnifyLazily(pattern, subject);
        match self.heap.nodes[end].clone() {
            Node::Matched(earlier) => self.then([Task::Unify(earlier, subject)]),
            Node::Unbound if self.heap.follow(subject) == end => {}
            Node::Unbound => self.heap.nodes[end] = Node::Matched(subject),
            _ if !self.heap.is_head_normal(end) => self.then([Task::Force(end), again]),
            _ if !self.heap.is_head_normal(subject) => self.then([Task::Force(subject), again]),
            head => {
                if self.heap.is_unbound(subject) {
                    self.bind(subject, &head);
                }
                return self.descend(end, subject, Task::UnifyLazily);
            }
        }
        Ok(None)
    }

    /// The fields are unified concurrently, as if joined by `&`.
    fn descend(
        &mut self,
        left: Address,
        right: Address,
        task: fn(Address, Address) -> Task<'p>,
    ) -> Step<'p> {
        match (self.heap.get(left).clone(), self.heap.get(right).clone()) {
            (Node::Literal(left), Node::Literal(right)) if left == right => {}
            (Node::Data(left, lefts), Node::Data(right, rights)) if left == right => {
                let promises: Vec<_> =
                    lefts.iter().skip(1).map(|_| self.heap.add(Node::Busy)).collect();
                promises.iter().for_each(|promise| self.then([Task::Join(*promise)]));
                for (index, (left, right)) in lefts.iter().zip(rights.iter()).enumerate().rev() {
                    self.running.tasks.extend(promises.get(index).copied().map(Task::Split));
                    self.then([task(*left, *right)]);
                }
            }
            _ => return Ok(Some(Event::Failed)),
        }
        Ok(None)
    }
}
