//! Sees without a fork that its left side is going to fail.
//!
//! A side often begins with tests that fail or lead on: a pattern, or a comparison. Where their
//! subjects are evaluated already, making them changes nothing, so they are made first. If one fails,
//! the fork is only counted.

use curryc_core::{Behaviour, Operation};

use super::writer::Writer;
use crate::flat::{
    Atom, Block, End, Form, Function, FunctionId, Local, Step, Test, forms, may_raise,
};

/// Looking further would cost the sides that do not fail too much.
const MOST_TESTS: usize = 4;

enum Probe<'a> {
    Glance {
        to: Local,
        from: Local,
    },
    Field {
        to: Local,
        of: Local,
        index: usize,
    },
    Compare {
        to: Local,
        operation: Operation,
        operands: &'a [Atom],
    },
    /// The side fails if the test has that outcome.
    Doom(Atom, Test, bool),
}

impl Writer<'_, '_> {
    /// Writes the look at a call, and returns the name of its verdict. `None` if it has no such tests.
    pub fn foresee_failure(&mut self, id: FunctionId, arguments: &[Atom]) -> Option<String> {
        let callee = &self.program.functions[id];
        let is_plain = |&(_, &atom): &(Local, &Atom)| self.form(atom) != Form::Float;
        let given: Vec<_> = arguments.iter().enumerate().filter(is_plain).collect();
        let is_void = |step: &Step| self.is_void(step);
        let probes = needed(probes(callee, given.iter().map(|it| it.0), is_void));
        if probes.is_empty() {
            return None;
        }
        let mut names = vec![String::new(); callee.locals.len()];
        given.into_iter().for_each(|(local, &atom)| names[local] = self.plain(atom));
        for to in probes.iter().filter_map(Probe::defined) {
            names[to] = self.new_local("seen");
        }
        let verdict = self.new_local("fails");
        let open = self.code.open(format_args!("let {verdict} = 'look:"));
        let mut side = Writer { locals: names, ..Writer::new(id, self.paths) };
        let lines: Vec<_> = probes.iter().flat_map(|probe| side.probe(probe)).collect();
        lines.into_iter().chain(["false".into()]).for_each(|line| self.code.line(line));
        self.code.close_tightly(open, ";");
        Some(verdict)
    }

    fn probe(&mut self, probe: &Probe<'_>) -> Vec<String> {
        let name = probe.defined().map_or_else(String::new, |to| self.locals[to].clone());
        match *probe {
            Probe::Glance { from, .. } => vec![
                format!("let {name} = m.glance({});", self.locals[from]),
                format!("if {name}.is_special() {{ break 'look false; }}"),
            ],
            Probe::Field { of, index, .. } => {
                vec![format!("let {name} = {}.field({index});", self.locals[of])]
            }
            Probe::Compare { operation, operands, .. } => {
                let operands = self.values(operands).join(", ");
                vec![format!("let {name} = Machine::{}({operands});", operation.name())]
            }
            Probe::Doom(on, test, outcome) => {
                vec![format!("if {} {{ break 'look true; }}", self.condition(on, test, outcome))]
            }
        }
    }
}

impl Probe<'_> {
    fn defined(&self) -> Option<Local> {
        match *self {
            Self::Glance { to, .. } | Self::Field { to, .. } | Self::Compare { to, .. } => Some(to),
            Self::Doom(..) => None,
        }
    }
}

/// The beginning of a function, for as long as there is one way on and it has only read what it was given.
fn probes(
    function: &Function,
    given: impl Iterator<Item = Local>,
    is_void: impl Fn(&Step) -> bool,
) -> Vec<Probe<'_>> {
    let is_value = |local: &Local| function.locals[*local].form == Form::Value;
    let (mut known, mut probes): (Vec<_>, _) = (given.filter(is_value).collect(), Vec::new());
    let mut block = &function.body;
    for _ in 0..MOST_TESTS {
        for step in &block.steps {
            let mut has_operands = true;
            step.for_each_use(|local| has_operands &= known.contains(&local));
            let probe = match *step {
                Step::Require { .. } if is_void(step) => continue,
                Step::Eval { .. } | Step::Require { .. } if !has_operands => return probes,
                Step::Compute { operation, ref operands, .. } if may_raise(operation, operands) => {
                    return probes;
                }
                _ if !has_operands => continue,
                Step::Eval { to, from, .. } => Probe::Glance { to, from },
                Step::Require { of, constructor } => {
                    Probe::Doom(of, Test::Constructor(constructor), false)
                }
                Step::Field { to, of, index } => Probe::Field { to, of, index },
                Step::Compute { to, operation, ref operands }
                    if operation.behaviour() == Behaviour::Pure
                        && forms(operation) == (Form::Value, Form::Bool) =>
                {
                    Probe::Compare { to, operation, operands }
                }
                _ => continue,
            };
            known.extend(probe.defined());
            probes.push(probe);
        }
        let End::Switch { on, arms, default } = &block.end else { break };
        let all = arms.iter().map(|(test, arm)| (Some(*test), arm));
        let all = all.chain(default.as_deref().map(|default| (None, default)));
        let ways_on: Vec<_> = all.filter(|(_, arm)| !only_fails(arm)).collect();
        let (&[(test, way)], true) =
            (&ways_on[..], on.local().is_some_and(|it| known.contains(&it)))
        else {
            break;
        };
        match test {
            Some(test) => probes.push(Probe::Doom(*on, test, false)),
            None => probes.extend(arms.iter().map(|(test, _)| Probe::Doom(*on, *test, true))),
        }
        block = way;
    }
    probes
}

fn only_fails(block: &Block) -> bool {
    let is_harmless = |step: &Step| matches!(step, Step::Compute { operation, operands, .. } if !may_raise(*operation, operands));
    block.end == End::Fail && block.steps.iter().all(is_harmless)
}

/// Without what no test depends on. An evaluation before a test counts, for it might not end.
fn needed(mut probes: Vec<Probe<'_>>) -> Vec<Probe<'_>> {
    while probes.pop_if(|last| !matches!(last, Probe::Doom(..))).is_some() {}
    let mut used: Vec<Local> = Vec::new();
    probes.reverse();
    probes.retain(|probe| {
        match *probe {
            Probe::Field { to, .. } | Probe::Compare { to, .. } if !used.contains(&to) => {
                return false;
            }
            Probe::Glance { from, .. } | Probe::Field { of: from, .. } => used.push(from),
            Probe::Compare { operands, .. } => {
                used.extend(operands.iter().filter_map(|it| it.local()))
            }
            Probe::Doom(on, ..) => used.extend(on.local()),
        }
        true
    });
    probes.reverse();
    probes
}
