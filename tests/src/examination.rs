//! What must hold of the front end, whatever the input. The fuzzer and the tests share this.

use curryc::session::Session;
use curryc_core::Program;
use curryc_frontend::Source;
use curryc_frontend::lower::{self, Roots};
use curryc_syntax::Diagnostic;

use crate::mutation::goals;

/// Checks any bytes as a module, and as the goals in it. Gives the Core of all that is accepted.
///
/// Panics if something is refused without an error, or if that Core is malformed.
pub fn examine(session: &mut Session, file: &str, bytes: &[u8]) -> Option<Program> {
    let source = Source { name: file.to_owned(), bytes: bytes.to_vec(), bundled: false };
    let module = session.frontend.load_source(source);
    let module = explained(module, session)?;
    let scope = module.interface.name;
    let functions = module.tree.functions.iter().map(|function| function.name);
    let instances = module.tree.instances.iter().map(|instance| instance.name);
    let mut roots = Roots { exports: functions.chain(instances).collect(), ..Roots::default() };
    for (text, number) in goals(&String::from_utf8_lossy(bytes)).zip(1..) {
        let goal = session.goal(scope, text);
        if let Some(goal) = explained(goal, session) {
            roots.goals.push(lower::goal(
                session.environment(),
                scope,
                &goal.checked,
                number,
                text,
                goal.style,
                None,
            ));
        }
    }
    let program = session.link_roots(&roots, false);
    explained(program, session).inspect(assert_well_formed)
}

/// Checks any bytes as the language server does, past their errors. Each message must be shown.
pub fn examine_draft(session: &mut Session, bytes: &[u8]) {
    let frontend = &mut session.frontend;
    let file = frontend.sources.add("Draft.curry", String::from_utf8_lossy(bytes));
    let mended = curryc_syntax::mend_module(&frontend.sources, file, &mut frontend.diagnostics);
    frontend.draft(&mended, "Draft".into(), false);
    for diagnostic in std::mem::take(&mut frontend.diagnostics) {
        assert!(!diagnostic.render(&frontend.sources, false).is_empty());
    }
}

pub fn assert_well_formed(program: &Program) {
    if let Err(malformed) = curryc_core::check(program) {
        panic!("an accepted program gives malformed Core: {malformed}");
    }
}

/// Requires an error exactly if there is no outcome, and that each message can be shown.
fn explained<T>(outcome: Option<T>, session: &mut Session) -> Option<T> {
    let diagnostics = std::mem::take(&mut session.frontend.diagnostics);
    let shown: Vec<String> =
        diagnostics.iter().map(|it| it.render(session.sources(), false)).collect();
    assert_eq!(outcome.is_none(), diagnostics.iter().any(Diagnostic::is_error), "{shown:#?}");
    outcome
}
