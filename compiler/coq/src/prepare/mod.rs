//! Turns one function of the program into typed functions that stand alone.
//!
//! The rules are lowered as for `curryc run`, so the model matches patterns in the same order. The
//! types come from the typed tree, as notes beside the Core.

mod convert;
mod heads;
mod inline;
mod instantiation;
mod jumps;
mod lift;
mod simplify;
mod typing;

use curryc_core::{self as core, Expr, Literal, Name, Operation, Pattern, Symbol, Var, VarSupply};
use curryc_frontend::lower::{self, Note};
use curryc_frontend::typed::{self, PatternKind};
use curryc_frontend::types::{Constraint, Scheme, Type};
use rustc_hash::FxHashMap;

use self::convert::Converter;
use self::typing::{Typing, boolean};
use crate::catalogue::{Catalogue, Made, Recipe};
use crate::obstacle::{DEEPEST, Obstacle};
use crate::sets;
use crate::survey::Survey;
use crate::term::{Call, Callee, Case, Function, Head, Role, Term};
use crate::types::{as_variable, contains_type, is_constrained, join_type, unknown_type};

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
        replace_unification(catalogue, function)?;
        check(catalogue, function)?;
    }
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
    let survey = Survey::of(&written.definition);
    if let Some((obstacle, _)) = survey.obstacle {
        return Err(obstacle);
    }
    if survey.mentions.iter().any(|&(name, _)| catalogue.meaning.is_gone(name, written.name)) {
        return Err(Obstacle::Representation);
    }
    let environment = catalogue.environment;
    let module = environment.module(written.name.module).ok_or(Obstacle::Untypable)?;
    let (mut lowered, notes) =
        lower::literally(environment, module, written).ok_or(Obstacle::LargeType)?;
    let mut supply = VarSupply::after(&lowered);
    let instance = instance.and_then(|name| environment.instance(name));
    // The variables of a method start with its class's, and those of its copy with the instance's.
    let own = shell.scheme.variables.iter().skip(instance.map_or(0, |it| it.variables.len()));
    let of_class = instance.into_iter().flat_map(|it| it.head.arguments.iter().cloned());
    let types: Vec<Type> = of_class.chain(own.copied().map(Type::variable)).collect();
    let mut typing = Typing::new(notes, &written.definition.scheme.variables, &types);
    jumps::remove(&mut lowered.body, &mut typing, &mut supply);
    if let Some(instance) = instance {
        let vars = declare_dictionaries(&instance.context, &mut typing, &mut supply);
        specialise(&mut lowered, instance.name, vars);
    }
    let ty = shell.scheme.ty.clone();
    let definitions = lift::lift(shell.name, lowered, ty, &mut typing, &mut supply)?;
    from_definitions(catalogue, &shell, definitions, &mut typing, supply)
}

/// Each definition comes after the one that it was local to.
fn from_definitions(
    catalogue: &mut Catalogue,
    shell: &Function,
    mut definitions: Vec<lift::Lifted>,
    typing: &mut Typing,
    mut supply: VarSupply,
) -> Result<Vec<Function>, Obstacle> {
    let bodies: Vec<Expr> = definitions.iter_mut().map(|lifted| lifted.body.take()).collect();
    let mut converter = Converter::new(catalogue, typing, &mut supply, &definitions);
    let mut functions = Vec::new();
    for (lifted, body) in definitions.iter().zip(bodies) {
        let mut function = Function { name: lifted.name, ..shell.clone() };
        let typing = converter.typing();
        (function.dictionaries, function.parameters) =
            lifted.parameters.iter().partition(|&&var| typing.constraint(var).is_some());
        if let Some(local) = lifted.local {
            function.scheme = convert::scheme_of(lifted, typing).ok_or(Obstacle::Untypable)?;
            function.label = format!("{}_{}", shell.label, crate::spelling::identifier(&local));
            function.role = Role::Local;
        }
        function.body = converter.body(&function.parameters, body, &function.scheme.ty)?;
        simplify::simplify(&mut function.body);
        close(&mut function, converter.typing());
        functions.push(function);
    }
    functions.iter_mut().for_each(|function| function.supply = supply.clone());
    Ok(functions)
}

fn declare_dictionaries(
    context: &[Constraint],
    typing: &mut Typing,
    supply: &mut VarSupply,
) -> Vec<Var> {
    let declare = |constraint: &Constraint| {
        let var = supply.fresh("d");
        typing.notes.insert(var, Note::Dictionary(constraint.clone()));
        var
    };
    context.iter().map(declare).collect()
}

/// Gives a function the types of its variables, and one that was local the usual names for those in
/// its scheme. Any other type variable may be any type.
fn close(function: &mut Function, typing: &Typing) {
    let Function { scheme, role, parameters, body, types, .. } = function;
    let mut bound = parameters.clone();
    body.walk(|term| bound.extend(term.binders()));
    types.extend(bound.into_iter().filter_map(|var| Some((var, typing.of_variable(var)?.clone()))));
    let quantified = scheme.variables.clone();
    if *role == Role::Local {
        scheme.variables = (0..quantified.len()).map(variable_name).collect();
    }
    let close = |ty: &mut Type| *ty = closed(ty, &quantified, &scheme.variables);
    let constrained = scheme.context.iter_mut().flat_map(|constraint| &mut constraint.arguments);
    constrained.chain([&mut scheme.ty]).chain(types.values_mut()).for_each(close);
    body.walk_mut(|term| match term {
        Term::Call(call) => call.types.iter_mut().for_each(close),
        Term::Case(case) => close(&mut case.ty),
        _ => {}
    });
}

fn closed(ty: &Type, quantified: &[Symbol], names: &[Symbol]) -> Type {
    let arguments = ty.arguments().iter().map(|inner| closed(inner, quantified, names)).collect();
    match ty {
        Type::Constructor(name, _) => Type::Constructor(*name, arguments),
        Type::Variable(name, _) => match quantified.iter().position(|own| own == name) {
            Some(position) => Type::Variable(names[position], arguments),
            None => unknown_type(),
        },
    }
}

/// `a` to `d`, and then `t4` and so on.
fn variable_name(index: usize) -> Symbol {
    ["a", "b", "c", "d"].get(index).map_or_else(|| format!("t{index}").into(), |&name| name.into())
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
    let mut typing = Typing::default();
    function.dictionaries =
        declare_dictionaries(&function.scheme.context, &mut typing, &mut function.supply);
    let body = match made.recipe {
        Recipe::Default { instance, function: default } => {
            let written = catalogue.written(default).ok_or(Obstacle::Untypable)?;
            return from_rules(catalogue, function, written, Some(instance));
        }
        Recipe::Missing { method } => {
            let message = format!("the instance does not define {}", method.name);
            let message = Expr::Literal(Literal::String(message.into()));
            Expr::Primitive(core::Primitive::Operation(Operation::Error), vec![message])
        }
        Recipe::Field { instance, method } => {
            function.role = Role::Field { method };
            let target = catalogue.implementation(instance, method).ok_or(Obstacle::Untypable)?;
            Expr::Call(target, function.dictionaries.iter().copied().map(Expr::Var).collect())
        }
        Recipe::Statement { property } => {
            function.role = Role::Statement;
            statement(catalogue, &mut function, property).ok_or(Obstacle::OpenProperty)?
        }
    };
    let Function { parameters, scheme, supply, .. } = &mut function;
    function.body =
        Converter::new(catalogue, &mut typing, supply, &[]).body(parameters, body, &scheme.ty)?;
    close(&mut function, &typing);
    Ok(vec![function])
}

/// Calls `property` with new parameters of `function`, named as its first rule names them.
fn statement(catalogue: &Catalogue, function: &mut Function, property: Name) -> Option<Expr> {
    let typed::Definition { scheme, rules, .. } = &catalogue.written(property)?.definition;
    let patterns = &rules.first()?.patterns;
    for index in 0..scheme.ty.parameters_and_result().0.len() {
        let name = match patterns.get(index).map(|pattern| &pattern.kind) {
            Some(PatternKind::Variable(var) | PatternKind::As(var, _)) => var.name,
            _ => "x".into(),
        };
        function.parameters.push(function.supply.fresh(name));
    }
    let dictionaries = scheme.context.iter().map(|constraint| {
        let variable = as_variable(constraint.arguments.first()?)?;
        let at_int = constraint.substitute(&[variable], &[Type::prelude("Int")]);
        let found = catalogue.dictionary(&at_int, &[]).filter(|_| is_constrained(scheme, variable));
        found.as_ref().map(lower::dictionary)
    });
    let arguments = function.parameters.iter().map(|&var| Some(Expr::Var(var)));
    Some(Expr::Call(property, dictionaries.chain(arguments).collect::<Option<_>>()?))
}

/// Without free variables, `x =:= y` is `True` where `x === y` is, and fails elsewhere.
fn replace_unification(catalogue: &mut Catalogue, function: &mut Function) -> Result<(), Obstacle> {
    let Function { scheme, dictionaries, body, supply, types, .. } = function;
    let given: Vec<_> = scheme.context.iter().zip(dictionaries.iter().copied()).collect();
    let notes = given.iter().map(|&(constraint, var)| (var, Note::Dictionary(constraint.clone())));
    let (typing, mut outcome) = (Typing { notes: notes.collect() }, Ok(()));
    body.walk_mut(|term| {
        let Term::Call(call @ Call { head: Head { kind: Callee::Unify, .. }, .. }) = term else {
            return;
        };
        let Some(equal) = equality(catalogue, &typing, &given, call) else {
            outcome = Err(Obstacle::OpenUnification);
            return;
        };
        let (binder, yes) = (supply.fresh("b"), core::builtin::boolean(true));
        types.insert(binder, boolean());
        let mut case = Case::strict(equal, binder, Term::failed_at(&boolean()), &boolean());
        case.arms.push((Pattern::Constructor(yes, Vec::new()), Term::Var(binder)));
        *term = case.into();
    });
    outcome
}

/// `===` on the operands of a unification, which it takes.
fn equality(
    catalogue: &mut Catalogue,
    typing: &Typing,
    given: &[(&Constraint, Var)],
    unification: &mut Call,
) -> Option<Term> {
    let ([operand], 2) = (&unification.types[..], unification.arguments.len()) else { return None };
    let wanted = Constraint { class: Name::prelude("Data"), arguments: vec![operand.clone()] };
    let dictionary = catalogue.dictionary(&wanted, given)?;
    let (head, dictionaries) = heads::method(catalogue, Name::prelude("==="), vec![dictionary])?;
    let ty = join_type([operand.clone(), operand.clone()].into_iter(), boolean());
    let scheme = catalogue.scheme(head)?;
    let types =
        instantiation::arguments(catalogue.environment, typing, scheme, &dictionaries, &ty)?;
    let arguments = std::mem::take(&mut unification.arguments);
    Some(Term::Call(Call { head, types, dictionaries, arguments }))
}

fn check(catalogue: &Catalogue, function: &Function) -> Result<(), Obstacle> {
    if depth(&function.body) > DEEPEST {
        return Err(Obstacle::TooDeep);
    }
    let is_variable = |ty: &Type| matches!(ty, Type::Variable(..));
    let mut outcome = Ok(());
    function.body.for_each_call(|call| {
        let open = || call.types.iter().any(|ty| contains_type(ty, &is_variable));
        let has_function = || sets::holds_function(catalogue.environment, &call.types[0]);
        match call.head.kind {
            Callee::NormalForm | Callee::Set if open() => outcome = Err(Obstacle::OpenNormalForm),
            Callee::Outside if open() || has_function() => outcome = Err(Obstacle::OpenSet),
            _ => {}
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
