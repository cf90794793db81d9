//! The externals that Rust has to implement, and which operations may reach them.

use curryc_core::{Expr, Name, OrderedMap, OrderedSet, Primitive, Program};
use curryc_frontend::interface::Value;

use super::catalogue::Catalogue;
use super::entries::closure_call;
use super::graph::Mentions;
use super::signature::Callable;

pub struct Externals {
    /// By their numbers.
    all: Vec<External>,
}

struct External {
    value: Value,
    /// Or why Rust cannot implement it.
    callable: Result<Callable, String>,
    /// The functions that may lead to it.
    users: OrderedSet<Name>,
}

impl Externals {
    pub fn of(program: &Program, catalogue: &mut Catalogue<'_>) -> Self {
        let mut callers = Mentions::default();
        let mut direct = OrderedMap::<Name, OrderedSet<Name>>::default();
        for function in program.functions.values() {
            function.body.walk(|expr| match expr {
                Expr::Call(name, _) => callers.add(function.name, *name),
                Expr::Primitive(Primitive::Foreign(name), _) => {
                    _ = direct.entry(*name).or_default().insert(function.name)
                }
                _ => {}
            });
        }
        let all = direct.into_iter().filter_map(|(name, users)| {
            let value = catalogue.environment.value(name)?.clone();
            let users = callers.leading_to(users);
            Some(External { callable: callable(&value, catalogue), value, users })
        });
        let mut all: Vec<_> = all.collect();
        all.sort_by_key(|external| (external.value.name.module, external.value.place));
        Self { all }
    }

    pub fn are_mentioned(&self) -> bool {
        !self.all.is_empty()
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.all.iter().map(|external| &external.value)
    }

    /// The numbers of those that a function may reach, or why one of them cannot be had.
    pub fn reached_by(&self, function: Name) -> Result<Vec<usize>, String> {
        let reached =
            self.all.iter().enumerate().filter(|(_, external)| external.users.contains(&function));
        let number = |(number, external): (usize, &External)| match &external.callable {
            Ok(_) => Ok(number),
            Err(reason) => {
                Err(format!("it needs the external `{}`, but {reason}", external.value.name.name))
            }
        };
        reached.map(number).collect()
    }

    /// One that Rust can implement.
    pub fn get(&self, number: usize) -> Option<(&Value, &Callable)> {
        let external = self.all.get(number)?;
        Some((&external.value, external.callable.as_ref().ok()?))
    }

    /// The code for a foreign call.
    pub fn call(&self, runtime: &str, name: Name, arguments: &[String]) -> String {
        let number = self.values().position(|value| value.name == name);
        let acts = match number {
            Some(number) => self.get(number).is_some_and(|(_, callable)| callable.result.acts),
            None => name == closure_call(true),
        };
        let (arguments, world) = arguments.split_at(arguments.len() - usize::from(acts));
        let (function, first, rest) = match number {
            Some(number) => ("call_external", number.to_string(), arguments.join(", ")),
            None => ("call_hosted", arguments[0].clone(), arguments[1..].join(", ")),
        };
        let call =
            format!("{runtime}::embed::generated::{function}(m, {first}, &[{rest}], {acts})");
        world.iter().fold(call, |call, world| format!("{{ let _ = {world}; {call} }}"))
    }
}

fn callable(value: &Value, catalogue: &mut Catalogue<'_>) -> Result<Callable, String> {
    if catalogue.environment.interface(value.name.module).is_some_and(|home| home.bundled) {
        return Err("curryc does not implement that".to_owned());
    }
    if let Some(variable) = value.scheme.variables.first() {
        return Err(format!("its type has the variable `{variable}`"));
    }
    Callable::of(catalogue, &value.scheme.ty)
}
