//! What a checked module defines and exports.
//!
//! An interface lists every definition, exported or not, in the order of the text. It refers to what
//! other modules define by [`Name`]; the [`Environment`](crate::Environment) looks those up.

use curryc_core::{Fixity, Name, OrderedMap, OrderedSet, Symbol};
use curryc_syntax::ast::Attribute;
pub use curryc_syntax::ast::Doc;
use serde::{Deserialize, Serialize};

use crate::Lazy;
use crate::types::{Constraint, Kind, Scheme, Type, variable_name};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    pub name: Symbol,
    /// The source's name, as messages show it.
    pub file: Symbol,
    pub doc: Doc,
    /// For the Rust that stands for its definitions.
    pub attributes: Vec<Attribute>,
    /// Whether it is one of curryc's own libraries, whose externals are primitives.
    pub bundled: bool,
    /// The modules that must be loaded before it. The Prelude is always one.
    pub dependencies: Vec<Symbol>,
    pub exports: Exports,
    /// Operations, constructors, field labels and methods.
    pub values: OrderedMap<Symbol, Lazy<Value>>,
    /// Data types, synonyms and classes.
    pub types: OrderedMap<Symbol, Lazy<TypeDefinition>>,
    pub instances: OrderedMap<Symbol, InstanceEntry>,
    pub(crate) top_level: Lazy<TopLevel>,
    pub doubts: Doubts,
}

/// What errors have left uncertain in the interface of a [`Draft`](crate::Draft).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Doubts {
    /// The operations that have an error and no signature. Their types fit every use.
    pub untyped: Vec<Name>,
    /// Whether names, types or instances may be missing or wrong.
    pub in_declarations: bool,
}

/// Entities by their unqualified names, each with the module that defines it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Exports {
    pub values: OrderedMap<Symbol, Symbol>,
    pub types: OrderedMap<Symbol, Symbol>,
}

/// What a goal needs to see the module from inside.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct TopLevel {
    /// The module whose top level this one continues, at the prompt.
    pub extends: Option<Symbol>,
    pub imports: Vec<Import>,
    /// The types of a `default` declaration.
    pub defaults: Option<Vec<Type>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Import {
    pub module: Symbol,
    pub qualifier: Symbol,
    pub only_qualified: bool,
    /// Absent if all exports are imported.
    pub selected: Option<Exports>,
}

/// Where in its module's file something is defined. Both count from 1, and are 0 if it is built in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Value {
    pub name: Name,
    pub kind: ValueKind,
    /// The context of a method starts with its class.
    pub scheme: Scheme,
    /// Absent unless declared: then it is `infixl 9`.
    pub fixity: Option<Fixity>,
    pub doc: Doc,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ValueKind {
    /// `arity` counts the patterns of a rule, or the arrows in the type of an external.
    Operation {
        arity: usize,
        external: bool,
    },
    /// `index` is its position among the constructors of the type.
    Constructor {
        data_type: Name,
        index: usize,
        arity: usize,
    },
    Label {
        data_type: Name,
    },
    /// `index` is its position among the methods of the class.
    Method {
        class: Name,
        index: usize,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TypeDefinition {
    pub name: Name,
    pub parameters: Vec<Symbol>,
    /// One for each parameter.
    pub kinds: Vec<Kind>,
    pub shape: Shape,
    pub doc: Doc,
    pub place: Place,
}

/// The types inside mention the parameters of their [`TypeDefinition`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Shape {
    Data(Vec<Constructor>),
    Newtype(Constructor),
    External,
    /// What it stands for, and the kind of that.
    Synonym(Type, Kind),
    Class(Class),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Constructor {
    pub name: Name,
    pub fields: Vec<Type>,
    /// One for each field of a record, else empty.
    pub labels: Vec<Symbol>,
    /// Present if it was declared between its arguments.
    pub infix: Option<Fixity>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Class {
    pub superclasses: Vec<Constraint>,
    pub dependencies: Vec<Dependency>,
    pub methods: Vec<Method>,
}

/// A functional dependency between parameters, by their positions.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Dependency {
    pub from: Vec<usize>,
    pub to: Vec<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Method {
    pub name: Name,
    /// A function with the method's scheme: it takes the class's dictionary first.
    pub default: Option<Name>,
}

/// An instance, with what it takes to find it without decoding it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct InstanceEntry {
    pub class: Name,
    /// The constructor at the head of its first argument, unless that is a variable.
    pub head: Option<Name>,
    pub instance: Lazy<Instance>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Instance {
    /// Such as `Show#Maybe`: the function that builds its dictionary.
    pub name: Name,
    pub variables: Vec<Symbol>,
    pub context: Vec<Constraint>,
    pub head: Constraint,
    /// Whether the compiler wrote it.
    pub derived: bool,
    /// Whether it is an `Eq` or `Data` that tells terms apart as `=:=` does, provided that the
    /// instances in its context do. It is primitive, or derived from such instances throughout.
    pub structural: bool,
    pub place: Place,
}

impl Value {
    /// Whether `curryc test` runs it. An action with parameters is a helper, since made-up arguments
    /// could make it do harm.
    pub fn is_tested(&self) -> bool {
        let (parameters, result) = self.scheme.ty.parameters_and_result();
        let is_action = result.constructor().is_some_and(|it| it.name == "PropIO");
        self.is_property() && (parameters.is_empty() || !is_action)
    }

    /// Whether it is an operation that gives a `Prop` or a `PropIO`.
    pub fn is_property(&self) -> bool {
        let result = self.scheme.ty.parameters_and_result().1.constructor();
        matches!(self.kind, ValueKind::Operation { .. })
            && result.is_some_and(|name| {
                matches!(&*name.module, "Test.Prop" | "Test.Prop.Types")
                    && matches!(&*name.name, "Prop" | "PropIO")
            })
    }
}

impl Dependency {
    /// As it is declared in a class with these parameters: `a b -> c`.
    pub fn written(&self, parameters: &[Symbol]) -> String {
        let names = |positions: &[usize]| -> Vec<&str> {
            positions.iter().map(|&p| parameters[p].as_str()).collect()
        };
        format!("{} -> {}", names(&self.from).join(" "), names(&self.to).join(" "))
    }
}

impl Instance {
    /// The scheme of a method here. The instance's variables and context come before the method's own.
    pub fn method_scheme(&self, method: &Scheme) -> Option<Scheme> {
        let (mut variables, mut types) = (self.variables.clone(), self.head.arguments.clone());
        for &own in method.variables.get(types.len()..)? {
            let mut names = std::iter::once(own).chain((0..).map(variable_name));
            let name = names.find(|name| !variables.contains(name))?;
            variables.push(name);
            types.push(Type::variable(name));
        }
        let own_context = method
            .context
            .iter()
            .skip(1)
            .map(|constraint| constraint.substitute(&method.variables, &types));
        let context = self.context.iter().cloned().chain(own_context).collect();
        Some(Scheme { variables, context, ty: method.ty.substitute(&method.variables, &types) })
    }
}

impl From<Instance> for InstanceEntry {
    fn from(instance: Instance) -> Self {
        let head = instance.head.arguments.first().and_then(Type::constructor);
        Self { class: instance.head.class, head, instance: instance.into() }
    }
}

impl TypeDefinition {
    /// Empty unless it is a data type or a newtype.
    pub fn constructors(&self) -> &[Constructor] {
        match &self.shape {
            Shape::Data(constructors) => constructors,
            Shape::Newtype(constructor) => std::slice::from_ref(constructor),
            Shape::External | Shape::Synonym(..) | Shape::Class(_) => &[],
        }
    }

    pub fn is_newtype(&self) -> bool {
        matches!(self.shape, Shape::Newtype(_))
    }

    pub fn class(&self) -> Option<&Class> {
        match &self.shape {
            Shape::Class(class) => Some(class),
            _ => None,
        }
    }

    /// Its constructors and labels, or its methods.
    pub fn members(&self) -> OrderedSet<Symbol> {
        let methods = self.class().into_iter().flat_map(|class| &class.methods);
        let constructors = self.constructors().iter().map(|constructor| constructor.name.name);
        let labels = self.constructors().iter().flat_map(|constructor| &constructor.labels);
        constructors.chain(labels.copied()).chain(methods.map(|method| method.name.name)).collect()
    }

    /// The type applied to its own parameters.
    pub fn applied(&self) -> Type {
        Type::Constructor(self.name, self.parameters.iter().copied().map(Type::variable).collect())
    }
}
