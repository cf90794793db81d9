//! Finds functions, instances and schemes by name, and makes up the functions that a model adds.
//!
//! A method of a known instance becomes a call of the function that implements it. A default method
//! is copied for each instance: otherwise every instance would be recursive through its defaults,
//! and take fuel.

use curryc_core::{Name, Symbol, Var};
use curryc_frontend::interface::{self, Class, ValueKind};
use curryc_frontend::typed::{self, Dictionary, Implementation};
use curryc_frontend::types::{Constraint, Scheme, Type};
use curryc_frontend::{Environment, lower};
use rustc_hash::FxHashMap;

use crate::meaning::Meaning;
use crate::spelling;
use crate::term::{Callee, Head};
use crate::types::{as_variable, is_constrained};

pub struct Catalogue<'a> {
    pub environment: &'a Environment,
    pub meaning: Meaning,
    written: FxHashMap<Name, &'a typed::Function>,
    instances: FxHashMap<Name, &'a typed::Instance>,
    /// The class and the position of each superclass, by the name of its selector in Core.
    selectors: FxHashMap<Name, (Name, usize)>,
    made: FxHashMap<Name, Made>,
}

/// A function that no module defines.
#[derive(Clone)]
pub struct Made {
    pub label: String,
    pub scheme: Scheme,
    pub recipe: Recipe,
}

#[derive(Clone, Copy)]
pub enum Recipe {
    /// A copy of the default method `function`.
    Default {
        instance: Name,
        function: Name,
    },
    /// Raises an error.
    Missing {
        method: Name,
    },
    Field {
        instance: Name,
        method: Name,
    },
    Statement {
        property: Name,
    },
}

impl<'a> Catalogue<'a> {
    pub fn new(environment: &'a Environment, meaning: Meaning) -> Self {
        let trees = || environment.modules().map(|module| &*module.tree);
        let definitions = environment.modules().flat_map(|module| module.interface.types.values());
        let selectors = definitions.flat_map(|definition| {
            let count = definition.class().map_or(0, |class| class.superclasses.len());
            let class = definition.name;
            (0..count).map(move |index| (lower::superclass_selector(class, index), (class, index)))
        });
        Self {
            environment,
            meaning,
            written: trees().flat_map(|tree| &tree.functions).map(|f| (f.name, f)).collect(),
            instances: trees().flat_map(|tree| &tree.instances).map(|i| (i.name, i)).collect(),
            selectors: selectors.collect(),
            made: FxHashMap::default(),
        }
    }

    pub fn written(&self, name: Name) -> Option<&'a typed::Function> {
        self.written.get(&name).copied()
    }

    pub fn made(&self, name: Name) -> Option<&Made> {
        self.made.get(&name)
    }

    pub fn is_bundled(&self, name: Name) -> bool {
        self.environment.interface(name.module).is_some_and(|interface| interface.bundled)
    }

    pub fn class(&self, name: Name) -> Option<&'a Class> {
        self.environment.type_definition(name)?.class()
    }

    /// The class of a method, and its position there.
    pub fn method(&self, name: Name) -> Option<(Name, usize)> {
        match self.environment.value(name)?.kind {
            ValueKind::Method { class, index } => Some((class, index)),
            _ => None,
        }
    }

    pub fn instance(&self, name: Name) -> Option<(&'a interface::Instance, &'a typed::Instance)> {
        Some((self.environment.instance(name)?, self.instances.get(&name)?))
    }

    pub fn superclass_selector(&self, name: Name) -> Option<(Name, usize)> {
        self.selectors.get(&name).copied()
    }

    /// Knows every head but lifted functions and helpers.
    pub fn scheme(&self, head: Head) -> Option<&Scheme> {
        let written = || self.written(head.name).map(|function| &function.definition.scheme);
        match head.kind {
            Callee::Function => written().or_else(|| Some(&self.made(head.name)?.scheme)),
            _ => Some(&self.environment.value(head.name)?.scheme),
        }
    }

    /// What to call a function in Coq.
    pub fn label(&self, function: &typed::Function) -> String {
        match function.role {
            typed::Role::Operation | typed::Role::Label => {
                let own = self.meaning.label(function.name).map(String::from);
                own.unwrap_or_else(|| spelling::identifier(&function.name.name))
            }
            typed::Role::DefaultMethod { method } => {
                format!("default_{}", spelling::identifier(&method.name))
            }
            typed::Role::InstanceMethod { method, instance, .. } => {
                self.method_label(instance, method)
            }
        }
    }

    /// Such as `Eq_List`.
    pub fn instance_label(&self, name: Name) -> String {
        let Some(instance) = self.environment.instance(name) else { return "instance".into() };
        let heads = instance.head.arguments.iter().filter_map(Type::constructor);
        let words: Vec<_> =
            [instance.head.class].into_iter().chain(heads).map(spelling::of_type).collect();
        words.join("_")
    }

    fn method_label(&self, instance: Name, method: Name) -> String {
        format!("{}_{}", self.instance_label(instance), spelling::identifier(&method.name))
    }

    /// The function that implements `method`. It takes the dictionaries of the instance's context,
    /// and then those of the method's own.
    pub fn implementation(&mut self, instance: Name, method: Name) -> Option<Name> {
        let (_, index) = self.method(method)?;
        let recipe = match *self.instance(instance)?.1.methods.get(index)? {
            Implementation::Own(function) => return Some(function),
            Implementation::Default(function) => Recipe::Default { instance, function },
            Implementation::Missing => Recipe::Missing { method },
        };
        self.make_method(instance, method, "implementation", recipe)
    }

    /// The function that stands for what the instance's dictionary holds for `method`.
    pub fn field(&mut self, instance: Name, method: Name) -> Option<Name> {
        self.make_method(instance, method, "field", Recipe::Field { instance, method })
    }

    pub fn field_name(instance: Name, method: Name) -> Name {
        made_name(instance, method.name, "field")
    }

    fn make_method(
        &mut self,
        instance: Name,
        method: Name,
        tag: &str,
        recipe: Recipe,
    ) -> Option<Name> {
        let name = made_name(instance, method.name, tag);
        if !self.made.contains_key(&name) {
            let general = &self.environment.value(method)?.scheme;
            let scheme = self.environment.instance(instance)?.method_scheme(general)?;
            self.made
                .insert(name, Made { label: self.method_label(instance, method), scheme, recipe });
        }
        Some(name)
    }

    /// The function that states `property`. Its constrained type variables are `Int`, as in a test.
    pub fn statement(&mut self, property: &typed::Function) -> Name {
        let general = &property.definition.scheme;
        let (constrained, variables): (Vec<_>, Vec<_>) =
            general.variables.iter().partition(|&&variable| is_constrained(general, variable));
        let ty =
            general.ty.substitute(&constrained, &vec![Type::prelude("Int"); constrained.len()]);
        let name = made_name(property.name, "".into(), "statement");
        let scheme = Scheme { variables, context: Vec::new(), ty };
        let recipe = Recipe::Statement { property: property.name };
        self.made.insert(name, Made { label: self.label(property), scheme, recipe });
        name
    }

    /// The superclass at `index` of a dictionary, as an instance if that is known.
    pub fn superclass(&self, class: Name, index: usize, of: Dictionary) -> Option<Dictionary> {
        let Dictionary::Instance(name, context) = &of else {
            return Some(Dictionary::Superclass { class, index, of: Box::new(of) });
        };
        let (_, instance) = self.instance(*name)?;
        self.substitute(instance.superclasses.get(index)?, &instance.dictionaries, context)
    }

    /// The superclass at `index` of an instance, in terms of the instance's own parameters.
    pub fn superclass_field(&self, name: Name, index: usize) -> Option<Dictionary> {
        self.substitute(self.instance(name)?.1.superclasses.get(index)?, &[], &[])
    }

    fn substitute(&self, of: &Dictionary, vars: &[Var], by: &[Dictionary]) -> Option<Dictionary> {
        match of {
            Dictionary::Parameter(var) => {
                let replacement = vars.iter().zip(by).find(|(other, _)| *other == var);
                Some(replacement.map_or(of, |(_, dictionary)| dictionary).clone())
            }
            Dictionary::Instance(name, context) => {
                let context = context.iter().map(|inner| self.substitute(inner, vars, by));
                Some(Dictionary::Instance(*name, context.collect::<Option<_>>()?))
            }
            Dictionary::Superclass { class, index, of } => {
                self.superclass(*class, *index, self.substitute(of, vars, by)?)
            }
        }
    }

    /// The dictionary for a constraint on one type, from the instances and the `given` parameters.
    pub fn dictionary(
        &self,
        wanted: &Constraint,
        given: &[(&Constraint, Var)],
    ) -> Option<Dictionary> {
        if let Some((_, var)) = given.iter().find(|(constraint, _)| *constraint == wanted) {
            return Some(Dictionary::Parameter(*var));
        }
        let [Type::Constructor(head, arguments)] = &wanted.arguments[..] else { return None };
        let mut entries = self.environment.modules().flat_map(|m| m.interface.instances.values());
        let entry =
            entries.find(|entry| entry.class == wanted.class && entry.head == Some(*head))?;
        let pattern = entry.instance.head.arguments.first()?.arguments().iter();
        let variables: Vec<Symbol> = pattern.map(as_variable).collect::<Option<_>>()?;
        let context = entry.instance.context.iter();
        let context = context.map(|c| self.dictionary(&c.substitute(&variables, arguments), given));
        Some(Dictionary::Instance(entry.instance.name, context.collect::<Option<_>>()?))
    }
}

fn made_name(owner: Name, detail: Symbol, tag: &str) -> Name {
    Name::new(owner.module, format!("{}#{detail}#{tag}", owner.name))
}
