//! The parser, from bytes and from Rust's tokens to trees and to messages.

mod files;
mod mending;
mod messages;
mod trees;

use curryc_syntax::ast::Module;
use curryc_syntax::{Sources, decode, parse_module};

/// The tree of a file, and its messages as they are shown.
fn parse(name: &str, bytes: impl AsRef<[u8]>) -> (Option<Module>, String) {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let file = decode(&mut sources, name, bytes.as_ref(), &mut diagnostics);
    let module = file.and_then(|file| parse_module(&sources, file, &mut diagnostics));
    assert_eq!(module.is_none(), diagnostics.iter().any(|diagnostic| diagnostic.is_error()));
    (
        module,
        diagnostics.iter().map(|diagnostic| diagnostic.render(&sources, false) + "\n").collect(),
    )
}

/// The declarations of a file without their places, so that two spellings can be compared.
#[track_caller]
fn shape(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let (module, messages) = parse(name, bytes);
    let tree = format!("{:?}", module.unwrap_or_else(|| panic!("{messages}")).declarations);
    let mut parts = tree.split("Span {");
    let first = parts.next();
    first.into_iter().chain(parts.filter_map(|part| Some(part.split_once('}')?.1))).collect()
}
