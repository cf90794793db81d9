//! The types that are syntax: lists, the unit and tuples. They count as the Prelude's.

use std::sync::OnceLock;

use curryc_core::builtin::{LARGEST_TUPLE, cons, nil, tuple};
use curryc_core::{Associativity, Fixity, Name, Symbol};

use crate::interface::{Constructor, Place, Shape, TypeDefinition, Value, ValueKind};
use crate::types::{Kind, Scheme, Type, tuple_size, variable_name};

/// The fixity of an operator that has no declaration.
pub const DEFAULT_FIXITY: Fixity = Fixity { associativity: Associativity::Left, precedence: 9 };

const CONS_FIXITY: Fixity = Fixity { associativity: Associativity::Right, precedence: 5 };

struct Builtin {
    definition: TypeDefinition,
    constructors: Vec<Value>,
}

pub fn type_definition(name: Name) -> Option<&'static TypeDefinition> {
    Some(&find(name)?.definition)
}

pub fn value(name: Name) -> Option<&'static Value> {
    find(name)?.constructors.iter().find(|value| value.name == name)
}

/// The type of that name, or with a constructor of that name.
fn find(name: Name) -> Option<&'static Builtin> {
    static LIST: OnceLock<Builtin> = OnceLock::new();
    static TUPLES: [OnceLock<Builtin>; LARGEST_TUPLE + 1] =
        [const { OnceLock::new() }; LARGEST_TUPLE + 1];
    if name.name == "[]" || name.name == ":" {
        return Some(LIST.get_or_init(list));
    }
    let size = tuple_size(name)?;
    Some(TUPLES.get(size)?.get_or_init(|| tuple_of(size)))
}

fn list() -> Builtin {
    let parameter = Symbol::from("a");
    let fields = vec![Type::variable(parameter), Type::list(Type::variable(parameter))];
    let constructors = vec![
        Constructor { name: nil(), fields: Vec::new(), labels: Vec::new(), infix: None },
        Constructor { name: cons(), fields, labels: Vec::new(), infix: Some(CONS_FIXITY) },
    ];
    define(nil(), vec![parameter], constructors)
}

fn tuple_of(size: usize) -> Builtin {
    let parameters: Vec<Symbol> = (0..size).map(variable_name).collect();
    let fields = parameters.iter().copied().map(Type::variable).collect();
    let constructor = Constructor { name: tuple(size), fields, labels: Vec::new(), infix: None };
    define(tuple(size), parameters, vec![constructor])
}

fn define(name: Name, parameters: Vec<Symbol>, constructors: Vec<Constructor>) -> Builtin {
    let definition = TypeDefinition {
        name,
        kinds: vec![Kind::Type; parameters.len()],
        parameters,
        shape: Shape::Data(constructors),
        doc: None,
        place: Place::default(),
    };
    let constructors =
        definition.constructors().iter().enumerate().map(|(index, constructor)| Value {
            name: constructor.name,
            kind: ValueKind::Constructor {
                data_type: name,
                index,
                arity: constructor.fields.len(),
            },
            scheme: constructor_scheme(&definition, index),
            fixity: constructor.infix,
            doc: None,
            place: Place::default(),
        });
    Builtin { constructors: constructors.collect(), definition }
}

/// The type of the constructor at `index`.
pub fn constructor_scheme(definition: &TypeDefinition, index: usize) -> Scheme {
    let fields = definition.constructors()[index].fields.iter().cloned();
    let ty = fields.rfold(definition.applied(), |ty, field| Type::function(field, ty));
    Scheme { variables: definition.parameters.clone(), context: Vec::new(), ty }
}
