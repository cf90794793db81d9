//! Atoms as Rust expressions, in the form that their place wants.

use super::writer::Writer;
use crate::emit::code::float;
use crate::flat::{Atom, FALSE, Form, FunctionId, NIL, TRUE, Test, UNIT};

/// How a float comes onto the heap.
#[derive(Clone, Copy)]
pub enum Boxing {
    /// Into room that has been asked for.
    Put,
    Allocate,
}

impl Writer<'_, '_> {
    /// Whether the test has that outcome.
    pub fn condition(&mut self, on: Atom, test: Test, outcome: bool) -> String {
        let not = |holds: bool| if holds == outcome { "" } else { "!" };
        let (value, is) = (self.plain(on), not(true));
        let (id, constructor) = match test {
            Test::Constructor(id) => (id, self.paths.survey.constructor(id).1),
            Test::Immediate(atom) => return format!("{is}{value}.is({})", self.plain(atom)),
        };
        match on {
            Atom::Local(local) if self.form(on) == Form::Bool => {
                format!("{}{}", not(id == TRUE), self.locals[local])
            }
            _ if constructor.arity == 0 => {
                format!("{is}{value}.is({})", self.plain(Atom::Nullary(id)))
            }
            _ if constructor.siblings_with_fields == 1 => format!("{is}{value}.is_object()"),
            _ if constructor.siblings_with_fields == constructor.siblings => {
                format!("{is}{value}.has_id({})", self.paths.constructor(id))
            }
            _ => format!("{is}{value}.is_record({})", self.paths.constructor(id)),
        }
    }

    pub fn arguments(&mut self, of: FunctionId, atoms: &[Atom]) -> Vec<String> {
        let parameters = self.program.functions[of].locals.iter();
        self.in_forms(atoms, parameters.map(|parameter| parameter.form), Boxing::Allocate)
    }

    pub fn values(&mut self, atoms: &[Atom]) -> Vec<String> {
        self.in_forms(atoms, std::iter::repeat(Form::Value), Boxing::Allocate)
    }

    /// Boxing a float is a statement of its own, which is written here.
    pub fn in_forms(
        &mut self,
        atoms: &[Atom],
        forms: impl Iterator<Item = Form>,
        boxing: Boxing,
    ) -> Vec<String> {
        let convert = |(&atom, wanted): (&Atom, Form)| {
            let plain = self.plain(atom);
            match (self.form(atom) == Form::Float, wanted == Form::Float) {
                (false, true) => plain + ".as_float()",
                (true, false) => {
                    let boxed = self.new_local("boxed");
                    let method = if matches!(boxing, Boxing::Put) { "put_float" } else { "float" };
                    self.code.line(format_args!("let {boxed} = m.{method}({plain});"));
                    boxed
                }
                _ => plain,
            }
        };
        atoms.iter().zip(forms).map(convert).collect()
    }

    /// An `f64` if it is a float, and else a `Value`.
    pub fn plain(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Local(local) if self.form(atom) == Form::Bool => {
                format!("Value::boolean({})", self.locals[local])
            }
            Atom::Local(local) => self.locals[local].clone(),
            Atom::Small(n) => format!("Value::small({n})"),
            Atom::Char(code) => format!("Value::character({code})"),
            Atom::Nullary(FALSE) => "Value::FALSE".to_owned(),
            Atom::Nullary(TRUE) => "Value::TRUE".to_owned(),
            Atom::Nullary(NIL) => "Value::NIL".to_owned(),
            Atom::Nullary(UNIT) => "Value::UNIT".to_owned(),
            Atom::Nullary(id) => format!("Value::nullary({})", self.paths.constructor(id)),
            Atom::Float(bits) => float(bits),
        }
    }

    pub fn form(&self, atom: Atom) -> Form {
        match atom {
            Atom::Local(local) => self.function.locals[local].form,
            Atom::Float(_) => Form::Float,
            _ => Form::Value,
        }
    }
}
