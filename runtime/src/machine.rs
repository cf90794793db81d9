//! The state of one evaluation, and allocation on its heap.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use crate::actions::World;
use crate::heap::Heap;
use crate::io::Io;
use crate::limits::{Cancel, Signal, Stop, Timer};
use crate::options::{Options, Strategy};
use crate::program::{Info, Kind, Program, id};
use crate::search::{Branch, Reason, Scheduler};
use crate::trail::Search;
use crate::value::{Header, PENDING, Value};
use crate::{collect, stack};

pub(crate) static CHOICE: Info = Info::cell("?", Kind::Choice, 3);
static LABELLED_CHOICE: Info = Info::cell("?", Kind::Choice, 4);
static VARIABLE: Info = Info::cell("a variable", Kind::Variable, 2);

/// A heap, and the search that runs on it. It stays on the thread that made it.
///
/// Build the goal, give it to [`Self::start`] or [`Self::start_action`], and call [`Self::run`]
/// until the search is over. A value that the caller holds is good until the next `run`.
pub struct Machine {
    pub(crate) heap: Heap,
    pub(crate) signal: Arc<Signal>,
    /// The newest level that the thunk under evaluation has read; 0 for none.
    pub(crate) depends_on: u32,
    /// The newest level of the running branch.
    pub(crate) top: u32,
    /// Why the native stack is unwinding.
    pub(crate) reason: Reason,
    /// What the first frame is resumed with.
    pub(crate) value: Value,
    /// The frames that the unwinding has saved so far.
    pub(crate) first_frame: Value,
    pub(crate) last_frame: Value,
    pub(crate) branch: Branch,
    /// The top-level search, then the encapsulated ones.
    pub(crate) searches: Vec<Search>,
    pub(crate) free_searches: Vec<usize>,
    /// The search that runs.
    pub(crate) current: usize,
    pub(crate) scheduler: Scheduler,
    pub(crate) io: Io,
    /// See [`Self::world`].
    world: Option<Box<World>>,
    pub(crate) program: &'static Program,
    pub(crate) constants: Vec<Value>,
    /// The expendable constants that are not kept any more.
    pub(crate) given_up: Vec<usize>,
    /// Rust values that the heap refers to, each with its object, which it holds weakly.
    pub(crate) hosts: Vec<(Value, Rc<dyn Any>)>,
    pub(crate) externals: crate::embed::Externals,
    pub(crate) ids: i64,
    /// The running search may not bind the variables up to this ID.
    pub(crate) last_rigid_id: i64,
    /// Counts levels and searches, to tell each from those that later take its place.
    pub(crate) serials: usize,
    pub(crate) memory: collect::Policy,
    /// Set where evaluation cannot unwind at once. No result is used after that.
    pub(crate) stopped: Option<Stop>,
    pub(crate) statistics: Statistics,
    pub(crate) timeout: Option<Duration>,
    pub(crate) cancel: Option<Cancel>,
    is_drawn: bool,
    _timer: Option<Timer>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub allocated_bytes: u64,
    pub most_live_bytes: u64,
    pub collections: u64,
    pub choices: u64,
    pub failures: u64,
}

impl Statistics {
    /// Adds the work of another machine.
    pub(crate) fn absorb(&mut self, other: Self) {
        self.allocated_bytes += other.allocated_bytes;
        self.most_live_bytes = self.most_live_bytes.max(other.most_live_bytes);
        self.collections += other.collections;
        self.choices += other.choices;
        self.failures += other.failures;
    }
}

impl Machine {
    pub fn new(program: &'static Program, options: &Options) -> Self {
        let signal = Arc::new(Signal::default());
        if let Some(cancel) = &options.cancel {
            cancel.watch(&signal);
        }
        let slices = options.strategy == Strategy::Fair;
        let timer = (slices || options.timeout.is_some())
            .then(|| Timer::start(signal.clone(), options.timeout, slices));
        let memory = collect::Policy::new(options);
        Self {
            heap: Heap::new(memory.first_budget()),
            signal,
            depends_on: 0,
            top: 0,
            reason: Reason::None,
            value: Value::NIL,
            first_frame: Value::NIL,
            last_frame: Value::NIL,
            branch: Branch::EMPTY,
            searches: vec![Search::top_level()],
            free_searches: Vec::new(),
            current: 0,
            scheduler: Scheduler::new(options),
            io: Io::default(),
            world: World::if_unusual(options),
            program,
            constants: Vec::new(),
            given_up: Vec::new(),
            hosts: Vec::new(),
            externals: Vec::new(),
            ids: 0,
            last_rigid_id: 0,
            serials: 0,
            memory,
            stopped: matches!(timer, Some(Err(_))).then_some(Stop::OutOfMemory),
            statistics: Statistics::default(),
            timeout: options.timeout,
            cancel: options.cancel.clone(),
            is_drawn: options.tree.is_some(),
            _timer: timer.and_then(Result::ok),
        }
    }

    pub fn program(&self) -> &'static Program {
        self.program
    }

    /// Most searches never act, so theirs is made at its first use.
    pub(crate) fn world(&mut self) -> &mut World {
        self.world.get_or_insert_with(|| Box::new(World::new(&Options::default())))
    }

    pub fn statistics(&self) -> Statistics {
        let fresh = self.heap.used() - self.memory.survivors;
        let allocated_bytes = self.statistics.allocated_bytes + 8 * fresh as u64;
        Statistics { allocated_bytes, ..self.statistics }
    }

    /// The one safepoint: the stack is deep, a collection is due, or another thread asks.
    #[inline(always)]
    pub fn interrupted(&self) -> bool {
        stack::pointer() < self.signal.stack_limit.load(Relaxed)
    }

    /// Whether the room for `words` is missing. If it is there, the `put_` methods may use it, up
    /// to the next call of any other method.
    #[inline(always)]
    pub fn lacks(&self, words: usize) -> bool {
        self.heap.lacks(words)
    }

    /// Takes `1 + N` words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_record<const N: usize>(&mut self, id: u32, fields: [Value; N]) -> Value {
        let record = self.heap.bump(Header::record(id, N), N);
        record.set_fields(0, fields);
        record
    }

    /// Takes `2 + N` words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_thunk<const N: usize>(&mut self, of: &'static Info, captured: [Value; N]) -> Value {
        let cell = self.heap.bump(Header::cell(of), 1 + N);
        cell.set_field(0, PENDING);
        cell.set_fields(1, captured);
        cell.tagged_as_cell()
    }

    /// Takes `2 + N` words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_closure<const N: usize>(&mut self, of: &'static Info, first: [Value; N]) -> Value {
        let closure = self.heap.bump(Header::record(id::CLOSURE, 1 + N), 1 + N);
        closure.set_field(0, Value::from_info(of));
        closure.set_fields(1, first);
        closure
    }

    /// Takes 5 words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_choice(&mut self, left: Value, right: Value) -> Value {
        let id = self.new_id();
        self.put_thunk(&CHOICE, [left, right, id])
    }

    /// Takes 4 words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_variable(&mut self) -> Value {
        let id = self.new_id();
        self.put_thunk(&VARIABLE, [id, Value::NIL])
    }

    /// Takes 2 words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_float(&mut self, number: f64) -> Value {
        let float = self.heap.bump(Header::raw(id::FLOAT, 1), 1);
        float.set_field(0, Value::from_bits(number.to_bits()));
        float
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new_id(&mut self) -> Value {
        self.ids += 1;
        Value::small(self.ids)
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
            self.memory.collection_is_due = true;
            self.signal.interrupt();
        }
    }

    /// An object whose words the caller still has to fill.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn allocate(&mut self, header: Header, size: usize) -> Value {
        self.reserve(1 + size);
        self.heap.bump(header, size)
    }

    /// An object whose words are `first` and then `rest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn object<const N: usize>(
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

    /// A constructor with its fields, or without any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn data(&mut self, id: u32, fields: &[Value]) -> Value {
        if fields.is_empty() {
            return Value::nullary(id);
        }
        self.object(Header::record(id, fields.len()), [], fields)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cons(&mut self, head: Value, tail: Value) -> Value {
        self.data(id::CONS, &[head, tail])
    }

    /// A record of the runtime's own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn plain<const N: usize>(&mut self, fields: [Value; N]) -> Value {
        self.object(Header::record(id::PLAIN, N), fields, &[])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn thunk(&mut self, of: &'static Info, arguments: &[Value]) -> Value {
        debug_assert_eq!(of.arity, arguments.len());
        self.object(Header::cell(of), [PENDING], arguments).tagged_as_cell()
    }

    /// Like `data`, for code that had better be small than fast.
    #[inline(never)]
    pub fn new_data(&mut self, id: u32, fields: &[Value]) -> Value {
        self.data(id, fields)
    }

    /// Like `thunk`, for code that had better be small than fast.
    #[inline(never)]
    pub fn new_thunk(&mut self, of: &'static Info, arguments: &[Value]) -> Value {
        self.thunk(of, arguments)
    }

    pub fn closure(&mut self, of: &'static Info, first: &[Value]) -> Value {
        self.object(Header::record(id::CLOSURE, 1 + first.len()), [Value::from_info(of)], first)
    }

    pub fn choice(&mut self, left: Value, right: Value) -> Value {
        self.reserve(5);
        self.put_choice(left, right)
    }

    pub fn labelled_choice(&mut self, label: Value, left: Value, right: Value) -> Value {
        let id = self.new_id();
        self.thunk(&LABELLED_CHOICE, &[left, right, id, label])
    }

    pub fn drawing(&mut self, _unit: Value) -> Value {
        Value::boolean(self.is_drawn)
    }

    pub fn variable(&mut self) -> Value {
        self.reserve(4);
        self.put_variable()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn float(&mut self, number: f64) -> Value {
        self.reserve(2);
        self.put_float(number)
    }

    /// A copy of an object of any kind, with the same tag.
    pub(crate) fn duplicate(&mut self, original: Value) -> Value {
        let header = original.untagged().header();
        let copy = self.allocate(header, header.words());
        copy.copy_words_from(original.untagged(), header.words());
        copy.tagged_like(original)
    }

    /// Keeps a Rust value for as long as the heap holds the result.
    pub fn host(&mut self, value: Rc<dyn Any>) -> Value {
        let object = self.data(id::HOST, &[Value::index(self.hosts.len())]);
        self.hosts.push((object, value));
        object
    }

    pub fn hosted(&self, object: Value) -> Rc<dyn Any> {
        self.hosts[object.field(0).as_index()].1.clone()
    }
}
