//! The language between Core and Coq: typed, with dictionaries apart from values.
//!
//! It has no local functions and no free variables. A call has any number of arguments until
//! `saturate` has run.

use curryc_core::{Literal, Name, OrderedSet, Pattern, Var, VarSupply};
use curryc_frontend::typed::Dictionary;
use curryc_frontend::types::{Scheme, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::needs::Needs;
use crate::types::{is_property_type, split_type};

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub role: Role,
    /// What to call it in Coq, if that name is free.
    pub label: String,
    pub scheme: Scheme,
    pub dictionaries: Vec<Var>,
    pub parameters: Vec<Var>,
    pub body: Term,
    /// The type of each variable that it binds, but for its dictionaries.
    pub types: FxHashMap<Var, Type>,
    pub supply: VarSupply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    TopLevel,
    /// Lifted out of another function.
    Local,
    /// The `Fixpoint` behind a structural recursion. It takes `matched` in head normal form.
    Helper {
        matched: Var,
    },
    /// What a dictionary holds for a method.
    Field {
        method: Name,
    },
    /// Says that a property holds for all arguments.
    Statement,
}

#[derive(Clone, Debug)]
pub enum Term {
    Var(Var),
    Literal(Literal),
    Call(Call),
    Lambda(Var, Box<Term>),
    Let(Var, Box<Term>, Box<Term>),
    /// Values that are defined by themselves.
    Knot(Vec<(Var, Term)>, Box<Term>),
    Case(Box<Case>),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub head: Head,
    /// One for each variable of the head's scheme.
    pub types: Vec<Type>,
    pub dictionaries: Vec<Dictionary>,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Head {
    /// Has a scheme, whatever the kind.
    pub name: Name,
    pub kind: Callee,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Function,
    /// Selected from a dictionary that is a parameter, or a superclass of one.
    Method,
    Constructor,
    /// A definition of the Coq library.
    Library(&'static str, Needs),
    Apply,
    Choice,
    NormalForm,
    /// The search of a set function, and an argument inside that.
    Set,
    Outside,
    /// `=:=`. Gone once the type of its operands is known.
    Unify,
    Claim(Claim),
}

/// An operator of Test.Prop. Its `Eq` and `Show` dictionaries are dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// A proposition about the normal forms of its first operand's type.
    OfValues(&'static str),
    /// Like `OfValues`, and its last operand is a test that it calls.
    Tested(&'static str),
    OfCondition(&'static str),
    Implication,
    /// Only gathers statistics, and so is its last operand.
    Statistics,
}

/// Covers every value: it has a default exactly if its arms do not.
#[derive(Clone, Debug)]
pub struct Case {
    pub scrutinee: Term,
    /// The head normal form of the scrutinee.
    pub binder: Var,
    pub arms: Vec<(Pattern, Term)>,
    pub default: Option<Term>,
    pub ty: Type,
}

impl Function {
    pub fn result(&self) -> &Type {
        split_type(&self.scheme.ty, self.parameters.len()).1
    }

    pub fn is_property(&self) -> bool {
        is_property_type(self.result())
    }

    /// Visits each type that its Coq text may mention, apart from its result.
    pub fn for_each_type(&self, mut visit: impl FnMut(&Type)) {
        let mut variable = |var: &Var| self.types.get(var).into_iter().for_each(&mut visit);
        self.parameters.iter().for_each(&mut variable);
        self.body.walk(|term| term.binders().iter().for_each(&mut variable));
        self.scheme
            .context
            .iter()
            .flat_map(|constraint| &constraint.arguments)
            .for_each(&mut visit);
        self.body.for_each_call(|call| call.types.iter().for_each(&mut visit));
    }
}

impl Head {
    pub fn failed() -> Self {
        Self { name: Name::prelude("failed"), kind: Callee::Library("failed", Needs::FAILS) }
    }

    pub fn function(name: Name) -> Self {
        Self { name, kind: Callee::Function }
    }

    pub fn constructor(name: Name) -> Self {
        Self { name, kind: Callee::Constructor }
    }
}

impl Case {
    /// Evaluates `scrutinee`, and goes on with `body`.
    pub fn strict(scrutinee: Term, binder: Var, body: Term, ty: &Type) -> Self {
        Self { scrutinee, binder, arms: Vec::new(), default: Some(body), ty: ty.clone() }
    }

    pub fn branches(&self) -> impl Iterator<Item = &Term> {
        self.arms.iter().map(|(_, body)| body).chain(&self.default)
    }

    pub fn branches_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        self.arms.iter_mut().map(|(_, body)| body).chain(&mut self.default)
    }
}

impl From<Case> for Term {
    fn from(case: Case) -> Self {
        Self::Case(Box::new(case))
    }
}

impl Term {
    /// A call without dictionaries.
    pub fn call(head: Head, types: Vec<Type>, arguments: Vec<Self>) -> Self {
        Self::Call(Call { head, types, dictionaries: Vec::new(), arguments })
    }

    /// Holds a place until a term is put there.
    pub fn failed() -> Self {
        Self::call(Head::failed(), Vec::new(), Vec::new())
    }

    pub fn failed_at(ty: &Type) -> Self {
        Self::call(Head::failed(), vec![ty.clone()], Vec::new())
    }

    pub fn binding(var: Var, value: Self, body: Self) -> Self {
        Self::Let(var, Box::new(value), Box::new(body))
    }

    /// Moves the term out, and leaves a failure.
    #[must_use]
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::failed())
    }

    pub fn as_var(&self) -> Option<Var> {
        match self {
            Self::Var(var) => Some(*var),
            _ => None,
        }
    }

    /// The terms directly inside, in the order of the text.
    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Var(_) | Self::Literal(_) => Vec::new(),
            Self::Call(call) => call.arguments.iter().collect(),
            Self::Lambda(_, body) => vec![body],
            Self::Let(_, value, body) => vec![value, body],
            Self::Knot(values, body) => values.iter().map(|(_, v)| v).chain([&**body]).collect(),
            Self::Case(case) => [&case.scrutinee].into_iter().chain(case.branches()).collect(),
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Var(_) | Self::Literal(_) => Vec::new(),
            Self::Call(call) => call.arguments.iter_mut().collect(),
            Self::Lambda(_, body) => vec![body],
            Self::Let(_, value, body) => vec![value, body],
            Self::Knot(values, body) => {
                values.iter_mut().map(|(_, value)| value).chain([&mut **body]).collect()
            }
            Self::Case(case) => {
                let Case { scrutinee, arms, default, .. } = &mut **case;
                let arms = arms.iter_mut().map(|(_, body)| body);
                [scrutinee].into_iter().chain(arms).chain(default).collect()
            }
        }
    }

    /// The variables that this node itself binds.
    pub fn binders(&self) -> Vec<Var> {
        match self {
            Self::Var(_) | Self::Literal(_) | Self::Call(_) => Vec::new(),
            Self::Lambda(var, _) | Self::Let(var, ..) => vec![*var],
            Self::Knot(values, _) => values.iter().map(|(var, _)| *var).collect(),
            Self::Case(case) => {
                let fields = case.arms.iter().flat_map(|(pattern, _)| pattern.fields());
                [&case.binder].into_iter().chain(fields).copied().collect()
            }
        }
    }

    /// Visits this term and all inside it, parents first.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Self)) {
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            visit(term);
            pending.extend(term.children().into_iter().rev());
        }
    }

    /// Like [`Term::walk`]. If `visit` replaces a node, the walk goes on inside the replacement.
    pub fn walk_mut(&mut self, mut visit: impl FnMut(&mut Self)) {
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            visit(term);
            pending.extend(term.children_mut().into_iter().rev());
        }
    }

    pub fn for_each_call<'a>(&'a self, mut visit: impl FnMut(&'a Call)) {
        self.walk(|term| {
            if let Self::Call(call) = term {
                visit(call);
            }
        });
    }

    /// The values that it uses and does not bind, in the order of their first use.
    pub fn free_variables(&self) -> OrderedSet<Var> {
        let mut bound = FxHashSet::default();
        let mut free = OrderedSet::default();
        self.walk(|term| {
            bound.extend(term.binders());
            free.extend(term.as_var().filter(|var| !bound.contains(var)));
        });
        free
    }
}
