//! The modules that are loaded, and their definitions by name.

pub(crate) mod builtin;
pub mod interface;
mod lazy;
pub(crate) mod namespace;

use std::sync::Arc;

use curryc_core::{DataType, Function, Name, OrderedMap, Symbol};
use curryc_syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use self::interface::{Class, Constructor, Instance, Interface, TypeDefinition, Value, ValueKind};
pub use self::lazy::Lazy;
use crate::typed::{self, Dictionary};
use crate::types::Scheme;

/// A module that has been checked without errors, or that of a [`Draft`](crate::Draft).
#[derive(Debug, Serialize, Deserialize)]
pub struct Module {
    pub interface: Interface,
    /// Its spans mean nothing once the module has been through `to_bytes`.
    pub tree: Lazy<typed::Module>,
    pub code: Code,
}

/// The Core of one module.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Code {
    pub(crate) functions: OrderedMap<Symbol, Lazy<Function>>,
    /// The type of the dictionaries of each class, by the name of its constructor.
    pub(crate) dictionaries: OrderedMap<Symbol, Lazy<DataType>>,
    /// The functions that take the keys of some types, each with its scheme over just those.
    pub(crate) keyed: OrderedMap<Symbol, Scheme>,
    /// Where each operation that Rust has to implement is declared, unless its warning is off.
    #[serde(skip)]
    pub(crate) externals: FxHashMap<Symbol, Span>,
}

impl Code {
    pub(crate) fn add(&mut self, function: Function) {
        self.functions.insert(function.name.name, function.into());
    }
}

impl Module {
    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_stdvec(self).expect("every part of a module can be serialised")
    }

    /// Takes what `to_bytes` wrote in the same build of curryc. Decodes little more than the names.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes).ok()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Environment {
    modules: OrderedMap<Symbol, Arc<Module>>,
    /// The module that is being checked. Look-ups see what the passes have put there so far.
    open: Option<Interface>,
}

impl FromIterator<Arc<Module>> for Environment {
    fn from_iter<T: IntoIterator<Item = Arc<Module>>>(modules: T) -> Self {
        let modules = modules.into_iter().map(|module| (module.interface.name, module)).collect();
        Self { modules, open: None }
    }
}

impl Environment {
    /// Each comes after those that it imports.
    pub fn modules(&self) -> impl Iterator<Item = &Arc<Module>> {
        self.modules.values()
    }

    pub fn module(&self, name: Symbol) -> Option<&Arc<Module>> {
        self.modules.get(&name)
    }

    /// Takes the place of a module of the same name.
    pub fn insert(&mut self, module: Arc<Module>) {
        self.modules.insert(module.interface.name, module);
    }

    pub fn interface(&self, name: Symbol) -> Option<&Interface> {
        match &self.open {
            Some(open) if open.name == name => Some(open),
            _ => Some(&self.module(name)?.interface),
        }
    }

    /// Forgets a module, and every module that depends on it.
    pub(crate) fn remove(&mut self, name: Symbol) {
        let mut removed = FxHashSet::from_iter([name]);
        self.modules.retain(|&name, module| {
            if module.interface.dependencies.iter().any(|import| removed.contains(import)) {
                removed.insert(name);
            }
            !removed.contains(&name)
        });
    }

    pub(crate) fn open(&mut self, interface: Interface) {
        self.open = Some(interface);
    }

    /// The module that is being checked.
    pub(crate) fn own(&mut self) -> &mut Interface {
        self.open.get_or_insert_default()
    }

    pub(crate) fn close(&mut self) -> Interface {
        self.open.take().unwrap_or_default()
    }

    /// An operation, a constructor, a label or a method. Knows those of lists and tuples.
    pub fn value(&self, name: Name) -> Option<&Value> {
        let defined = || self.interface(name.module)?.values.get(&name.name);
        builtin::value(name).or_else(|| defined().map(|value| &**value))
    }

    /// A data type, a synonym or a class. Knows lists and tuples.
    pub fn type_definition(&self, name: Name) -> Option<&TypeDefinition> {
        let defined = || self.interface(name.module)?.types.get(&name.name);
        builtin::type_definition(name).or_else(|| defined().map(|definition| &**definition))
    }

    /// A constructor, and the type that it belongs to.
    pub fn constructor(&self, name: Name) -> Option<(&Constructor, &TypeDefinition)> {
        let ValueKind::Constructor { data_type, index, .. } = self.value(name)?.kind else {
            return None;
        };
        let definition = self.type_definition(data_type)?;
        Some((definition.constructors().get(index)?, definition))
    }

    /// A class, and its parameters.
    pub fn class(&self, name: Name) -> Option<(&Class, &[Symbol])> {
        let definition = self.type_definition(name)?;
        Some((definition.class()?, &definition.parameters))
    }

    pub fn instance(&self, name: Name) -> Option<&Instance> {
        Some(&self.interface(name.module)?.instances.get(&name.name)?.instance)
    }

    /// Whether the `==` of this dictionary of `Eq` is known to tell terms apart as `=:=` does.
    /// The `===` of every dictionary of `Data` does.
    pub fn is_structural(&self, dictionary: &Dictionary) -> bool {
        match dictionary {
            Dictionary::Instance(name, context) => {
                self.instance(*name).is_some_and(|instance| instance.structural)
                    && context.iter().all(|dictionary| self.is_structural(dictionary))
            }
            Dictionary::Parameter(_) | Dictionary::Superclass { .. } => false,
        }
    }
}
