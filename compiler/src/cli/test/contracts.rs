//! The properties that a module states without `Test.Prop`: `f'spec`, `f'post` and `DET`, each under `f'pre`.

use curryc_core::Symbol;
use curryc_frontend::Interface;
use curryc_frontend::interface::{Value, ValueKind};
use curryc_syntax::prefix_form;

use super::discovery::{Claim, Property};
use super::goals::{Depth, Goals, OURS};

const ACTS: &str = "made-up arguments could make an action do harm";

/// The operation that a name is a contract of, and the kind of contract.
fn subject(name: &str) -> Option<(&str, &str)> {
    name.rsplit_once('\'').filter(|(_, kind)| matches!(*kind, "pre" | "post" | "spec"))
}

pub fn are_stated(module: &Interface) -> bool {
    module.values.keys().any(|name| subject(name).is_some())
}

/// `deterministic` has the operations that are declared `DET`, with the lines of their signatures.
pub fn properties(
    goals: &mut Goals<'_>,
    module: &Interface,
    deterministic: &[(Symbol, u32)],
) -> Vec<Property> {
    let mut contracts = Contracts { goals, module, deterministic };
    let operations =
        module.values.values().filter(|it| matches!(it.kind, ValueKind::Operation { .. }));
    let mut properties: Vec<_> = operations.filter_map(|it| contracts.stated_by(it)).collect();
    properties.extend(deterministic.iter().filter_map(|&(name, line)| {
        let claim = contracts.determinism(module.values.get(&name)?);
        let theorem = format!("{name}IsDeterministic");
        Some(Property { name: format!("{name}'DET"), line, theorem, claim })
    }));
    properties
}

struct Contracts<'a, 'b> {
    goals: &'a mut Goals<'b>,
    module: &'a Interface,
    deterministic: &'a [(Symbol, u32)],
}

impl<'a> Contracts<'a, '_> {
    /// A precondition states nothing, unless it makes no sense.
    fn stated_by(&mut self, contract: &Value) -> Option<Property> {
        let name = contract.name.name;
        let (stem, kind) = subject(&name)?;
        let operation = self.operation(stem);
        let claim = match operation.map(|it| (self.misfit(contract, kind, it), it)) {
            None => Claim::Senseless(format!("the module defines no operation `{stem}`")),
            Some((Some(misfit), _)) => Claim::Senseless(misfit),
            _ if kind == "pre" => return None,
            Some((_, operation)) if acts(operation) => Claim::Untested(ACTS.to_owned()),
            Some((_, operation)) if kind == "post" => {
                let count = parameters(contract) - 1;
                let (call, condition) = (call(operation, count), call(contract, count));
                self.provided(stem, count, &format!("{OURS}.ensures {call} {condition}"))
            }
            Some((_, operation)) => self.specification(stem, operation, contract),
        };
        let satisfied = if kind == "post" { "PostCondition" } else { "Specification" };
        let theorem = format!("{stem}Satisfies{satisfied}");
        Some(Property { name: name.to_string(), line: contract.place.line, theorem, claim })
    }

    /// What the start of a contract's name means. `op_x2B2B` is the operator `++`.
    fn operation(&self, stem: &str) -> Option<&'a Value> {
        let decoded = stem.strip_prefix("op_x").and_then(|digits| {
            let code = |at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok().map(char::from);
            (0..digits.len()).step_by(2).map(code).collect::<Option<String>>()
        });
        self.module.values.get(&Symbol::from(decoded.as_deref().unwrap_or(stem))).map(|it| &**it)
    }

    fn misfit(&mut self, contract: &Value, kind: &str, operation: &Value) -> Option<String> {
        let count = parameters(contract);
        let (count, test) = match (kind, count.checked_sub(1)) {
            // Its postcondition may speak of the action's result.
            ("post", _) if acts(operation) => return None,
            ("post", Some(count)) => {
                let (condition, result) = (call(contract, count), call(operation, count));
                (count, format!("{OURS}.isCondition ({condition} {result})"))
            }
            ("pre", _) => {
                let (condition, result) = (call(contract, count), call(operation, count));
                (count, format!("({OURS}.isCondition {condition}, {result})"))
            }
            ("spec", _) => {
                (0, format!("{OURS}.alike {} {}", call(operation, 0), call(contract, 0)))
            }
            _ => (0, format!("{OURS}.isCondition ({} ())", call(contract, 0))),
        };
        self.goals.type_error(&lambda(count, &test))?;
        let signature = |it: &Value| format!("{} :: {}", prefix_form(&it.name.name), it.scheme);
        Some(format!(
            "its type does not fit the operation's\n{}\n{}",
            signature(operation),
            signature(contract)
        ))
    }

    fn specification(&self, stem: &str, operation: &Value, specification: &Value) -> Claim {
        let own = specification.name.name;
        let conditions: Vec<_> =
            [stem, &own].iter().filter_map(|it| self.precondition(it)).collect();
        let count = conditions.iter().map(|it| parameters(it)).max().unwrap_or(0);
        let conditions: Vec<_> = conditions.iter().map(|it| call(it, parameters(it))).collect();
        let side = |value| {
            lambda(
                count,
                &format!("{OURS}.Provided [{}] {}", conditions.join(", "), call(value, count)),
            )
        };
        // A deterministic operation stands for one whole value, so it says nothing of partial ones.
        let is_deterministic = self.deterministic.iter().any(|(name, _)| *name == own);
        let depth = if is_deterministic { Depth::Ground } else { Depth::Unknown };
        Claim::Specification(side(operation), side(specification), depth)
    }

    fn determinism(&self, operation: &Value) -> Claim {
        if acts(operation) {
            return Claim::Untested(ACTS.to_owned());
        }
        let count = parameters(operation);
        let property = format!("{OURS}.isDeterministic {}", call(operation, count));
        self.provided(&operation.name.name, count, &property)
    }

    /// A property of so many arguments, under the precondition of `stem`.
    fn provided(&self, stem: &str, count: usize, property: &str) -> Claim {
        let condition = self.precondition(stem).map(|it| call(it, parameters(it)));
        let condition = condition.unwrap_or_default();
        Claim::Holds(lambda(count, &format!("{OURS}.provided [{condition}] ({property})")))
    }

    fn precondition(&self, stem: &str) -> Option<&Value> {
        self.module.values.get(&Symbol::from(&format!("{stem}'pre"))).map(|it| &**it)
    }
}

fn parameters(value: &Value) -> usize {
    value.scheme.ty.parameters_and_result().0.len()
}

fn acts(value: &Value) -> bool {
    value.scheme.ty.parameters_and_result().1.as_prelude("IO").is_some()
}

fn variables(count: usize) -> String {
    (1..=count).map(|number| format!(" argument'{number}")).collect()
}

/// The operation applied to the first so many variables of a [`lambda`].
fn call(value: &Value, count: usize) -> String {
    format!("({}{})", prefix_form(&value.name.name), variables(count))
}

fn lambda(count: usize, body: &str) -> String {
    if count == 0 { body.to_owned() } else { format!("\\{} -> {body}", variables(count)) }
}
