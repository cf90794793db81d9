//! Writes a normal form as a derived `Show` instance would.

use crate::machine::Machine;
use crate::program::{Entry, Info};
use crate::value::Value;

static DISPLAY: Info = Info::new(
    "showAnyTerm",
    Entry::A1(|m, pair| {
        let text = display(m, &m.text(pair.field(0)), pair.field(1));
        m.string(&text, Value::NIL)
    }),
);

impl Machine {
    pub fn display(&mut self, description: Value, term: Value) -> Value {
        let pair = self.data(crate::program::id::UNIT + 2, &[description, term]);
        let pair = self.normal_form(pair);
        self.and_then(pair, &[], &DISPLAY)
    }
}

fn display(m: &Machine, _description: &str, term: Value) -> String {
    format!("{:?}", m.view(term))
}
