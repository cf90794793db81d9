//! What a module exports, as far as Rust can have it.

use curryc_core::{Name, Symbol};
use curryc_frontend::Environment;
use curryc_frontend::interface::{Place, Value, ValueKind};
use curryc_syntax::{Position, Span};

use super::signature::Signature;
use crate::session::Session;

/// An operation that Rust can call.
pub struct Export {
    pub value: Value,
    pub signature: Signature,
    /// What its rules call its parameters, as far as they do.
    pub parameter_names: Vec<Symbol>,
    /// The numbers of the externals that it may reach.
    pub externals: Vec<usize>,
    /// That of its place, or 0.
    pub tag: u32,
}

/// An exported operation or type that Rust cannot have.
pub struct Refusal {
    pub name: Name,
    /// How many arguments it takes, if it is an operation.
    pub arity: Option<usize>,
    pub reason: String,
    pub span: Span,
}

impl Refusal {
    pub fn message(&self) -> String {
        format!("`{}` is not available from Rust: {}", self.name.name, self.reason)
    }
}

/// The exported operations and methods, in the order of the text. Externals are Rust's own.
pub fn operations(environment: &Environment, module: Symbol) -> Vec<&Value> {
    let exports = environment.interface(module).into_iter().flat_map(|own| &own.exports.values);
    let mut values: Vec<_> = exports
        .filter_map(|(&name, &home)| environment.value(Name::new(home, name)))
        .filter(|value| {
            matches!(
                value.kind,
                ValueKind::Operation { external: false, .. } | ValueKind::Method { .. }
            )
        })
        .collect();
    values.sort_by_key(|value| (value.name.module != module, value.name.module, value.place));
    values
}

pub fn arity(value: &Value) -> usize {
    value.scheme.ty.parameters_and_result().0.len()
}

/// The name in a definition, if this run has read its source.
pub fn span_of(session: &Session, name: Name, Place { line, column }: Place) -> Span {
    let file = session.environment().interface(name.module).map(|interface| interface.file);
    let found = file.and_then(|file| session.sources().locate(&file, Position { line, column }));
    found.map_or(Span::NOWHERE, |span| Span { end: span.start + name.name.len() as u32, ..span })
}
