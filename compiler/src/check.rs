//! The stable way to check a program from Rust.

use std::fmt;
use std::path::Path;

use crate::session::{Session, on_large_stack};

/// Checks a Curry file and all that it imports, without running any of it.
///
/// Imports are found beside the file, in `import_folders`, in its package, and among the bundled
/// libraries. `Ok` holds the warnings; `Err` holds at least one error.
///
/// ```
/// let messages = curryc::check("Missing.curry", &[]).unwrap_err();
/// assert_eq!(messages.to_string(), "error: there is no file `Missing.curry`\n");
/// ```
pub fn check(file: impl AsRef<Path>, import_folders: &[&Path]) -> Result<Messages, Messages> {
    let file = file.as_ref();
    on_large_stack(|| {
        let mut session = Session::new(import_folders.iter().map(|&it| it.to_owned()).collect());
        let is_accepted = session.load_file(file).is_some();
        let diagnostics = session.take_diagnostics();
        let rendered = diagnostics.iter().map(|it| it.render(session.sources(), false));
        let messages = Messages(rendered.collect());
        if is_accepted { Ok(messages) } else { Err(messages) }
    })
}

/// Errors and warnings. They display as `curryc check` shows them.
#[derive(Clone, Debug)]
pub struct Messages(Vec<String>);

impl Messages {
    /// Whether there is nothing to say.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for Messages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|message| writeln!(f, "{message}"))
    }
}

impl std::error::Error for Messages {}
