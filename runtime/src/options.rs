//! The settings of a run, as plain data.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use crate::limits::Cancel;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub strategy: Strategy,
    /// The most values of each goal.
    pub limit: Option<u64>,
    pub timeout: Option<Duration>,
    /// In bytes.
    pub max_memory: Option<usize>,
    pub threads: Option<usize>,
    pub path: Path,
    pub budget: Option<u64>,
    pub leftover: Option<PathBuf>,
    /// A file of paths to search below.
    pub resume: Option<PathBuf>,
    /// A file to go on from, and to pause into.
    pub checkpoint: Option<PathBuf>,
    pub tree: Option<TreeFormat>,
    pub tree_unpruned: bool,
    pub tree_depth: Option<usize>,
    pub stats: bool,
    pub profile: bool,
    /// Whether the run itself is to keep track of places.
    pub explain: bool,
    /// Who explains a goal that goes wrong, if the program has no places.
    pub handover: Option<Handover>,
    /// Whether nobody is to, after all.
    pub no_explain: bool,
    /// Whether a goal that has a value is handed over too, for what it has caught on the way.
    pub hands_over_always: bool,
    /// The one goal to run, counted from 1.
    pub goal: Option<usize>,
    /// Whether to collect at nearly every poll, to find faults.
    pub stress: bool,
    pub cancel: Option<Cancel>,
    /// What `getProgName` and `getArgs` answer. Without them, they answer for the process.
    pub command_line: Option<(String, Vec<OsString>)>,
}

#[derive(Clone, Debug)]
pub enum Handover {
    /// It is read when the program has ended.
    File(PathBuf),
    /// A folder to run in, a program, and its arguments. It reads its standard input.
    Command(Vec<String>),
    /// The executable's own twin.
    Twin,
}

/// The order in which a search tries its branches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Left before right. It is the fastest, but never comes back from an infinite branch.
    #[default]
    DepthFirst,
    /// Fewer choices before more. It finds every value, unless a branch loops without choosing.
    BreadthFirst,
    /// Finds what breadth-first search finds, in the memory of a depth-first search.
    IterativeDeepening,
    /// Gives each branch time in turn, and so finds a value even beside a branch that loops.
    Fair,
    /// Depth first on several threads. Values come in any order.
    Parallel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeFormat {
    Text,
    Dot,
    Svg,
}

pub(crate) const MOST_THREADS: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq, Debug, PartialOrd, Ord, Hash)]
pub enum Side {
    Left,
    Right,
}

/// The decisions that lead to a part of the top-level search.
pub type Path = Vec<Side>;
