//! Long texts as bytes outside the heap, where a list would take 24 bytes for each character.
//!
//! What an action has read becomes a list piece by piece, as it is demanded. What it is to write is
//! packed while it is evaluated, so that the cells die young.

use std::rc::Rc;

use crate::Machine;
use crate::eval::{Demand, Entry, Info, character};
use crate::memory::{PENDING, Value};

/// The bytes that become cells at once.
const UNPACKED: usize = 256;
/// The most bytes of one piece of a packed text.
const PIECE: usize = 1 << 16;

static TEXT: Demand = Demand::Wait("writeFile");

/// Takes a hosted `String`, and an offset in it.
static UNPACK: Info = Info::new("a text", Entry::A2(Machine::unpack_from));
/// Takes the pieces so far, and the rest of the text.
static PACK: Info = Info::new("writeFile", Entry::A2(Machine::pack_after));

/// A text that `pack` has evaluated. On the heap it is a list of hosted pieces, the last first.
pub(super) struct Packed(pub Vec<Rc<String>>);

impl Machine {
    pub fn pack(&mut self, text: Value) -> Value {
        self.pack_after(Value::NIL, text)
    }

    /// A piece never changes, so each branch of a fork inside the text can go on from the same ones.
    fn pack_after(&mut self, mut pieces: Value, mut text: Value) -> Value {
        loop {
            let mut piece = String::new();
            let is_stuck = self.interrupted() || !self.evaluate_into(&mut text, &mut piece);
            if !piece.is_empty() {
                let piece = self.host_text(piece);
                pieces = self.cons(piece, pieces);
            }
            if is_stuck {
                return self.retry(&[pieces, text], &PACK);
            }
            if text == Value::NIL {
                return pieces;
            }
        }
    }

    /// Moves characters from the text to the piece. `false` means that evaluation is unwinding.
    fn evaluate_into(&mut self, text: &mut Value, piece: &mut String) -> bool {
        while piece.len() < PIECE {
            match self.eval(*text, &TEXT) {
                PENDING => return false,
                cell => *text = cell,
            }
            if *text == Value::NIL {
                break;
            }
            match self.eval(text.field(0), &TEXT) {
                PENDING => return false,
                code => piece.push(character(code)),
            }
            *text = text.field(1);
        }
        true
    }

    pub(super) fn packed(&self, pieces: Value) -> Packed {
        let mut pieces: Vec<_> =
            self.elements(pieces).filter_map(|it| self.hosted_text(it)).collect();
        pieces.reverse();
        Packed(pieces)
    }

    pub(super) fn unpack(&mut self, text: String) -> Value {
        if text.len() <= UNPACKED {
            return self.string(&text, Value::NIL);
        }
        let hosted = self.host_text(text);
        self.thunk(&UNPACK, &[hosted, Value::index(0)])
    }

    /// The text that [`Self::unpack`] has left as bytes, if that has just returned this value.
    pub(super) fn still_packed(&self, value: Value) -> Option<Rc<String>> {
        let is_packed = value.is_cell() && std::ptr::eq(value.info(), &UNPACK);
        is_packed.then(|| self.hosted_text(value.captured(0)))?
    }

    fn unpack_from(&mut self, hosted: Value, offset: Value) -> Value {
        let Some(text) = self.hosted_text(hosted) else { return Value::NIL };
        let start = offset.as_index();
        let end = (start + UNPACKED..text.len()).find(|&end| text.is_char_boundary(end));
        let rest = end.map_or(Value::NIL, |end| self.thunk(&UNPACK, &[hosted, Value::index(end)]));
        self.string(&text[start..end.unwrap_or(text.len())], rest)
    }

    fn host_text(&mut self, mut text: String) -> Value {
        text.shrink_to_fit();
        let bytes = text.len();
        self.memory.host(Rc::new(text), bytes)
    }

    fn hosted_text(&self, hosted: Value) -> Option<Rc<String>> {
        self.hosted(hosted).downcast().ok()
    }
}
