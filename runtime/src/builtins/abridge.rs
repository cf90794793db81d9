//! Writes terms and calls as far as they are evaluated, cut to a line.

use super::display::{self, Type};
use crate::Machine;
use crate::eval::{FAILURE, View};
use crate::memory::{Value, id};

/// In characters.
const LONGEST: usize = 60;
/// More than fit into that. A term may have a cycle, or be far too large to write.
const MOST_PARTS: usize = 4 * LONGEST;

const ARGUMENT: u8 = 11;
const OPERAND: u8 = 10;

/// Its variables are named after those in `before`, which stands on the same line.
pub(crate) fn term(m: &mut Machine, before: &[Value], value: Value) -> String {
    cut(parts(m, &[before, &[value]].concat(), 0).pop().unwrap_or_default())
}

pub(crate) fn call(m: &mut Machine, name: &str, arguments: &[Value]) -> String {
    let is_operator = display::is_operator(name);
    if is_operator && arguments.len() == 2 {
        return cut(parts(m, arguments, OPERAND).join(&format!(" {name} ")));
    }
    let head = if is_operator { format!("({name})") } else { name.to_owned() };
    cut(parts(m, arguments, ARGUMENT).iter().fold(head, |text, argument| text + " " + argument))
}

fn parts(m: &mut Machine, values: &[Value], precedence: u8) -> Vec<String> {
    let values: Vec<_> = values.iter().map(|&it| beginning(m, it, &mut { MOST_PARTS })).collect();
    let all = m.list(&values);
    let write = |value| {
        let pair = m.data(id::UNIT + 2, &[all, value]);
        display::write(m, &[Type::Second(1)], 0, pair, precedence)
    };
    values.into_iter().map(write).collect()
}

/// A copy of the first `parts` parts of a term. A list ends there, so that a string stays one.
fn beginning(m: &mut Machine, value: Value, parts: &mut usize) -> Value {
    let view = m.view(value);
    match (view, parts.checked_sub(1)) {
        (View::Data(id::CONS, _), None) => Value::NIL,
        (View::Data(_, [_, ..]), None) => m.thunk(&FAILURE, &[]),
        (View::Data(id, fields), Some(fewer)) => {
            *parts = fewer;
            let fields: Vec<_> = fields.iter().map(|&field| beginning(m, field, parts)).collect();
            m.data(id, &fields)
        }
        // Its digits would take long, and not fit.
        (View::Big(number), _) if number.bits() > 1 << 16 => m.thunk(&FAILURE, &[]),
        _ => value,
    }
}

fn cut(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(LONGEST) {
        text.replace_range(end.., "...");
    }
    text
}
