//! Says where a run went wrong: by running a program with places, or by repeating a run without.

use std::io::Read;

use curry_runtime::{Handover, Incident, Options};
use curryc_core::Program;
use curryc_frontend::places::Detail;
use curryc_optimiser::Effort;

use super::arguments::{Debugging, Run};
use super::engine;
use super::failure::{FAILURE, Failure, SUCCESS, Status};
use super::loaded::Loaded;
use super::report::{self, Reporter};
use crate::project;

impl Debugging {
    /// What the program itself has to know, if anything, for a run with these options.
    pub fn detail(&self, options: &Options) -> Option<Detail> {
        let options = Options { explain: options.explain || self.explain, ..options.clone() };
        (options.needs_places() || !self.trace.is_empty())
            .then(|| Detail { counts: options.needs_counts(), traced: self.trace.clone() })
    }
}

/// The command by which a run asks for [`explain`].
pub fn handover(arguments: &Run) -> Option<Handover> {
    // A pipe cannot be read a second time.
    project::complete_extension(&arguments.file).is_file().then_some(())?;
    let text = |path: &std::path::Path| path.to_str().map(str::to_owned);
    let (folder, curryc) = (std::env::current_dir().ok()?, std::env::current_exe().ok()?);
    let mut words =
        vec![text(&folder)?, text(&curryc)?, "explain".to_owned(), text(&arguments.file)?];
    for folder in &arguments.compilation.imports.folders {
        words.extend(["-I".to_owned(), text(folder)?]);
    }
    words.push(format!("-O{}", arguments.compilation.level));
    words.extend(arguments.goals.goals.iter().map(|goal| format!("--eval={goal}")));
    words.extend(arguments.search.flags());
    Some(Handover::Command(words))
}

/// `curryc explain`, which reads an incident of the run with these arguments.
pub fn explain(arguments: &Run, reporter: Reporter) -> Result<Status, Failure> {
    let mut bytes = Vec::new();
    _ = std::io::stdin().read_to_end(&mut bytes);
    let Some(incident) = Incident::parse(&bytes) else { return Ok(FAILURE) };
    let options = engine::options(&arguments.search.flags())?;
    // The run has shown all warnings, and a file may have changed or gone since.
    let imports = &arguments.compilation.imports;
    let program = |detail: &Detail| {
        let mut loaded = Loaded::new(&arguments.file, imports, reporter.silent()).ok()?;
        (loaded.detail, loaded.session.effort) = (Some(detail.clone()), Effort::Brief);
        let goal = arguments.goals.goals.get(incident.goal..=incident.goal).unwrap_or_default();
        loaded.program(goal, arguments.compilation.optimises()).ok()
    };
    report::say(account(&incident, &options, program).trim_end());
    Ok(SUCCESS)
}

/// `program` links the one that went wrong again, with places.
pub fn account(
    incident: &Incident,
    options: &Options,
    program: impl FnOnce(&Detail) -> Option<Program>,
) -> String {
    let program = program(&Detail { counts: incident.needs_counts(), traced: Vec::new() });
    let program = program.as_ref().map(curryc_interpreter::load);
    incident.explain(program, options)
}
