//! What the bundled libraries' `action_NAME` externals do.
//!
//! An action is a Rust function from the [`World`] and one argument to a result. The machine has
//! evaluated the argument in full, and has made sure that no other branch could act instead.

mod allowance;
mod bytes;
mod commands;
mod files;
mod handles;
mod input;
mod sockets;
mod system;
mod zone;

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::io;

use super::{FromValue, IntoValue};
use crate::Machine;
use crate::limits::{Limits, Stop};
use crate::memory::{Policy, Value};

use allowance::Allowance;
use handles::Handles;

/// What one run has of the outside world.
pub(crate) struct World {
    handles: Handles,
    /// The environment variables that the program has set or removed. The process's own environment
    /// stays as it is, since other threads may read it.
    variables: HashMap<String, Option<OsString>>,
    /// Commands that were started in the background, until they have ended.
    children: Vec<std::process::Child>,
    command_line: Option<(String, Vec<OsString>)>,
    allowance: Allowance,
}

impl World {
    pub fn new(
        command_line: Option<(String, Vec<OsString>)>,
        limits: &Limits,
        memory: Policy,
    ) -> Self {
        Self {
            handles: Handles::default(),
            variables: HashMap::new(),
            children: Vec::new(),
            command_line,
            allowance: Allowance::new(limits, memory),
        }
    }

    pub fn close_handles(&mut self) -> Result<(), String> {
        self.handles.close_all()
    }

    pub fn write(&mut self, handle: i64, text: &str) -> Outcome<()> {
        self.handles.write(handle, text.as_bytes())
    }
}

/// Why an action has no result.
#[derive(Debug, PartialEq)]
pub(crate) enum Fault {
    /// The message of an `IOError`, which the program may catch.
    Io(String),
    Stop(Stop),
}

type Outcome<T> = Result<T, Fault>;

trait Explain<T> {
    /// Words an error as "cannot `verb` `subject`: cause".
    fn cannot(self, verb: &str, subject: &str) -> Outcome<T>;
}

impl<T> Explain<T> for io::Result<T> {
    fn cannot(self, verb: &str, subject: &str) -> Outcome<T> {
        self.map_err(|error| {
            let cause = error.to_string();
            refusal(verb, subject, cause.split(" (os error").next().unwrap_or(&cause))
        })
    }
}

fn refusal(verb: &str, subject: &str, cause: &str) -> Fault {
    Fault::Io(format!("cannot {verb} {subject}: {cause}"))
}

fn quoted(name: &(impl AsRef<OsStr> + ?Sized)) -> String {
    format!("`{}`", name.as_ref().display())
}

type Action = fn(&mut Machine, Value) -> Outcome<Value>;

/// Actions by their names.
pub(crate) struct Table(&'static [(&'static str, Action)]);

macro_rules! actions {
    ($($module:ident: $($name:ident)*;)* $(+ $own:ident)*) => {
        Table(&[
            $($((stringify!($name), |m, argument| call(m, argument, $module::$name)),)*)*
            $((stringify!($own), $own),)*
        ])
    };
}

pub(crate) static COMMON: Table = actions! {
    handles: read_char read_line read_rest read_available is_at_end wait_for_input
        flush close seek is_readable is_writable is_terminal;
    files: read_file write_file append_file create_file open_to_read open_to_write open_to_append lock_file
        is_file is_directory is_absolute absolute_path file_size modification_time
        remove_file rename copy_file list_directory create_directory create_directories
        remove_directory current_directory change_directory temporary_directory executable_directory;
    system: arguments program_name get_variable set_variable unset_variable host_name is_windows
        process_id exit sleep clock_time zone_offset elapsed_time processor_time;
    commands: run_shell start_shell connect_to_shell run_program;
    + memory_use + collect_garbage
};

/// Those of `action_extra_NAME`. Only a program that has one of them is linked with their code.
pub(crate) static EXTRA: Table = actions! {
    bytes: read_byte read_bytes write_byte;
    sockets: listen accept connect;
};

impl Table {
    /// The index of the action that implements `action_NAME`.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|&(known, _)| known == name)
    }

    /// Performs an action on a ground normal form.
    pub fn perform(&self, action: usize, m: &mut Machine, argument: Value) -> Outcome<Value> {
        self.0[action].1(m, argument)
    }
}

fn call<A: FromValue, R: IntoValue>(
    m: &mut Machine,
    argument: Value,
    action: fn(&mut World, A) -> Outcome<R>,
) -> Outcome<Value> {
    let argument = A::from_value(m, argument);
    Ok(action(m.world(), argument)?.into_value(m))
}

/// The bytes of the process (0 if unknown), the bytes of the heap, and the collections so far.
fn memory_use(m: &mut Machine, _: Value) -> Outcome<Value> {
    let heap = (m.memory.used_words() * size_of::<Value>()) as i64;
    Ok((system::resident_bytes(), heap, m.memory.collections() as i64).into_value(m))
}

fn collect_garbage(m: &mut Machine, _: Value) -> Outcome<Value> {
    m.memory.ask_for_collection();
    Ok(Value::UNIT)
}
