//! Which Curry types Rust can have, and what it takes to declare them.

use curryc_core::{Name, OrderedMap, OrderedSet, Symbol};
use curryc_frontend::Environment;
use curryc_frontend::interface::{Shape, TypeDefinition};
use curryc_frontend::types::{Kind, Type, tuple_size};

/// Rust implements its own traits for tuples up to this size.
const LARGEST_TUPLE: usize = 12;

/// A Curry type as Rust has it.
#[derive(Clone, PartialEq)]
pub enum Rust {
    Int,
    BigInt,
    Float,
    Char,
    Bool,
    String,
    Ordering,
    List(Box<Rust>),
    Maybe(Box<Rust>),
    Either(Box<Rust>, Box<Rust>),
    Tuple(Vec<Rust>),
    /// With the arguments for its [`Declared::parameters`].
    Declared(Name, Vec<Rust>),
    Variable(Symbol),
    /// A field through which a type contains itself.
    Nested(Box<Rust>),
}

/// A data type, a newtype or a synonym that gets a declaration in Rust.
pub struct Declared<'a> {
    pub definition: &'a TypeDefinition,
    /// Without the phantom ones, which Rust would refuse.
    pub parameters: Vec<Symbol>,
    /// For each constructor. A synonym has one, whose one field is what it stands for.
    pub fields: Vec<Vec<Rust>>,
    /// Whether its module keeps the constructors to itself.
    pub is_abstract: bool,
}

pub struct Catalogue<'a> {
    pub environment: &'a Environment,
    declared: OrderedMap<Name, Declared<'a>>,
}

impl Rust {
    /// Visits it and all its parts.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::List(inner) | Self::Maybe(inner) | Self::Nested(inner) => inner.walk(visit),
            Self::Either(left, right) => [left, right].iter().for_each(|part| part.walk(visit)),
            Self::Tuple(parts) | Self::Declared(_, parts) => {
                parts.iter().for_each(|part| part.walk(visit))
            }
            _ => {}
        }
    }

    pub fn any(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }
}

impl<'a> Catalogue<'a> {
    pub fn new(environment: &'a Environment) -> Self {
        Self { environment, declared: OrderedMap::default() }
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
        let group = self.closure(mentioned, |name| !self.declared.contains_key(&name));
        let parameters = self.used_parameters(&group);
        let converter = Converter { catalogue: self, parameters: &parameters };
        let converted = converter.convert(ty)?;
        let declared: Vec<_> = group
            .iter()
            .map(|definition| converter.declare(definition))
            .collect::<Result<_, _>>()?;
        self.declared
            .extend(declared.into_iter().map(|declared| (declared.definition.name, declared)));
        Ok(converted)
    }

    /// A declared type, and those inside its values.
    pub fn parts(&self, name: Name) -> Vec<&Declared<'a>> {
        let inside = self.closure([name].into_iter().collect(), |_| true);
        inside.iter().filter_map(|definition| self.declared.get(&definition.name)).collect()
    }

    /// Whether Curry derives an instance of a class of the Prelude for a type.
    pub fn derives(&self, name: Name, class: &str) -> bool {
        let instances = self
            .environment
            .interface(name.module)
            .into_iter()
            .flat_map(|own| own.instances.values());
        let mut own = instances
            .filter(|entry| entry.head == Some(name) && entry.class == Name::prelude(class));
        own.any(|entry| entry.instance.derived)
    }

    /// Adds the types in `ty` that need a declaration.
    fn mentions(&self, ty: &Type, names: &mut OrderedSet<Name>) {
        ty.walk(&mut |part| {
            names.extend(part.constructor().filter(|&name| !self.is_built_in(name)))
        });
    }

    /// The `wanted` ones among some types, and among those that their fields mention.
    fn closure(
        &self,
        mut names: OrderedSet<Name>,
        wanted: impl Fn(Name) -> bool,
    ) -> Vec<&'a TypeDefinition> {
        let (mut found, mut next) = (Vec::new(), 0);
        while let Some(&name) = names.get_index(next) {
            next += 1;
            if let Some(definition) =
                self.environment.type_definition(name).filter(|_| wanted(name))
            {
                fields(definition).for_each(|field| self.mentions(field, &mut names));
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
                let converter = Converter { catalogue: self, parameters: &used };
                let mut own = definition.parameters.clone();
                own.retain(|&variable| {
                    fields(definition).any(|field| converter.holds(field, variable))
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

    fn declare(&self, definition: &'a TypeDefinition) -> Result<Declared<'a>, String> {
        let (name, catalogue) = (definition.name, self.catalogue);
        let fields = definition.constructors().iter().map(|constructor| {
            constructor.fields.iter().map(|field| self.field(definition, field)).collect()
        });
        let fields = fields
            .collect::<Result<_, _>>()
            .map_err(|reason| format!("in the type `{}`, {reason}", name.name))?;
        let home = catalogue.environment.interface(name.module);
        let is_exported =
            |name: Name| home.is_some_and(|home| home.exports.values.contains_key(&name.name));
        let is_abstract =
            !definition.constructors().iter().all(|constructor| is_exported(constructor.name));
        if matches!(definition.shape, Shape::External)
            || (is_abstract && home.is_some_and(|home| home.bundled))
        {
            return Err(format!("`{}` is an abstract type of `{}`", name.name, name.module));
        }
        Ok(Declared { definition, parameters: self.parameters[&name].clone(), fields, is_abstract })
    }

    fn field(&self, owner: &TypeDefinition, field: &Type) -> Result<Rust, String> {
        let converted = self.convert(field)?;
        let leads_back = |name| {
            let is_new = |name| self.parameters.contains_key(&name);
            let inside = self.catalogue.closure([name].into_iter().collect(), is_new);
            inside.iter().any(|definition| definition.name == owner.name)
        };
        let is_variable = |ty: &Rust| matches!(ty, Rust::Variable(_));
        let grows = |argument: &Rust| !is_variable(argument) && argument.any(is_variable);
        if converted.any(|part| matches!(part, Rust::Declared(name, arguments) if arguments.iter().any(grows) && leads_back(*name))) {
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
