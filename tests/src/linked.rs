//! The Core of a program, as the front end makes it.

use std::path::Path;

use curryc::session::Session;
use curryc_core::Program;

/// All that the goals reach, checked but not optimised. An error holds the compiler's messages.
pub fn link(file: &Path, goals: &[String]) -> Result<Program, String> {
    let mut session = Session::new(Vec::new());
    let mut linked = || {
        let scope = session.load_file(file)?.interface.name;
        let goals: Option<Vec<_>> = goals.iter().map(|goal| session.goal(scope, goal)).collect();
        session.link(scope, &goals?, false)
    };
    let program = linked().ok_or_else(|| {
        let errors = session.take_diagnostics().into_iter().filter(|it| it.is_error());
        errors.map(|error| error.render(session.sources(), false)).collect::<String>()
    })?;
    curryc_core::check(&program).map_err(|malformed| malformed.to_string())?;
    Ok(program)
}
