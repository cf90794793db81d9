//! Which parts of the tree a run searches, and where it notes those that it leaves.

use super::checkpoint::{Checkpoint, Progress};
use super::objection::Objection;
use super::paths;
use super::target::Target;
use crate::eval::{Goal, GoalKind};
use crate::options::{Options, Path, Strategy, TreeFormat};

pub(super) struct Plan {
    pub progress: Progress,
    pub record: Option<Record>,
}

pub(super) enum Record {
    Leftover(Target),
    Checkpoint(Checkpoint),
}

impl Plan {
    pub fn new(goals: &[Goal], options: &Options) -> Result<Self, Objection> {
        check_flags(goals, options).map_err(Objection::Usage)?;
        if let (Some(file), [goal]) = (&options.checkpoint, goals) {
            let (checkpoint, progress) = Checkpoint::open(file, goal, &options.path)?;
            return Ok(Self { progress, record: Some(Record::Checkpoint(checkpoint)) });
        }
        let paths = match &options.resume {
            Some(file) => paths::read(file).map_err(Objection::Usage)?,
            None => vec![options.path.clone()],
        };
        let leftover = options.leftover.as_deref().map(Target::prepare).transpose()?;
        Ok(Self {
            progress: Progress { paths, ..Progress::default() },
            record: leftover.map(Record::Leftover),
        })
    }
}

impl Record {
    /// `printed` counts the values of all runs, and `found` has those that are still to be printed.
    pub fn save(
        &self,
        printed: u64,
        found: &[String],
        rest: impl Iterator<Item = Path>,
    ) -> Result<(), String> {
        match self {
            Self::Leftover(target) => target.replace(|out| paths::write(out, rest)),
            Self::Checkpoint(checkpoint) => checkpoint.save(printed, found, rest),
        }
    }
}

fn check_flags(goals: &[Goal], options: &Options) -> Result<(), String> {
    let given = |flags: &[(&'static str, bool)]| flags.iter().find(|it| it.1).map(|it| it.0);
    let budget = ("--budget", options.budget.is_some());
    let resume = ("--resume", options.resume.is_some());
    let leftover = ("--leftover", options.leftover.is_some());
    let checkpoint = ("--checkpoint", options.checkpoint.is_some());
    let path = ("--path", !options.path.is_empty());
    let tree = ("--tree", options.tree.is_some());
    let action = goals.iter().find(|goal| goal.kind == GoalKind::Action);
    if let (Some(flag), Some(goal)) = (given(&[checkpoint, budget, resume, path, tree]), action) {
        return Err(format!("`{flag}` is for a search, but `{}` is an IO action", goal.text));
    }
    let svg = ("--tree=svg", options.tree == Some(TreeFormat::Svg));
    if let (Some(flag), 2..) = (given(&[checkpoint, budget, resume, svg]), goals.len()) {
        return Err(format!("`{flag}` is for one goal; pick it with `--goal N`"));
    }
    let with_checkpoint = [resume, leftover, tree].map(|other| (checkpoint, other));
    for (first, second) in
        with_checkpoint.into_iter().chain([(resume, path), (resume, tree), (budget, tree)])
    {
        if first.1 && second.1 {
            return Err(format!("`{}` and `{}` do not go together", first.0, second.0));
        }
    }
    match options.strategy {
        Strategy::DepthFirst => Ok(()),
        _ if budget.1 => Err("`--budget` needs `--search dfs`".into()),
        Strategy::Parallel => Ok(()),
        _ if checkpoint.1 => {
            Err("`--checkpoint` needs `--search dfs` or `--search parallel`".into())
        }
        _ => Ok(()),
    }
}
