//! Tells the user what is left out of a model, and why.

use curryc_core::Name;
use curryc_frontend::interface::Place;
use curryc_frontend::typed::Role;
use curryc_syntax::{Diagnostic, Position, Sources, Span};

use crate::catalogue::{Catalogue, Recipe};
use crate::gather::{Gathered, Item, Refusal};
use crate::obstacle::Obstacle;
use crate::survey::Survey;

/// One warning for each definition of the module that is left out, in the order of the text.
pub fn warnings(gathered: &Gathered, sources: &Sources, file: &str) -> Vec<Diagnostic> {
    let reporter = Reporter { gathered, catalogue: &gathered.catalogue, sources, file };
    let mut warnings: Vec<_> =
        gathered.roots.iter().filter_map(|&root| reporter.warning(root)).collect();
    warnings.sort_by_key(Diagnostic::span);
    warnings
}

struct Reporter<'a> {
    gathered: &'a Gathered<'a>,
    catalogue: &'a Catalogue<'a>,
    sources: &'a Sources,
    /// The name of the module's source.
    file: &'a str,
}

impl Reporter<'_> {
    fn warning(&self, root: Item) -> Option<Diagnostic> {
        let mut chain = vec![root];
        let obstacle = loop {
            match *self.gathered.refused.get(chain.last()?)? {
                Refusal::Own(obstacle) => break obstacle,
                Refusal::Through(item) => chain.push(item),
            }
        };
        let mut chain: Vec<Item> = chain.into_iter().map(|item| self.as_written(item)).collect();
        chain.dedup();
        let (subject, reason) = (chain[0], obstacle.reason());
        let culprit = chain.get(1).copied();
        // `IO` and `Prop` are the cause itself, and so is a primitive to those who call it.
        let is_cause = |item: &Item| match item {
            Item::Data(name) => {
                self.catalogue.is_bundled(*name) && obstacle != Obstacle::NotPositive
            }
            Item::Function(name) => {
                self.catalogue.is_bundled(*name) && name.name.starts_with("prim_")
            }
            _ => false,
        };
        let origin = chain.iter().rev().find(|item| !is_cause(item)).copied().unwrap_or(subject);
        let because = if origin == subject {
            format!("it {reason}")
        } else if let Some(used) = culprit.filter(|&used| used != origin) {
            format!("it uses {}, which {}", self.describe(used), self.leading_to(origin, obstacle))
        } else {
            format!("it uses {}, which {reason}", self.describe(origin))
        };
        let message = format!("{} is left out of the model: {because}", self.describe(subject));
        let warning = Diagnostic::warning(message).at(self.place(subject, culprit));
        Some(
            obstacle
                .help()
                .filter(|_| origin == subject)
                .into_iter()
                .fold(warning, Diagnostic::help),
        )
    }

    fn leading_to(&self, origin: Item, obstacle: Obstacle) -> String {
        if self.catalogue.is_bundled(origin.name()) {
            return obstacle.reason().into();
        }
        format!("uses {}, which {}", self.describe(origin), obstacle.reason())
    }

    /// The definition whose text gave rise to an item.
    fn as_written(&self, item: Item) -> Item {
        let Item::Function(name) = item else { return item };
        let name = self.gathered.owners.get(&name).copied().unwrap_or(name);
        match self.catalogue.made(name).map(|made| made.recipe) {
            Some(Recipe::Statement { property }) => Item::Function(property),
            Some(Recipe::Default { function, .. }) => Item::Function(function),
            Some(Recipe::Field { instance, .. }) => Item::Instance(instance),
            Some(Recipe::Missing { method }) => Item::Method(method),
            None => Item::Function(name),
        }
    }

    fn describe(&self, item: Item) -> String {
        let head = |name| {
            self.catalogue.instance(name).map_or_else(String::new, |(i, _)| i.head.to_string())
        };
        let name = item.name();
        match (item, self.catalogue.written(name).map(|function| function.role)) {
            (Item::Data(_), _) => format!("the type `{}`", name.name),
            (Item::Class(_) | Item::Superclass(..), _) => format!("the class `{}`", name.name),
            (Item::Instance(_), _) => format!("the instance `{}`", head(name)),
            (Item::Method(_), _) => format!("the method `{}`", name.name),
            (_, Some(Role::DefaultMethod { method })) => {
                format!("the default of `{}`", method.name)
            }
            (_, Some(Role::InstanceMethod { method, instance, .. })) => {
                format!("`{}` of `{}`", method.name, head(instance))
            }
            _ => format!("`{}`", name.name),
        }
    }

    /// Where `subject` meets its obstacle or mentions `culprit`, or else where it is defined.
    fn place(&self, subject: Item, culprit: Option<Item>) -> Span {
        let (name, environment) = (subject.name(), self.catalogue.environment);
        let declared = match subject {
            Item::Function(_) => None,
            Item::Method(_) => environment.value(name).map(|value| value.place),
            Item::Instance(_) => environment.instance(name).map(|instance| instance.place),
            _ => environment.type_definition(name).map(|definition| definition.place),
        };
        let Some(function) = self.catalogue.written(name).filter(|_| declared.is_none()) else {
            return declared.and_then(|place| self.span_at(place)).unwrap_or(Span::NOWHERE);
        };
        let survey = Survey::of(&function.definition);
        let mention = |culprit| {
            survey
                .mentions
                .iter()
                .find(|(mention, _)| self.refers_to(*mention, culprit))
                .map(|m| m.1)
        };
        let inside = culprit.map_or(survey.obstacle.map(|(_, span)| span), mention);
        inside
            .filter(|span| span.file == function.definition.span.file)
            .unwrap_or(function.definition.span)
    }

    fn refers_to(&self, mention: Name, item: Item) -> bool {
        let constructor = self.catalogue.environment.constructor(mention);
        match (item, self.catalogue.written(item.name()).map(|function| function.role)) {
            (Item::Data(name), _) => {
                constructor.is_some_and(|(_, definition)| definition.name == name)
            }
            (_, Some(Role::DefaultMethod { method } | Role::InstanceMethod { method, .. })) => {
                mention == method
            }
            _ => mention == item.name(),
        }
    }

    /// The word that starts at `place`.
    fn span_at(&self, Place { line, column }: Place) -> Option<Span> {
        let start = self.sources.locate(self.file, Position { line, column })?;
        let rest = &self.sources.get(start.file)?.text()[start.start as usize..];
        let length = rest.find(|c: char| c.is_whitespace() || c == ',').unwrap_or(rest.len());
        Some(Span { end: start.end + length as u32, ..start })
    }
}
