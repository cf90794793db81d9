//! Tells named references apart by their types, so that two `globalT` of one name never meet. The
//! tables of an overloaded operation are told apart in the same way.
//!
//! The name of a reference starts with a *key*, the text of its type. Where that type has variables,
//! the function that quantifies them gets their keys from its callers: `g = globalT "n" []`, at the
//! type `GlobalT [a]`, becomes `g#keyed a = globalT#keyed ("[] (" ++ a ++ ")") "n" []`.
//!
//! A method can take no more arguments than its class says. Asking for a key there is an error.

use curryc_core::{Expr, Function, Literal, Name, Operation, Symbol, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::externals::{self, External};
use super::{Lowerer, build};
use crate::Environment;
use crate::environment::Code;
use crate::typed::{self, Binding, ExprKind, Part, Role, Types};
use crate::types::{Scheme, Type};

const UNKNOWN: &str = "the type of a global variable or of a table is not known here: a method, or \
    an operation with a default rule, can use `globalT` or an overloaded tabled operation only at a \
    type without variables";

/// The functions of a module that take keys. Each has its scheme, with only the variables whose
/// keys it takes.
#[derive(Clone, Copy)]
pub(super) struct Keyed<'a> {
    environment: &'a Environment,
    types: &'a Types,
    own: &'a FxHashMap<Name, Scheme>,
}

/// The keys while one top-level function is lowered.
#[derive(Clone)]
pub(super) struct Keys<'a> {
    keyed: Keyed<'a>,
    locals: FxHashMap<Var, Scheme>,
    /// The key of each type variable that is quantified around the present expression.
    scope: FxHashMap<Symbol, Expr>,
}

/// Finds the functions of a module that take keys. `None` if it can reach no named reference.
pub(super) fn find(
    environment: &Environment,
    functions: &[typed::Function],
    types: &Types,
) -> Option<FxHashMap<Name, Scheme>> {
    let sources = functions.iter().filter(|it| is_source(environment, it.name));
    let mut own: FxHashMap<_, _> =
        sources.map(|it| (it.name, it.definition.scheme.clone())).collect();
    let has_tables = functions.iter().any(|it| table_variables(it).next().is_some());
    if own.is_empty()
        && !has_tables
        && environment.modules().all(|module| module.code.keyed.is_empty())
    {
        return None;
    }
    let takers =
        functions.iter().filter(|it| may_take_keys(it) && !is_source(environment, it.name));
    loop {
        let mut has_grown = false;
        for function in takers.clone() {
            let keyed = Keyed { environment, types, own: &own };
            let (mut needed, _) = keyed.needs(|visit| function.definition.walk(visit));
            needed.extend(table_variables(function));
            if let Some(scheme) = restricted(&function.definition.scheme, &needed) {
                has_grown |= own.insert(function.name, scheme.clone()) != Some(scheme);
            }
        }
        if !has_grown {
            return Some(own);
        }
    }
}

fn is_source(environment: &Environment, name: Name) -> bool {
    let external = externals::built_in(environment, name);
    matches!(external, Some(External::Operation(Operation::NamedReference)))
}

fn may_take_keys(function: &typed::Function) -> bool {
    let definition = &function.definition;
    function.role == Role::Operation
        && (definition.default_rule.is_none() || definition.table.is_some())
}

fn table_variables(function: &typed::Function) -> impl Iterator<Item = Symbol> {
    let definition = &function.definition;
    definition.table.iter().flat_map(|_| overloaded_variables(&definition.scheme))
}

fn overloaded_variables(scheme: &Scheme) -> impl Iterator<Item = Symbol> {
    let types = || scheme.context.iter().flat_map(|constraint| &constraint.arguments);
    let occurs = move |variable: &Symbol| types().any(|ty| ty.variables().contains(variable));
    scheme.variables.iter().copied().filter(occurs)
}

fn restricted(scheme: &Scheme, needed: &FxHashSet<Symbol>) -> Option<Scheme> {
    let variables: Vec<_> =
        scheme.variables.iter().copied().filter(|it| needed.contains(it)).collect();
    (!variables.is_empty()).then(|| Scheme { variables, ..scheme.clone() })
}

fn keyed_name(name: Name) -> Name {
    Name::new(name.module, format!("{}#keyed", name.name))
}

impl<'a> Keyed<'a> {
    pub fn new(
        environment: &'a Environment,
        types: &'a Types,
        own: &'a FxHashMap<Name, Scheme>,
    ) -> Self {
        Self { environment, types, own }
    }

    pub fn in_function(self, function: &typed::Function) -> Keys<'a> {
        let unknown = |&variable| (variable, unknown());
        let scope = function.definition.scheme.variables.iter().map(unknown).collect();
        Keys { keyed: self, locals: self.needs(|visit| function.definition.walk(visit)).1, scope }
    }

    pub fn in_goal(self, goal: &typed::Goal) -> Keys<'a> {
        Keys {
            keyed: self,
            locals: self.needs(|visit| goal.walk(visit)).1,
            scope: FxHashMap::default(),
        }
    }

    /// The type variables whose keys some code needs, and its local functions that take keys.
    fn needs<'t>(
        self,
        walk: impl FnOnce(&mut dyn FnMut(Part<'t>)),
    ) -> (FxHashSet<Symbol>, FxHashMap<Var, Scheme>) {
        let (mut bindings, mut uses) = (Vec::new(), Vec::new());
        walk(&mut |part| match part {
            Part::Binding(Binding::Function(var, it)) => bindings.push((*var, &it.scheme)),
            Part::Binding(Binding::Variable(var, scheme, _)) => bindings.push((*var, scheme)),
            Part::Expr(expr) => uses.push(expr),
            _ => {}
        });
        let (mut needed, mut locals) = (FxHashSet::default(), FxHashMap::default());
        loop {
            let before = needed.len();
            let arguments = uses.iter().filter_map(|expr| self.arguments(expr, &locals));
            needed.extend(arguments.flatten().flatten().flat_map(|ty| ty.variables()));
            if needed.len() == before {
                return (needed, locals);
            }
            let takers =
                bindings.iter().filter_map(|&(var, it)| Some((var, restricted(it, &needed)?)));
            locals = takers.collect();
        }
    }

    /// If it names a function that takes keys, the types for those, as far as its own type shows them.
    fn arguments(
        self,
        expr: &typed::Expr,
        locals: &FxHashMap<Var, Scheme>,
    ) -> Option<Vec<Option<Type>>> {
        let imported =
            |name: &Name| self.environment.module(name.module)?.code.keyed.get(&name.name);
        let scheme = match &expr.kind {
            ExprKind::Global(name, _) => self.own.get(name).or_else(|| imported(name))?,
            ExprKind::Local(var, _) => locals.get(var)?,
            _ => return None,
        };
        let ty = self.types.get(expr.ty);
        let instance = |&variable| instance_of(variable, &scheme.ty, ty.as_ref()?);
        Some(scheme.variables.iter().map(instance).collect())
    }
}

/// What stands in `ty` where `general` has the variable.
fn instance_of(variable: Symbol, general: &Type, ty: &Type) -> Option<Type> {
    let in_head = ty.arguments().len().checked_sub(general.arguments().len())?;
    if matches!(general, Type::Variable(own, _) if *own == variable) {
        let mut head = ty.clone();
        let (Type::Variable(_, arguments) | Type::Constructor(_, arguments)) = &mut head;
        arguments.truncate(in_head);
        return Some(head);
    }
    let mut parts = general.arguments().iter().zip(&ty.arguments()[in_head..]);
    parts.find_map(|(general, part)| instance_of(variable, general, part))
}

fn unknown() -> Expr {
    build::operation(Operation::Error, vec![build::string(UNKNOWN)])
}

fn joined(texts: Vec<Expr>) -> Expr {
    let all = texts.into_iter().rev().reduce(|back, front| match (&front, &back) {
        (Expr::Literal(Literal::String(front)), Expr::Literal(Literal::String(back))) => {
            build::string(&format!("{front}{back}"))
        }
        _ => build::prelude("++", vec![front, back]),
    });
    all.unwrap_or_else(|| build::string(""))
}

impl Keys<'_> {
    /// Types that nothing has decided have no values, so one key does for them all.
    fn key(&self, ty: &Type) -> Expr {
        let mut texts = vec![match ty {
            Type::Variable(name, _) => {
                self.scope.get(name).cloned().unwrap_or_else(|| build::string("?"))
            }
            Type::Constructor(name, _) => build::string(&format!("{}.{}", name.module, name.name)),
        }];
        for argument in ty.arguments() {
            texts.extend([build::string(" <"), self.key(argument), build::string(" >")]);
        }
        joined(texts)
    }
}

impl<'a> Lowerer<'a> {
    /// A name with its keys and then its dictionaries, if it takes keys.
    pub(super) fn keyed_use(&self, function: &typed::Expr) -> Option<Expr> {
        let keys = self.keys.as_ref()?;
        let types = keys.keyed.arguments(function, &keys.locals)?;
        let all =
            types.iter().map(|ty| ty.as_ref().map_or_else(unknown, |ty| keys.key(ty))).collect();
        let (keyed, dictionaries) = match &function.kind {
            ExprKind::Global(name, dictionaries) => {
                (Expr::Call(keyed_name(*name), all), dictionaries)
            }
            ExprKind::Local(var, dictionaries) => {
                (build::apply(Expr::Var(self.variable(*var)), all), dictionaries)
            }
            _ => return None,
        };
        Some(build::apply(keyed, self.dictionaries(dictionaries)))
    }

    pub(super) fn keys_of_context(&self, scheme: &Scheme) -> Vec<Expr> {
        let key = |variable| Some(self.keys.as_ref()?.key(&Type::variable(variable)));
        overloaded_variables(scheme).filter_map(key).collect()
    }

    /// The value of a local binding, as a function of the keys that it takes.
    pub(super) fn keyed_binding(
        &mut self,
        var: Var,
        value: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        match self.keys.as_ref().and_then(|keys| keys.locals.get(&var)).cloned() {
            Some(scheme) => {
                let (keys, value) = self.with_keys(&scheme.variables, value);
                build::lambda(keys, value)
            }
            None => value(self),
        }
    }

    /// Lowers a top-level function. If it takes keys, it leaves the version that does in `code`, and
    /// gives one for Rust to call. Each such call has references of its own, and so needs no types.
    pub(super) fn keyed_function(
        &mut self,
        function: &'a typed::Function,
        code: &mut Code,
    ) -> Function {
        let name = function.name;
        let Some(scheme) = self.keys.as_ref().and_then(|keys| keys.keyed.own.get(&name)) else {
            return self.function(function);
        };
        let (keys, mut plain) = self.with_keys(&scheme.variables, |this| this.function(function));
        let names = scheme.variables.iter().map(|variable| build::string(variable));
        let call = Expr::Call(
            keyed_name(name),
            names.chain(build::variables(&plain.parameters)).collect(),
        );
        let mut body = std::mem::replace(&mut plain.body, call);
        if let (true, Expr::Primitive(_, operands)) = (is_source(self.environment, name), &mut body)
        {
            let texts = keys.iter().flat_map(|&key| [Expr::Var(key), build::string("\n")]);
            operands[0] = joined(texts.chain([operands[0].take()]).collect());
        }
        code.add(build::function(
            keyed_name(name),
            [keys, plain.parameters.clone()].concat(),
            body,
        ));
        code.keyed.insert(name.name, scheme.clone());
        plain
    }

    fn with_keys<T>(
        &mut self,
        variables: &[Symbol],
        lower: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Var>, T) {
        let parameters: Vec<_> = variables.iter().map(|_| self.fresh("type")).collect();
        let outer = self.keys.as_mut().map(|keys| {
            let outer = keys.scope.clone();
            keys.scope.extend(variables.iter().copied().zip(build::variables(&parameters)));
            outer
        });
        let lowered = lower(self);
        if let Some((keys, outer)) = self.keys.as_mut().zip(outer) {
            keys.scope = outer;
        }
        (parameters, lowered)
    }
}
