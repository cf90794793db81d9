//! What an import brings into scope.

use curryc_core::{Name, OrderedSet, Symbol};
use curryc_syntax::ast::{self, Ident, Item, Members, Selection, Warning};
use curryc_syntax::{Diagnostic, Span};

use crate::environment::namespace::Namespace;
use crate::interface::{Exports, Import};
use crate::report::Report;
use crate::{Environment, Interface};

/// Checks the list of an import against the exports of its module, which is loaded.
pub fn resolve(import: &ast::Import, environment: &Environment, report: &mut Report) -> Import {
    let module = import.module.name;
    let selected = environment.interface(module).and_then(|interface| {
        let mut selector = Selector { environment, interface, report };
        match &import.selection {
            Selection::Everything => None,
            Selection::Only(items) => Some(selector.only(items)),
            Selection::Hiding(items) => Some(selector.hiding(items)),
        }
    });
    let qualifier = import.alias.map_or(module, |alias| alias.name);
    Import { module, qualifier, only_qualified: import.qualified, selected }
}

struct Selector<'a> {
    environment: &'a Environment,
    interface: &'a Interface,
    report: &'a mut Report,
}

impl Selector<'_> {
    fn only(&mut self, items: &[Item]) -> Exports {
        let mut selected = Exports::default();
        for item in items {
            let mut entities = self.entities(item);
            if entities.is_empty() {
                self.not_exported(item);
            } else if item.members == Members::Absent {
                drop_lone_constructor(&mut entities, item, self.environment, self.report);
            }
            for (namespace, entity) in entities {
                selected.of_mut(namespace).insert(entity.name, entity.module);
            }
        }
        selected
    }

    fn hiding(&mut self, items: &[Item]) -> Exports {
        let mut selected = self.interface.exports.clone();
        for item in items {
            let entities = self.entities(item);
            if entities.is_empty() {
                let message = format!("`{}` has no `{}` to hide", self.interface.name, item.path);
                self.report
                    .warn(Warning::UnusedImports, Diagnostic::warning(message).at(item.path.span));
            }
            for (namespace, entity) in entities {
                selected.of_mut(namespace).swap_remove(&entity.name);
            }
        }
        selected
    }

    /// The exports that an item names.
    fn entities(&mut self, item: &Item) -> Vec<(Namespace, Name)> {
        let exports = &self.interface.exports;
        let named = |namespace| Some((namespace, exports.get(namespace, item.path.name)?));
        if item.members == Members::Absent {
            return Namespace::BOTH.into_iter().filter_map(named).collect();
        }
        let Some((_, owner)) = named(Namespace::Type) else { return Vec::new() };
        let exported = |member: Name| exports.get(Namespace::Value, member.name) == Some(member);
        with_members(owner, item, exported, self.environment, self.report)
    }

    fn not_exported(&mut self, item: &Item) {
        let (module, exports, name) =
            (self.interface.name, &self.interface.exports, item.path.name);
        let diagnostic =
            Diagnostic::error(format!("`{module}` does not export `{name}`")).at(item.path.span);
        if item.members != Members::Absent && exports.values.contains_key(&name) {
            self.report.error(
                diagnostic.help("it is no type or class: leave out the parentheses after it"),
            );
        } else if !self.interface.bundled
            && Namespace::BOTH.iter().any(|&namespace| self.interface.defines(namespace, name))
        {
            self.report.error(
                diagnostic
                    .help(format!("it is defined there: add it to the exports of `{module}`")),
            );
        } else {
            self.report.misspelt(
                diagnostic,
                name,
                exports.values.keys().chain(exports.types.keys()).copied(),
            );
        }
    }
}

/// A type or class, and those of its `available` members that an item lists.
pub(super) fn with_members(
    owner: Name,
    item: &Item,
    available: impl Fn(Name) -> bool,
    environment: &Environment,
    report: &mut Report,
) -> Vec<(Namespace, Name)> {
    let member = |name: Symbol| Name { module: owner.module, name };
    let all = environment.type_definition(owner).map(|definition| definition.members());
    let all: OrderedSet<Symbol> = all.unwrap_or_default();
    let mut chosen: Vec<Symbol> =
        all.iter().copied().filter(|&name| available(member(name))).collect();
    if let Members::Listed(listed) = &item.members {
        let offered = std::mem::take(&mut chosen);
        for &Ident { name, span } in listed {
            if all.contains(&name) && available(member(name)) {
                chosen.push(name);
                continue;
            }
            let constructor = environment.constructor(member(name)).filter(|_| all.contains(&name));
            if constructor
                .is_some_and(|(own, _)| own.labels.iter().any(|&it| available(member(it))))
            {
                hidden_constructor(member(name), span, report);
                chosen.push(name);
                continue;
            }
            let message = match all.contains(&name) {
                true => format!("`{name}` belongs to `{}`, but is hidden", owner.name),
                false => format!("`{name}` does not belong to `{}`", owner.name),
            };
            report.misspelt(Diagnostic::error(message).at(span), name, offered.iter().copied());
        }
    }
    let members = chosen.into_iter().map(|name| (Namespace::Value, member(name)));
    std::iter::once((Namespace::Type, owner)).chain(members).collect()
}

/// A bare name in a list stands for a type and an operation, but never for a constructor.
pub(super) fn drop_lone_constructor(
    entities: &mut Vec<(Namespace, Name)>,
    item: &Item,
    environment: &Environment,
    report: &mut Report,
) {
    let owner = |&(namespace, entity): &(Namespace, Name)| {
        let (_, definition) = environment.constructor(entity)?;
        (namespace == Namespace::Value).then_some(definition.name.name)
    };
    if let [entity] = entities[..]
        && let Some(owner) = owner(&entity)
    {
        let name = item.path.name;
        report.error(
            Diagnostic::error(format!("the constructor `{name}` is listed without its type"))
                .at(item.path.span)
                .help(format!("write `{owner} ({name})` or `{owner} (..)`")),
        );
    }
    entities.retain(|entity| owner(entity).is_none());
}

/// Warns that a constructor is used although only its fields are exported or imported.
pub fn hidden_constructor(constructor: Name, span: Span, report: &mut Report) {
    let Name { module, name } = constructor;
    report.warn(
        Warning::HiddenConstructors,
        Diagnostic::warning(format!("only the fields of the constructor `{name}` are in scope"))
            .label(span, "Curry allows its use all the same")
            .help(format!(
                "list it beside its fields, where `{module}` exports or this module imports them"
            )),
    );
}
