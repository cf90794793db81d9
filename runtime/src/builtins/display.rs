//! Writes a normal form as a derived `Show` instance would, with `_a`, `_b` for its variables.
//!
//! Values show their own constructors. A description adds what only their types know. It has one
//! line for each type, the value's own first, and refers to a type by the index of its line:
//!
//! | line | type |
//! |---|---|
//! | `string` | a list of characters |
//! | `data 1 2;;3` | a data type, with the types of the fields of each constructor |
//! | `newtype 1 Name label` | a newtype, its content, and a label if it has one |
//! | `second 1` | a pair whose first part is not shown, but has its variables named first |
//!
//! A field with the index `-` is not shown. Any other line or index stands for an unknown type.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use super::numbers::show_float;
use crate::Machine;
use crate::eval::{Constructor, Entry, FAILURE, Info, Program, View};
use crate::memory::{Value, id};

static DISPLAY: Info = Info::new(
    "showAnyTerm",
    Entry::A1(|m, pair| {
        let text = display(m, &m.text(pair.field(0)), pair.field(1));
        m.string(&text, Value::NIL)
    }),
);

impl Machine {
    pub fn display(&mut self, description: Value, term: Value) -> Value {
        let pair = self.data(id::UNIT + 2, &[description, term]);
        let pair = self.normal_form(pair);
        self.and_then(pair, &[], &DISPLAY)
    }

    pub fn display_as_it_is(&mut self, term: Value) -> Value {
        // It has read every decision that the term's evaluated parts depend on.
        self.search.depend_on_all();
        let term = self.without_cycles(term);
        let text = display(self, "", term);
        self.string(&text, Value::NIL)
    }

    /// A copy of a term's evaluated part, with a thunk where a record comes back to itself.
    fn without_cycles(&mut self, term: Value) -> Value {
        let root = self.data(id::PLAIN, &[term]);
        // The records that lead to the next field, each with its copy and the index of that field.
        let mut path = vec![(root, root, 0)];
        let mut ancestors = HashSet::new();
        while let Some((record, copy, index)) = path.pop() {
            if index == record.header().size() {
                ancestors.remove(&record);
                continue;
            }
            path.push((record, copy, index + 1));
            let mut field = self.peek(record.field(index));
            if !field.is_special() && field.is_data() {
                if ancestors.insert(field) {
                    let original = field;
                    field = self.memory.duplicate(original);
                    path.push((original, field, 0));
                } else {
                    field = self.thunk(&FAILURE, &[]);
                }
            }
            copy.set_field(index, field);
        }
        root.field(0)
    }
}

fn display(m: &Machine, description: &str, value: Value) -> String {
    let types: Vec<_> = description.lines().map(Type::parse).collect();
    write(m, &types, 0, value, 0)
}

/// A value of the type with index `ty`, in a place of that precedence.
pub(crate) fn write(
    m: &Machine,
    types: &[Type<'_>],
    ty: usize,
    value: Value,
    precedence: u8,
) -> String {
    let mut writer = Writer { m, types, text: String::new(), variables: HashMap::new() };
    writer.write(Term { value, ty }, precedence);
    writer.text
}

pub(crate) enum Type<'a> {
    Unknown,
    String,
    /// With the program that declares its constructors, if that may not be the running one.
    Data(Vec<Vec<usize>>, Option<&'static Program>),
    Newtype {
        content: usize,
        name: &'a str,
        label: Option<&'a str>,
    },
    Second(usize),
}

const UNKNOWN: usize = usize::MAX;
const HIDDEN: usize = usize::MAX - 1;

const OPAQUE: &str = "<external>";

/// The precedence of an application.
const APPLICATION: u8 = 10;

impl<'a> Type<'a> {
    fn parse(line: &'a str) -> Self {
        let index = |word: &str| word.parse().unwrap_or(if word == "-" { HIDDEN } else { UNKNOWN });
        let (kind, rest) = line.split_once(' ').unwrap_or((line, ""));
        match (kind, &rest.split_whitespace().collect::<Vec<_>>()[..]) {
            ("string", _) => Self::String,
            ("data", _) => Self::Data(
                rest.split(';')
                    .map(|fields| fields.split_whitespace().map(index).collect())
                    .collect(),
                None,
            ),
            ("newtype", [content, name, label @ ..]) => {
                Self::Newtype { content: index(content), name, label: label.first().copied() }
            }
            ("second", [shown]) => Self::Second(index(shown)),
            _ => Self::Unknown,
        }
    }
}

#[derive(Clone, Copy)]
struct Term {
    value: Value,
    ty: usize,
}

/// What is still to be written. Terms may be far deeper than the native stack.
enum Piece<'a> {
    Text(&'a str),
    /// A term, and the precedence of its place.
    Term(Term, u8),
}

struct Writer<'a> {
    m: &'a Machine,
    types: &'a [Type<'a>],
    text: String,
    /// The number of each variable so far.
    variables: HashMap<i64, usize>,
}

impl<'a> Writer<'a> {
    fn write(&mut self, term: Term, precedence: u8) {
        let mut pending = vec![Piece::Term(term, precedence)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => self.text.push_str(text),
                Piece::Term(term, precedence) => {
                    pending.extend(self.start(term, precedence).into_iter().rev())
                }
            }
        }
    }

    /// Writes a term that has no parts, or gives the pieces of one that has.
    fn start(&mut self, Term { value, ty }: Term, precedence: u8) -> Vec<Piece<'a>> {
        let number = |text: String| {
            if precedence > 6 && text.starts_with('-') { format!("({text})") } else { text }
        };
        let text = match (self.m.view(value), self.types.get(ty)) {
            (View::Variable(variable), _) => self.variable(variable),
            (View::Data(_, &[context, value]), Some(&Type::Second(ty))) => {
                self.name_variables(context);
                return vec![Piece::Term(Term { value, ty }, precedence)];
            }
            (_, Some(&Type::Newtype { content, name, label })) if content != ty => {
                return applied(name, label.as_slice(), &[Term { value, ty: content }], precedence);
            }
            (View::Int(n), _) => number(n.to_string()),
            (View::Big(n), _) => number(n.to_string()),
            (View::Float(x), _) => number(show_float(x)),
            (View::Char(code), _) => quoted('\'', &[code]),
            (View::Data(id::NIL | id::CONS, _), _) => {
                return self.list(Term { value, ty }, precedence);
            }
            (View::Data(id, fields), known) => {
                let program = match known {
                    Some(Type::Data(_, Some(program))) => program,
                    _ => self.m.program(),
                };
                // Rust may have passed a value of another program's type.
                if !program.has_constructor(id) {
                    return vec![Piece::Text(OPAQUE)];
                }
                let constructor = program.constructor(id);
                let field = |(index, &value)| Term {
                    value,
                    ty: self.field_type(ty, constructor.index, index),
                };
                return data(
                    constructor,
                    &fields.iter().enumerate().map(field).collect::<Vec<_>>(),
                    precedence,
                );
            }
            (View::Function("", _) | View::Function(_, [_, ..]), _) => "<function>".to_owned(),
            (View::Function(name, _), _) if is_operator(name) => format!("({name})"),
            (View::Function(name, _), _) => name.to_owned(),
            (View::Opaque, _) => OPAQUE.to_owned(),
            (View::Unevaluated, _) => "_".to_owned(),
        };
        self.text.push_str(&text);
        Vec::new()
    }

    /// `"ab"`, `[1,2]`, or `1:2:_a` if the list is open.
    fn list(&mut self, Term { value: mut rest, ty }: Term, precedence: u8) -> Vec<Piece<'a>> {
        let mut elements = Vec::new();
        while let View::Data(id::CONS, &[value, tail]) = self.m.view(rest) {
            elements.push(Term { value, ty: self.field_type(ty, 1, 0) });
            rest = tail;
        }
        if !matches!(self.m.view(rest), View::Data(..)) {
            elements.push(Term { value: rest, ty });
            return parenthesised(precedence > 5, separated(&elements, ":", 6));
        }
        let code = |element: &Term| match self.m.view(element.value) {
            View::Char(code) => Some(code),
            _ => None,
        };
        let is_string = match self.types.get(ty) {
            Some(Type::String) => true,
            Some(Type::Data(..)) => false,
            _ => !elements.is_empty(),
        };
        match elements.iter().map(code).collect::<Option<Vec<_>>>().filter(|_| is_string) {
            Some(codes) => {
                self.text.push_str(&quoted('"', &codes));
                Vec::new()
            }
            None => enclosed("[", separated(&elements, ",", 0), "]"),
        }
    }

    fn field_type(&self, ty: usize, constructor: u32, field: usize) -> usize {
        let Some(Type::Data(constructors, _)) = self.types.get(ty) else { return UNKNOWN };
        constructors
            .get(constructor as usize)
            .and_then(|fields| fields.get(field))
            .copied()
            .unwrap_or(UNKNOWN)
    }

    fn name_variables(&mut self, value: Value) {
        let mut pending = vec![value];
        while let Some(value) = pending.pop() {
            match self.m.view(value) {
                View::Variable(variable) => _ = self.variable(variable),
                View::Data(_, fields) => pending.extend(fields.iter().rev()),
                _ => {}
            }
        }
    }

    /// `_a` to `_z`, then `_a1` and so on.
    fn variable(&mut self, variable: i64) -> String {
        let next = self.variables.len();
        let number = *self.variables.entry(variable).or_insert(next);
        let letter = char::from(b'a' + (number % 26) as u8);
        if number < 26 { format!("_{letter}") } else { format!("_{letter}{}", number / 26) }
    }
}

fn data(constructor: Constructor, fields: &[Term], precedence: u8) -> Vec<Piece<'static>> {
    match (constructor.infix, fields) {
        _ if constructor.name == "()" => enclosed("(", separated(fields, ",", 0), ")"),
        (Some(own), &[left, right]) => {
            let (before, after) =
                if is_operator(constructor.name) { (" ", " ") } else { (" `", "` ") };
            let mut pieces = enclosed(before, vec![Piece::Text(constructor.name)], after);
            pieces.insert(0, Piece::Term(left, own + 1));
            pieces.push(Piece::Term(right, own + 1));
            parenthesised(precedence > own, pieces)
        }
        _ => applied(constructor.name, constructor.labels, fields, precedence),
    }
}

/// `C a b`, or `C {x = a, y = b}` if there are labels.
fn applied<'a>(
    name: &'a str,
    labels: &[&'a str],
    fields: &[Term],
    precedence: u8,
) -> Vec<Piece<'a>> {
    let prefix = |name| parenthesised(is_operator(name), vec![Piece::Text(name)]);
    let mut pieces = prefix(name);
    let labelled = fields.iter().enumerate().map(|(index, &field)| (labels.get(index), field));
    for (index, (label, field)) in labelled.filter(|(_, field)| field.ty != HIDDEN).enumerate() {
        match label {
            Some(label) => {
                pieces.extend(enclosed(if index == 0 { " {" } else { ", " }, prefix(label), " = "));
                pieces.push(Piece::Term(field, 0));
            }
            None => pieces.extend([Piece::Text(" "), Piece::Term(field, APPLICATION + 1)]),
        }
    }
    if !labels.is_empty() {
        pieces.push(Piece::Text("}"));
    }
    parenthesised(precedence > APPLICATION && !fields.is_empty(), pieces)
}

fn separated<'a>(terms: &[Term], separator: &'a str, precedence: u8) -> Vec<Piece<'a>> {
    terms
        .iter()
        .flat_map(|&term| [Piece::Text(separator), Piece::Term(term, precedence)])
        .skip(1)
        .collect()
}

fn enclosed<'a>(open: &'a str, pieces: Vec<Piece<'a>>, close: &'a str) -> Vec<Piece<'a>> {
    [Piece::Text(open)].into_iter().chain(pieces).chain([Piece::Text(close)]).collect()
}

fn parenthesised(needed: bool, pieces: Vec<Piece<'_>>) -> Vec<Piece<'_>> {
    if needed { enclosed("(", pieces, ")") } else { pieces }
}

pub(crate) fn is_operator(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_punctuation() && !matches!(c, '_' | '(' | '['))
}

/// A character or a string as a literal.
pub(super) fn quoted(quote: char, codes: &[u32]) -> String {
    const CONTROL: &str = "NUL SOH STX ETX EOT ENQ ACK a b t n v f r SO SI DLE DC1 DC2 DC3 DC4 NAK \
        SYN ETB CAN EM SUB ESC FS GS RS US";
    let mut text = String::from(quote);
    for (index, &code) in codes.iter().enumerate() {
        let next = codes.get(index + 1).and_then(|&next| char::from_u32(next));
        match char::from_u32(code) {
            Some(c) if c == quote || c == '\\' => text.extend(['\\', c]),
            Some(c @ ' '..='~') => text.push(c),
            Some('\x7f') => text.push_str("\\DEL"),
            Some('\x0e') if next == Some('H') => text.push_str("\\SO\\&"),
            Some('\0'..' ') => {
                text.extend(["\\"].into_iter().chain(CONTROL.split(' ').nth(code as usize)))
            }
            _ => {
                let end = if next.is_some_and(|c| c.is_ascii_digit()) { "\\&" } else { "" };
                _ = write!(text, "\\{code}{end}");
            }
        }
    }
    text.push(quote);
    text
}
