//! The Rust signature of an operation, and how its class constraints are met.
//!
//! A type variable under `Data`, `Eq`, `Ord` and `Show` alone is *opaque*: any Rust type with those
//! bounds will do, since derived instances need nothing but the terms. Under other classes of the
//! Prelude it is a number.

use curryc_core::{Name, OrderedMap, OrderedSet, Symbol};
use curryc_frontend::typed::Dictionary;
use curryc_frontend::types::{Constraint, Scheme, Type};

use super::catalogue::Catalogue;
use super::rust::Rust;

/// An operation is compiled for each way to make its generic numbers `Int` or `Float`.
const MOST_GENERIC_NUMBERS: usize = 2;

pub struct Signature {
    /// In the order of their first occurrence.
    pub generics: Vec<Symbol>,
    /// Those among them that may be `Int` or `Float`.
    pub numbers: Vec<Symbol>,
    /// One for each constraint of the scheme.
    pub evidence: Vec<Evidence>,
    pub parameters: Vec<Parameter>,
    pub result: Outcome,
}

pub enum Evidence {
    /// Of a variable that is fixed to one type.
    Known(Dictionary),
    Number {
        variable: Symbol,
        int: Dictionary,
        float: Dictionary,
    },
    Opaque {
        variable: Symbol,
        class: Name,
    },
}

pub enum Parameter {
    Data(Rust),
    Function(Callable),
}

/// A function from data to data, for Rust to implement.
pub struct Callable {
    pub parameters: Vec<Rust>,
    pub result: Outcome,
}

pub struct Outcome {
    pub ty: Rust,
    /// Whether it is the result of an `IO` action.
    pub acts: bool,
}

impl Signature {
    /// The signature, or why there is none. `scope` is the module whose instances count.
    pub fn of(
        catalogue: &mut Catalogue<'_>,
        scope: Symbol,
        scheme: &Scheme,
    ) -> Result<Self, String> {
        let (mut ty, mut numbers) = (scheme.ty.clone(), Vec::new());
        let mut evidence = OrderedMap::default();
        for (variable, constraints) in by_variable(&scheme.context)? {
            let is_derivable = |constraint: &&Constraint| {
                ["Data", "Eq", "Ord", "Show"].contains(&constraint.class.name.as_str())
            };
            let Some(special) = constraints.iter().find(|constraint| !is_derivable(constraint))
            else {
                evidence.extend(
                    constraints.iter().map(|&c| (c, Evidence::Opaque { variable, class: c.class })),
                );
                continue;
            };
            let [int, float] = ["Int", "Float"].map(|name| {
                let at = |constraint: &&Constraint| {
                    constraint.substitute(&[variable], &[Type::prelude(name)])
                };
                let found =
                    constraints.iter().map(|c| catalogue.environment.dictionary(scope, &at(c)));
                found.collect::<Option<Vec<_>>>().map(|dictionaries| (name, dictionaries))
            });
            // Where no argument would decide, the caller is spared an annotation.
            let is_argument =
                scheme.ty.parameters_and_result().0.iter().any(|ty| mentions(ty, variable));
            let met: Vec<_> = match (int, float) {
                (Some((_, int)), Some((_, float)))
                    if is_argument && numbers.len() < MOST_GENERIC_NUMBERS =>
                {
                    numbers.push(variable);
                    int.into_iter()
                        .zip(float)
                        .map(|(int, float)| Evidence::Number { variable, int, float })
                        .collect()
                }
                (Some((name, dictionaries)), _) | (_, Some((name, dictionaries))) => {
                    ty = ty.substitute(&[variable], &[Type::prelude(name)]);
                    dictionaries.into_iter().map(Evidence::Known).collect()
                }
                (None, None) => return Err(unmet(special)),
            };
            evidence.extend(constraints.into_iter().zip(met));
        }
        let evidence = scheme
            .context
            .iter()
            .filter_map(|constraint| evidence.swap_remove(constraint))
            .collect();

        let (parameters, result) = ty.parameters_and_result();
        let parameters = parameters.into_iter().map(|ty| {
            match ty.as_function().is_some() || ty.as_prelude("IO").is_some() {
                true => Callable::of(catalogue, ty).map(Parameter::Function),
                false => catalogue.convert(ty).map(Parameter::Data),
            }
        });
        let parameters = parameters.collect::<Result<_, _>>()?;
        let result = Outcome::of(catalogue, result)?;
        let mut signature = Self { generics: Vec::new(), numbers, evidence, parameters, result };
        signature.generics = signature.variables();
        let mut constrained =
            signature.numbers.iter().copied().chain(signature.opaque_variables(None));
        if let Some(variable) = constrained.find(|variable| !signature.generics.contains(variable))
        {
            return Err(format!("no argument and no result has a value of its type `{variable}`"));
        }
        drop(constrained);
        Ok(signature)
    }

    pub fn has_opaque_variables(&self) -> bool {
        self.opaque_variables(None).next().is_some()
    }

    /// The opaque variables under a class, or under any.
    pub fn opaque_variables(&self, wanted: Option<&str>) -> impl Iterator<Item = Symbol> {
        self.evidence.iter().filter_map(move |evidence| match evidence {
            Evidence::Opaque { variable, class }
                if wanted.is_none_or(|wanted| class.name == wanted) =>
            {
                Some(*variable)
            }
            _ => None,
        })
    }

    /// Those of its parameters, of what closures take and give, and of its result.
    pub fn types(&self) -> Vec<&Rust> {
        let mut types = Vec::new();
        for parameter in &self.parameters {
            match parameter {
                Parameter::Data(ty) => types.push(ty),
                Parameter::Function(it) => {
                    types.extend(it.parameters.iter().chain([&it.result.ty]))
                }
            }
        }
        types.push(&self.result.ty);
        types
    }

    fn variables(&self) -> Vec<Symbol> {
        let mut variables = OrderedSet::default();
        for ty in self.types() {
            ty.walk(&mut |part| {
                if let Rust::Variable(variable) = part {
                    variables.insert(*variable);
                }
            });
        }
        variables.into_iter().collect()
    }
}

impl Callable {
    pub fn of(catalogue: &mut Catalogue<'_>, ty: &Type) -> Result<Self, String> {
        let (parameters, result) = ty.parameters_and_result();
        let parameters =
            parameters.into_iter().map(|ty| catalogue.convert(ty)).collect::<Result<_, _>>()?;
        Ok(Self { parameters, result: Outcome::of(catalogue, result)? })
    }
}

impl Outcome {
    fn of(catalogue: &mut Catalogue<'_>, ty: &Type) -> Result<Self, String> {
        let performed = ty.as_prelude("IO").and_then(<[Type]>::first);
        Ok(Self { ty: catalogue.convert(performed.unwrap_or(ty))?, acts: performed.is_some() })
    }
}

/// The constraints on each variable. All must be of the Prelude's classes.
fn by_variable(context: &[Constraint]) -> Result<OrderedMap<Symbol, Vec<&Constraint>>, String> {
    let mut constraints = OrderedMap::<_, Vec<_>>::default();
    for constraint in context {
        match &constraint.arguments[..] {
            [Type::Variable(variable, arguments)]
                if arguments.is_empty() && constraint.class.module == "Prelude" =>
            {
                let own = constraints.entry(*variable).or_default();
                if own.contains(&constraint) {
                    return Err(format!("its signature repeats the constraint `{constraint}`"));
                }
                own.push(constraint);
            }
            _ => return Err(unmet(constraint)),
        }
    }
    Ok(constraints)
}

fn unmet(constraint: &Constraint) -> String {
    format!("no Rust bound stands for `{constraint}`; export a version of it at one type")
}

fn mentions(ty: &Type, variable: Symbol) -> bool {
    let mut found = false;
    ty.walk(&mut |part| found |= matches!(part, Type::Variable(own, _) if *own == variable));
    found
}
