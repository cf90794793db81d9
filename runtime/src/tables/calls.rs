//! Gives each call a number, which equal calls share.
//!
//! A call is written as a row of words: its operation, and for each argument the value itself or the
//! number of a term. A large term is also known by its address, so that a graph or a string that is
//! passed from call to call is not hashed each time.

use super::index::{Index, mix};
use super::terms::{Flaw, Walker, settled};
use crate::memory::{Collector, Memory, Value};

/// From so many words on, a term is known by its address.
const LARGE: usize = 12;

#[derive(Default)]
pub(super) struct Calls {
    index: Index,
    /// Where each row begins.
    starts: Vec<usize>,
    rows: Vec<u64>,
    term_index: Index,
    terms: Vec<Value>,
    /// The numbers of the large terms.
    large: Vec<usize>,
    /// Addresses with their terms' numbers. It is made anew when it is needed after a collection.
    addresses: Vec<(Value, usize)>,
    address_index: Index,
}

impl Calls {
    /// New calls are numbered in turn. The first `normal` arguments have no cycle. An error names
    /// the argument.
    #[inline]
    pub fn number(
        &mut self,
        (memory, walker): (&Memory, &mut Walker),
        operation: Value,
        arguments: impl Iterator<Item = Value>,
        normal: usize,
    ) -> Result<usize, (usize, Flaw)> {
        let start = self.rows.len();
        let mut hash = mix(0, operation.bits());
        self.rows.push(operation.bits());
        for (position, argument) in arguments.map(settled).enumerate() {
            let mut word = argument.bits();
            if argument.is_pointer() {
                let number = self.term(memory, walker, argument, position < normal);
                let number = number.inspect_err(|_| self.rows.truncate(start));
                // The word of an immediate value is odd.
                word = 2 * number.map_err(|flaw| (position, flaw))? as u64;
            }
            hash = mix(hash, word);
            self.rows.push(word);
        }
        let (row, new) = (&self.rows[start..], self.starts.len());
        let is_it =
            |old: usize| row.iter().zip(&self.rows[self.starts[old]..]).all(|(a, b)| a == b);
        let number = self.index.number(hash, new, is_it);
        if number == new {
            self.starts.push(start)
        } else {
            self.rows.truncate(start)
        }
        Ok(number)
    }

    /// The arguments of a call, with the terms that stay known by their addresses.
    pub fn arguments(&self, call: usize) -> impl DoubleEndedIterator<Item = Value> {
        let end = self.starts.get(call + 1).copied().unwrap_or(self.rows.len());
        self.rows[self.starts[call] + 1..end].iter().map(|&word| match word % 2 {
            0 => self.terms[word as usize / 2],
            _ => Value::from_bits(word),
        })
    }

    fn term(
        &mut self,
        memory: &Memory,
        walker: &mut Walker,
        term: Value,
        is_normal: bool,
    ) -> Result<usize, Flaw> {
        if self.addresses.is_empty() {
            for place in 0..self.large.len() {
                self.remember(self.terms[self.large[place]], self.large[place]);
            }
        }
        let is_there = |place: usize| self.addresses[place].0 == term;
        if let Some(place) = self.address_index.find(mix(0, term.bits()), is_there) {
            return Ok(self.addresses[place].1);
        }
        let ((hash, words), new) =
            (walker.hash_argument(memory, term, is_normal)?, self.terms.len());
        let is_it = |old: usize| walker.are_equal(memory, self.terms[old], term);
        let number = self.term_index.number(hash, new, is_it);
        if number == new {
            self.terms.push(term);
            self.large.extend((words >= LARGE).then_some(new));
        }
        if words >= LARGE {
            self.remember(term, number);
        }
        Ok(number)
    }

    fn remember(&mut self, term: Value, number: usize) {
        self.address_index.number(mix(0, term.bits()), self.addresses.len(), |_| false);
        self.addresses.push((term, number));
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        self.terms.iter_mut().for_each(|term| collector.visit(term));
        self.addresses.clear();
        self.address_index.clear();
    }

    pub fn roots(&self) -> usize {
        self.terms.len() + 2 * self.large.len()
    }

    pub fn bytes(&self) -> usize {
        let words = self.starts.len() + self.rows.len() + self.terms.len() + 3 * self.large.len();
        8 * words + self.index.bytes() + self.term_index.bytes() + self.address_index.bytes()
    }
}
