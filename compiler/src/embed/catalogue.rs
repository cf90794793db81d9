//! Which Curry types Rust can have, and what it takes to declare them.

use curryc_core::{Name, OrderedMap, OrderedSet, Symbol};
use curryc_frontend::Environment;
use curryc_frontend::interface::{InstanceEntry, Shape, TypeDefinition};
use curryc_frontend::types::{Kind, Type, tuple_size};

use super::attributes::{Attributes, Own};
use super::graph::Mentions;
use super::rust::Rust;

/// Rust implements its own traits for tuples up to this size.
const LARGEST_TUPLE: usize = 12;

/// A data type, a newtype or a synonym that gets a declaration in Rust.
pub struct Declared<'a> {
    pub definition: &'a TypeDefinition,
    /// Without the phantom ones, which Rust would refuse.
    pub parameters: Vec<Symbol>,
    /// For each constructor. A synonym has one, whose one field is what it stands for.
    pub fields: Vec<Vec<Rust>>,
    /// Whether its module keeps the constructors to itself.
    pub is_abstract: bool,
    pub origin: Origin,
}

/// Where the Rust type comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Generated,
    /// It is the application's, and is converted field by field.
    Own {
        is_recursive: bool,
    },
    /// It is an `Arc` of one of the application's, into which Curry cannot look.
    External,
    /// It is a generated handle, into which Rust cannot look. It has no `fields`.
    Kept,
}

impl Declared<'_> {
    pub fn is_own(&self) -> bool {
        matches!(self.origin, Origin::Own { .. } | Origin::External)
    }

    /// The type at its own parameters.
    pub fn applied(&self) -> Rust {
        let parameters = self.parameters.iter().copied().map(Rust::Variable);
        Rust::Declared(self.definition.name, parameters.collect())
    }
}

/// The type that [`Rust::Tree`] stands for.
pub fn tree_type() -> Name {
    Name::new("Data.Map", "Map")
}

pub struct Catalogue<'a> {
    pub environment: &'a Environment,
    pub attributes: &'a Attributes,
    declared: OrderedMap<Name, Declared<'a>>,
}

impl<'a> Catalogue<'a> {
    pub fn new(environment: &'a Environment, attributes: &'a Attributes) -> Self {
        Self { environment, attributes, declared: OrderedMap::default() }
    }

    /// One that a [`Rust::Declared`] names.
    pub fn get(&self, name: Name) -> &Declared<'a> {
        &self.declared[&name]
    }

    pub fn own(&self, name: Name) -> Option<&'a Own> {
        self.attributes.own.get(&name)
    }

    pub fn declared(&self) -> impl Iterator<Item = &Declared<'a>> {
        self.declared.values()
    }

    /// Declares what a module exports. Classes, and synonyms that Rust cannot have, are left out.
    pub fn export(&mut self, definition: &'a TypeDefinition) -> Result<(), String> {
        match &definition.shape {
            Shape::Class(_) => {}
            Shape::Synonym(ty, kind) => {
                if *kind == Kind::Type
                    && definition.name.module != "Prelude"
                    && let Ok(ty) = self.convert(ty)
                {
                    let mut parameters = definition.parameters.clone();
                    parameters.retain(|&variable| ty.any(|part| *part == Rust::Variable(variable)));
                    let declared = Declared {
                        definition,
                        parameters,
                        fields: vec![vec![ty]],
                        is_abstract: false,
                        origin: Origin::Generated,
                    };
                    self.declared.insert(definition.name, declared);
                }
            }
            _ => _ = self.convert(&definition.applied())?,
        }
        Ok(())
    }

    /// The Rust type, with all that it mentions declared; or why there is none.
    pub fn convert(&mut self, ty: &Type) -> Result<Rust, String> {
        let mut mentioned = OrderedSet::default();
        self.mentions(ty, &mut mentioned);
        let group = self.undeclared(mentioned);
        let parameters = self.used_parameters(&group);
        let converter = Converter { catalogue: self, parameters: &parameters, is_in_own: false };
        let converted = converter.convert(ty)?;
        let components = self.graph(group.iter().copied()).components();
        let declared: Vec<_> = group
            .iter()
            .map(|definition| converter.declare(definition, &components))
            .collect::<Result<_, _>>()?;
        self.declared
            .extend(declared.into_iter().map(|declared| (declared.definition.name, declared)));
        Ok(converted)
    }

    /// The declared types that pass a test, or have one that does inside their values.
    pub fn holding(&self, test: impl Fn(&Declared<'a>) -> bool) -> OrderedSet<Name> {
        let passing = self.declared().filter(|declared| test(declared));
        let graph = self.graph(self.declared().map(|declared| declared.definition));
        graph.leading_to(passing.map(|declared| declared.definition.name).collect())
    }

    /// The declared types for which Curry derives an instance of a class of the Prelude.
    pub fn deriving(&self, class: &str) -> OrderedSet<Name> {
        let all = self.environment.modules().flat_map(|module| module.interface.instances.values());
        let derived_for = |entry: &InstanceEntry| {
            let head = entry.head.filter(|head| self.declared.contains_key(head))?;
            (entry.class == Name::prelude(class) && entry.instance.derived).then_some(head)
        };
        all.filter_map(derived_for).collect()
    }

    fn graph(&self, definitions: impl Iterator<Item = &'a TypeDefinition>) -> Mentions {
        let mut graph = Mentions::default();
        for definition in definitions {
            let mut names = OrderedSet::default();
            self.mentions_in_fields(definition, &mut names);
            names.into_iter().for_each(|name| graph.add(definition.name, name));
        }
        graph
    }

    /// Adds the types in `ty` that need a declaration.
    fn mentions(&self, ty: &Type, names: &mut OrderedSet<Name>) {
        ty.walk(&mut |part| {
            names.extend(part.constructor().filter(|&name| !self.is_built_in(name)))
        });
    }

    /// Adds the types that need a declaration for the sake of a type's fields.
    fn mentions_in_fields(&self, definition: &TypeDefinition, names: &mut OrderedSet<Name>) {
        let mut own = OrderedSet::default();
        if !self.attributes.kept.contains(&definition.name) {
            fields(definition).for_each(|field| self.mentions(field, &mut own));
        }
        let is_own = self.own(definition.name).is_some();
        names.extend(own.into_iter().filter(|&name| !(is_own && self.is_tree(name))));
    }

    fn is_tree(&self, name: Name) -> bool {
        name == tree_type() && self.environment.interface(name.module).is_some_and(|it| it.bundled)
    }

    /// Those that are not declared yet among some types, and among those that their fields mention.
    fn undeclared(&self, mut names: OrderedSet<Name>) -> Vec<&'a TypeDefinition> {
        let (mut found, mut next) = (Vec::new(), 0);
        while let Some(&name) = names.get_index(next) {
            next += 1;
            if let Some(definition) = self
                .environment
                .type_definition(name)
                .filter(|_| !self.declared.contains_key(&name))
            {
                self.mentions_in_fields(definition, &mut names);
                found.push(definition);
            }
        }
        found
    }

    fn is_built_in(&self, name: Name) -> bool {
        const PRELUDE: &[&str] =
            &["Int", "Float", "Char", "Bool", "Ordering", "[]", "Maybe", "Either", "->", "IO"];
        (name.module == "Prelude"
            && (PRELUDE.contains(&name.name.as_str()) || tuple_size(name).is_some()))
            || self.is_big_int(name)
    }

    /// Whether it is `newtype BigInt = BigInt Int`.
    fn is_big_int(&self, name: Name) -> bool {
        name.name == "BigInt"
            && self.environment.type_definition(name).is_some_and(|definition| {
                definition.is_newtype() && fields(definition).eq([&Type::prelude("Int")])
            })
    }

    /// For each of some types that are to be declared, the parameters whose values it may hold.
    fn used_parameters(&self, group: &[&TypeDefinition]) -> Parameters {
        let mut used: Parameters =
            group.iter().map(|definition| (definition.name, Vec::new())).collect();
        loop {
            let mut changed = false;
            for definition in group {
                let converter = Converter { catalogue: self, parameters: &used, is_in_own: false };
                let mut own = definition.parameters.clone();
                own.retain(|&variable| {
                    self.attributes.kept.contains(&definition.name)
                        || fields(definition).any(|field| converter.holds(field, variable))
                });
                changed |= used.insert(definition.name, own.clone()) != Some(own);
            }
            if !changed {
                return used;
            }
        }
    }
}

type Parameters = OrderedMap<Name, Vec<Symbol>>;

fn fields(definition: &TypeDefinition) -> impl Iterator<Item = &Type> {
    definition.constructors().iter().flat_map(|constructor| &constructor.fields)
}

/// Converts types that may mention some which are about to be declared.
struct Converter<'c, 'a> {
    catalogue: &'c Catalogue<'a>,
    parameters: &'c Parameters,
    /// Whether they are the fields of an own type.
    is_in_own: bool,
}

impl<'a> Converter<'_, 'a> {
    fn convert(&self, ty: &Type) -> Result<Rust, String> {
        let name = match ty {
            Type::Variable(variable, arguments) if arguments.is_empty() => {
                return Ok(Rust::Variable(*variable));
            }
            Type::Variable(variable, _) => {
                return Err(format!("Rust cannot be generic in the type constructor `{variable}`"));
            }
            Type::Constructor(name, _) => *name,
        };
        let all = || {
            self.used_arguments(ty)
                .into_iter()
                .map(|part| self.convert(part))
                .collect::<Result<_, _>>()
        };
        let one = |part| self.convert(part).map(Box::new);
        if let ([key, value], true) =
            (ty.arguments(), self.is_in_own && self.catalogue.is_tree(name))
        {
            return Ok(Rust::Tree(one(key)?, one(value)?));
        }
        if !self.catalogue.is_built_in(name) {
            return Ok(Rust::Declared(name, all()?));
        }
        Ok(match (name.name.as_str(), ty.arguments()) {
            ("Int", _) => Rust::Int,
            ("BigInt", _) => Rust::BigInt,
            ("Float", _) => Rust::Float,
            ("Char", _) => Rust::Char,
            ("Bool", _) => Rust::Bool,
            ("Ordering", _) => Rust::Ordering,
            ("[]", [element]) if element.as_prelude("Char").is_some() => Rust::String,
            ("[]", [element]) => Rust::List(one(element)?),
            ("Maybe", [content]) => Rust::Maybe(one(content)?),
            ("Either", [left, right]) => Rust::Either(one(left)?, one(right)?),
            ("->", [_, _]) => {
                return Err(format!("the function `{ty}` stands where only data can"));
            }
            ("IO", [_]) => return Err(format!("the action `{ty}` stands where only data can")),
            (_, parts) if tuple_size(name) != Some(parts.len()) => {
                return Err(format!("`{ty}` is a type constructor"));
            }
            (_, parts) if parts.len() <= LARGEST_TUPLE => Rust::Tuple(all()?),
            _ => return Err(format!("Rust's tuples have at most {LARGEST_TUPLE} components")),
        })
    }

    fn declare(
        &self,
        definition: &'a TypeDefinition,
        components: &OrderedMap<Name, usize>,
    ) -> Result<Declared<'a>, String> {
        let (name, catalogue) = (definition.name, self.catalogue);
        let parameters = self.parameters[&name].clone();
        let declared = |fields, is_abstract, origin| {
            Ok(Declared { definition, parameters, fields, is_abstract, origin })
        };
        if catalogue.attributes.kept.contains(&name) {
            return declared(Vec::new(), false, Origin::Kept);
        }
        let own = Converter { is_in_own: catalogue.own(name).is_some(), ..*self };
        let leads_back = |inner: Name| components.get(&inner) == components.get(&name);
        let fields = definition.constructors().iter().map(|constructor| {
            constructor.fields.iter().map(|field| own.field(field, leads_back)).collect()
        });
        let fields: Vec<Vec<_>> = fields
            .collect::<Result<_, _>>()
            .map_err(|reason| format!("in the type `{}`, {reason}", name.name))?;
        if own.is_in_own {
            let is_recursive = fields.iter().flatten().any(|it| matches!(it, Rust::Nested(_)));
            let is_external = matches!(definition.shape, Shape::External);
            let origin = if is_external { Origin::External } else { Origin::Own { is_recursive } };
            return declared(fields, false, origin);
        }
        let home = catalogue.environment.interface(name.module);
        if matches!(definition.shape, Shape::External) && home.is_some_and(|home| !home.bundled) {
            return Err(format!("`{}` is external data without a `#[rust(PATH)]`", name.name));
        }
        let is_exported =
            |name: Name| home.is_some_and(|home| home.exports.values.contains_key(&name.name));
        let is_abstract =
            !definition.constructors().iter().all(|constructor| is_exported(constructor.name));
        if matches!(definition.shape, Shape::External)
            || (is_abstract && home.is_some_and(|home| home.bundled))
        {
            return Err(format!("`{}` is an abstract type of `{}`", name.name, name.module));
        }
        declared(fields, is_abstract, Origin::Generated)
    }

    /// `leads_back` tells the types that contain the field's owner.
    fn field(&self, field: &Type, leads_back: impl Fn(Name) -> bool) -> Result<Rust, String> {
        let converted = self.convert(field)?;
        let is_variable = |ty: &Rust| matches!(ty, Rust::Variable(_));
        let grows = |argument: &Rust| !is_variable(argument) && argument.any(is_variable);
        let is_irregular = |part: &Rust| match part {
            Rust::Declared(name, arguments) => leads_back(*name) && arguments.iter().any(grows),
            _ => false,
        };
        if converted.any(is_irregular) {
            return Err(format!("the field `{field}` leads to ever larger types"));
        }
        let is_recursive =
            converted.any(|part| matches!(part, Rust::Declared(name, _) if leads_back(*name)));
        Ok(if is_recursive { Rust::Nested(Box::new(converted)) } else { converted })
    }

    /// Whether a value of a type may hold values of a variable's type.
    fn holds(&self, ty: &Type, variable: Symbol) -> bool {
        matches!(ty, Type::Variable(own, _) if *own == variable)
            || self.used_arguments(ty).into_iter().any(|argument| self.holds(argument, variable))
    }

    /// The arguments that are not for phantom parameters.
    fn used_arguments<'t>(&self, ty: &'t Type) -> Vec<&'t Type> {
        let known = ty.constructor().and_then(|name| {
            let declared =
                || self.catalogue.declared.get(&name).map(|declared| &declared.parameters);
            Some((
                self.catalogue.environment.type_definition(name)?,
                self.parameters.get(&name).or_else(declared)?,
            ))
        });
        let is_used = |index: usize| {
            known.is_none_or(|(definition, used)| used.contains(&definition.parameters[index]))
        };
        ty.arguments()
            .iter()
            .enumerate()
            .filter(|&(index, _)| is_used(index))
            .map(|(_, argument)| argument)
            .collect()
    }
}
