//! What a name means at the top level of a module.
//!
//! Nothing is copied into a table: a look-up asks the module itself, and then each import. A module's
//! own definitions hide what it imports.

pub mod exports;
pub mod imports;

use curryc_core::{Name, OrderedSet, Symbol, builtin};
use curryc_syntax::ast::Path;
use curryc_syntax::{Diagnostic, Fix, typeset_letter};

use crate::environment::namespace::Namespace;
use crate::interface::{Exports, Import, Value, ValueKind};
use crate::report::equivalents;
use crate::report::{Report, did_you_mean, listed};
use crate::types::Type;
use crate::{Environment, Interface};

#[derive(Clone)]
pub struct Scope<'a> {
    pub environment: &'a Environment,
    /// The module, and then those whose top level it continues.
    layers: Vec<&'a Interface>,
    /// Each with what it brings.
    imports: Vec<(&'a Import, &'a Exports)>,
}

impl<'a> Scope<'a> {
    pub fn new(environment: &'a Environment, module: Symbol) -> Self {
        let outer = |layer: &&Interface| environment.interface(layer.top_level.extends?);
        let layers: Vec<_> = std::iter::successors(environment.interface(module), outer).collect();
        let imports =
            layers.iter().flat_map(|layer| &layer.top_level.imports).filter_map(|import| {
                let all = &environment.interface(import.module)?.exports;
                Some((import, import.selected.as_ref().unwrap_or(all)))
            });
        Self { environment, imports: imports.collect(), layers }
    }

    /// The module itself.
    pub fn own(&self) -> Option<&'a Interface> {
        self.layers.first().copied()
    }

    /// The types of the nearest `default` declaration.
    pub fn defaults(&self) -> Option<&'a [Type]> {
        self.layers.iter().find_map(|layer| layer.top_level.defaults.as_deref())
    }

    fn layers_for(&self, qualifier: Option<Symbol>) -> impl Iterator<Item = &'a Interface> {
        let layers = self.layers.iter().copied();
        layers.filter(move |layer| qualifier.is_none_or(|qualifier| qualifier == layer.name))
    }

    fn imports_for(&self, qualifier: Option<Symbol>) -> impl Iterator<Item = &'a Exports> {
        self.imports.iter().filter_map(move |(import, names)| {
            qualifier
                .map_or(!import.only_qualified, |wanted| wanted == import.qualifier)
                .then_some(*names)
        })
    }

    /// Everything that a name may mean. More than one is ambiguous.
    pub fn meanings(&self, namespace: Namespace, path: Path) -> Vec<Name> {
        let Path { qualifier, name, .. } = path;
        if name == ":" && namespace == Namespace::Value {
            return vec![builtin::cons()];
        }
        if let Some(layer) = self.layers_for(qualifier).find(|layer| layer.defines(namespace, name))
        {
            return vec![Name { module: layer.name, name }];
        }
        let mut meanings = Vec::new();
        for meaning in self.imports_for(qualifier).filter_map(|names| names.get(namespace, name)) {
            if !meanings.contains(&meaning) {
                meanings.push(meaning);
            }
        }
        meanings
    }

    /// The value that a name means, if it means just one.
    pub fn value(&self, path: Path) -> Option<&'a Value> {
        match self.meanings(Namespace::Value, path)[..] {
            [name] => self.environment.value(name),
            _ => None,
        }
    }

    /// Whether a name may mean a constructor.
    pub fn is_constructor(&self, path: Path) -> bool {
        self.meanings(Namespace::Value, path).into_iter().any(|name| self.names_constructor(name))
    }

    fn names_constructor(&self, name: Name) -> bool {
        let value = self.environment.value(name);
        value.is_some_and(|value| matches!(value.kind, ValueKind::Constructor { .. }))
    }

    /// The constructor that a name without a meaning stands for, because one of its fields is imported.
    pub fn constructor_behind_fields(&self, path: Path) -> Option<&'a Value> {
        let has_imported_field = |name: Name| {
            let (constructor, _) = self.environment.constructor(name)?;
            let mut labels = constructor.labels.iter().map(|&label| Name { name: label, ..name });
            let is_imported = |label: Name| {
                let mut imports = self.imports_for(path.qualifier);
                imports.any(|names| names.get(Namespace::Value, label.name) == Some(label))
            };
            labels.any(is_imported).then(|| self.environment.value(name))?
        };
        self.meanings(Namespace::Value, path).is_empty().then_some(())?;
        let modules = self.environment.modules().map(|module| module.interface.name);
        let mut found =
            modules.filter_map(|module| has_imported_field(Name { module, name: path.name }));
        found.next().filter(|_| found.next().is_none())
    }

    /// Whether an entity can be named at all, with or without a qualifier.
    pub fn reaches(&self, namespace: Namespace, entity: Name) -> bool {
        self.layers.iter().any(|layer| layer.name == entity.module)
            || self
                .imports
                .iter()
                .any(|(_, names)| names.get(namespace, entity.name) == Some(entity))
    }

    /// The names that may follow a qualifier, or stand without one.
    pub fn names(
        &self,
        namespace: Namespace,
        qualifier: Option<Symbol>,
    ) -> impl Iterator<Item = Symbol> {
        let own = self.layers_for(qualifier).flat_map(move |layer| layer.defined(namespace));
        let imported =
            self.imports_for(qualifier).flat_map(move |names| names.of(namespace).keys());
        own.chain(imported.copied())
    }

    pub fn qualifiers(&self) -> OrderedSet<Symbol> {
        let imported = self.imports.iter().map(|(import, _)| import.qualifier);
        self.layers.iter().map(|layer| layer.name).chain(imported).collect()
    }

    /// The one meaning of a name. `what` says what is expected, such as "the type ".
    pub fn find(
        &self,
        namespace: Namespace,
        what: &str,
        path: Path,
        report: &mut Report,
    ) -> Option<Name> {
        match self.meanings(namespace, path)[..] {
            [name] => return Some(name),
            [] => {
                let diagnostic = Diagnostic::error(format!("{what}`{path}` is not defined"));
                self.undefined(namespace, path, diagnostic.at(path.span), &[], report);
            }
            ref meanings => report.error(self.ambiguous(namespace, path, meanings)),
        }
        None
    }

    fn ambiguous(&self, namespace: Namespace, path: Path, meanings: &[Name]) -> Diagnostic {
        let qualified = self.qualifiers().into_iter().map(|q| Path { qualifier: Some(q), ..path });
        let clear: Vec<Path> =
            qualified.filter(|&p| self.meanings(namespace, p).len() == 1).collect();
        let diagnostic = Diagnostic::error(format!("`{path}` is ambiguous"))
            .label(path.span, format!("it may be {}", listed(meanings, "or")));
        match clear[..] {
            [] => diagnostic.help("leave one out of its import with `hiding`"),
            _ => diagnostic
                .help(format!("write {}, or import one module `hiding` it", listed(&clear, "or")))
                .fixes(clear.iter().map(|clear| Fix::replace(path, clear))),
        }
    }

    /// Reports a name without meaning, with the best way out that can be found.
    pub fn undefined(
        &self,
        namespace: Namespace,
        path: Path,
        mut diagnostic: Diagnostic,
        locals: &[Symbol],
        report: &mut Report,
    ) {
        if report.is_full() {
            return report.error(diagnostic);
        }
        if let Some((help, fix)) = self.out_of_reach(namespace, path) {
            diagnostic.labels.iter_mut().for_each(|label| label.text.clear());
            (diagnostic.help, diagnostic.fixes) = (vec![help], fix.into_iter().collect());
            return report.error(diagnostic);
        }
        let candidates = locals.iter().copied().chain(self.names(namespace, path.qualifier));
        diagnostic = did_you_mean(diagnostic, path.name, report.suggestion(path.name, candidates));
        report.error_about(path.qualifier.is_none().then_some((namespace, path.name)), diagnostic);
    }

    /// Says how to get at a name that exists, though not as it is written.
    pub fn out_of_reach(&self, namespace: Namespace, path: Path) -> Option<(String, Option<Fix>)> {
        let Path { qualifier, name, .. } = path;
        let qualified = |qualifier| Some(Fix::replace(path, format!("{qualifier}.{name}")));
        if let Some(qualifier) = qualifier
            && !self.qualifiers().contains(&qualifier)
        {
            let import = self.imports.iter().find(|(import, _)| import.module == qualifier);
            return Some(match import.map(|(import, _)| import.qualifier) {
                Some(alias) => {
                    (format!("`{qualifier}` is imported as `{alias}`"), qualified(alias))
                }
                None => (
                    format!(
                        "no module is imported as `{qualifier}`; for a composition, put spaces around the dot"
                    ),
                    Some(Fix::Import { name, modules: vec![qualifier] }),
                ),
            });
        }
        for (import, names) in &self.imports {
            let (module, interface) = (import.module, self.environment.interface(import.module)?);
            if names.get(namespace, name).is_some() {
                return Some((
                    format!("write `{}.{name}`", import.qualifier),
                    qualified(import.qualifier),
                ));
            } else if interface.exports.get(namespace, name).is_some() {
                let fix = Fix::Import { name, modules: vec![module] };
                return Some((
                    format!("`{module}` exports it, but its import leaves it out"),
                    Some(fix),
                ));
            } else if interface.defines(namespace, name) && !interface.bundled {
                return Some((format!("`{module}` defines it, but does not export it"), None));
            }
        }
        let pasted =
            || typeset_letter(&name).map(|it| format!("{}: {}", it.message, it.help.concat()));
        let help = equivalents::name(namespace, &name).map(str::to_owned).or_else(pasted)?;
        Some((help, equivalents::spelling(namespace, &name).map(|ours| Fix::replace(name, ours))))
    }
}

impl Environment {
    /// The values that a name may mean at the top level of `scope`. More than one is ambiguous.
    pub fn values_named(&self, scope: Symbol, path: Path) -> Vec<Name> {
        Scope::new(self, scope).meanings(Namespace::Value, path)
    }

    /// The types and classes that a name may mean at the top level of `scope`.
    pub fn types_named(&self, scope: Symbol, path: Path) -> Vec<Name> {
        Scope::new(self, scope).meanings(Namespace::Type, path)
    }

    /// Every name, qualified and not, that means something at the top level of `scope`, in order.
    pub fn names_in_scope(&self, scope: Symbol) -> Vec<String> {
        let scope = Scope::new(self, scope);
        let mut names = Vec::new();
        for namespace in Namespace::BOTH {
            names.extend(scope.names(namespace, None).map(|name| name.to_string()));
            for qualifier in scope.qualifiers().into_iter().filter(|name| !name.contains('#')) {
                let qualified = scope.names(namespace, Some(qualifier));
                names.extend(qualified.map(|name| format!("{qualifier}.{name}")));
            }
        }
        names.sort_unstable();
        names.dedup();
        names
    }
}
