//! Types, constraints, schemes and kinds, and how they are written.

use std::fmt;
use std::sync::LazyLock;

use curryc_core::{Name, Symbol, builtin};
use serde::{Deserialize, Serialize};

/// A head and its arguments. Synonyms are expanded.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    Variable(Symbol, Vec<Type>),
    /// Functions, lists and tuples are the Prelude's `->`, `[]`, `()`, `(,)` and so on.
    Constructor(Name, Vec<Type>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Constraint {
    pub class: Name,
    pub arguments: Vec<Type>,
}

/// `context => ty`, for all `variables`. Each constraint is one dictionary parameter, in this order.
///
/// The scheme of a local binding may also mention the variables of the schemes around it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scheme {
    pub variables: Vec<Symbol>,
    pub context: Vec<Constraint>,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// `*`
    Type,
    Function(Box<Kind>, Box<Kind>),
}

/// The type constructor `->`.
pub fn arrow() -> Name {
    static ARROW: LazyLock<Name> = LazyLock::new(|| Name::prelude("->"));
    *ARROW
}

/// How many components the unit or tuple of that name has.
pub fn tuple_size(name: Name) -> Option<usize> {
    let commas = name.name.strip_prefix('(')?.len().checked_sub(1)?;
    Some(if commas == 0 { 0 } else { commas + 1 })
}

/// `a` to `z`, and then `a1` and so on.
pub fn variable_name(index: usize) -> Symbol {
    let letter = char::from(b'a' + (index % 26) as u8);
    match index / 26 {
        0 => letter.to_string().into(),
        round => format!("{letter}{round}").into(),
    }
}

impl Type {
    pub fn variable(name: Symbol) -> Self {
        Self::Variable(name, Vec::new())
    }

    /// A type of the Prelude without parameters, such as `Int`.
    pub fn prelude(name: &str) -> Self {
        Self::Constructor(Name::prelude(name), Vec::new())
    }

    pub fn function(parameter: Self, result: Self) -> Self {
        Self::Constructor(arrow(), vec![parameter, result])
    }

    pub fn list(element: Self) -> Self {
        Self::Constructor(builtin::nil(), vec![element])
    }

    /// The unit or a tuple.
    pub fn tuple(components: Vec<Self>) -> Self {
        Self::Constructor(builtin::tuple(components.len()), components)
    }

    pub fn arguments(&self) -> &[Self] {
        let (Self::Variable(_, arguments) | Self::Constructor(_, arguments)) = self;
        arguments
    }

    pub fn constructor(&self) -> Option<Name> {
        match self {
            Self::Variable(..) => None,
            Self::Constructor(name, _) => Some(*name),
        }
    }

    /// The arguments, if the head is the Prelude's type of that name.
    pub fn as_prelude(&self, name: &str) -> Option<&[Self]> {
        let head = self.constructor()?;
        (head.name == name && head.module == "Prelude").then(|| self.arguments())
    }

    pub fn as_function(&self) -> Option<(&Self, &Self)> {
        match self.as_prelude("->")? {
            [parameter, result] => Some((parameter, result)),
            _ => None,
        }
    }

    /// The types before the arrows, and the type after the last.
    pub fn parameters_and_result(&self) -> (Vec<&Self>, &Self) {
        let (mut parameters, mut result) = (Vec::new(), self);
        while let Some((parameter, rest)) = result.as_function() {
            parameters.push(parameter);
            result = rest;
        }
        (parameters, result)
    }

    /// Applies a type of a higher kind to further arguments.
    pub fn apply(mut self, more: impl IntoIterator<Item = Self>) -> Self {
        let (Self::Variable(_, arguments) | Self::Constructor(_, arguments)) = &mut self;
        arguments.extend(more);
        self
    }

    /// Replaces each of `variables` by the type at the same position.
    pub fn substitute(&self, variables: &[Symbol], types: &[Self]) -> Self {
        let arguments = self.arguments().iter().map(|ty| ty.substitute(variables, types));
        match self {
            Self::Constructor(name, _) => Self::Constructor(*name, arguments.collect()),
            Self::Variable(name, _) => {
                match variables.iter().zip(types).find(|(v, _)| *v == name) {
                    Some((_, ty)) => ty.clone().apply(arguments),
                    None => Self::Variable(*name, arguments.collect()),
                }
            }
        }
    }

    /// Calls `visit` on the type and on each type inside it, from left to right.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for argument in self.arguments() {
            argument.walk(visit);
        }
    }

    /// Its variables from left to right, as often as they occur.
    pub fn variables(&self) -> Vec<Symbol> {
        let mut variables = Vec::new();
        self.walk(&mut |ty| {
            if let Self::Variable(name, _) = ty {
                variables.push(*name);
            }
        });
        variables
    }

    /// The type as an argument of another is written: in parentheses, unless it is an atom.
    pub fn as_argument(&self) -> impl fmt::Display {
        Written(self, Position::Argument)
    }
}

impl Constraint {
    pub fn substitute(&self, variables: &[Symbol], types: &[Type]) -> Self {
        let arguments = self.arguments.iter().map(|ty| ty.substitute(variables, types)).collect();
        Self { class: self.class, arguments }
    }
}

impl From<Type> for Scheme {
    /// The scheme that quantifies over nothing.
    fn from(ty: Type) -> Self {
        Self { variables: Vec::new(), context: Vec::new(), ty }
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Top,
    BeforeArrow,
    Argument,
}

struct Written<'a>(&'a Type, Position);

impl fmt::Display for Written<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(ty, position) = *self;
        let arguments = ty.arguments();
        if let Some([element]) = ty.as_prelude("[]") {
            return match element.as_prelude("Char") {
                Some(_) => f.write_str("String"),
                None => write!(f, "[{element}]"),
            };
        }
        if ty.constructor().and_then(tuple_size) == Some(arguments.len()) {
            return write!(f, "({})", Commas(arguments));
        }
        let function = ty.as_function();
        let most = if function.is_some() { Position::Top } else { Position::BeforeArrow };
        if position > most && !arguments.is_empty() {
            return write!(f, "({ty})");
        }
        if let Some((parameter, result)) = function {
            return write!(f, "{} -> {result}", Written(parameter, Position::BeforeArrow));
        }
        match ty {
            Type::Variable(name, _) => f.write_str(name)?,
            Type::Constructor(name, _) if *name == arrow() => f.write_str("(->)")?,
            Type::Constructor(name, _) => f.write_str(&name.name)?,
        }
        arguments.iter().try_for_each(|argument| write!(f, " {}", argument.as_argument()))
    }
}

struct Commas<'a, T>(&'a [T]);

impl<T: fmt::Display> fmt::Display for Commas<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, item) in self.0.iter().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { ", " })?;
        }
        Ok(())
    }
}

/// Writes `Eq a => ` or `(Eq a, Show b) => `, or nothing for an empty context.
pub struct Context<'a>(pub &'a [Constraint]);

impl fmt::Display for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            [] => Ok(()),
            [constraint] => write!(f, "{constraint} => "),
            context => write!(f, "({}) => ", Commas(context)),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Written(self, Position::Top).fmt(f)
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.class.name)?;
        self.arguments.iter().try_for_each(|argument| write!(f, " {}", argument.as_argument()))
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", Context(&self.context), self.ty)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Type => f.write_str("*"),
            Self::Function(from, to) if **from == Self::Type => write!(f, "* -> {to}"),
            Self::Function(from, to) => write!(f, "({from}) -> {to}"),
        }
    }
}
