//! Which traits a generated type can have. That depends on all the types inside it.

use curryc_core::{Name, OrderedSet};
use proc_macro2::Ident;
use quote::format_ident;

use super::catalogue::{Catalogue, Declared, Origin};
use super::rust::Rust;

/// For each obstacle, the types that have it somewhere inside.
pub struct Traits {
    with_floats: OrderedSet<Name>,
    with_recursion: OrderedSet<Name>,
    with_own: OrderedSet<Name>,
    with_kept: OrderedSet<Name>,
    with_trees: OrderedSet<Name>,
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
            catalogue
                .holding(|it| it.origin == Origin::Kept || !deriving.contains(&it.definition.name))
        };
        Self {
            with_floats: with(|ty| *ty == Rust::Float),
            with_recursion: with(|ty| matches!(ty, Rust::Nested(_))),
            with_own: catalogue.holding(Declared::is_own),
            with_kept: catalogue.holding(|declared| declared.origin == Origin::Kept),
            with_trees: with(|ty| matches!(ty, Rust::Tree(..))),
            without_eq: without("Eq"),
            without_ord: without("Ord"),
            without_show: without("Show"),
        }
    }

    /// The traits of Rust's that it is to have.
    pub fn derives(&self, declared: &Declared<'_>) -> Vec<Ident> {
        let name = &declared.definition.name;
        let is_exact = !self.with_floats.contains(name);
        let is_ordered = !self.without_ord.contains(name) && !self.with_recursion.contains(name);
        let is_open = declared.origin != Origin::Kept;
        let all = [
            ("Debug", true),
            ("Clone", true),
            ("PartialEq", is_open),
            ("Copy", declared.fields.iter().all(Vec::is_empty)),
            ("Eq", is_open && is_exact),
            ("Hash", is_open && is_exact),
            ("PartialOrd", is_ordered),
            ("Ord", is_ordered && is_exact),
        ];
        all.into_iter()
            .filter(|(_, holds)| *holds)
            .map(|(name, _)| format_ident!("{name}"))
            .collect()
    }

    /// Whether all types in it are known to have those traits.
    pub fn may_derive(&self, declared: &Declared<'_>) -> bool {
        let name = declared.definition.name;
        !self.holds_own(name) && !self.with_kept.contains(&name)
    }

    pub fn holds_own(&self, name: Name) -> bool {
        self.with_own.contains(&name)
    }

    /// Whether Curry orders the values of a type as their terms are ordered.
    pub fn has_derived_order(&self, ty: &Rust) -> bool {
        !ty.any(|part| match part {
            Rust::Declared(name, _) => !self.has_ord(*name),
            _ => matches!(part, Rust::Variable(_) | Rust::Tree(..)),
        })
    }

    /// Whether it meets `class::Eq`.
    pub fn has_eq(&self, name: Name) -> bool {
        !self.without_eq.contains(&name) && !self.with_trees.contains(&name)
    }

    /// Whether it meets `class::Ord`.
    pub fn has_ord(&self, name: Name) -> bool {
        self.has_eq(name) && !self.without_ord.contains(&name)
    }

    /// Whether it meets `class::Show`.
    pub fn has_show(&self, name: Name) -> bool {
        !self.without_show.contains(&name) && !self.with_trees.contains(&name)
    }
}
