//! One function of flat code as Rust.
//!
//! ```text
//! pub fn length(m: &mut Machine, mut xs_0: Value, mut n_1: Value) -> Value {
//!     'retry: loop {
//!         if m.interrupted() { break 'retry; }
//!         let xs_2 = m.eval(xs_0, &demand::head);
//!         if xs_2.is_special() { break 'retry; }
//!         ...
//!     }
//!     m.retry2(xs_0, n_1, &info::length)
//! }
//! ```
//!
//! Whatever stops it, be it a pending evaluation, a poll or a full heap, leaves through the one
//! slow path at its end. A tail call of itself is another round of the loop. A function that is not
//! repeated leaves evaluation, allocation and the test after a call to the runtime, which is less
//! for rustc to compile.

mod atoms;
mod ends;
mod foresight;
mod fork;
mod inlining;
mod steps;
mod writer;

use std::fmt::Write;

use self::writer::{Position, Writer};
use super::code::Code;
use super::paths::Paths;
use crate::flat::{Atom, Form, FunctionId, Role};
use crate::references::Aspect;

/// What a function's `Info` has to provide.
pub struct Needs {
    /// Whether it may be called again through its `Info`.
    pub retries: bool,
    /// The most words that it asks room for.
    pub allocates: usize,
}

pub fn write(id: FunctionId, paths: &mut Paths<'_>, code: &mut Code) -> Needs {
    let survey = paths.survey;
    let function = &survey.layout.program.functions[id];
    let is_part = matches!(function.role, Role::Continuation(_) | Role::Local(Some(_)));
    let attribute = match function.is_repeated {
        _ if function.role == Role::Shortcut => "#[inline(always)] ",
        true if inlining::is_small_stream(id, survey) => "#[inline(always)] ",
        true if is_part => "#[inline] ",
        true => "",
        false => "#[inline(never)] ",
    };
    // Inside the function, these hide the parts of the same names.
    let mut copies = Code::default();
    for part in inlining::parts_of_loop(id, survey) {
        define(part, "#[inline(always)]", "", paths, &mut copies);
    }
    let prefix = attribute.to_owned() + &survey.visibility(id, Aspect::Code);
    define(id, &prefix, copies.text(), paths, code)
}

fn define(
    id: FunctionId,
    prefix: &str,
    items: &str,
    paths: &mut Paths<'_>,
    code: &mut Code,
) -> Needs {
    let survey = paths.survey;
    let mut writer = Writer::new(id, paths);
    let function = writer.function;
    if writer.retries {
        let open = writer.code.open(if writer.loops { "'retry: loop" } else { "'retry:" });
        if function.polls {
            writer.retry_if("m.interrupted()");
        }
        writer.block(&function.body, 0, Position::Inner);
        writer.code.close(open);
        let parameters: Vec<_> = (0..function.arity).map(Atom::Local).collect();
        let retry = writer.slow_path("retry", None, &parameters, id);
        writer.code.line(retry);
    } else {
        writer.block(&function.body, 0, Position::Last);
    }

    let mut head = format!("{prefix} fn {}(m: &mut Machine", survey.layout.name(id));
    for (local, &is_assigned) in writer.is_assigned.iter().enumerate() {
        let mutable = if is_assigned { "mut " } else { "" };
        let ty = if function.locals[local].form == Form::Float { "f64" } else { "Value" };
        _ = write!(head, ", {mutable}{}: {ty}", writer.locals[local]);
    }
    let open = code.open(head + ") -> Value");
    code.append(items);
    code.append(writer.code.text());
    code.close(open);
    Needs { retries: writer.retries, allocates: writer.allocates }
}
