//! The tables that are being filled, who waits for them, and what to do next.
//!
//! Open tables stand on a stack in the order of their first calls. Those that depend on each other
//! form a *group*, as in the path-based algorithm for strongly connected components, and finish
//! together. A branch that asks for an open table becomes its *consumer*, and is resumed once for
//! each value.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Description;
use super::index::{Index, Rows};
use super::terms::{Walker, flat, rank};
use crate::memory::{Collector, Memory, Value};
use crate::search::Parked;

/// Up to so many values are searched one by one.
const FEW: usize = 8;

/// All that one call from outside the tables has led to.
#[derive(Default)]
pub(super) struct Evaluation {
    /// The older of two has the smaller one.
    pub serial: usize,
    pub open: Vec<Open>,
    /// The positions of the tables whose searches are entered, outermost first.
    pub entered: Vec<usize>,
    /// While it is preempted: the places of all searches that were entered, innermost first.
    pub places: Vec<usize>,
    groups: Vec<Group>,
    consumers: Vec<Consumer>,
    /// How many consumers have been queued.
    arrivals: u64,
    /// Whether a better value had a worse rank, so that ranks are no guide.
    ignores_ranks: bool,
}

pub(super) struct Open {
    pub call: usize,
    pub description: Description,
    /// That of its search.
    pub place: usize,
    /// The position of the first table inside the innermost encapsulated search around this one.
    pub floor: usize,
    /// If it keeps only the best, at most one.
    pub values: Vec<Value>,
    /// How many it has taken, with those that it has replaced.
    taken: usize,
    members: Option<Box<Members>>,
    /// The consumers to queue at its next value.
    listeners: Vec<usize>,
    /// Its own branch that is being resumed.
    fed: Option<usize>,
    /// Whether its search was entered for that, and not for its first call.
    pub is_resumed: bool,
}

/// The values of a table that has more than a few.
#[derive(Default)]
struct Members {
    immediates: Rows<1>,
    flat: Rows<4>,
    others: Index,
}

impl Members {
    /// Tells whether the last of the values is new.
    #[inline]
    fn insert(
        &mut self,
        memory: &Memory,
        walker: &mut Walker,
        values: &[Value],
        hash: u64,
    ) -> bool {
        let (value, new) = (values[values.len() - 1], values.len() - 1);
        if !value.is_pointer() {
            return self.immediates.insert([value.bits() as i64]);
        }
        match flat(value) {
            Some(row) => self.flat.insert(row),
            None => {
                self.others.number(hash, new, |old| walker.are_equal(memory, values[old], value))
                    == new
            }
        }
    }

    fn bytes(&self) -> usize {
        self.immediates.bytes() + self.flat.bytes() + self.others.bytes()
    }
}

struct Consumer {
    branch: Parked,
    /// The positions of the table that it works for, and of the one that it asks for.
    owner: usize,
    source: usize,
    /// How many of the values that this has taken are behind it.
    seen: usize,
}

struct Group {
    /// The position of its oldest table, and the number of its first consumer.
    leader: usize,
    first_consumer: usize,
    /// The consumers that have values to see: by the rank of the best value, then by arrival.
    queue: BinaryHeap<Reverse<(i64, u64, usize)>>,
}

/// What the innermost table does when it has no branch left.
pub(super) enum Next {
    Feed(Parked, Value),
    /// Runs the search at that place, for a consumer there.
    Enter(usize),
    Leave,
    Finish,
}

impl Open {
    pub fn keeps(&self) -> i64 {
        self.description.keeps()
    }

    /// The smaller the better. It is ordered like the float.
    fn rank(&self) -> i64 {
        let bits = (-self.keeps() as f64 * rank(self.values[0])).to_bits() as i64;
        if bits < 0 { bits ^ i64::MAX } else { bits }
    }

    #[inline]
    fn is_last_new(&mut self, memory: &Memory, walker: &mut Walker, hash: u64) -> bool {
        let (earlier, last) = self.values.split_at(self.values.len() - 1);
        if earlier.len() < FEW {
            return earlier.iter().all(|&old| !walker.are_equal(memory, old, last[0]));
        }
        let members = self.members.get_or_insert_with(|| {
            let mut members = Box::new(Members::default());
            for (index, &old) in earlier.iter().enumerate() {
                let hash = walker.hash(memory, old, true).map_or(0, |(hash, _)| hash);
                members.insert(memory, walker, &earlier[..=index], hash);
            }
            members
        });
        members.insert(memory, walker, &self.values, hash)
    }
}

impl Evaluation {
    /// The position of the innermost table that is entered.
    #[inline]
    pub fn current(&self) -> usize {
        *self.entered.last().expect("a table is being filled")
    }

    /// Begins a table, and returns its position. `floor` is absent if no table has called it directly.
    pub fn begin(
        &mut self,
        call: usize,
        description: Description,
        place: usize,
        floor: Option<usize>,
    ) -> usize {
        let position = self.open.len();
        self.open.push(Open {
            call,
            description,
            place,
            floor: floor.unwrap_or(position),
            values: Vec::new(),
            taken: 0,
            members: None,
            listeners: Vec::new(),
            fed: None,
            is_resumed: false,
        });
        let (first_consumer, queue) = (self.consumers.len(), BinaryHeap::new());
        self.groups.push(Group { leader: position, first_consumer, queue });
        self.entered.push(position);
        position
    }

    /// A branch of the current table asks for the one at `source`.
    pub fn consume(&mut self, source: usize, branch: Parked) {
        while let Some(mut newer) = self.groups.pop_if(|group| group.leader > source) {
            self.queue().append(&mut newer.queue);
        }
        let (number, owner) = (self.consumers.len(), self.current());
        self.consumers.push(Consumer { branch, owner, source, seen: 0 });
        let table = &mut self.open[source];
        if table.values.is_empty() || table.keeps() != 0 {
            table.listeners.push(number);
        }
        if !table.values.is_empty() {
            self.enqueue(source, &[number]);
        }
    }

    /// Gives the current table a value, unless it has that.
    #[inline]
    pub fn add(&mut self, memory: &Memory, walker: &mut Walker, value: Value, hash: u64) {
        let position = self.current();
        let table = &mut self.open[position];
        table.values.push(value);
        if !table.is_last_new(memory, walker, hash) {
            table.values.pop();
            return;
        }
        table.taken += 1;
        if !table.listeners.is_empty() {
            let mut listeners = std::mem::take(&mut table.listeners);
            self.enqueue(position, &listeners);
            listeners.clear();
            self.open[position].listeners = listeners;
        }
    }

    /// Gives the current table a better value than it has.
    pub fn improve(&mut self, value: Value) {
        let position = self.current();
        let table = &mut self.open[position];
        let before = if table.values.is_empty() { i64::MAX } else { table.rank() };
        table.values.clear();
        table.values.push(value);
        table.taken += 1;
        self.ignores_ranks |= table.rank() > before;
        let listeners = std::mem::take(&mut table.listeners);
        self.enqueue(position, &listeners);
        self.open[position].listeners = listeners;
    }

    fn enqueue(&mut self, source: usize, consumers: &[usize]) {
        let table = &self.open[source];
        let rank = match table.keeps() {
            _ if self.ignores_ranks => i64::MAX,
            0 => i64::MIN,
            _ => table.rank(),
        };
        for &consumer in consumers {
            self.arrivals += 1;
            let item = Reverse((rank, self.arrivals, consumer));
            self.queue().push(item);
        }
    }

    fn queue(&mut self) -> &mut BinaryHeap<Reverse<(i64, u64, usize)>> {
        &mut self.groups.last_mut().expect("an open table is in a group").queue
    }

    #[inline]
    pub fn next(&mut self) -> Next {
        let position = self.current();
        loop {
            if let Some(number) = self.open[position].fed {
                let consumer = &mut self.consumers[number];
                let source = &mut self.open[consumer.source];
                if consumer.seen < source.taken {
                    let index = if source.keeps() == 0 { consumer.seen } else { 0 };
                    consumer.seen = source.taken + 1 + index - source.values.len();
                    return Next::Feed(consumer.branch, source.values[index]);
                }
                if source.keeps() == 0 {
                    source.listeners.push(number);
                }
                self.open[position].fed = None;
            }
            let leads = self.groups.last().is_some_and(|group| group.leader == position);
            if std::mem::take(&mut self.open[position].is_resumed) || !leads {
                self.entered.pop();
                return Next::Leave;
            }
            let Some(Reverse((.., number))) = self.queue().pop() else { return Next::Finish };
            let Consumer { owner, source, seen, .. } = self.consumers[number];
            if seen == self.open[source].taken {
                continue;
            }
            self.open[owner].fed = Some(number);
            if owner != position {
                self.open[owner].is_resumed = true;
                self.entered.push(owner);
                return Next::Enter(self.open[owner].place);
            }
        }
    }

    /// Forgets the consumers of the tables from a leader on. The caller takes those tables away.
    pub fn dissolve(&mut self, leader: usize) {
        while let Some(group) = self.groups.pop_if(|group| group.leader >= leader) {
            self.consumers.truncate(group.first_consumer);
        }
    }

    /// Tells what that was worth in words of the heap, and how many bytes it holds.
    pub fn trace(&mut self, collector: &mut Collector) -> (usize, usize) {
        self.consumers.iter_mut().for_each(|consumer| collector.visit(&mut consumer.branch));
        let mut roots = self.consumers.len() + self.open.len();
        let mut bytes = size_of_val(&*self.open) + 2 * size_of_val(&*self.consumers);
        for table in &mut self.open {
            collector.visit(&mut table.description);
            roots += super::visit_all(collector, &mut table.values);
            bytes += 8 * table.values.capacity();
            bytes += table.members.as_ref().map_or(0, |members| members.bytes());
        }
        (roots, bytes + size_of_val(&*self.groups))
    }
}
