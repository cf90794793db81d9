//! The `action_` externals of the bundled libraries: effects on ground values, in safe Rust.

use std::io::Write;

use crate::executable::output_stop;
use crate::limits::Stop;
use crate::machine::Machine;
use crate::options::Options;
use crate::output;
use crate::term::{FromValue, IntoValue};
use crate::value::Value;

/// Why an action has no result.
pub(crate) enum Fault {
    /// An `IOError` that the program may catch.
    Io(String),
    Stop(Stop),
}

/// What the actions of one machine share.
pub(crate) struct World {
    command_line: Option<(String, Vec<String>)>,
}

type Action = fn(&mut Machine, Value) -> Result<Value, Fault>;

/// Lists functions from `&mut World` and a `FromValue` to a `Result` of an `IntoValue`.
macro_rules! actions {
    ($($name:literal $function:path;)*) => {
        &[$(($name, |m, argument| {
            let argument = FromValue::from_value(m, argument);
            Ok($function(&mut m.world, argument)?.into_value(m))
        })),*]
    };
}

static ACTIONS: &[(&str, Action)] = actions! {
    "getArgs" World::arguments;
};

pub(crate) fn find(name: &str) -> Option<usize> {
    ACTIONS.iter().position(|&(known, _)| known == name)
}

pub(crate) fn perform(action: usize, m: &mut Machine, argument: Value) -> Result<Value, Fault> {
    ACTIONS[action].1(m, argument)
}

impl World {
    pub fn new(options: &Options) -> Self {
        Self { command_line: options.command_line.clone() }
    }

    pub fn write(&mut self, handle: i64, text: &str) -> Result<(), Fault> {
        match handle {
            1 => output::write(text).map_err(|error| Fault::Stop(output_stop(error))),
            2 => output::flush()
                .and_then(|()| std::io::stderr().write_all(text.as_bytes()))
                .map_err(|error| Fault::Io(error.to_string())),
            _ => Err(Fault::Io("the handle is not open for writing".into())),
        }
    }

    fn arguments(&mut self, (): ()) -> Result<Vec<String>, Fault> {
        Ok(match &self.command_line {
            Some((_, arguments)) => arguments.clone(),
            None => std::env::args_os().skip(1).map(|a| a.to_string_lossy().into()).collect(),
        })
    }
}
