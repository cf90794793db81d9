//! What keeps a definition out of a model.

use curryc_core::{Name, Operation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Io,
    FreeVariable,
    FunctionalPattern,
    DefaultRule,
    Table,
    Encapsulation,
    Primitive,
    Representation,
    External,
    NotPositive,
    UnevenKinds,
    RecursiveClass,
    OpenNormalForm,
    OpenUnification,
    OpenProperty,
    OpenSet,
    PropertyAsValue,
    RecursiveProperty,
    TooDeep,
    TooManyCopies,
    LargeType,
    Untypable,
}

/// How many nodes a function may gain from what is copied into it. Copies of copies double at each step.
pub const MOST_COPIED: usize = 100_000;

/// Coq recurses on the nesting of a term, and on the length of a literal, with a fixed stack.
pub const DEEPEST: usize = 2000;

impl Obstacle {
    /// What keeps an external out.
    pub fn external(name: Name, bundled: bool) -> Self {
        match Operation::of_external(&name.name) {
            _ if !bundled => Self::External,
            Some(operation) => Self::operation(operation),
            None => Self::Io,
        }
    }

    pub fn operation(operation: Operation) -> Self {
        use Operation::*;
        match operation {
            Values | AllValues | FirstValue | RewrittenValues | Tree | SearchTree | Outside => {
                Self::Encapsulation
            }
            UnifyLazily | IsVariable | SameVariable | IsGround => Self::FreeVariable,
            _ if operation == Perform || operation.effect() == curryc_core::Effect::Acts => {
                Self::Io
            }
            _ => Self::Primitive,
        }
    }

    /// Completes "it ...".
    pub fn reason(self) -> &'static str {
        match self {
            Self::Io => "uses IO",
            Self::FreeVariable => "uses a free variable",
            Self::FunctionalPattern => "has a functional pattern, which needs free variables",
            Self::DefaultRule => "has a default rule, which needs encapsulated search",
            Self::Table => "has a table, which needs encapsulated search",
            Self::Encapsulation => "uses encapsulated search",
            Self::Primitive => "uses a primitive that the Coq library lacks",
            Self::Representation => "depends on how PFLP represents a `Dist`",
            Self::External => "is external",
            Self::NotPositive => "is not strictly positive",
            Self::UnevenKinds => "is recursive with a type whose parameters have other kinds",
            Self::RecursiveClass => "has its own class in its context",
            Self::OpenNormalForm => "takes the normal form of a value of any type",
            Self::OpenUnification => "unifies values whose type is not known there",
            Self::OpenSet => {
                "gives a set function a function, or a value whose type is not known there"
            }
            Self::OpenProperty => "has a context that `Int` does not meet",
            Self::PropertyAsValue => "treats a property as a value",
            Self::RecursiveProperty => "is a recursive property",
            Self::TooManyCopies => "would grow by more than the limit of 100,000 parts",
            Self::TooDeep => "holds a literal or an expression that is too long for Coq",
            Self::LargeType => "holds an expression whose type is too large to be written out",
            Self::Untypable => "needs more polymorphism in a local definition than a model has",
        }
    }

    pub fn help(self) -> Option<&'static str> {
        Some(match self {
            Self::FreeVariable | Self::FunctionalPattern => {
                "overlapping rules and `?` are modelled, and can enumerate the values instead"
            }
            Self::NotPositive => {
                "Coq must see that a type occurs in its own fields only as a result: not before an \
                 arrow, not under a type variable, not as its own argument, and not inside types \
                 that are mutually recursive or change their parameters"
            }
            Self::OpenProperty => "give the property a signature with concrete types",
            Self::PropertyAsValue => "apply each operator of Test.Prop to all of its operands",
            Self::TooManyCopies => {
                "polymorphic local values and properties are copied to each use: move such a value to the top level, and let properties share a function that gives a `Bool`"
            }
            Self::TooDeep => "split it into several definitions",
            Self::Untypable => "move the polymorphic definition to the top level",
            _ => return None,
        })
    }
}
