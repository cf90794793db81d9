//! What the rooms' own tests share.

use crate::eval::{Program, Slots, View};
use crate::memory::Value;
use crate::{Event, Machine, Options};

static PROGRAM: Program =
    Program { constructors: &[], goals: &[], places: "", slots: Slots::new() };

pub fn machine() -> Machine {
    Machine::new(&PROGRAM, &Options::default())
}

/// The values of a goal, as [`show`] writes them.
pub fn values(goal: impl Fn(&mut Machine) -> Value) -> Vec<String> {
    let [plain, stressed] = [false, true].map(|stress| {
        let mut m = Machine::new(&PROGRAM, &Options { stress, ..Options::default() });
        let goal = goal(&mut m);
        m.start(goal);
        let next = || match m.run() {
            Event::Value(value) => Some(show(&m, value)),
            Event::Exhausted => None,
            other => panic!("the search has come to {other:?}"),
        };
        std::iter::from_fn(next).collect::<Vec<_>>()
    });
    assert_eq!(plain, stressed);
    plain
}

/// Numbers, `_` for a variable, and constructors in prefix form.
fn show(m: &Machine, value: Value) -> String {
    match m.view(value) {
        View::Int(number) => number.to_string(),
        View::Variable(_) => "_".into(),
        View::Data(id, []) => PROGRAM.constructor(id).name.into(),
        View::Data(id, fields) => {
            let fields: Vec<_> = fields.iter().map(|&field| show(m, field)).collect();
            format!("{}({})", PROGRAM.constructor(id).name.replace("()", ""), fields.join(","))
        }
        other => format!("{other:?}"),
    }
}
