//! Curry files that carry their expected answers, in the format of `tests/cases/README.md`.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Outcome, finish, finish_with_input};

const SEPARATOR: &str = "#-- next goal --#";

#[derive(Clone, Debug)]
pub struct Case {
    pub path: PathBuf,
    pub goals: Vec<Goal>,
    /// If there are any, the file must be refused with an error on one of them.
    pub rejected_lines: Vec<usize>,
    /// What that error must say.
    pub cause: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Goal {
    pub line: usize,
    pub text: String,
    pub expected: Vec<String>,
    pub is_ordered: bool,
    pub is_action: bool,
    pub is_approximate: bool,
    pub flags: Vec<String>,
    pub input: Option<String>,
    pub error: Option<String>,
}

/// The cases below a folder, in the order of their names.
pub fn below(folder: &Path) -> Vec<Case> {
    let walk = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    walk.filter_entry(|child| child.file_name() != "target")
        .map(|child| child.expect("the folder can be read").into_path())
        .filter(|path| path.extension().is_some_and(|it| it == "curry" || it == "lcurry"))
        .map(Case::read)
        .filter(|case| !case.goals.is_empty() || !case.rejected_lines.is_empty())
        .collect()
}

impl Case {
    pub fn read(path: PathBuf) -> Self {
        let bytes = std::fs::read(&path).expect("the case can be read");
        let mut case = Self { path, goals: Vec::new(), rejected_lines: Vec::new(), cause: None };
        let mut is_below_goal = false;
        for (line, text) in (1..).zip(String::from_utf8_lossy(&bytes).lines()) {
            if text.trim_end().ends_with("-- @reject") {
                case.rejected_lines.push(line);
            }
            if let Some(text) = text.strip_prefix("-- >>> ") {
                case.goals.push(Goal { line, text: text.to_owned(), ..Goal::default() });
                is_below_goal = true;
            } else if is_below_goal
                && let Some(text) = text.strip_prefix("-- ")
                && let Some(goal) = case.goals.last_mut()
            {
                goal.read(text)
                    .unwrap_or_else(|fault| panic!("{}:{line}: {fault}", case.path.display()));
            } else {
                is_below_goal = false;
                case.cause = text.strip_prefix("-- @error ").map(str::to_owned).or(case.cause);
            }
        }
        case
    }

    /// Runs the goals with a `curryc run` that lacks only them and the file, and lists the faults.
    /// The plain goals share one process, with a line between their outputs.
    pub fn interpret(&self, run: impl Fn() -> Command) -> Vec<String> {
        let (plain, others): (Vec<_>, Vec<_>) = self.goals.iter().partition(|goal| goal.is_plain());
        let mut faults = Vec::new();
        if !plain.is_empty() {
            let separator = format!("Prelude.putStrLn {SEPARATOR:?}");
            let goals = plain.iter().flat_map(|goal| ["-e", &goal.text, "-e", &separator]);
            faults = self.judge_together(&plain, &finish(run().arg(&self.path).args(goals)));
        }
        for goal in others {
            faults.extend(self.run_alone(goal, run().arg(&self.path).args(["-e", &goal.text])));
        }
        faults
    }

    /// Requires of `curryc check` an error that gives the cause and points at a marked line.
    pub fn judge_refusal(&self, outcome: &Outcome) -> Result<(), String> {
        let Self { path, rejected_lines: lines, cause, .. } = self;
        let cause = cause.as_ref().ok_or("a line `-- @error TEXT` must name the cause")?;
        let is_expected = |message: &str| {
            let (headline, rest) = message.split_once('\n').unwrap_or_default();
            let place = rest.lines().next().unwrap_or_default();
            let is_named = |line| place.contains(&format!("{}:{line}:", path.display()));
            headline.contains(cause) && lines.iter().any(is_named)
        };
        let stderr = format!("\n{}", outcome.stderr);
        if outcome.status == Some(1) && stderr.split("\nerror: ").skip(1).any(is_expected) {
            return Ok(());
        }
        Err(format!("expected the error {cause:?} on line {lines:?}, but found {outcome}"))
    }

    /// Runs a command that evaluates this goal and no other, and returns the fault, if any.
    pub fn run_alone(&self, goal: &Goal, command: &mut Command) -> Option<String> {
        let outcome =
            finish_with_input(command.args(&goal.flags), goal.input.as_deref().unwrap_or(""));
        (!goal.accepts(&outcome)).then(|| self.fault(goal, &outcome.to_string()))
    }

    fn judge_together(&self, goals: &[&Goal], outcome: &Outcome) -> Vec<String> {
        let outputs: Vec<_> = outcome.stdout.split(&format!("{SEPARATOR}\n")).collect();
        let mut faults: Vec<_> = (goals.iter().zip(&outputs))
            .filter(|(goal, output)| !goal.accepts_output(output))
            .map(|(goal, output)| self.fault(goal, output))
            .collect();
        let status = goals.iter().map(|goal| goal.expected_status()).max();
        if outcome.status != status || outputs.len() != goals.len() + 1 {
            let (found, ended, stderr) = (outcome.status, outputs.len() - 1, &outcome.stderr);
            faults.push(format!("status {found:?} after {ended} goals, not {status:?}:\n{stderr}"));
        }
        faults
    }

    fn fault(&self, goal: &Goal, found: &str) -> String {
        const MOST_LINES: usize = 30;
        let found: Vec<_> = found.lines().take(MOST_LINES).collect();
        let Goal { line, text, expected, .. } = goal;
        let (file, status) = (self.path.display(), goal.expected_status());
        format!(
            "{file}:{line}: {text}\n  expected {expected:?} with status {status}\n  found    {found:?}"
        )
    }
}

impl Goal {
    fn read(&mut self, line: &str) -> Result<(), String> {
        let Some(option) = line.strip_prefix('@') else {
            self.expected.push(if line == "<blank>" { "" } else { line }.to_owned());
            return Ok(());
        };
        match option.split_once(' ').unwrap_or((option, "")) {
            ("ordered", _) => self.is_ordered = true,
            ("io", _) => self.is_action = true,
            ("approx", _) => self.is_approximate = true,
            ("with", flags) => self.flags = shlex::split(flags).ok_or("a quote is not closed")?,
            ("stdin", json) => {
                self.input = serde_json::from_str(json).map_err(|it| it.to_string())?
            }
            ("error", text) => self.error = Some(text.to_owned()),
            ("source", _) => {}
            (unknown, _) => return Err(format!("there is no option @{unknown}")),
        }
        Ok(())
    }

    /// Whether it can share a process with other goals.
    pub fn is_plain(&self) -> bool {
        self.flags.is_empty() && self.input.is_none() && self.error.is_none()
    }

    fn expected_status(&self) -> i32 {
        match self.error {
            Some(_) => 1,
            None if self.expected.is_empty() && !self.is_action => 3,
            None => 0,
        }
    }

    /// Whether a process that ran this goal alone did what it should.
    fn accepts(&self, outcome: &Outcome) -> bool {
        outcome.status == Some(self.expected_status())
            && self.error.as_ref().is_none_or(|text| outcome.stderr.contains(text))
            && self.accepts_output(&outcome.stdout)
    }

    pub fn accepts_output(&self, output: &str) -> bool {
        let mut found: Vec<&str> = output.lines().collect();
        let mut expected: Vec<&str> = self.expected.iter().map(String::as_str).collect();
        if !self.is_ordered {
            found.sort_unstable();
            expected.sort_unstable();
        }
        let alike = |(a, b): (&&str, &&str)| a == b || self.is_approximate && nearly_equal(a, b);
        found.len() == expected.len() && found.iter().zip(&expected).all(alike)
    }
}

/// Whether two lines differ only in the sixth digit of floats, or later.
fn nearly_equal(mut a: &str, mut b: &str) -> bool {
    loop {
        if let (Some((x, after_x)), Some((y, after_y))) = (leading_float(a), leading_float(b)) {
            if (x - y).abs() > 1e-6 * x.max(y) {
                return false;
            }
            (a, b) = (after_x, after_y);
            continue;
        }
        match (a.chars().next(), b.chars().next()) {
            (Some(x), Some(y)) if x == y => (a, b) = (&a[x.len_utf8()..], &b[y.len_utf8()..]),
            (x, y) => return x == y,
        }
    }
}

fn leading_float(text: &str) -> Option<(f64, &str)> {
    let is_part = |c: char| c.is_ascii_digit() || ".e+-".contains(c);
    let longest = text.find(|c| !is_part(c)).unwrap_or(text.len());
    (1..=longest).rev().map(|end| text.split_at(end)).find_map(|(number, rest)| {
        let is_digit = |c: char| c.is_ascii_digit();
        let is_float =
            number.starts_with(is_digit) && number.ends_with(is_digit) && number.contains('.');
        Some((number.parse().ok().filter(|_| is_float)?, rest))
    })
}
