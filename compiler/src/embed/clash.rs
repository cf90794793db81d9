//! Curry names that would be one name in Rust.

use std::collections::HashMap;

use curryc_core::Name;
use curryc_frontend::interface::Place;
use curryc_syntax::Diagnostic;
use proc_macro2::Ident;

use super::catalogue::Origin;
use super::exports::{Export, span_of};
use super::names::{camel, snake};
use super::writer::Writer;
use crate::session::Session;

/// An error for the first two names that Rust would spell alike, where it must tell them apart.
pub fn clash(writer: &Writer<'_>, exports: &[Export], session: &Session) -> Option<Diagnostic> {
    let environment = writer.catalogue.environment;
    let value = |name: Name, spell: fn(&str) -> Ident| {
        Some((spell(&name.name), name, environment.value(name)?.place))
    };
    let functions = exports.iter().map(|export| &export.value).chain(writer.externals.values());
    let mut scopes: Vec<Vec<_>> = vec![
        functions
            .map(|value| (writer.function_name(value.name), value.name, value.place))
            .collect(),
        (writer.catalogue.declared().map(|declared| declared.definition))
            .map(|definition| (camel(&definition.name.name), definition.name, definition.place))
            .collect(),
    ];
    for declared in writer.catalogue.declared().filter(|it| it.origin == Origin::Generated) {
        let constructors = declared.definition.constructors();
        scopes.push(
            constructors.iter().filter_map(|constructor| value(constructor.name, camel)).collect(),
        );
        scopes.extend(constructors.iter().map(|constructor| {
            let label = |&label| value(Name::new(constructor.name.module, label), snake);
            constructor.labels.iter().filter_map(label).collect()
        }));
    }
    scopes.into_iter().find_map(|scope| {
        let mut seen = HashMap::<Ident, (Name, Place)>::new();
        scope.into_iter().find_map(|(spelling, name, place)| {
            let (first, first_place) = seen.insert(spelling.clone(), (name, place))?;
            let shown = |own: Name| {
                if first.name == name.name { own.to_string() } else { own.name.to_string() }
            };
            let message = format!(
                "`{}` and `{}` would both be `{spelling}` in Rust",
                shown(first),
                shown(name)
            );
            let error = Diagnostic::error(message).at(span_of(session, name, place));
            Some(
                error
                    .at(span_of(session, first, first_place))
                    .help("rename one of them, or leave it out of the module's exports"),
            )
        })
    })
}
