//! Turns one function of the program into typed functions that stand alone.
//!
//! The rules are lowered as for `curryc run`, so the model matches patterns in the same order. Core
//! has no types, and Coq needs them, so they are inferred again. That is also the safeguard: what
//! does not have a type here is refused, and never reaches Coq.

mod convert;
mod infer;
mod jumps;
mod lift;
mod simplify;
mod unify;

use curryc_core::{self as core, Expr, Literal, Name, Operation, Pattern, Var, VarSupply};
use curryc_frontend::lower;
use curryc_frontend::typed::{self, Dictionary};
use curryc_frontend::types::{Constraint, Scheme, Type};
use rustc_hash::FxHashMap;

use crate::builtin;
use crate::catalogue::{Catalogue, Made, Recipe};
use crate::obstacle::Obstacle;
use crate::survey::Survey;
use crate::term::{Call, Callee, Case, Function, Head, Role, Term};
use crate::types::{as_variable, contains_type, is_constrained};

/// The function of that name, and after it those that were local to it.
pub fn prepare(catalogue: &mut Catalogue, name: Name) -> Result<Vec<Function>, Obstacle> {
    let mut functions = match (catalogue.written(name), catalogue.made(name).cloned()) {
        (Some(written), _) => {
            let shell = shell(name, catalogue.label(written), written.definition.scheme.clone());
            from_rules(catalogue, shell, written, None)?
        }
        (None, Some(made)) => from_recipe(catalogue, name, made)?,
        (None, None) => return Err(Obstacle::Untypable),
    };
    for function in &mut functions {
        simplify::simplify(&mut function.body);
    }
    infer::infer(catalogue, &mut functions).ok_or(Obstacle::Untypable)?;
    let mut changed = false;
    for function in &mut functions {
        changed |= replace_unification(catalogue, function)?;
    }
    if changed {
        infer::infer(catalogue, &mut functions).ok_or(Obstacle::Untypable)?;
    }
    functions.iter().try_for_each(check)?;
    Ok(functions)
}

fn shell(name: Name, label: String, scheme: Scheme) -> Function {
    Function {
        name,
        role: Role::TopLevel,
        label,
        scheme,
        dictionaries: Vec::new(),
        parameters: Vec::new(),
        body: Term::failed(),
        types: FxHashMap::default(),
        supply: VarSupply::default(),
    }
}

/// Fills `shell` from the rules of `written`, which are a default method if there is an `instance`.
fn from_rules(
    catalogue: &mut Catalogue,
    shell: Function,
    written: &typed::Function,
    instance: Option<Name>,
) -> Result<Vec<Function>, Obstacle> {
    if written.definition.rules.is_empty() {
        return Err(Obstacle::external(written.name, catalogue.is_bundled(written.name)));
    }
    let mut survey = Survey::of(&written.definition);
    if let Some((obstacle, _)) = survey.obstacle {
        return Err(obstacle);
    }
    let module = catalogue.environment.module(written.name.module).ok_or(Obstacle::Untypable)?;
    let mut lowered = lower::literally(catalogue.environment, module, written);
    let mut supply = VarSupply::after(&lowered);
    jumps::remove(&mut lowered.body, module.tree.variables, &mut supply);
    if let Some(instance) = instance {
        let context = &catalogue.instance(instance).ok_or(Obstacle::Untypable)?.0.context;
        let vars: Vec<Var> = context.iter().map(|_| supply.fresh("d")).collect();
        survey.classes.extend(vars.iter().copied().zip(context.iter().map(|c| c.class)));
        specialise(&mut lowered, instance, vars);
    }
    let definitions = lift::lift(shell.name, lowered, &survey, &mut supply)?;
    let masks = convert::Masks::of(&definitions, &survey);
    let mut functions = Vec::new();
    for lift::Lifted { name, local, parameters, body } in definitions {
        let body = convert::convert(catalogue, &masks, &mut supply, body)?;
        let (dictionaries, parameters): (Vec<Var>, Vec<Var>) =
            parameters.into_iter().partition(|var| survey.classes.contains_key(var));
        let mut function = Function { name, dictionaries, parameters, body, ..shell.clone() };
        if let Some(local) = local {
            let class = |var| Constraint { class: survey.classes[var], arguments: Vec::new() };
            function.scheme.context = function.dictionaries.iter().map(class).collect();
            function.label = format!("{}_{}", shell.label, crate::spelling::identifier(&local));
            function.role = Role::Local;
        }
        functions.push(function);
    }
    functions.iter_mut().for_each(|function| function.supply = supply.clone());
    Ok(functions)
}

/// Replaces the first parameter, a dictionary, by `instance` with the new parameters `context`.
fn specialise(function: &mut core::Function, instance: Name, context: Vec<Var>) {
    let dictionary = Expr::Call(instance, context.iter().copied().map(Expr::Var).collect());
    let replaced: Vec<Var> = function.parameters.splice(..1, context).collect();
    function.body.walk_mut(|expr| {
        if matches!(expr, Expr::Var(var) if replaced.contains(var)) {
            *expr = dictionary.clone();
        }
    });
}

fn from_recipe(
    catalogue: &mut Catalogue,
    name: Name,
    made: Made,
) -> Result<Vec<Function>, Obstacle> {
    let mut function = shell(name, made.label, made.scheme);
    let supply = &mut function.supply;
    function.dictionaries = function.scheme.context.iter().map(|_| supply.fresh("d")).collect();
    function.body = match made.recipe {
        Recipe::Default { instance, function: default } => {
            let written = catalogue.written(default).ok_or(Obstacle::Untypable)?;
            return from_rules(catalogue, function, written, Some(instance));
        }
        Recipe::Missing { method } => {
            let message = format!("the instance does not define {}", method.name);
            let error = builtin::operation(Operation::Error).ok_or(Obstacle::Untypable)?;
            Term::call(error, Vec::new(), vec![Term::Literal(Literal::String(message.into()))])
        }
        Recipe::Field { instance, method } => {
            function.role = Role::Field { method };
            let target = catalogue.implementation(instance, method).ok_or(Obstacle::Untypable)?;
            let dictionaries = function.dictionaries.iter().copied().map(Dictionary::Parameter);
            Term::call(
                convert::function_head(catalogue, target),
                dictionaries.collect(),
                Vec::new(),
            )
        }
        Recipe::Statement { property } => {
            function.role = Role::Statement;
            statement(catalogue, &mut function, property).ok_or(Obstacle::OpenProperty)?
        }
    };
    Ok(vec![function])
}

/// Calls `property` with new parameters of `function`, named as its first rule names them.
fn statement(catalogue: &Catalogue, function: &mut Function, property: Name) -> Option<Term> {
    let typed::Definition { scheme, rules, .. } = &catalogue.written(property)?.definition;
    let patterns = &rules.first()?.patterns;
    for index in 0..scheme.ty.parameters_and_result().0.len() {
        let name = match patterns.get(index) {
            Some(typed::Pattern::Variable(var) | typed::Pattern::As(var, _)) => var.name,
            _ => "x".into(),
        };
        function.parameters.push(function.supply.fresh(name));
    }
    let dictionaries = scheme.context.iter().map(|constraint| {
        let variable = as_variable(constraint.arguments.first()?)?;
        let at_int = constraint.substitute(&[variable], &[Type::prelude("Int")]);
        catalogue.dictionary(&at_int, &[]).filter(|_| is_constrained(scheme, variable))
    });
    let arguments = function.parameters.iter().copied().map(Term::Var).collect();
    Some(Term::call(Head::function(property), dictionaries.collect::<Option<_>>()?, arguments))
}

/// Without free variables, `x =:= y` is `True` where `x === y` is, and fails elsewhere.
fn replace_unification(
    catalogue: &mut Catalogue,
    function: &mut Function,
) -> Result<bool, Obstacle> {
    let Function { scheme, dictionaries, body, supply, .. } = function;
    let given: Vec<_> = scheme.context.iter().zip(dictionaries.iter().copied()).collect();
    let mut outcome = Ok(false);
    body.walk_mut(|term| {
        let Term::Call(call @ Call { head: Head { kind: Callee::Unify, .. }, .. }) = term else {
            return;
        };
        let wanted = Constraint { class: Name::prelude("Data"), arguments: call.types.clone() };
        let equality = catalogue.dictionary(&wanted, &given).and_then(|dictionary| {
            convert::method(catalogue, Name::prelude("==="), vec![dictionary])
        });
        let (Some((head, dictionaries)), 2) = (equality, call.arguments.len()) else {
            outcome = Err(Obstacle::OpenUnification);
            return;
        };
        let equal = Term::call(head, dictionaries, std::mem::take(&mut call.arguments));
        let (binder, yes) = (supply.fresh("b"), core::builtin::boolean(true));
        let mut case = Case::strict(equal, binder, Term::failed());
        case.arms.push((Pattern::Constructor(yes, Vec::new()), Term::Var(binder)));
        *term = case.into();
        outcome = outcome.map(|_| true);
    });
    outcome
}

/// Coq recurses on the nesting of a term, and on the length of a literal, with a fixed stack.
const DEEPEST: usize = 2000;

fn check(function: &Function) -> Result<(), Obstacle> {
    if depth(&function.body) > DEEPEST {
        return Err(Obstacle::TooDeep);
    }
    let is_variable = |ty: &Type| matches!(ty, Type::Variable(..));
    let mut outcome = Ok(());
    function.body.for_each_call(|call| {
        let open = || call.types.iter().any(|ty| contains_type(ty, &is_variable));
        if call.head.kind == Callee::NormalForm && open() {
            outcome = Err(Obstacle::OpenNormalForm);
        }
    });
    outcome
}

fn depth(term: &Term) -> usize {
    match term {
        Term::Literal(Literal::String(text)) => text.len(),
        _ => 1 + term.children().into_iter().map(depth).max().unwrap_or(0),
    }
}
