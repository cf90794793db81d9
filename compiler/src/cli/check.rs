//! `curryc check`

use std::collections::HashSet;

use curryc_frontend::Interface;
use curryc_frontend::interface::ValueKind;
use curryc_frontend::lower::{self, Roots};

use super::arguments::Check;
use super::failure::{FAILURE, Failure, SUCCESS, Status};
use super::report::Reporter;
use crate::project;
use crate::session::Session;

pub fn check(arguments: &Check, reporter: Reporter) -> Result<Status, Failure> {
    let mut status = SUCCESS;
    // Several files may import the same module.
    let mut shown = HashSet::new();
    for file in project::curry_files_in(&arguments.files)? {
        let mut session = Session::new(arguments.imports.all_folders());
        session.frontend.only_checks = true;
        match session.load_file(&file) {
            Some(module) => warn_of_externals(&mut session, &module.interface),
            None => status = FAILURE,
        }
        for diagnostic in session.take_diagnostics() {
            if shown.insert(diagnostic.render(session.sources(), false)) {
                reporter.diagnostic(&diagnostic, session.sources());
            }
        }
    }
    Ok(status)
}

/// Linking finds the externals that the module's operations reach, and that nothing implements.
fn warn_of_externals(session: &mut Session, module: &Interface) {
    // The Prelude of another system cannot be linked.
    if lower::has_unimplemented(session.environment()) && module.name != "Prelude" {
        let of_kind = |wanted| {
            let fits = move |kind| matches!(kind, ValueKind::Operation { external, .. } if external == wanted);
            module.values.values().filter(move |it| fits(it.kind)).map(|it| it.name)
        };
        // The externals come last, so that a warning can say what needs one.
        let exports = of_kind(false).chain(of_kind(true)).collect();
        session.link_roots(&Roots { exports, ..Roots::default() }, false);
    }
}
