//! The way from a file to a program, which most commands share.

use std::path::Path;

use curryc_core::{Program, Symbol};
use curryc_frontend::places::Detail;
use curryc_syntax::{Diagnostic, Sources, Span, ast};

use super::arguments::Imports;
use super::failure::Failure;
use super::progress;
use super::report::Reporter;
use crate::project::package::Package;
use crate::session::{Goal, Session};

const MAIN: &str = "main";

/// A checked file.
pub struct Loaded {
    pub session: Session,
    pub module: Symbol,
    /// What has been said about it.
    pub messages: Vec<String>,
    /// Present if its programs are to know their places.
    pub detail: Option<Detail>,
    /// Whether those without places are to note tags.
    pub has_tags: bool,
    /// Those of the latest program.
    pub goals: Vec<Goal>,
    reporter: Reporter,
}

impl Loaded {
    pub fn new(file: &Path, imports: &Imports, reporter: Reporter) -> Result<Self, Failure> {
        let _progress = reporter.progress();
        progress::set("Checking");
        let mut session = Session::new(imports.all_folders());
        let module = session.load_file(file);
        let messages = reporter.show(&mut session);
        Ok(Self {
            session,
            module: module.ok_or(Failure::Reported)?.interface.name,
            messages,
            detail: None,
            has_tags: false,
            goals: Vec::new(),
            reporter,
        })
    }

    pub fn has_main(&self) -> bool {
        let main = ast::Path { qualifier: None, name: MAIN.into(), span: Span::NOWHERE };
        !self.session.environment().values_named(self.module, main).is_empty()
    }

    /// The program for some goals or, if there are none, for `main`.
    pub fn program(&mut self, goals: &[String], optimise: bool) -> Result<Program, Failure> {
        let (detail, has_tags) = (self.detail.clone(), self.has_tags);
        self.link(goals, optimise, |session, module, goals| match &detail {
            Some(detail) => session.link_with_places(module, goals, optimise, detail),
            None if has_tags => session.link_with_tags(module, goals, optimise),
            None => session.link(module, goals, optimise),
        })
    }

    /// Checks those goals, and has them linked.
    pub fn link<T>(
        &mut self,
        goals: &[String],
        optimise: bool,
        link: impl FnOnce(&mut Session, Symbol, &[Goal]) -> Option<T>,
    ) -> Result<T, Failure> {
        if goals.is_empty() && !self.has_main() {
            let problem = Diagnostic::error(format!("`{}` has no `main`", self.module));
            return Err(problem.help("define one, or name a goal with `-e GOAL`").into());
        }
        let main = [MAIN.to_owned()];
        let goals = if goals.is_empty() { &main } else { goals };
        let Self { session, module, messages, reporter, .. } = self;
        let _progress = reporter.progress();
        progress::set(if optimise { "Optimising" } else { "Linking" });
        // Each is checked before any is given up on, so that one run shows all errors.
        let goals: Vec<_> = goals.iter().map(|text| session.goal(*module, text)).collect();
        let goals: Option<Vec<_>> = goals.into_iter().collect();
        let program = goals.as_ref().and_then(|goals| link(session, *module, goals));
        messages.extend(reporter.show(session));
        self.goals = goals.unwrap_or_default();
        program.ok_or(Failure::Reported)
    }
}

/// The package that holds a folder, if any.
pub fn package_around(folder: &Path, reporter: Reporter) -> Result<Option<Package>, Failure> {
    let mut sources = Sources::default();
    Package::around(folder, &mut sources).map_err(|problem| {
        reporter.diagnostic(&problem, &sources);
        Failure::Reported
    })
}
