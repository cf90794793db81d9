//! Values, the heap and its collector, and the native stack: all of the runtime's `unsafe`, but for
//! an executable's signal handler.
//!
//! The other rooms use its functions under the invariants that [`Value`] states.

mod collector;
mod descriptor;
mod entry;
mod frozen;
mod heap;
pub mod id;
mod integer;
mod old;
mod policy;
mod record;
pub(crate) mod stack;
#[cfg(test)]
mod tests;
mod value;

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

pub(crate) use collector::Collector;
use collector::Pass;
pub use descriptor::Descriptor;
pub(crate) use descriptor::{Kind, Layout};
pub(crate) use entry::{Place, Stamp, Trail, TrailEntry, Update};
pub(crate) use frozen::{Foreign, Region};
use heap::Heap;
use old::Old;
use policy::Census;
pub(crate) use policy::Policy;
pub(crate) use record::{Link, Word, items, record, wraps_a_word};
pub(crate) use value::Header;
pub use value::{PENDING, Value};

use crate::limits::{Signal, Stop};

pub(crate) struct Memory {
    heap: Heap,
    old: Old,
    /// What the next collection does.
    pass: Pass,
    /// Before the running collection.
    census: Census,
    /// Interrupted when a collection is due.
    signal: Arc<Signal>,
    policy: Policy,
    collection_is_due: bool,
    /// The words that the last collection left, and the most that any did.
    survivors: usize,
    most_survivors: usize,
    /// The words that were allocated before the last collection.
    allocated: u64,
    collections: u64,
    /// The room without which the interrupted function cannot go on.
    wanted: usize,
    /// Rust values that the heap refers to, each with its object, which it holds weakly, and its size.
    hosts: Vec<(Host, Rc<dyn Any>, usize)>,
    /// The bytes of the hosts that the last collection left, and of those that have come since.
    held: usize,
    newly_held: usize,
    /// The bytes that the tables hold outside the heap.
    tabled: usize,
    /// The frozen data that the heap may point into.
    pinned: Vec<Arc<Region>>,
}

record! {
    struct Host: HOST {
        place: usize => set_place,
    }
}

impl Memory {
    pub fn new(policy: Policy, signal: Arc<Signal>) -> Self {
        Self {
            heap: Heap::new(policy.first_budget()),
            old: Old::default(),
            pass: Pass::Plain,
            census: Census::default(),
            signal,
            policy,
            collection_is_due: false,
            survivors: 0,
            most_survivors: 0,
            allocated: 0,
            collections: 0,
            wanted: 0,
            hosts: Vec::new(),
            held: 0,
            newly_held: 0,
            tabled: 0,
            pinned: Vec::new(),
        }
    }

    pub fn policy(&mut self) -> &mut Policy {
        &mut self.policy
    }

    #[inline(always)]
    pub fn lacks(&self, words: usize) -> bool {
        self.heap.lacks(words)
    }

    /// Takes room for a header and `size` words, which `lacks` has shown to be there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bump(&mut self, header: Header, size: usize, fill: impl FnOnce(Value)) -> Value {
        self.heap.bump(header, size, fill)
    }

    /// Makes sure of the room for `words`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reserve(&mut self, words: usize) {
        if self.heap.lacks(words) {
            self.make_room(words);
        }
    }

    #[cold]
    #[inline(never)]
    fn make_room(&mut self, words: usize) {
        if self.heap.make_room(words) {
            self.ask_for_collection();
        }
    }

    /// An object whose words the caller still has to fill.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn allocate(&mut self, header: Header, size: usize) -> Value {
        self.reserve(1 + size);
        self.heap.bump(header, size, drop)
    }

    /// An object whose words are `first` and then `rest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn object<const N: usize>(
        &mut self,
        header: Header,
        first: [Value; N],
        rest: &[Value],
    ) -> Value {
        let object = self.allocate(header, N + rest.len());
        object.set_fields(0, first);
        for (index, &word) in rest.iter().enumerate() {
            object.set_field(N + index, word);
        }
        object
    }

    /// A copy of an object of any kind, with the same tag.
    pub fn duplicate(&mut self, original: Value) -> Value {
        let header = original.untagged().header();
        let new = if header.is_cell() { header } else { header.ageless() };
        let copy = self.allocate(new, header.words());
        copy.copy_words_from(original.untagged(), header.words());
        copy.tagged_like(original)
    }

    /// Keeps a Rust value for as long as the heap holds the result. Its `bytes` count towards the limit.
    pub fn host(&mut self, value: Rc<dyn Any>, bytes: usize) -> Value {
        self.newly_held += bytes;
        if self.newly_held > self.policy.room_beside(self.held + 8 * self.survivors) {
            self.ask_for_collection();
        }
        let place = self.hosts.len();
        let object = Host::new(self, place);
        self.hosts.push((object, value, bytes));
        object.word()
    }

    /// From now on, so many bytes outside the heap count towards the limit, beside those of the hosts.
    pub fn hold(&mut self, bytes: usize) {
        self.tabled = bytes;
    }

    pub fn hosted(&self, object: Value) -> &Rc<dyn Any> {
        &self.hosts[Host::from_word(object).place()].1
    }

    /// Whether so many words fit beside the live ones; if not, the complaint.
    pub fn afford(&mut self, words: usize) -> Result<(), Stop> {
        let bytes = (self.survivors + self.old.words() + words).saturating_mul(8);
        let (ceiling, complaint) = self.policy.ceiling(bytes);
        if bytes > ceiling || words > Header::LARGEST_SIZE { Err(complaint) } else { Ok(()) }
    }

    pub fn ask_for_collection(&mut self) {
        self.collection_is_due = true;
        self.signal.interrupt();
    }

    pub fn collection_is_due(&self) -> bool {
        self.collection_is_due
    }

    /// The next collection is to leave at least this room.
    pub fn want(&mut self, words: usize) {
        self.wanted = words;
    }

    /// Nothing may be allocated until `end_collection`.
    pub fn begin_collection(&mut self) -> Collector {
        let allocated = self.heap.used() - self.survivors;
        self.census = Census { allocated, old: self.old.words(), ..self.census };
        self.allocated += allocated as u64;
        self.collections += 1;
        if self.pass == Pass::Marking {
            self.old.begin_marking();
        }
        Collector::begin(std::mem::take(&mut self.heap), std::mem::take(&mut self.old), self.pass)
    }

    /// `beside` is the words that the other rooms hold outside the heap. If a collection is still due
    /// after this, it has to follow at once, for old objects may be on their way.
    pub fn end_collection(&mut self, collector: Collector, beside: usize) -> Result<(), Stop> {
        let mut kept = 0;
        self.hosts.retain_mut(|(object, ..)| {
            let Some(new) = collector.survivor(*object) else { return false };
            new.set_place(kept);
            (*object, kept) = (new, kept + 1);
            true
        });
        (self.held, self.newly_held) = (self.hosts.iter().map(|host| host.2).sum(), 0);
        self.census.held = self.held + self.tabled;
        let from_space;
        (self.heap, from_space, self.old) = collector.end();
        self.survivors = self.heap.used();
        let mut live = self.old.words();
        match self.pass {
            Pass::Marking => live = self.old.plan(),
            Pass::Moving => self.old.compact(),
            Pass::Plain | Pass::Promoting | Pass::Hasty => {}
        }
        let (young, old) = (self.survivors + beside, self.old.words());
        let room = self.policy.room(self.census, young, old, self.collections);
        self.census.aged = if self.pass == Pass::Plain { 0 } else { self.survivors };
        self.census.young = young;
        let is_short = room.is_err() && old > 0;
        if self.pass == Pass::Marking {
            self.policy.note_major(old, live);
        }
        self.pass = match self.pass {
            Pass::Marking if is_short || self.policy.wants_compaction(old, live) => Pass::Moving,
            Pass::Promoting | Pass::Hasty
                if is_short || self.policy.wants_major(old, self.collections) =>
            {
                Pass::Marking
            }
            _ if self.policy.is_hasty() => Pass::Hasty,
            _ if old > 0 || self.policy.is_large(young) => Pass::Promoting,
            _ => Pass::Plain,
        };
        self.collection_is_due =
            self.pass == Pass::Moving || self.pass == Pass::Marking && is_short;
        self.most_survivors = self.most_survivors.max(self.survivors + old);
        let words = room.as_ref().map_or(0, |&words| words.max(self.wanted));
        // What is going to be promoted needs no young chunk to be copied into.
        let staying = if old > self.census.old || self.census.aged == 0 && self.pass != Pass::Plain
        {
            0
        } else {
            self.survivors
        };
        self.heap.settle(
            from_space,
            words,
            if self.policy.is_stressed() { 0 } else { words + staying },
        );
        if self.collection_is_due { Ok(()) } else { room.map(drop) }
    }

    /// The words that objects take up, dead or alive.
    pub fn used_words(&self) -> usize {
        self.heap.used() + self.old.words()
    }

    pub fn allocated_words(&self) -> u64 {
        self.allocated + (self.heap.used() - self.survivors) as u64
    }

    pub fn most_live_words(&self) -> usize {
        self.most_survivors
    }

    pub fn collections(&self) -> u64 {
        self.collections
    }
}
