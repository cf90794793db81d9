//! The flags of an executable, which set its [`Options`].

use std::time::Duration;

use crate::options::{Handover, MOST_THREADS, Options, Path, Side, Strategy, TreeFormat};

pub(super) const USAGE: &str = "\
Prints the values of a Curry goal, one a line.

Options:
  --search dfs|bfs|ids|fair|parallel  the strategy (default: dfs)
  --limit N                           stop after N values
  --timeout 10s                       stop after this time (ms, s, m, h)
  --max-memory 256M                   stop rather than use more memory (K, M, G)
  --threads N                         workers of a parallel search (default: all cores)
  --path LRRL                         search only below these decisions
  --checkpoint FILE                   go on from the file, and pause into it at a limit or a signal
  --budget N                          stop after N forks; with --checkpoint or --leftover
  --leftover FILE                     write the paths that remain after --budget
  --resume FILE                       search below each path in the file
  --tree[=text|dot|svg]               draw the search tree
  --tree-unpruned                     also draw the branches that call-time choice rules out
  --tree-depth N                      cut the tree at this depth
  --goal N                            run only the Nth goal
  --stats                             print time, allocation, choices and failures
  --profile                           rank places by forks and failures, and operations by calls
  --explain                           keep track of places all along; it is much slower
  --no-explain                        do not repeat a goal that goes wrong to find the place
";

impl Options {
    /// Reads the flags in `CURRY_OPTIONS`, one a line or else between spaces, and `CURRY_STRESS`.
    pub fn from_environment() -> Result<Self, String> {
        let stress = std::env::var_os("CURRY_STRESS").is_some_and(|value| value != "0");
        let mut options = Self { stress, ..Self::default() };
        let flags = std::env::var("CURRY_OPTIONS").unwrap_or_default();
        let separator = if flags.contains('\n') { '\n' } else { ' ' };
        options.parse(flags.split(separator).filter(|flag| !flag.is_empty()))?;
        Ok(options)
    }

    /// Whether it is for a program that knows its places.
    pub fn needs_places(&self) -> bool {
        self.explain || self.profile || self.tree.is_some()
    }

    /// Whether that has to count its calls too.
    pub fn needs_counts(&self) -> bool {
        self.profile || self.explain && (self.timeout.is_some() || self.max_memory.is_some())
    }

    /// Reads flags, written `--limit 3` or `--limit=3`.
    pub fn parse<'a>(
        &mut self,
        arguments: impl IntoIterator<Item = &'a str>,
    ) -> Result<(), String> {
        let mut arguments = arguments.into_iter();
        while let Some(argument) = arguments.next() {
            let (flag, attached) = match argument.split_once('=') {
                Some((flag, value)) => (flag, Some(value)),
                None => (argument, None),
            };
            let mut value = || attached.or_else(|| arguments.next()).ok_or("it needs a value");
            let mut set = || -> Result<(), &str> {
                match flag {
                    "--search" => self.strategy = strategy(value()?)?,
                    "--limit" => self.limit = Some(number(value()?)?),
                    "--timeout" => self.timeout = Some(duration(value()?)?),
                    "--max-memory" => self.max_memory = Some(bytes(value()?)?),
                    "--threads" => self.threads = Some(threads(value()?)?),
                    "--path" => self.path = path(value()?)?,
                    "--budget" => self.budget = Some(positive(value()?)? as u64),
                    "--leftover" => self.leftover = Some(value()?.into()),
                    "--checkpoint" => self.checkpoint = Some(value()?.into()),
                    "--resume" => self.resume = Some(value()?.into()),
                    "--tree" => self.tree = Some(tree_format(attached.unwrap_or("text"))?),
                    "--tree-depth" => self.tree_depth = Some(number(value()?)?),
                    "--goal" => self.goal = Some(positive(value()?)?),
                    "--tree-unpruned" if attached.is_none() => self.tree_unpruned = true,
                    "--stats" if attached.is_none() => self.stats = true,
                    "--profile" if attached.is_none() => self.profile = true,
                    "--explain" if attached.is_none() => self.explain = true,
                    "--incident-always" if attached.is_none() => self.hands_over_always = true,
                    "--no-explain" if attached.is_none() => self.no_explain = true,
                    "--incident-file" => self.handover = Some(Handover::File(value()?.into())),
                    "--incident-command" => self.handover = Some(command(value()?)),
                    "--trace" => return Err("only `curryc run` and the REPL can trace"),
                    _ => return Err("there is no such flag"),
                }
                Ok(())
            };
            set().map_err(|problem| format!("`{argument}`: {problem}"))?;
        }
        if self.tree_unpruned || self.tree_depth.is_some() {
            self.tree.get_or_insert(TreeFormat::Text);
        }
        if self.checkpoint.is_none() && self.budget.is_some() != self.leftover.is_some() {
            return Err(
                "`--budget` and `--leftover` go together, unless there is a `--checkpoint`".into(),
            );
        }
        Ok(())
    }
}

type Problem = &'static str;

fn strategy(text: &str) -> Result<Strategy, Problem> {
    match text {
        "dfs" => Ok(Strategy::DepthFirst),
        "bfs" => Ok(Strategy::BreadthFirst),
        "ids" => Ok(Strategy::IterativeDeepening),
        "fair" => Ok(Strategy::Fair),
        "parallel" => Ok(Strategy::Parallel),
        _ => Err("the strategies are dfs, bfs, ids, fair and parallel"),
    }
}

/// Flags travel one a line, so the words of a command stand between these, with the second for a line break.
const SEPARATORS: [&str; 2] = ["\u{1f}", "\u{1e}"];

fn command(text: &str) -> Handover {
    Handover::Command(text.split(SEPARATORS[0]).map(|it| it.replace(SEPARATORS[1], "\n")).collect())
}

impl Handover {
    /// The flag that asks for it.
    pub fn flag(&self) -> String {
        match self {
            Self::Twin => String::new(),
            Self::File(file) => format!("--incident-file={}", file.display()),
            Self::Command(words) => {
                let words = words.join(SEPARATORS[0]).replace('\n', SEPARATORS[1]);
                format!("--incident-command={words}")
            }
        }
    }
}

fn tree_format(text: &str) -> Result<TreeFormat, Problem> {
    match text {
        "text" => Ok(TreeFormat::Text),
        "dot" => Ok(TreeFormat::Dot),
        "svg" => Ok(TreeFormat::Svg),
        _ => Err("the formats are text, dot and svg"),
    }
}

fn number<N: std::str::FromStr>(text: &str) -> Result<N, Problem> {
    text.parse().map_err(|_| "it needs a whole number")
}

fn positive(text: &str) -> Result<usize, Problem> {
    number(text).ok().filter(|&n| n > 0).ok_or("it needs a whole number above 0")
}

fn threads(text: &str) -> Result<usize, Problem> {
    positive(text).ok().filter(|&n| n <= MOST_THREADS).ok_or("it needs a number from 1 to 1024")
}

pub(super) fn path(text: &str) -> Result<Path, Problem> {
    let side = |letter| match letter {
        'L' => Ok(Side::Left),
        'R' => Ok(Side::Right),
        _ => Err("a path consists of the letters L and R"),
    };
    text.trim().chars().map(side).collect()
}

/// A positive number, and the unit after it in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let (amount, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    Some((amount.trim().parse().ok().filter(|&n| n > 0.0)?, unit.to_lowercase()))
}

fn duration(text: &str) -> Result<Duration, Problem> {
    let seconds = quantity(text).and_then(|(amount, unit)| match &*unit {
        "ms" => Some(amount / 1000.0),
        "" | "s" => Some(amount),
        "m" | "min" => Some(amount * 60.0),
        "h" => Some(amount * 3600.0),
        _ => None,
    });
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("it needs a time such as 500ms, 10s, 2m or 1h")
}

fn bytes(text: &str) -> Result<usize, Problem> {
    let bytes = quantity(text).and_then(|(amount, unit)| {
        let prefix = unit.trim_end_matches("ib").trim_end_matches('b');
        let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix)?;
        Some((amount * 1024f64.powi(power as i32)) as usize)
    });
    bytes.ok_or("it needs a size such as 512K, 256M or 2G")
}
