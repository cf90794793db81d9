//! The primitives on numbers, text and terms, and the effects.

pub(crate) mod abridge;
mod actions;
mod big;
mod convert;
pub(crate) mod display;
mod inspect;
mod io;
mod journal;
mod names;
mod numbers;
pub(crate) mod output;
mod text;
mod unreadable;

use std::any::Any;
use std::collections::HashMap;
use std::ffi::OsString;
use std::rc::Rc;

pub use convert::{FromValue, IntoValue};
pub(crate) use io::Reference;
pub(crate) use journal::Journal;

use crate::Machine;
use crate::memory::{Collector, Value};
use crate::options::Options;
use actions::World;

pub(crate) struct Builtins {
    /// See [`Machine::world`].
    world: Option<Box<World>>,
    /// Until the world has it.
    command_line: Option<(String, Vec<OsString>)>,
    /// Those of `globalT`.
    references: HashMap<String, Value>,
    /// What an application has given for the program's externals, by their numbers.
    externals: Vec<Option<Rc<dyn Any>>>,
    /// Or a table of them all.
    named_externals: Option<&'static dyn Any>,
    is_drawn: bool,
    unreadable: Option<unreadable::Unreadable>,
    journal: Journal,
    /// The tag of the place where a branch was last about to end, as an integer.
    tag: Value,
}

impl Builtins {
    pub fn new(options: &Options) -> Self {
        Self {
            world: None,
            command_line: options.command_line.clone(),
            references: HashMap::new(),
            externals: Vec::new(),
            named_externals: None,
            is_drawn: options.tree.is_some(),
            unreadable: None,
            journal: Journal::None,
            tag: Value::small(0),
        }
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        self.references.values_mut().for_each(|reference| collector.visit(reference));
    }
}

impl Machine {
    /// Most searches never act, so theirs is made at its first use.
    fn world(&mut self) -> &mut World {
        let Self { builtins, limits, memory, .. } = self;
        builtins.world.get_or_insert_with(|| {
            Box::new(World::new(builtins.command_line.take(), limits, memory.policy().clone()))
        })
    }

    /// Closes what an action has left open. An error tells of text that could not be written.
    pub(crate) fn close_handles(&mut self) -> Result<(), String> {
        self.builtins.world.as_mut().map_or(Ok(()), |world| world.close_handles())
    }

    #[inline(always)]
    pub fn note_tag(&mut self, tag: Value) -> Value {
        self.builtins.tag = tag;
        Value::UNIT
    }

    /// 0 if none is known.
    pub(crate) fn noted_tag(&self) -> u32 {
        self.builtins.tag.as_small() as u32
    }

    pub fn drawing(&mut self, _unit: Value) -> Value {
        Value::boolean(self.builtins.is_drawn)
    }

    pub(crate) fn external(&self, number: usize) -> Option<Rc<dyn Any>> {
        self.builtins.externals.get(number)?.clone()
    }

    pub(crate) fn named_externals(&self) -> Option<&'static dyn Any> {
        self.builtins.named_externals
    }

    pub(crate) fn set_named_externals(&mut self, table: &'static dyn Any) {
        self.builtins.named_externals = Some(table);
    }

    pub(crate) fn set_external(&mut self, number: usize, implementation: Rc<dyn Any>) {
        let externals = &mut self.builtins.externals;
        externals.resize(externals.len().max(number + 1), None);
        externals[number] = Some(implementation);
    }
}
