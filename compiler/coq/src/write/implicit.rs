//! Tells which type arguments of a call Coq might not find by first-order unification.
//!
//! Each binder has its type written out, so Coq knows the type of every call's result. A variable
//! that is not in there must show in a dictionary or in an argument. `[]` in `length ([] :: [Int])`
//! shows nothing, since the annotation is no part of the model.

use std::cell::OnceCell;

use curryc_core::Symbol;
use curryc_frontend::typed::Dictionary;
use curryc_frontend::types::{Kind, Scheme, Type};

use crate::kinds;
use crate::model::Model;
use crate::term::{Call, Term};
use crate::types::{contains_type, is_constrained, mentions, split_type, unknown_type};

pub struct Implicit<'a> {
    model: &'a Model<'a>,
    call: &'a Call,
    scheme: &'a Scheme,
    pub kinds: Vec<Kind>,
    /// One for each argument, over the variables of the scheme.
    pub parameters: Vec<&'a Type>,
    result: &'a Type,
    /// Whether each argument shows its type.
    showing: Vec<OnceCell<bool>>,
}

impl<'a> Implicit<'a> {
    pub fn of(model: &'a Model<'a>, call: &'a Call) -> Self {
        let scheme = model.scheme(call.head);
        let (parameters, result) = split_type(&scheme.ty, call.arguments.len());
        let kinds = kinds::of_variables(model.catalogue.environment, scheme);
        let showing = vec![OnceCell::new(); parameters.len()];
        Self { model, call, scheme, kinds, parameters, result, showing }
    }

    /// Whether the type for the variable at that position must be written, where it is `ty`.
    pub fn is_hidden(&self, index: usize, ty: &Type) -> bool {
        self.is_beyond_coq(index, ty) || self.is_lacking(self.scheme.variables[index])
    }

    /// Whether an argument has a part of the call's type that nothing shows.
    pub fn lacks_type(&self, argument: usize) -> bool {
        self.parameters[argument].variables().into_iter().any(|variable| self.is_lacking(variable))
    }

    /// Of a higher kind, unconstrained, or nowhere in the scheme.
    fn is_beyond_coq(&self, index: usize, ty: &Type) -> bool {
        let variable = self.scheme.variables[index];
        self.kinds[index] != Kind::Type
            || contains_type(ty, &|inner| *inner == unknown_type())
            || !(mentions(&self.scheme.ty, variable) || is_constrained(self.scheme, variable))
    }

    fn is_lacking(&self, variable: Symbol) -> bool {
        !mentions(self.result, variable) && !self.is_shown(variable)
    }

    fn is_shown(&self, variable: Symbol) -> bool {
        let mut given = self.scheme.context.iter().zip(&self.call.dictionaries);
        let by_dictionary = given.any(|(constraint, dictionary)| {
            constraint.arguments.iter().any(|ty| mentions(ty, variable))
                && self.is_telling(dictionary)
        });
        let shows = |index: usize| {
            *self.showing[index].get_or_init(|| shows(self.model, &self.call.arguments[index]))
        };
        by_dictionary
            || (0..self.parameters.len())
                .any(|i| mentions(self.parameters[i], variable) && shows(i))
    }

    /// Whether a dictionary shows the types that it is for.
    fn is_telling(&self, dictionary: &Dictionary) -> bool {
        let Dictionary::Instance(name, context) = dictionary else { return true };
        self.model.catalogue.environment.instance(*name).is_some_and(|instance| {
            let in_context = |&variable: &Symbol| {
                let mut types = instance.context.iter().flat_map(|needed| &needed.arguments);
                types.any(|ty| mentions(ty, variable))
            };
            instance.variables.iter().all(in_context)
                && context.iter().all(|it| self.is_telling(it))
        })
    }
}

/// Whether Coq finds the type of a term without a hint from outside.
pub fn shows(model: &Model, term: &Term) -> bool {
    match term {
        Term::Var(_) | Term::Literal(_) => true,
        Term::Lambda(_, body) | Term::Let(.., body) | Term::Knot(_, body) => shows(model, body),
        Term::Case(case) => case.branches().any(|branch| shows(model, branch)),
        Term::Call(call) => {
            let implicit = Implicit::of(model, call);
            implicit.scheme.variables.iter().enumerate().all(|(index, &variable)| {
                !mentions(implicit.result, variable)
                    || implicit.is_beyond_coq(index, &call.types[index])
                    || implicit.is_shown(variable)
            })
        }
    }
}
