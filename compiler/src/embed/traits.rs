//! Which traits a generated type can have. That depends on all the types inside it.

use curryc_core::{Name, OrderedSet};
use proc_macro2::TokenStream;
use quote::quote;

use super::catalogue::{Catalogue, Declared};
use super::rust::Rust;

/// For each obstacle, the types that have it somewhere inside.
pub struct Traits {
    with_floats: OrderedSet<Name>,
    with_recursion: OrderedSet<Name>,
    without_eq: OrderedSet<Name>,
    without_ord: OrderedSet<Name>,
    without_show: OrderedSet<Name>,
}

impl Traits {
    pub fn new(catalogue: &Catalogue<'_>) -> Self {
        let with = |test: fn(&Rust) -> bool| {
            catalogue
                .holding(|declared| declared.fields.iter().flatten().any(|field| field.any(test)))
        };
        let without = |class| {
            let deriving = catalogue.deriving(class);
            catalogue.holding(|declared| !deriving.contains(&declared.definition.name))
        };
        Self {
            with_floats: with(|ty| *ty == Rust::Float),
            with_recursion: with(|ty| matches!(ty, Rust::Nested(_))),
            without_eq: without("Eq"),
            without_ord: without("Ord"),
            without_show: without("Show"),
        }
    }

    /// What Rust is to derive.
    pub fn derives(&self, declared: &Declared<'_>) -> Vec<TokenStream> {
        let name = &declared.definition.name;
        let is_exact = !self.with_floats.contains(name);
        let is_ordered = !self.without_ord.contains(name) && !self.with_recursion.contains(name);
        let all = [
            (quote!(Debug, Clone, PartialEq), true),
            (quote!(Copy), declared.fields.iter().all(Vec::is_empty)),
            (quote!(Eq, Hash), is_exact),
            (quote!(PartialOrd), is_ordered),
            (quote!(Ord), is_ordered && is_exact),
        ];
        all.into_iter().filter(|(_, holds)| *holds).map(|(names, _)| names).collect()
    }

    /// Whether it meets `class::Eq`.
    pub fn has_eq(&self, name: Name) -> bool {
        !self.without_eq.contains(&name)
    }

    /// Whether it meets `class::Ord`.
    pub fn has_ord(&self, name: Name) -> bool {
        self.has_eq(name) && !self.without_ord.contains(&name)
    }

    /// Whether it meets `class::Show`.
    pub fn has_show(&self, name: Name) -> bool {
        !self.without_show.contains(&name)
    }
}
