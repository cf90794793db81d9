//! From Core without local functions to terms without types.
//!
//! Tells dictionaries from values, calls the methods of known instances directly, and completes each
//! case. A newtype becomes a data type whose constructor is strict and whose pattern is lazy, which
//! no program can tell from the original.

use curryc_core::{self as core, Expr, Name, Operation, Pattern, Primitive, VarSupply};
use curryc_frontend::typed::{self, Body, Dictionary, ExprKind};
use rustc_hash::FxHashMap;

use super::lift::Lifted;
use crate::builtin;
use crate::catalogue::Catalogue;
use crate::obstacle::Obstacle;
use crate::survey::Survey;
use crate::term::{Callee, Case, Head, Term};
use crate::types::unknown_type;

/// Which parameters of each lifted function are dictionaries.
pub struct Masks(FxHashMap<Name, Vec<bool>>);

impl Masks {
    pub fn of(functions: &[Lifted], survey: &Survey) -> Self {
        let mask =
            |f: &Lifted| f.parameters.iter().map(|v| survey.classes.contains_key(v)).collect();
        Self(functions.iter().filter(|f| f.local.is_some()).map(|f| (f.name, mask(f))).collect())
    }
}

pub fn convert(
    catalogue: &mut Catalogue,
    masks: &Masks,
    supply: &mut VarSupply,
    expr: Expr,
) -> Result<Term, Obstacle> {
    Converter { catalogue, masks, supply }.term(expr)
}

/// The head and the dictionaries for a mention of the method `name`.
pub fn method(
    catalogue: &mut Catalogue,
    name: Name,
    dictionaries: Vec<Dictionary>,
) -> Option<(Head, Vec<Dictionary>)> {
    let [Dictionary::Instance(instance, context), own @ ..] = &dictionaries[..] else {
        return Some((Head { name, kind: Callee::Method }, dictionaries));
    };
    let function = catalogue.implementation(*instance, name)?;
    Some((function_head(catalogue, function), [&context[..], own].concat()))
}

/// A bundled function that only hands its parameters to a primitive stands for that primitive.
pub fn function_head(catalogue: &Catalogue, name: Name) -> Head {
    let primitive = || {
        let (patterns, ExprKind::Apply(function, arguments)) = only_rule(catalogue, name)? else {
            return None;
        };
        let ExprKind::Global(external, _) = function.kind else { return None };
        let forwards = patterns.len() == arguments.len()
            && patterns.iter().zip(arguments).all(|(pattern, a)| is_parameter(pattern, &a.kind));
        builtin::operation(Operation::of_external(&external.name).filter(|_| forwards)?)
    };
    let builtin = builtin::named(name).filter(|_| catalogue.is_bundled(name));
    builtin.or_else(primitive).unwrap_or(Head::function(name))
}

/// Whether it is a method such as `fromInt` of `Int`.
fn is_identity_method(catalogue: &Catalogue, name: Name) -> bool {
    let is_method = |f: &typed::Function| matches!(f.role, typed::Role::InstanceMethod { .. });
    catalogue.written(name).is_some_and(is_method)
        && matches!(only_rule(catalogue, name), Some(([pattern], body)) if is_parameter(pattern, body))
}

/// The patterns and the right side of a bundled function with one plain rule and no context.
fn only_rule<'a>(
    catalogue: &Catalogue<'a>,
    name: Name,
) -> Option<(&'a [typed::Pattern], &'a ExprKind)> {
    let definition = &catalogue.written(name).filter(|_| catalogue.is_bundled(name))?.definition;
    match (&definition.rules[..], &definition.dictionaries[..]) {
        ([typed::Rule { patterns, right, .. }], []) => match &right.body {
            Body::Plain(body) => Some((patterns, &body.kind)),
            Body::Guarded(_) => None,
        },
        _ => None,
    }
}

fn is_parameter(pattern: &typed::Pattern, expr: &ExprKind) -> bool {
    matches!((pattern, expr), (typed::Pattern::Variable(a), ExprKind::Local(b, _)) if a == b)
}

struct Converter<'a, 'b> {
    catalogue: &'b mut Catalogue<'a>,
    masks: &'b Masks,
    supply: &'b mut VarSupply,
}

impl Converter<'_, '_> {
    fn terms(&mut self, exprs: impl IntoIterator<Item = Expr>) -> Result<Vec<Term>, Obstacle> {
        exprs.into_iter().map(|expr| self.term(expr)).collect()
    }

    fn term(&mut self, expr: Expr) -> Result<Term, Obstacle> {
        Ok(match expr {
            Expr::Var(var) => Term::Var(var),
            Expr::Literal(literal) => Term::Literal(literal),
            Expr::Fail => Term::failed(),
            // The survey has refused each free variable that is used.
            Expr::Free => Term::failed(),
            Expr::Call(name, arguments) => self.call(name, arguments)?,
            Expr::Apply(function, arguments) => self.application(*function, arguments)?,
            Expr::Construct(name, arguments) => self.construction(name, arguments)?,
            Expr::Choice(left, right) => self.plain_call(builtin::choice(), [*left, *right])?,
            Expr::Primitive(Primitive::Operation(operation), arguments) => {
                let head = builtin::operation(operation).ok_or(Obstacle::operation(operation))?;
                self.plain_call(head, arguments)?
            }
            Expr::Primitive(Primitive::Action(_), _) => return Err(Obstacle::Io),
            Expr::Primitive(Primitive::Foreign(_), _) => return Err(Obstacle::External),
            Expr::Lambda(parameters, body) => {
                let body = self.term(*body)?;
                parameters.into_iter().rfold(body, |body, var| Term::Lambda(var, Box::new(body)))
            }
            Expr::Let(var, value, body) => {
                Term::binding(var, self.term(*value)?, self.term(*body)?)
            }
            Expr::LetRec(bindings, body) => {
                let (vars, values): (Vec<_>, Vec<_>) = bindings.into_iter().unzip();
                let values = vars.into_iter().zip(self.terms(values)?).collect();
                Term::Knot(values, Box::new(self.term(*body)?))
            }
            Expr::Case(case) => {
                let core::Case { scrutinee, binder, arms, default, .. } = *case;
                let (patterns, bodies): (Vec<_>, Vec<_>) =
                    arms.into_iter().map(|arm| (arm.pattern, arm.body)).unzip();
                let default =
                    (!self.is_exhaustive(&patterns)).then(|| default.unwrap_or(Expr::Fail));
                let scrutinee = self.term(scrutinee)?;
                let arms = patterns.into_iter().zip(self.terms(bodies)?).collect();
                let default = self.terms(default)?.pop();
                Case { scrutinee, binder, arms, default, ty: unknown_type() }.into()
            }
        })
    }

    fn is_exhaustive(&self, patterns: &[Pattern]) -> bool {
        let Some(Pattern::Constructor(name, _)) = patterns.first() else { return false };
        let constructor = self.catalogue.environment.constructor(*name);
        constructor.is_some_and(|(_, definition)| definition.constructors().len() == patterns.len())
    }

    fn plain_call(
        &mut self,
        head: Head,
        arguments: impl IntoIterator<Item = Expr>,
    ) -> Result<Term, Obstacle> {
        Ok(Term::call(head, Vec::new(), self.terms(arguments)?))
    }

    fn construction(&mut self, name: Name, mut arguments: Vec<Expr>) -> Result<Term, Obstacle> {
        let constructor = self.catalogue.environment.constructor(name);
        if constructor.is_some_and(|(_, definition)| definition.is_newtype())
            && let Some(inner) = arguments.pop()
        {
            let binder = self.supply.fresh("v");
            let wrapped = Term::call(Head::constructor(name), Vec::new(), vec![Term::Var(binder)]);
            return Ok(Case::strict(self.term(inner)?, binder, wrapped).into());
        }
        self.plain_call(Head::constructor(name), arguments)
    }

    fn application(&mut self, function: Expr, arguments: Vec<Expr>) -> Result<Term, Obstacle> {
        let joined = |first: Vec<Expr>, arguments| first.into_iter().chain(arguments).collect();
        match function {
            function if arguments.is_empty() => self.term(function),
            Expr::Call(name, first) => self.call(name, joined(first, arguments)),
            Expr::Apply(inner, first) => self.application(*inner, joined(first, arguments)),
            Expr::Lambda(parameters, body) if parameters.len() <= arguments.len() => {
                let mut arguments = arguments.into_iter();
                let bindings: Vec<_> = parameters.into_iter().zip(&mut arguments).collect();
                let body = Expr::Apply(body, arguments.collect());
                let bind = |body, (var, value)| Expr::Let(var, Box::new(value), Box::new(body));
                self.term(bindings.into_iter().rfold(body, bind))
            }
            function => self.plain_call(builtin::apply(), joined(vec![function], arguments)),
        }
    }

    fn call(&mut self, name: Name, mut arguments: Vec<Expr>) -> Result<Term, Obstacle> {
        if let Some(mask) = self.masks.0.get(&name) {
            let (mut dictionaries, mut values) = (Vec::new(), Vec::new());
            for (index, argument) in arguments.into_iter().enumerate() {
                match mask.get(index) {
                    Some(true) => dictionaries.push(self.dictionary(argument)?),
                    _ => values.push(self.term(argument)?),
                }
            }
            return Ok(Term::call(Head::function(name), dictionaries, values));
        }
        if self.catalogue.environment.constructor(name).is_some() && !arguments.is_empty() {
            let inner = arguments.remove(0);
            let unwrapped = self.unwrapping(name, inner);
            return self.application(unwrapped, arguments);
        }
        if name.module == "Prelude"
            && let Some(unfolded) = self.unfold(&name.name, &mut arguments)
        {
            return self.application(unfolded, arguments);
        }
        let is_method = self.catalogue.method(name).is_some();
        let head = Head { name, kind: if is_method { Callee::Method } else { Callee::Function } };
        let scheme = self.catalogue.scheme(head).ok_or(Obstacle::Untypable)?;
        let mut values = arguments.split_off(scheme.context.len().min(arguments.len()));
        let dictionaries = arguments.into_iter().map(|argument| self.dictionary(argument));
        let dictionaries = dictionaries.collect::<Result<_, _>>()?;
        let (head, mut dictionaries) = if is_method {
            method(self.catalogue, name, dictionaries).ok_or(Obstacle::Untypable)?
        } else {
            (function_head(self.catalogue, name), dictionaries)
        };
        if !values.is_empty() && is_identity_method(self.catalogue, head.name) {
            let first = values.remove(0);
            return self.application(first, values);
        }
        if matches!(head.kind, Callee::Claim(_)) {
            dictionaries.clear();
        }
        Ok(Term::call(head, dictionaries, self.terms(values)?))
    }

    fn unwrapping(&mut self, constructor: Name, scrutinee: Expr) -> Expr {
        let field = self.supply.fresh("x");
        let pattern = Pattern::Constructor(constructor, vec![field]);
        let arms = vec![core::Arm { pattern, body: Expr::Var(field) }];
        let (mode, binder) = (core::Mode::Flexible, self.supply.fresh("v"));
        Expr::Case(Box::new(core::Case { mode, scrutinee, binder, arms, default: None }))
    }

    /// The meaning of a function of the Prelude that would hide a call or a type. It takes
    /// what it needs from `arguments`.
    fn unfold(&mut self, name: &str, arguments: &mut Vec<Expr>) -> Option<Expr> {
        match (name, arguments.len()) {
            ("$" | "apply", 2..) => Some(arguments.remove(0)),
            ("$!!" | "$##", 2..) => {
                let (function, operand) = (arguments.remove(0), arguments.remove(0));
                let scrutinee =
                    Expr::Primitive(Primitive::Operation(Operation::NormalForm), vec![operand]);
                let (mode, binder) = (core::Mode::Head, self.supply.fresh("v"));
                let default = Some(Expr::Apply(Box::new(function), vec![Expr::Var(binder)]));
                let case = core::Case { mode, scrutinee, binder, arms: Vec::new(), default };
                Some(Expr::Case(Box::new(case)))
            }
            _ => None,
        }
    }

    fn dictionary(&self, expr: Expr) -> Result<Dictionary, Obstacle> {
        match expr {
            Expr::Var(var) => Ok(Dictionary::Parameter(var)),
            Expr::Call(name, arguments) => {
                let context = arguments.into_iter().map(|argument| self.dictionary(argument));
                let mut context: Vec<_> = context.collect::<Result<_, _>>()?;
                let Some((class, index)) = self.catalogue.superclass_selector(name) else {
                    return Ok(Dictionary::Instance(name, context));
                };
                let superclass =
                    context.pop().and_then(|of| self.catalogue.superclass(class, index, of));
                superclass.ok_or(Obstacle::Untypable)
            }
            _ => Err(Obstacle::Untypable),
        }
    }
}
