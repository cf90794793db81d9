//! How Rust spells Curry's names.

use std::collections::HashMap;

use curryc_backend::emit::stem;
use curryc_core::Name;
use curryc_frontend::interface::Place;
use curryc_syntax::Diagnostic;
use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

use super::{Export, Writer, span_of};
use crate::session::Session;

/// For a function, a field or a parameter: `isPrime'` is `is_prime_prime`, and `+++` is `plus_plus_plus`.
pub fn snake(name: &str) -> Ident {
    identifier(&words(name).to_snake_case())
}

/// For a type or a variant. A name that starts with a capital letter stays as it is.
pub fn camel(name: &str) -> Ident {
    let words = words(name);
    identifier(&if words == name && name.starts_with(char::is_uppercase) {
        words
    } else {
        words.to_upper_camel_case()
    })
}

/// The name of the crate for a module: `Data.Splits` gives `data_splits`.
pub fn crate_name(module: &str) -> String {
    let name = stem(&module.replace(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric(), "_"))
        .to_snake_case();
    let taken = [
        "",
        "std",
        "core",
        "alloc",
        "test",
        "proc_macro",
        "curry_runtime",
        "build",
        "deps",
        "examples",
        "incremental",
    ];
    if is_keyword(&name) || taken.contains(&name.as_str()) {
        format!("{name}_curry").trim_start_matches('_').to_owned()
    } else {
        name
    }
}

/// The name with words for what no Rust identifier may hold.
fn words(name: &str) -> String {
    let spelt = name.replace('\'', "_prime");
    if spelt.chars().all(|c| c == '_' || (c.is_alphanumeric() && unicode_ident::is_xid_continue(c)))
    {
        spelt
    } else {
        stem(name)
    }
}

fn identifier(name: &str) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" => Ident::new(&format!("{name}_"), Span::call_site()),
        _ if is_keyword(name) => Ident::new_raw(name, Span::call_site()),
        _ if name.starts_with(unicode_ident::is_xid_start)
            && name.chars().all(unicode_ident::is_xid_continue) =>
        {
            Ident::new(name, Span::call_site())
        }
        _ => Ident::new(&format!("_{}", stem(name)), Span::call_site()),
    }
}

fn is_keyword(name: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum \
        extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
        return self static struct super trait true try type typeof unsafe unsized use virtual where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// Hands out identifiers that differ from each other, and from some that are taken.
#[derive(Default)]
pub struct Distinct(pub Vec<Ident>);

impl Distinct {
    /// `wanted`, or else that with a number.
    pub fn claim(&mut self, wanted: &Ident) -> Ident {
        let numbered = (2_usize..).map(|number| quote::format_ident!("{wanted}{number}"));
        let free = [wanted.clone()].into_iter().chain(numbered).find(|name| !self.0.contains(name));
        let free = free.unwrap_or_else(|| wanted.clone());
        self.0.push(free.clone());
        free
    }
}

impl Writer<'_> {
    pub(super) fn function_name(&self, operation: Name) -> Ident {
        let name = snake(&operation.name);
        if self.setting.is_inline && name == "main" {
            Ident::new("main_", Span::call_site())
        } else {
            name
        }
    }
}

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
    for declared in writer.catalogue.declared() {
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
