//! A generated program, with what the reference evaluator says of its goals.

use curryc_core::Program;

use crate::generator::Sample;
use crate::reference::{self, Search};
use crate::{Scratch, link};

/// A goal that takes the reference evaluator more steps is left out.
pub const STEPS: usize = 30_000;

pub struct Oracle {
    /// Only the goals that have a verdict.
    pub sample: Sample,
    pub program: Program,
    /// One for each goal of `sample` and of `program`.
    pub expected: Vec<Search>,
    /// Holds the source as [`Self::FILE`].
    pub scratch: Scratch,
}

impl Oracle {
    pub const FILE: &str = "Sample.curry";

    /// An error says why the program was refused.
    pub fn consult(mut sample: Sample) -> Result<Self, String> {
        let scratch = Scratch::with(&[(Self::FILE, &sample.source())]);
        let mut program = link(&scratch.path(Self::FILE), &sample.goals())?;
        let mut expected = Vec::new();
        for goal in std::mem::take(&mut program.goals) {
            if let Ok(search) = reference::evaluate(&program, &goal, STEPS) {
                expected.push(search);
                program.goals.push(goal);
            }
        }
        sample.retain_goals(|name| program.goals.iter().any(|goal| goal.text == name));
        scratch.write(Self::FILE, sample.source());
        Ok(Self { sample, program, expected, scratch })
    }

    /// The file and the goals, as arguments of `curryc`.
    pub fn arguments(&self) -> String {
        format!("{} -e {}", Self::FILE, self.sample.goals().join(" -e "))
    }
}

/// A number from the environment, with which a property test runs longer or elsewhere.
pub fn setting(variable: &str, default: u64) -> u64 {
    let Ok(text) = std::env::var(variable) else { return default };
    text.parse().unwrap_or_else(|_| panic!("{variable} must be a number, not {text:?}"))
}
