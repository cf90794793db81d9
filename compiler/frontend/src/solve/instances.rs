//! The instances that a module sees, and the choice among them.

use curryc_core::{Name, OrderedMap, OrderedSet, Symbol};
use rustc_hash::FxHashMap;

use crate::Environment;
use crate::interface::{Instance, InstanceEntry};
use crate::solve::table::{Node, Predicate, Table, Ty};
use crate::types::{Type, tuple_size};

/// Names of instances, by their class and then by the head of their first argument.
#[derive(Default)]
pub struct Instances(FxHashMap<Name, OrderedMap<Option<Name>, Vec<Name>>>);

pub enum Choice<'a> {
    /// With what its variables stand for, as far as its head says.
    One(&'a Instance, Vec<Option<Ty>>),
    /// It depends on an unknown.
    Undecided,
    None,
    /// Several match, and none is more specific than all others.
    Overlap(Vec<&'a Instance>),
}

impl Instances {
    /// Those of a module and of all that it depends on, whatever the imports list.
    pub fn visible(environment: &Environment, module: Symbol) -> Self {
        let mut instances = Self::default();
        let mut modules = OrderedSet::from_iter([module]);
        let mut next = 0;
        while let Some(&module) = modules.get_index(next) {
            next += 1;
            let Some(interface) = environment.interface(module) else { continue };
            modules.extend(&interface.dependencies);
            for (&name, entry) in &interface.instances {
                instances.add(Name { module, name }, entry);
            }
        }
        instances
    }

    pub fn add(&mut self, name: Name, entry: &InstanceEntry) {
        self.0.entry(entry.class).or_default().entry(entry.head).or_default().push(name);
    }

    pub fn remove(&mut self, name: Name, entry: &InstanceEntry) {
        self.0
            .entry(entry.class)
            .or_default()
            .entry(entry.head)
            .or_default()
            .retain(|&other| other != name);
    }

    /// The instances of a class whose first argument has that constructor at its head, or with `None`
    /// a variable.
    pub fn with_head(&self, class: Name, head: Option<Name>) -> &[Name] {
        self.0.get(&class).and_then(|by_head| by_head.get(&head)).map_or(&[], Vec::as_slice)
    }

    /// The instances that might fit a first argument with that head.
    pub fn candidates(&self, class: Name, head: Option<Node>) -> Vec<Name> {
        let general = self.with_head(class, None);
        match head {
            Some(Node::Constructor(head)) => [self.with_head(class, Some(head)), general].concat(),
            Some(Node::Rigid(..)) => general.to_vec(),
            _ => self
                .0
                .get(&class)
                .into_iter()
                .flat_map(OrderedMap::values)
                .flatten()
                .copied()
                .collect(),
        }
    }

    pub fn choose<'a>(
        &self,
        predicate: &Predicate,
        table: &Table,
        environment: &'a Environment,
    ) -> Choice<'a> {
        let head = predicate.arguments.first().map(|&first| table.head(first));
        if matches!(head, Some(Node::Unknown(_)))
            && self.with_head(predicate.class, None).is_empty()
        {
            return Choice::Undecided;
        }
        let mut matching = Vec::new();
        for instance in self
            .candidates(predicate.class, head)
            .into_iter()
            .filter_map(|name| environment.instance(name))
        {
            let mut matcher = Matcher::new(table, &instance.variables);
            match matcher.all(&instance.head.arguments, &predicate.arguments) {
                Some(true) => matching.push((instance, matcher.found)),
                Some(false) => {}
                None => return Choice::Undecided,
            }
        }
        let all: Vec<&Instance> = matching.iter().map(|(instance, _)| *instance).collect();
        let beats = |a: &Instance, b: &Instance| {
            a.name == b.name
                || is_special_case(a, b) && (!is_special_case(b, a) || gives_way(b, a, environment))
        };
        match matching
            .into_iter()
            .find(|(instance, _)| all.iter().all(|other| beats(instance, other)))
        {
            Some((instance, found)) => Choice::One(instance, found),
            None if all.is_empty() => Choice::None,
            None => Choice::Overlap(all),
        }
    }
}

/// The largest tuple that has instances of all derivable classes in every Curry system.
const LARGEST_STANDARD_TUPLE: usize = 5;

/// Whether an instance of the libraries gives way to a program's own for the same types.
///
/// A program for another system writes what that one's libraries lack. They all have the instances
/// of our Prelude, but for those of large tuples.
pub fn gives_way(library: &Instance, own: &Instance, environment: &Environment) -> bool {
    let is_bundled =
        |it: &Instance| environment.interface(it.name.module).is_some_and(|m| m.bundled);
    let tuple = library.head.arguments.first().and_then(Type::constructor).and_then(tuple_size);
    let is_standard = library.name.module == "Prelude" && tuple <= Some(LARGEST_STANDARD_TUPLE);
    is_bundled(library) && !is_bundled(own) && !is_standard
}

/// Whether `general` matches whatever `special` does.
pub fn is_special_case(special: &Instance, general: &Instance) -> bool {
    let mut table = Table::default();
    let rigid: Vec<Ty> =
        special.variables.iter().map(|_| table.add(Node::Rigid(0, None))).collect();
    let arguments = table.import_all(&special.head.arguments, &special.variables, &rigid);
    Matcher::new(&table, &general.variables).all(&general.head.arguments, &arguments) == Some(true)
}

/// Matches the head of an instance against types. It answers `None` if that depends on an unknown.
pub struct Matcher<'a> {
    table: &'a Table,
    variables: &'a [Symbol],
    /// What each variable has matched.
    pub found: Vec<Option<Ty>>,
}

impl<'a> Matcher<'a> {
    pub fn new(table: &'a Table, variables: &'a [Symbol]) -> Self {
        Self { table, variables, found: vec![None; variables.len()] }
    }

    pub fn all<'b>(
        &mut self,
        patterns: impl IntoIterator<Item = &'b Type>,
        types: &[Ty],
    ) -> Option<bool> {
        let answers = patterns
            .into_iter()
            .zip(types)
            .map(|(pattern, &ty)| self.one(pattern, pattern.arguments(), ty));
        answers.fold(Some(true), both)
    }

    /// Matches the head of `pattern`, applied to `arguments`.
    fn one(&mut self, pattern: &Type, arguments: &[Type], ty: Ty) -> Option<bool> {
        match (arguments.split_last(), pattern, self.table.node(ty)) {
            (None, Type::Variable(name, _), _) => {
                let position = self.variables.iter().position(|variable| variable == name)?;
                let earlier = *self.found[position].get_or_insert(ty);
                let fits = earlier == ty || self.table.fits(earlier);
                if fits { self.equal(earlier, ty) } else { None }
            }
            (_, _, Node::Unknown(_)) => None,
            (None, Type::Constructor(name, _), Node::Constructor(other)) => Some(*name == other),
            (Some((last, others)), _, Node::Apply(function, argument)) => both(
                self.one(pattern, others, function),
                self.one(last, last.arguments(), argument),
            ),
            _ => Some(false),
        }
    }

    /// Two types with unknowns in them differ for good if they differ elsewhere.
    fn equal(&self, left: Ty, right: Ty) -> Option<bool> {
        match (self.table.find(left), self.table.find(right)) {
            ((left, _), (right, _)) if left == right => Some(true),
            ((_, Node::Unknown(_)), _) | (_, (_, Node::Unknown(_))) => None,
            ((_, Node::Apply(f, a)), (_, Node::Apply(g, b))) => {
                both(self.equal(f, g), self.equal(a, b))
            }
            _ => Some(false),
        }
    }
}

fn both(first: Option<bool>, second: Option<bool>) -> Option<bool> {
    if first == Some(false) || second == Some(false) { Some(false) } else { first.and(second) }
}
