//! The types of generated terms, and patterns of them.

use std::collections::BTreeMap;
use std::fmt;

/// A constructor with its arguments. A name of one letter is a variable, which only templates have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    name: &'static str,
    arguments: Vec<Type>,
}

pub type Substitution = BTreeMap<&'static str, Type>;

/// What a variable may stand for, told by its letter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    /// `g` and `h`: it has few values, so narrowing a variable of it ends.
    Finite,
    /// `d` and `e`: it has the instances of `Data`, `Eq`, `Ord` and `Show`.
    Data,
    /// `a`, `b` and `c`.
    Any,
}

impl Sort {
    fn of(variable: &str) -> Self {
        match variable {
            "g" | "h" => Self::Finite,
            "d" | "e" => Self::Data,
            _ => Self::Any,
        }
    }
}

impl Type {
    fn new<const N: usize>(name: &'static str, arguments: [Self; N]) -> Self {
        Self { name, arguments: arguments.into() }
    }

    pub fn parse(mut text: &'static str) -> Self {
        let parsed = function(&mut text);
        assert!(text.trim().is_empty(), "a type is followed by {text:?}");
        parsed
    }

    pub fn random(random: &mut fastrand::Rng, sort: Sort, depth: usize) -> Self {
        let form = if depth == 0 { random.usize(..10) } else { random.usize(..20) };
        if sort > Sort::Finite && random.usize(..12) == 0 {
            return Self::new(["Float", "Float", "Char"][random.usize(..3)], []);
        }
        let mut part = || Self::random(random, sort, depth - 1);
        match (form, sort) {
            (0..=5, Sort::Data | Sort::Any) => Self::new("Int", []),
            (0..=7, _) => Self::new("Bool", []),
            (9, Sort::Data | Sort::Any) => Self::new("Nat", []),
            (8 | 9, _) => Self::new("Colour", []),
            (10..=13, Sort::Data | Sort::Any) => Self::new("[]", [part()]),
            (14, Sort::Data | Sort::Any) => Self::new("Tree", [part()]),
            (18 | 19, Sort::Any) => Self::new("->", [part(), part()]),
            (10..=15, _) => Self::new("Maybe", [part()]),
            _ => Self::new("(,)", [part(), part()]),
        }
    }

    fn sort(&self) -> Sort {
        let own = match self.name {
            "->" => Sort::Any,
            "Int" | "Float" | "Char" | "Nat" | "[]" | "Tree" => Sort::Data,
            _ => Sort::Finite,
        };
        self.arguments.iter().map(Self::sort).fold(own, Sort::max)
    }

    pub fn as_function(&self) -> Option<(&Self, &Self)> {
        (self.name == "->").then(|| (&self.arguments[0], &self.arguments[1]))
    }

    /// Extends the substitution so that it turns this pattern into `actual`, if that can be done.
    pub fn matching(&self, actual: &Self, mut known: Substitution) -> Option<Substitution> {
        if self.name.len() == 1 {
            let fits = actual.sort() <= Sort::of(self.name)
                && known.entry(self.name).or_insert_with(|| actual.clone()) == actual;
            return fits.then_some(known);
        }
        let mut pairs = self.arguments.iter().zip(&actual.arguments);
        (self.name == actual.name).then(|| {
            pairs.try_fold(known, |known, (pattern, part)| pattern.matching(part, known))
        })?
    }

    /// Applies the substitution, having drawn a type for each variable that it lacks.
    pub fn instance(&self, known: &mut Substitution, random: &mut fastrand::Rng) -> Self {
        if self.name.len() == 1 {
            let drawn = || Self::random(random, Sort::of(self.name), 1);
            return known.entry(self.name).or_insert_with(drawn).clone();
        }
        let arguments = self.arguments.iter().map(|part| part.instance(known, random)).collect();
        Self { name: self.name, arguments }
    }
}

/// Fit to stand anywhere.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.name, self.arguments.as_slice()) {
            ("[]", [element]) => write!(f, "[{element}]"),
            ("(,)", [first, second]) => write!(f, "({first}, {second})"),
            ("->", [parameter, result]) => write!(f, "({parameter} -> {result})"),
            (name, [argument]) => write!(f, "({name} {argument})"),
            (name, _) => f.write_str(name),
        }
    }
}

fn function(text: &mut &'static str) -> Type {
    let left = application(text);
    if skip(text, "->") { Type::new("->", [left, function(text)]) } else { left }
}

fn application(text: &mut &'static str) -> Type {
    if skip(text, "[") {
        let element = function(text);
        assert!(skip(text, "]"), "a list type is not closed before {text:?}");
        return Type::new("[]", [element]);
    }
    if skip(text, "(") {
        let first = function(text);
        let inner = if skip(text, ",") { Type::new("(,)", [first, function(text)]) } else { first };
        assert!(skip(text, ")"), "a parenthesis is not closed before {text:?}");
        return inner;
    }
    let name;
    (name, *text) = text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    assert!(!name.is_empty(), "a type is missing before {text:?}");
    if matches!(name, "Maybe" | "Tree") {
        Type::new(name, [application(text)])
    } else {
        Type::new(name, [])
    }
}

fn skip(text: &mut &'static str, token: &str) -> bool {
    *text = text.trim_start();
    text.strip_prefix(token).map(|rest| *text = rest).is_some()
}
