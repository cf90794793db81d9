//! Encapsulated search, and the arguments of set functions.
//!
//! An inner search starts on a copy of the heap as it is when the result is first demanded, so the
//! choices made by then stay made and all others are made inside. What remains of the search is a
//! value in the outer heap, which each outer branch advances for itself.

use std::rc::Rc;

use curryc_core::{Literal, Name, Operation, builtin};

use super::branch::{Branch, Event, Step, Task};
use super::heap::{Address, Node};
use super::{NoVerdict, World};

#[derive(Clone)]
pub struct Capsule<'p> {
    token: usize,
    /// Whether the result is a search tree, rather than a list.
    tree: bool,
    /// The next branch is the last.
    open: Vec<Rc<Branch<'p>>>,
}

impl<'p> Branch<'p> {
    pub fn encapsulate(
        &mut self,
        operation: Operation,
        root: Address,
        world: &World<'p>,
    ) -> Step<'p> {
        let token = world.capsules.replace(world.capsules.get() + 1);
        let mut heap = self.heap.clone();
        let is_function = matches!(operation, Operation::Values | Operation::Tree);
        let argument = is_function.then(|| heap.add(Node::Token(token)));
        let mut inner = Branch::normalising(heap, root, argument);
        inner.outside = self.as_outside();
        let open = vec![Rc::new(inner)];
        let tree = matches!(operation, Operation::SearchTree | Operation::Tree);
        self.advance(Capsule { token, tree, open }, world)
    }

    /// Searches on until the next constructor of the result is known.
    pub fn advance(&mut self, mut capsule: Capsule<'p>, world: &World<'p>) -> Step<'p> {
        while let Some(inner) = capsule.open.pop() {
            world.spend(inner.heap.nodes.len() / 8)?;
            let mut inner = Rc::unwrap_or_clone(inner);
            match inner.run(world)? {
                _ if inner.has_raced => {
                    return Err(NoVerdict::Unsupported("threads in an inner search"));
                }
                Event::Fork(right) if capsule.tree => {
                    let sides = [inner, *right].map(|side| {
                        let open = vec![Rc::new(side)];
                        self.heap.add(Node::Delayed(Task::Continue(Rc::new(Capsule {
                            open,
                            ..capsule
                        }))))
                    });
                    return self.construct(in_tree("Or"), &sides);
                }
                Event::Fork(right) => capsule.open.extend([Rc::from(right), Rc::new(inner)]),
                Event::Value(value) => {
                    let value = self.heap.import(&inner.heap, value);
                    if capsule.tree {
                        return self.construct(in_tree("Value"), &[value]);
                    }
                    let rest = self.heap.add(Node::Delayed(Task::Continue(Rc::new(capsule))));
                    return self.construct(builtin::cons(), &[value, rest]);
                }
                Event::Failed => {}
                Event::Suspended => {
                    let has_news = inner.hear_news(self)?;
                    let awaited = inner.awaited_outside();
                    capsule.open.push(Rc::new(inner));
                    if !has_news {
                        self.then([Task::Continue(Rc::new(capsule))]);
                        return Ok(self.park(awaited));
                    }
                }
                Event::Needs(asked) => {
                    // A node of a search further out is asked for in turn, when it is forced here.
                    let wanted = match inner.heap.nodes[asked] {
                        Node::Outside(token, address) if token == capsule.token => address,
                        ref further_out => self.heap.add(further_out.clone()),
                    };
                    capsule.open.push(Rc::new(inner));
                    self.then([Task::Force(wanted), Task::Answer(Rc::new(capsule), asked)]);
                    return Ok(None);
                }
            }
        }
        if capsule.tree {
            let depth = self.heap.add(Node::Literal(Literal::Int(0.into())));
            return self.construct(in_tree("Fail"), &[depth]);
        }
        self.construct(builtin::nil(), &[])
    }

    /// Hands the head of the result in. Its fields stay outside.
    pub fn answer(
        &mut self,
        mut capsule: Capsule<'p>,
        asked: Address,
        world: &World<'p>,
    ) -> Step<'p> {
        let head = self.heap.get(self.running.result);
        if matches!(head, Node::Unbound) {
            return Err(NoVerdict::Unsupported("a variable in the argument of a set function"));
        }
        let inner = Rc::make_mut(capsule.open.last_mut().expect("a branch has asked"));
        inner.heap.nodes[asked] =
            head.map(|field| inner.heap.add(Node::Outside(capsule.token, field)));
        self.advance(capsule, world)
    }

    /// `Operation::Outside`. What is older than the token has the same address in the outer heap.
    pub fn fetch(&mut self, token: Address, argument: Address) -> Result<(), NoVerdict> {
        let start = self.heap.follow(token);
        let Node::Token(token) = self.heap.nodes[start] else {
            return Err(NoVerdict::Unsupported("a capsule that is still to be evaluated"));
        };
        if argument > start {
            return Err(NoVerdict::Unsupported(
                "an argument that was built inside its set function",
            ));
        }
        let outside = self.heap.add(Node::Outside(token, argument));
        self.then([Task::Force(outside)]);
        Ok(())
    }

    fn construct(&mut self, name: Name, fields: &[Address]) -> Step<'p> {
        let address = self.heap.data(name, fields);
        self.produce(address)
    }
}

fn in_tree(constructor: &str) -> Name {
    Name::new("Control.Search.SearchTree", constructor)
}
