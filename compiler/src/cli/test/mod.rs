//! `curryc test`: finds the properties and the contracts of modules, and checks each.
//!
//! `Test.Prop.Runner`, in Curry, enumerates the arguments and judges the results. Each property runs
//! in a process of its own, so that one which loops, crashes or exits takes no other with it.

mod contracts;
mod discovery;
mod goals;
mod process;
mod subjects;
mod summary;
mod usage;

use std::path::Path;

use super::arguments::{Equivalence, Test};
use super::engine::{self, Invocation, Runnable};
use super::failure::{Failure, Status};
use super::loaded::Loaded;
use super::report::Reporter;
use crate::project;
use discovery::{Claim, Property};
use goals::{Effort, Goals};
use process::{Runner, Verdict};
use subjects::{Subject, subjects};
use summary::Summary;

pub fn test(arguments: &Test, reporter: Reporter) -> Result<Status, Failure> {
    let limits =
        [("timeout", Some(&arguments.timeout)), ("max-memory", arguments.max_memory.as_ref())];
    let flags: Vec<_> =
        limits.iter().filter_map(|(name, value)| Some(format!("--{name}={}", (*value)?))).collect();
    engine::options(&flags)?;
    let subjects = subjects(&arguments.paths, reporter)?;
    let mut summary = Summary::new(arguments.show_output);
    for subject in &subjects {
        match test_module(subject, arguments, &flags, &mut summary, reporter) {
            Err(Failure::Reported) => summary.refused(&subject.file)?,
            other => other?,
        }
    }
    Ok(summary.finish()?)
}

fn test_module(
    subject: &Subject,
    arguments: &Test,
    flags: &[String],
    summary: &mut Summary,
    reporter: Reporter,
) -> Result<(), Failure> {
    let Loaded { mut session, module: name, .. } =
        Loaded::new(&subject.file, &arguments.compilation.imports, reporter)?;
    let module = session.environment().module(name).cloned().ok_or(Failure::Reported)?;
    let usage = usage::of(&module, session.environment(), session.sources());
    usage.warnings.iter().for_each(|warning| reporter.diagnostic(warning, session.sources()));
    let mut all = discovery::properties(&module);
    all.extend(usage.faults);
    if all.is_empty() && usage.deterministic.is_empty() && !contracts::are_stated(&module.interface)
    {
        return Ok(summary.start_module(&subject.file, 0, 0)?);
    }
    let mut goals = Goals::new(&mut session, &module.interface, reporter)?;
    all.extend(contracts::properties(&mut goals, &module.interface, &usage.deterministic));
    all.sort_by_key(|property| property.line);
    let folder = project::or_current(subject.file.parent().unwrap_or(Path::new("")));
    discovery::trust_proofs(&mut all, &name, folder);
    let is_chosen = |property: &&Property| {
        let qualified = format!("{name}.{}", property.name);
        arguments.filter.as_ref().is_none_or(|text| match arguments.exact {
            true => qualified == *text || property.name == *text,
            false => qualified.contains(text),
        })
    };
    let chosen: Vec<_> = all.iter().filter(is_chosen).collect();
    summary.start_module(&subject.file, chosen.len(), all.len())?;
    if chosen.is_empty() {
        return Ok(());
    }

    let effort = Effort {
        most_tests: arguments.max_tests.or(subject.effort.most_tests),
        is_ground: arguments
            .equivalence
            .map_or(subject.effort.is_ground, |it| it == Equivalence::Ground),
    };
    let (mut checks, mut numbers) = (Vec::new(), Vec::new());
    for property in &chosen {
        let goal = goals.checking(&property.claim, checks.len(), effort);
        numbers.push(goal.as_ref().map(|_| checks.len()).map_err(String::clone));
        checks.extend(goal);
    }
    let scope = goals.scope;
    let optimise = arguments.compilation.optimises();
    let program = session.link_with_tags(scope, &checks, optimise);
    let program = reporter.require(program, &mut session)?;
    let runnable = Runnable::new(&program, arguments.engine.compile, reporter)?;
    let invocation =
        Invocation { flags: flags.to_vec(), name: name.to_string(), arguments: Vec::new() };
    let runner = Runner::new(runnable, invocation)?;
    for (property, number) in chosen.iter().zip(numbers) {
        summary.start(&format!(
            "{} ({}:{})",
            property.name,
            subject.file.display(),
            property.line
        ))?;
        summary.record(match (number, &property.claim) {
            (Ok(number), claim) => {
                let twin = |detail: &_| {
                    session.effort = curryc_optimiser::Effort::Brief;
                    let twin =
                        session.link_with_places(scope, &checks[number..=number], optimise, detail);
                    session.take_diagnostics();
                    twin
                };
                runner.check(number, effort.depth(claim), &subject.folder, twin)?
            }
            (Err(details), Claim::Senseless(_)) => {
                Verdict::Failed { details, output: String::new() }
            }
            (Err(cause), _) => Verdict::Ignored(cause),
        })?;
    }
    Ok(())
}
