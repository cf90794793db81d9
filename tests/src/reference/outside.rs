//! What an inner search learns of the variables that the search around it binds later.

use std::collections::HashMap;

use super::NoVerdict;
use super::branch::Branch;
use super::heap::{Address, Node};

/// How the heap of an inner search corresponds to the one outside.
#[derive(Clone, Default)]
pub struct Outside {
    /// Below this, an address means the same in both.
    shared: Address,
    /// Later variables: the address inside for each one outside.
    later: HashMap<Address, Address>,
    /// The thunks that waiting threads outside are going to finish.
    pub promised: Vec<Address>,
}

impl Outside {
    fn address_of(&self, inner: Address) -> Option<Address> {
        let later = || self.later.iter().find(|(_, own)| **own == inner).map(|(outer, _)| *outer);
        if inner < self.shared { Some(inner) } else { later() }
    }
}

impl<'p> Branch<'p> {
    /// For a search that begins now.
    pub fn as_outside(&self) -> Outside {
        let promised = self.promised().collect();
        Outside { shared: self.heap.nodes.len(), later: HashMap::new(), promised }
    }

    pub fn awaited_outside(&self) -> Vec<Address> {
        self.awaited().into_iter().filter_map(|inner| self.outside.address_of(inner)).collect()
    }

    fn awaited(&self) -> Vec<Address> {
        self.parked.iter().flat_map(|(awaited, _)| awaited.iter().flatten().copied()).collect()
    }

    /// Binds what it waits for and `outer` has bound. Tells whether there was any.
    pub fn hear_news(&mut self, outer: &Self) -> Result<bool, NoVerdict> {
        let mut has_news = false;
        for inner in self.awaited() {
            let Some(there) = self.outside.address_of(inner) else { continue };
            if self.heap.is_awaitable(inner) && !outer.heap.is_awaitable(there) {
                self.heap.nodes[inner] = Node::Same(self.copy_in(outer, there, 0)?);
                has_news = true;
            }
        }
        Ok(has_news)
    }

    fn copy_in(&mut self, outer: &Self, there: Address, depth: u32) -> Result<Address, NoVerdict> {
        let there = outer.heap.follow(there);
        Ok(match &outer.heap.nodes[there] {
            _ if depth > 200 => return Err(NoVerdict::TooLong),
            literal @ Node::Literal(_) => self.heap.add(literal.clone()),
            Node::Data(name, fields) => {
                let copy = |&field| self.copy_in(outer, field, depth + 1);
                let fields = fields.iter().map(copy).collect::<Result<_, _>>()?;
                self.heap.add(Node::Data(*name, fields))
            }
            _ if there < self.outside.shared => there,
            Node::Unbound => {
                *self.outside.later.entry(there).or_insert_with(|| self.heap.add(Node::Unbound))
            }
            _ => return Err(NoVerdict::Unsupported("an unevaluated answer to an inner search")),
        })
    }
}
