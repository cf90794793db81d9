//! Puts the meaning of PFLP in the place of its implementation.
//!
//! The library represents a `Dist` for speed, with free variables and primitives. `meaning/PFLP.curry`
//! says what the public operations do. It is checked under the name of the module that defines `Dist`
//! and replaces that, so the program's own types fit it as they are.

use std::sync::Arc;

use curryc_core::{Name, Symbol};
use curryc_frontend::types::{Scheme, Type};
use curryc_frontend::{Environment, Frontend, Interface, Module, Provider, Source};
use rustc_hash::FxHashMap;

use crate::needs::Needs;
use crate::term::{Callee, Head};

const RULES: &str = include_str!("../meaning/PFLP.curry");

/// Does nothing if the program has no `Dist`.
#[derive(Default)]
pub struct Meaning {
    /// The module that is replaced.
    home: Option<Symbol>,
    /// What stands for each export and instance that has a model.
    stand_ins: FxHashMap<Name, Name>,
}

impl Meaning {
    /// Replaces a module of `environment`, unless that is `root`.
    pub fn install(environment: &mut Environment, root: Symbol) -> Self {
        let libraries = || {
            let interfaces = environment.modules().map(|module| &module.interface);
            interfaces.filter(|it| it.bundled && it.name.split('.').next() == Some("PFLP"))
        };
        let defines_dist = |it: &&Interface| it.types.contains_key(&Symbol::from("Dist"));
        let home = libraries().find(defines_dist).map(|it| it.name).filter(|&home| home != root);
        let Some((home, module)) = home.and_then(|home| Some((home, check(environment, home)?)))
        else {
            return Self::default();
        };
        let public = libraries().filter(|it| !it.name.contains(".Internal"));
        let exports = public.flat_map(|it| &it.exports.values);
        let operations = exports.map(|(&name, &module)| Name::new(module, name)).filter(|&name| {
            let both = environment.value(name).zip(module.interface.values.get(&name.name));
            both.is_some_and(|(real, ours)| is_same(&real.scheme, &ours.scheme))
        });
        let instances = module.interface.instances.keys().map(|&name| Name::new(home, name));
        let stand_ins =
            operations.chain(instances).map(|name| (name, Name::new(home, name.name))).collect();
        environment.insert(module);
        Self { home: Some(home), stand_ins }
    }

    /// The function to call where the program mentions `name`.
    pub fn stand_in(&self, name: Name) -> Name {
        self.stand_ins.get(&name).copied().unwrap_or(name)
    }

    /// Whether `user` mentions something that went with the module that was replaced.
    pub fn is_gone(&self, mention: Name, user: Name) -> bool {
        self.own(mention).is_some()
            && self.own(user).is_none()
            && !self.stand_ins.contains_key(&mention)
    }

    /// The definition of the Coq library behind an external of the rules.
    pub fn external(&self, name: Name) -> Option<Head> {
        let kind = Callee::Library("all_values", Needs::ENCAPSULATES | Needs::TWO_MODELS);
        (self.own(name)? == "valuesOf").then_some(Head { name, kind })
    }

    pub fn label(&self, name: Name) -> Option<&'static str> {
        match self.own(name)?.as_str() {
            ">>>=" => Some("dist_bind"),
            "??" => Some("dist_query"),
            _ => None,
        }
    }

    /// What a function takes though it has no use for it, because users' proofs pass it.
    pub fn promised_needs(&self, name: Name) -> Needs {
        match self.own(name).as_deref() {
            Some("certainly" | "uniform" | "merge" | "observe") => {
                Needs::FUEL | Needs::SUPPLY | Needs::TWO_MODELS
            }
            _ => Needs::empty(),
        }
    }

    fn own(&self, name: Name) -> Option<Symbol> {
        (Some(name.module) == self.home).then_some(name.name)
    }
}

fn check(environment: &Environment, name: Symbol) -> Option<Arc<Module>> {
    let bytes = format!("module {name} where\n{RULES}").into_bytes();
    let source = Source { name: "PFLP.curry".into(), bytes, bundled: true };
    Frontend::new(Loaded(environment)).load_source(source)
}

/// Whether the two differ in nothing but the names of their variables.
fn is_same(one: &Scheme, other: &Scheme) -> bool {
    let names: Vec<Type> = other.variables.iter().copied().map(Type::variable).collect();
    let context = one.context.iter().map(|it| it.substitute(&one.variables, &names));
    one.variables.len() == names.len()
        && one.ty.substitute(&one.variables, &names) == other.ty
        && context.eq(other.context.iter().cloned())
}

/// Provides the modules that the program has.
struct Loaded<'a>(&'a Environment);

impl Provider for Loaded<'_> {
    fn precompiled(&mut self, module: Symbol) -> Option<Arc<Module>> {
        self.0.module(module).cloned()
    }

    fn source(&mut self, _: Symbol) -> Result<Option<Source>, String> {
        Ok(None)
    }

    fn known_modules(&self) -> Vec<Symbol> {
        Vec::new()
    }

    fn searched(&self, _: Symbol) -> Option<String> {
        None
    }
}
