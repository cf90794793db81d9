//! Checks that a module may have the trust which the bundled one of its name has.
//!
//! Nothing at run time looks at a type. So a user's copy of a bundled module may declare a primitive
//! only at a type that the library gives it, over data types that are defined as they are there. That
//! holds for a bundled module too, once it imports a user's copy. And the compiler writes calls into
//! a few modules without checking them, so a copy of those must keep all that the original defines.

use std::sync::Arc;

use curryc_core::{Name, OrderedMap, OrderedSet, Symbol};
use curryc_syntax::{Diagnostic, Span};

use crate::interface::{Instance, Shape, TypeDefinition, Value};
use crate::lower::{ABRIDGE, RUST_INSTANCES, is_primitive};
use crate::types::{Constraint, Type, variable_name};
use crate::{Environment, Interface, Module, typed};

/// Whether code that the compiler writes takes the definitions of that module for granted.
pub fn is_relied_on(module: Symbol) -> bool {
    module == "Prelude" || module == RUST_INSTANCES || module == ABRIDGE
}

pub struct Audit<'a> {
    pub environment: &'a Environment,
    /// The bundled modules, as they were built into curryc.
    pub originals: &'a [Arc<Module>],
}

impl Audit<'_> {
    /// The errors of a module that has been type-checked. `header` is where it is named.
    pub fn errors(&self, copy: &Interface, tree: &typed::Module, header: Span) -> Vec<Diagnostic> {
        let original = self.original(copy.name).filter(|_| is_relied_on(copy.name));
        if let Some(changed) = original.and_then(|original| first_change(original, copy)) {
            let error =
                Diagnostic::error(format!("this copy of `{}` changes {changed}", copy.name))
                    .at(header)
                    .note("the code that curryc writes relies on the types of the original")
                    .help("keep that as it is, or build curryc with this copy");
            return vec![error];
        }
        let primitives = tree.functions.iter().filter(|it| is_primitive(self.environment, it.name));
        let refusal = |function: &typed::Function| {
            let error = self.primitive(function.name.name, &function.definition.scheme.ty).err()?;
            Some(error.at(function.definition.span))
        };
        primitives.filter_map(refusal).collect()
    }

    fn primitive(&self, name: Symbol, declared: &Type) -> Result<(), Diagnostic> {
        let all = self.originals.iter().filter_map(|module| module.interface.values.get(&name));
        let known: Vec<&Type> = all.map(|value| &value.scheme.ty).collect();
        let Some(first) = known.first() else {
            return Err(Diagnostic::error(format!("curryc has no primitive `{name}`")).help(
                "give it rules, or move it to a module that is not named like a bundled one",
            ));
        };
        let fitting = known.iter().find(|ty| matches(ty, declared, &mut OrderedMap::default()));
        let Some(fitting) = fitting else {
            return Err(Diagnostic::error(format!(
                "the primitive `{name}` does not have the type `{declared}`"
            ))
            .help(format!("its type is `{first}`, with the types of the bundled libraries")));
        };
        match self.changed_type(fitting) {
            Some(changed) => Err(Diagnostic::error(format!(
                "the primitive `{name}` needs `{}` as the bundled `{}` defines it",
                changed.name, changed.module
            ))
            .help(format!(
                "keep that definition in your `{}`, or rename the module",
                changed.module
            ))),
            None => Ok(()),
        }
    }

    /// A type that values of `ty` may hold, and that is not defined as the original is.
    fn changed_type(&self, ty: &Type) -> Option<Name> {
        let mut names = OrderedSet::default();
        ty.walk(&mut |part| names.extend(part.constructor()));
        let mut next = 0;
        while let Some(&name) = names.get_index(next) {
            next += 1;
            let Some(original) = self.original(name.module).and_then(|it| it.types.get(&name.name))
            else {
                continue;
            };
            if self.environment.type_definition(name).is_none_or(|own| !is_same_type(original, own))
            {
                return Some(name);
            }
            for field in original.constructors().iter().flat_map(|it| &it.fields) {
                field.walk(&mut |part| names.extend(part.constructor()));
            }
        }
        None
    }

    fn original(&self, module: Symbol) -> Option<&Interface> {
        self.originals.iter().map(|it| &it.interface).find(|it| it.name == module)
    }
}

/// Whether `ty` is `general`, with some type for each of its variables.
fn matches<'a>(general: &Type, ty: &'a Type, found: &mut OrderedMap<Symbol, &'a Type>) -> bool {
    match (general, ty) {
        (Type::Variable(name, none), _) if none.is_empty() => {
            *found.entry(*name).or_insert(ty) == ty
        }
        (Type::Constructor(name, parts), Type::Constructor(other, others)) => {
            name == other
                && parts.len() == others.len()
                && parts.iter().zip(others).all(|(part, other)| matches(part, other, found))
        }
        _ => false,
    }
}

/// Names something of the original that the copy lacks, or has at another type.
fn first_change(original: &Interface, copy: &Interface) -> Option<String> {
    let types = original.types.iter().filter(|&(name, definition)| {
        copy.types.get(name).is_none_or(|own| !is_same_type(definition, own))
    });
    let values = original.values.iter().filter(|&(name, value)| {
        copy.values.get(name).is_none_or(|own| signature(value) != signature(own))
    });
    // An entry from Rust takes the first instance of a class that it finds in its module.
    let added = copy.instances.iter().filter(|_| copy.name == RUST_INSTANCES);
    let instances = original.instances.iter().chain(added).filter(|&(name, _)| {
        let [before, after] =
            [original, copy].map(|it| Some(head(&it.instances.get(name)?.instance)));
        before != after
    });
    let mut changes = (types.map(|(name, _)| format!("the definition of `{name}`")))
        .chain(values.map(|(name, _)| format!("the type of `{name}`")))
        .chain(instances.map(|(_, entry)| format!("the instance `{}`", entry.instance.head)));
    changes.next()
}

/// Types for variables that are the same whatever those are called.
fn positions(variables: &[Symbol]) -> Vec<Type> {
    (0..variables.len()).map(variable_name).map(Type::variable).collect()
}

fn renamed<'a>(
    constraints: impl IntoIterator<Item = &'a Constraint>,
    variables: &[Symbol],
) -> Vec<Constraint> {
    constraints.into_iter().map(|it| it.substitute(variables, &positions(variables))).collect()
}

fn signature(Value { scheme, .. }: &Value) -> (Vec<Constraint>, Type) {
    let variables = &scheme.variables;
    (renamed(&scheme.context, variables), scheme.ty.substitute(variables, &positions(variables)))
}

fn head(instance: &Instance) -> Vec<Constraint> {
    renamed([&instance.head].into_iter().chain(&instance.context), &instance.variables)
}

/// Whether values, or dictionaries, of both are laid out alike.
fn is_same_type(original: &TypeDefinition, copy: &TypeDefinition) -> bool {
    let layout = |definition: &TypeDefinition| {
        let (variables, types) = (&definition.parameters, positions(&definition.parameters));
        let constructors = definition.constructors().iter().map(|constructor| {
            let fields = constructor.fields.iter().map(|field| field.substitute(variables, &types));
            (constructor.name, fields.collect::<Vec<_>>())
        });
        let class = definition.class().map(|class| renamed(&class.superclasses, variables));
        let methods = definition.class().map(|_| Vec::from_iter(definition.members()));
        let kind = std::mem::discriminant::<Shape>(&definition.shape);
        (kind, types.len(), constructors.collect::<Vec<_>>(), class, methods)
    };
    layout(original) == layout(copy)
}
