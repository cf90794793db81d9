//! The static description of a compiled program: its functions, constructors and constants.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, AtomicUsize};

use curry_abi::constructors::BUILT_IN;

use crate::Machine;
use crate::memory::{Descriptor, Kind, PENDING, Value, id};

pub struct Program {
    /// Those from [`id::FIRST_DECLARED`] on, in the order of their IDs, which have gaps.
    pub constructors: &'static [(u32, Constructor)],
    pub goals: &'static [Goal],
    /// The rows of a table of [`curry_abi::places`]. Most programs have none.
    pub places: &'static str,
    pub slots: Slots,
}

pub struct Goal {
    pub text: &'static str,
    /// A line for each module of the user's that a search rests on: its name, and a digest of its code.
    pub sources: &'static str,
    pub kind: GoalKind,
    pub function: &'static Info,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum GoalKind {
    /// Each value is a line to print.
    Lines,
    /// The value is an `IO` action.
    Action,
}

/// The constructors of one type have consecutive IDs, in the order of their declaration.
#[derive(Clone, Copy, Debug)]
pub struct Constructor {
    pub name: &'static str,
    pub arity: usize,
    /// Its place in its type.
    pub index: u32,
    /// How many constructors its type has.
    pub siblings: u32,
    /// The field labels of a record.
    pub labels: &'static [&'static str],
    /// Its precedence, if it was declared between its arguments.
    pub infix: Option<u8>,
}

impl Constructor {
    pub const fn new(name: &'static str, arity: usize, index: u32, siblings: u32) -> Self {
        Self { name, arity, index, siblings, labels: &[], infix: None }
    }

    pub const fn labelled(self, labels: &'static [&'static str]) -> Self {
        Self { labels, ..self }
    }

    pub const fn infix(self, precedence: u8) -> Self {
        Self { infix: Some(precedence), ..self }
    }
}

impl Program {
    pub(crate) fn has_constructor(&self, id: u32) -> bool {
        id < id::FIRST_DECLARED || self.constructors.binary_search_by_key(&id, |it| it.0).is_ok()
    }

    /// The unit and every tuple have the name `()`.
    pub fn constructor(&self, id: u32) -> Constructor {
        match id {
            ..id::UNIT => {
                let own = &BUILT_IN[BUILT_IN.partition_point(|it| it.first <= id) - 1];
                let (name, arity) = own.constructors[(id - own.first) as usize];
                Constructor::new(name, arity, id - own.first, own.constructors.len() as u32)
            }
            id::UNIT..id::FIRST_DECLARED => Constructor::new("()", (id - id::UNIT) as usize, 0, 1),
            _ => self.constructors[self.constructors.partition_point(|it| it.0 < id)].1,
        }
    }
}

/// A constant that each machine builds when it first needs it, and keeps. It belongs to one program.
pub struct Kept {
    pub term: Constant,
    pub slot: Slot,
}

/// Where machines keep a constant. It is chosen at the first use, so that no part of a program has
/// to know how many constants the others have.
pub struct Slot {
    pub(super) number: AtomicUsize,
    /// The constant's frozen value, once there is one for the whole process.
    frozen: AtomicU64,
    /// The microseconds that a run has to take to make that value worth another try.
    threshold: AtomicU64,
}

/// Counts the slots that a program has given out.
pub struct Slots(AtomicUsize);

impl Slot {
    const NONE: usize = usize::MAX;

    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        let (number, frozen) = (AtomicUsize::new(Self::NONE), AtomicU64::new(PENDING.bits()));
        Self { number, frozen, threshold: AtomicU64::new(0) }
    }

    pub(crate) fn frozen(&self) -> Option<Value> {
        Some(Value::from_bits(self.frozen.load(Acquire))).filter(|value| !value.is_pending())
    }

    /// The value's region must never be dropped.
    pub(crate) fn set_frozen(&self, value: Value) {
        self.frozen.store(value.bits(), Release);
    }

    pub(crate) fn threshold(&self) -> &AtomicU64 {
        &self.threshold
    }
}

impl Slots {
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self(AtomicUsize::new(0))
    }

    /// The slot's number. If two threads choose one at once, the first stands.
    pub(super) fn fill(&self, Slot { number: slot, .. }: &Slot) -> usize {
        if slot.load(Relaxed) == Slot::NONE {
            _ = slot.compare_exchange(Slot::NONE, self.0.fetch_add(1, Relaxed), Relaxed, Relaxed);
        }
        slot.load(Relaxed)
    }
}

/// A closed term.
pub enum Constant {
    Int(i64),
    /// In decimal.
    Big(&'static str),
    Float(f64),
    Char(u32),
    Text(&'static str),
    Data(u32, &'static [Constant]),
    List(&'static [Constant]),
    Closure(&'static Info, &'static [Constant]),
    /// A deterministic function without parameters.
    Thunk(&'static Info),
    /// Like `Thunk`, but once it takes much memory it is built anew for each use.
    Expendable(&'static Info),
    Shared(&'static Kept),
}

/// What evaluation does when it arrives at an unbound variable.
pub enum Demand {
    /// Returns it.
    Head,
    /// Waits for a binding, on behalf of the named operation.
    Wait(&'static str),
    /// Binds it to each of these in turn.
    Narrow(&'static [Pattern]),
    /// Returns it, and also stops at a binding that `=:<=` made.
    Pattern,
}

pub enum Pattern {
    /// An ID and an arity.
    Data(u32, usize),
    Literal(Constant),
}

type V = Value;

/// The code of a function. It returns any value, evaluated or not, or `PENDING`.
#[derive(Clone, Copy)]
#[allow(clippy::type_complexity)]
pub enum Entry {
    A0(fn(&mut Machine) -> V),
    A1(fn(&mut Machine, V) -> V),
    A2(fn(&mut Machine, V, V) -> V),
    A3(fn(&mut Machine, V, V, V) -> V),
    A4(fn(&mut Machine, V, V, V, V) -> V),
    A5(fn(&mut Machine, V, V, V, V, V) -> V),
    A6(fn(&mut Machine, V, V, V, V, V, V) -> V),
    A7(fn(&mut Machine, V, V, V, V, V, V, V) -> V),
    A8(fn(&mut Machine, V, V, V, V, V, V, V, V) -> V),
    /// An arity, and code that takes a slice.
    Many(usize, &'static (dyn Fn(&mut Machine, &[V]) -> V + Sync)),
}

impl Entry {
    const fn arity(&self) -> usize {
        match self {
            Self::A0(_) => 0,
            Self::A1(_) => 1,
            Self::A2(_) => 2,
            Self::A3(_) => 3,
            Self::A4(_) => 4,
            Self::A5(_) => 5,
            Self::A6(_) => 6,
            Self::A7(_) => 7,
            Self::A8(_) => 8,
            Self::Many(arity, _) => *arity,
        }
    }
}

/// Evaluates a cell whose slot holds no evaluated value, as far as the demand says.
pub(crate) type Enter = fn(&mut Machine, Value, &'static Demand) -> Value;

/// Describes a function, for its thunks, its closures and its frames; or another kind of cell.
pub type Info = Descriptor<Code>;

#[derive(Clone, Copy)]
pub struct Code {
    pub(super) enter: Enter,
    pub(super) entry: Entry,
    /// For a continuation: how far its last argument, a call's result, has to be evaluated.
    pub(super) demand: Option<&'static Demand>,
    /// The most words that it allocates before it returns or calls.
    pub(super) allocates: u32,
    pub(super) name: &'static str,
    /// Whether evidence of a probabilistic model can be reached from it.
    weighs: bool,
}

impl Info {
    pub const fn new(name: &'static str, entry: Entry) -> Self {
        let code = Code {
            enter: Machine::enter_thunk,
            entry,
            demand: None,
            allocates: 0,
            name,
            weighs: false,
        };
        Self::of(Kind::Thunk, entry.arity(), code)
    }

    /// A kind of cell that has no code.
    pub(crate) const fn cell(name: &'static str, kind: Kind, captured: usize) -> Self {
        let code = *Self::new(name, Entry::Many(captured, &|m, _| m.fail())).code();
        Self::of(kind, captured, Code { enter: Machine::follow, ..code })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_thunk(&self) -> bool {
        matches!(self.kind(), Kind::Thunk | Kind::Selector { .. })
    }

    pub const fn allocates(self, words: u32) -> Self {
        self.with(Code { allocates: words, ..*self.code() })
    }

    pub const fn after(self, demand: &'static Demand) -> Self {
        self.with(Code { demand: Some(demand), ..*self.code() })
    }

    pub const fn weighing(self) -> Self {
        self.with(Code { weighs: true, ..*self.code() })
    }

    pub(crate) fn weighs(&self) -> bool {
        self.code().weighs
    }

    /// Whether it is a continuation that evaluates what it gets.
    pub(crate) fn has_demand(&self) -> bool {
        self.code().demand.is_some()
    }

    /// Gives its thunks an entry of their own, made with [`Machine::force`].
    pub const fn entered_by(self, enter: Enter) -> Self {
        self.with(Code { enter, ..*self.code() })
    }

    pub const fn selects(self, id: u32, field: u32) -> Self {
        Self::of(Kind::Selector { id, field }, self.arity(), *self.code())
    }

    const fn with(&self, code: Code) -> Self {
        Self::of(self.kind(), self.arity(), code)
    }
}
