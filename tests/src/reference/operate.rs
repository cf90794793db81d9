//! The operations that evaluate or inspect their operands themselves.

use std::rc::Rc;

use curryc_core::Operation;

use super::branch::{Branch, Step, Task};
use super::heap::{Address, Node};
use super::{NoVerdict, World};

impl<'p> Branch<'p> {
    pub fn operate(
        &mut self,
        operation: Operation,
        operands: Rc<[Address]>,
        world: &World<'p>,
    ) -> Step<'p> {
        let conclude = Task::Conclude(operation, operands.clone());
        match (operation, &*operands) {
            (Operation::Unify, &[left, right]) => self.then([Task::Unify(left, right), conclude]),
            (Operation::UnifyLazily, &[pattern, subject]) => {
                self.then([Task::UnifyLazily(pattern, subject), conclude]);
            }
            (Operation::Assign, &[variable, term]) => {
                let variable = self.heap.follow(variable);
                self.heap.nodes[variable] = Node::Same(term);
                self.then([conclude]);
            }
            (Operation::Both, &[left, right]) => {
                let (promise, truth) = (self.heap.add(Node::Busy), self.heap.boolean(true));
                let (left, right) = (Task::Unify(left, truth), Task::Unify(right, truth));
                self.then([left, Task::Split(promise), right, Task::Join(promise), conclude]);
            }
            (Operation::NormalForm | Operation::GroundNormalForm, &[value]) => {
                let ground = operation == Operation::GroundNormalForm;
                self.then([Task::Normalise(value, ground), Task::Force(value)]);
            }
            (Operation::IsGround, &[value]) => self.then([Task::Normalise(value, false), conclude]),
            (Operation::Display, &[types, value]) => {
                self.then([Task::Normalise(types, false), Task::Normalise(value, false), conclude]);
            }
            (Operation::IsVariable, &[value]) => self.then([Task::Force(value), conclude]),
            (Operation::SameVariable, &[left, right]) => {
                self.then([Task::Force(left), Task::Force(right), conclude]);
            }
            (Operation::Error, _) => return Err(NoVerdict::Raises),
            (
                Operation::AllValues
                | Operation::FirstValue
                | Operation::SearchTree
                | Operation::Values
                | Operation::Tree,
                &[root],
            ) => {
                return self.encapsulate(operation, root, world);
            }
            (Operation::Outside, &[token, argument]) => self.fetch(token, argument)?,
            (Operation::LabelledChoice, &[_, left, right]) => {
                self.choose(Task::Force(left), Task::Force(right));
            }
            _ => self.running.result = self.heap.compute(operation, &operands)?,
        }
        Ok(None)
    }

    pub fn conclude(
        &mut self,
        operation: Operation,
        operands: &[Address],
        world: &World<'p>,
    ) -> Step<'p> {
        let heap = &mut self.heap;
        let holds = match (operation, operands) {
            (Operation::IsGround, &[value]) => !heap.reaches(value, |part| heap.is_unbound(part)),
            (Operation::IsVariable, &[value]) => heap.is_unbound(value),
            (Operation::SameVariable, &[left, right]) => {
                heap.is_unbound(left) && heap.follow(left) == heap.follow(right)
            }
            (Operation::Display, &[types, value]) => {
                let text = heap.display(&heap.text(types), value, world)?;
                self.running.result = heap.string(&text, None);
                return Ok(None);
            }
            _ => true,
        };
        self.running.result = heap.boolean(holds);
        Ok(None)
    }
}
