//! What the macros of `curry-lang` expand to, as text. They only add the places of Rust's tokens.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::PathBuf;

use curryc_core::Symbol;
use curryc_syntax::{Diagnostic, FileId, Sources, Span};
use quote::{format_ident, quote};

use super::habits;
use super::library::Library;
use super::writer::Setting;
use crate::session::{Session, on_large_stack};

/// The name of a module without a header.
const MODULE: &str = "Main";

/// In the interface, `MARK17(...)` stands for what is in its brackets, placed at byte 17 of the input.
pub const MARK: &str = "__curry_at_";

pub enum Input {
    /// Curry that stands in a Rust file of that name, in that folder.
    Text {
        text: String,
        file: String,
        folder: PathBuf,
        /// Whether Rust can point at its parts.
        has_tokens: bool,
    },
    File(PathBuf),
}

pub struct Expansion {
    /// Items that nobody needs to point into.
    pub program: String,
    /// The items that the user sees.
    pub interface: String,
    pub warnings: Vec<Problem>,
}

pub struct Problem {
    pub is_error: bool,
    /// The part of the input's text that is at fault, if the fault lies there.
    pub range: Option<Range<usize>>,
    /// For where Rust points at that part.
    pub message: String,
    /// With the file, the line and the source, for where Rust cannot.
    pub rendered: String,
}

/// Compiles a macro's input on a thread of its own, so `proc_macro2` must not be using the compiler.
pub fn expand(input: &Input, import_folders: Vec<PathBuf>) -> Result<Expansion, Vec<Problem>> {
    on_large_stack(|| {
        let mut session = Session::new(import_folders);
        let mut own = None;
        let module = load(&mut session, input, &mut own);
        let marked = own.filter(|_| matches!(input, Input::Text { has_tokens: true, .. }));
        let items = module.and_then(|module| items(&mut session, module, marked));
        let mut problems = session.take_diagnostics();
        own.inspect(|&own| habits::answer(&mut problems, session.sources(), own));
        let problems = problems.iter().map(|it| Problem::new(it, session.sources(), own)).collect();
        match items {
            Some((program, interface)) => Ok(Expansion { program, interface, warnings: problems }),
            None => Err(problems),
        }
    })
}

fn load(session: &mut Session, input: &Input, own: &mut Option<FileId>) -> Option<Symbol> {
    let module = match input {
        Input::File(path) => session.load_file(path)?,
        Input::Text { text, file, folder, .. } => {
            session.set_root(folder.clone())?;
            let frontend = &mut session.frontend;
            let file = *own.insert(frontend.sources.add(file, text));
            let tree =
                curryc_syntax::parse_module(&frontend.sources, file, &mut frontend.diagnostics)?;
            frontend.load_syntax(&tree, MODULE.into())?
        }
    };
    Some(module.interface.name)
}

/// The program and the interface.
fn items(
    session: &mut Session,
    module: Symbol,
    marked: Option<FileId>,
) -> Option<(String, String)> {
    let setting = Setting { marked, ..setting(session, module) };
    let library = Library::new(session, module, &setting)?;
    // Cargo builds again when a file that Rust has included changes.
    let files = session.files_read().into_iter().filter_map(|file| std::path::absolute(file).ok());
    let files = files.filter_map(|file| file.into_os_string().into_string().ok());
    let watches = quote!(#(const _: &[u8] = ::std::include_bytes!(#files);)*);
    let program = format!("{watches}\n{}", library.inline_program(&setting));
    Some((program, library.interface.to_string()))
}

/// The program's module is named after the exports, so that several can stand side by side.
pub(super) fn setting(session: &Session, module: Symbol) -> Setting {
    let mut hasher = DefaultHasher::new();
    if let Some(own) = session.environment().interface(module) {
        let names = own.exports.values.keys().chain(own.exports.types.keys());
        names.chain([&module]).for_each(|name| name.as_str().hash(&mut hasher));
    }
    let program = format_ident!("__curry_{:016x}", hasher.finish());
    Setting {
        has_folders: true,
        runtime: "::curry_lang::__runtime",
        program,
        is_inline: true,
        optimise: true,
        marked: None,
    }
}

impl Problem {
    fn new(error: &Diagnostic, sources: &Sources, own: Option<FileId>) -> Self {
        let range = error.span().filter(|span| Some(span.file) == own).map(Span::range);
        let mut lines = vec![error.message.clone()];
        for (index, label) in
            error.labels.iter().enumerate().filter(|(_, label)| !label.text.is_empty())
        {
            let place = sources.get(label.span.file).filter(|_| index > 0);
            lines.push(match place {
                Some(file) => {
                    format!("note: {}:{}: {}", file.name(), file.line(label.span.start), label.text)
                }
                None => format!("note: {}", label.text),
            });
        }
        lines.extend(error.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(error.help.iter().map(|help| format!("help: {help}")));
        let rendered = error.render(sources, false);
        Self {
            is_error: error.is_error(),
            range,
            message: lines.join("\n"),
            rendered: rendered
                .trim_start_matches("error: ")
                .trim_start_matches("warning: ")
                .to_owned(),
        }
    }
}
