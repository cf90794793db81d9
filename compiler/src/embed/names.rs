//! How Rust spells Curry's names.

use std::collections::HashSet;
use std::rc::Rc;

use curryc_backend::{is_keyword, stem};
use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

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
        "self" | "Self" | "super" | "crate" | "_" => {
            Ident::new(&format!("{name}_"), Span::call_site())
        }
        _ if is_keyword(name) => Ident::new_raw(name, Span::call_site()),
        _ if name.starts_with(unicode_ident::is_xid_start)
            && name.chars().all(unicode_ident::is_xid_continue) =>
        {
            Ident::new(name, Span::call_site())
        }
        _ => Ident::new(&format!("_{}", stem(name)), Span::call_site()),
    }
}

/// Hands out identifiers that differ from each other, and from some that are taken.
pub struct Distinct {
    taken: Rc<HashSet<Ident>>,
    claimed: HashSet<Ident>,
}

impl Distinct {
    pub fn beside(taken: Rc<HashSet<Ident>>) -> Self {
        Self { taken, claimed: HashSet::new() }
    }

    /// `wanted`, or else that with a number.
    pub fn claim(&mut self, wanted: &Ident) -> Ident {
        let (mut name, mut number) = (wanted.clone(), 1_usize);
        while self.taken.contains(&name) || !self.claimed.insert(name.clone()) {
            number += 1;
            name = quote::format_ident!("{wanted}{number}");
        }
        name
    }
}
