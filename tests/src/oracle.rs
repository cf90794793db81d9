//! A generated program, with what the reference evaluator says of its goals.

use std::collections::BTreeMap;
use std::fmt;

use curryc_core::Program;

use crate::generator::Sample;
use crate::reference::{self, NoVerdict, Search};
use crate::{Scratch, link};

/// A goal that takes the reference evaluator more steps is left out.
pub const STEPS: usize = 30_000;

pub struct Oracle {
    /// Only the goals that have a verdict.
    pub sample: Sample,
    pub program: Program,
    /// One for each goal of `sample` and of `program`.
    pub expected: Vec<Search>,
    /// Why each of the other goals has no verdict.
    pub left_out: Vec<NoVerdict>,
    /// Holds the source as [`Self::FILE`].
    pub scratch: Scratch,
}

impl Oracle {
    pub const FILE: &str = "Sample.curry";

    /// An error says why the program was refused.
    pub fn consult(mut sample: Sample) -> Result<Self, String> {
        let scratch = Scratch::with(&[(Self::FILE, &sample.source())]);
        let mut program = link(&scratch.path(Self::FILE), &sample.goals())?;
        let (mut expected, mut left_out) = (Vec::new(), Vec::new());
        for goal in std::mem::take(&mut program.goals) {
            match reference::evaluate(&program, &goal, STEPS) {
                Ok(search) => {
                    expected.push(search);
                    program.goals.push(goal);
                }
                Err(why) => left_out.push(why),
            }
        }
        sample.retain_goals(|name| program.goals.iter().any(|goal| goal.text == name));
        scratch.write(Self::FILE, sample.source());
        Ok(Self { sample, program, expected, left_out, scratch })
    }

    /// The file and the goals, as arguments of `curryc`.
    pub fn arguments(&self) -> String {
        format!("{} -e {}", Self::FILE, self.sample.goals().join(" -e "))
    }
}

/// Counts the goals that a test could not judge, so that it does not pass by judging none.
#[derive(Default)]
pub struct Tally {
    pub judged: usize,
    unsupported: usize,
    /// By their reasons, the unsupported ones too.
    skipped: BTreeMap<String, usize>,
}

/// The largest shares of goals that may go without a verdict, in percent.
#[derive(Clone, Copy, Debug)]
pub struct Shares {
    /// Because they do what the reference evaluator does not know.
    unsupported: usize,
    /// For any reason. A goal may also loop or raise an error.
    in_all: usize,
}

impl Shares {
    pub const CASES: Self = Self { unsupported: 10, in_all: 10 };
    pub const GENERATED: Self = Self { unsupported: 6, in_all: 45 };
    /// Of the goals that had a verdict before they were optimised.
    pub const OPTIMISED: Self = Self { unsupported: 10, in_all: 10 };
}

impl Tally {
    pub fn skip(&mut self, why: &NoVerdict) {
        self.unsupported += usize::from(matches!(why, NoVerdict::Unsupported(_)));
        *self.skipped.entry(format!("{why:?}")).or_default() += 1;
    }

    pub fn add(&mut self, oracle: &Oracle) {
        self.judged += oracle.expected.len();
        oracle.left_out.iter().for_each(|why| self.skip(why));
    }

    #[track_caller]
    pub fn require(&self, most: Shares) {
        eprintln!("{self}");
        let skipped: usize = self.skipped.values().sum();
        let is_within = |count, percent| 100 * count <= percent * (self.judged + skipped);
        assert!(
            self.judged > 0
                && is_within(self.unsupported, most.unsupported)
                && is_within(skipped, most.in_all),
            "too many goals have no verdict: {self}, where the most is {most:?}"
        );
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} goals judged", self.judged)?;
        self.skipped.iter().try_for_each(|(why, count)| write!(f, ", {count} {why}"))
    }
}

/// A number from the environment, with which a property test runs longer or elsewhere.
pub fn setting(variable: &str, default: u64) -> u64 {
    let Ok(text) = std::env::var(variable) else { return default };
    text.parse().unwrap_or_else(|_| panic!("{variable} must be a number, not {text:?}"))
}
