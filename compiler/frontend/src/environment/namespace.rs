//! The two namespaces, and what a module defines and exports in each.

use curryc_core::{Name, OrderedMap, Symbol};

use crate::interface::{Exports, Interface};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Namespace {
    /// Operations, constructors, labels and methods.
    Value,
    /// Types and classes.
    Type,
}

impl Namespace {
    pub(crate) const BOTH: [Self; 2] = [Self::Value, Self::Type];
}

impl Exports {
    pub(crate) fn of(&self, namespace: Namespace) -> &OrderedMap<Symbol, Symbol> {
        match namespace {
            Namespace::Value => &self.values,
            Namespace::Type => &self.types,
        }
    }

    pub(crate) fn of_mut(&mut self, namespace: Namespace) -> &mut OrderedMap<Symbol, Symbol> {
        match namespace {
            Namespace::Value => &mut self.values,
            Namespace::Type => &mut self.types,
        }
    }

    pub(crate) fn get(&self, namespace: Namespace, name: Symbol) -> Option<Name> {
        self.of(namespace).get(&name).map(|&module| Name { module, name })
    }
}

impl Interface {
    pub(crate) fn defines(&self, namespace: Namespace, name: Symbol) -> bool {
        match namespace {
            Namespace::Value => self.values.contains_key(&name),
            Namespace::Type => self.types.contains_key(&name),
        }
    }

    pub(crate) fn defined(&self, namespace: Namespace) -> Vec<Symbol> {
        match namespace {
            Namespace::Value => self.values.keys().copied().collect(),
            Namespace::Type => self.types.keys().copied().collect(),
        }
    }
}
