//! `curryc check`

use std::collections::HashSet;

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
        if session.load_file(&file).is_none() {
            status = FAILURE;
        }
        for diagnostic in session.take_diagnostics() {
            if shown.insert(diagnostic.render(session.sources(), false)) {
                reporter.diagnostic(&diagnostic, session.sources());
            }
        }
    }
    Ok(status)
}
