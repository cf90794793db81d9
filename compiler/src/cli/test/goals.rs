//! Turns a claim into the goal that checks it, with the generators that the module defines.
//!
//! A goal is Curry text in the scope of the module, so the front end chooses the types and instances.

use curryc_core::Symbol;
use curryc_frontend::Interface;
use curryc_frontend::interface::Value;
use curryc_frontend::types::Type;
use curryc_syntax::Diagnostic;

use super::discovery::Claim;
use crate::cli::failure::Failure;
use crate::cli::report::Reporter;
use crate::session::{Goal, Session};

/// The modules that goals use, all under one qualifier that no user's import has.
const MODULES: [&str; 4] = ["Runner", "Contracts", "Equivalence", "Terms"];
pub const OURS: &str = "CurrycTest";

const MOST_TESTS: u32 = 100;
/// Most partial arguments show nothing, and cost little.
const MOST_TESTS_OF_EQUIVALENCE: u32 = 1000;

/// How much of two results is compared. `Test.Prop.Equivalence` has a type with these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    Ground,
    Productive,
    Unknown,
    Terminating,
}

/// What flags, or else the `options` of a `testsuite`, ask for.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    pub most_tests: Option<u32>,
    pub is_ground: bool,
}

pub struct Goals<'a> {
    pub session: &'a mut Session,
    pub scope: Symbol,
    /// The list of the module's generators, as text.
    generators: String,
}

impl Effort {
    pub fn depth(self, claim: &Claim) -> Depth {
        match claim {
            _ if self.is_ground => Depth::Ground,
            Claim::Equivalence(_, depth) | Claim::Specification(.., depth) => *depth,
            _ => Depth::Unknown,
        }
    }
}

impl<'a> Goals<'a> {
    /// Warns of each generator that cannot be used.
    pub fn new(
        session: &'a mut Session,
        module: &Interface,
        reporter: Reporter,
    ) -> Result<Self, Failure> {
        let imports = MODULES.map(|name| format!("import qualified Test.Prop.{name} as {OURS}\n"));
        let tree = format!("import qualified Control.Search.SearchTree as {OURS} (SearchTree)");
        let scope = session.extend(module.name, &(imports.concat() + &tree));
        let scope = reporter.require(scope, session)?;
        let mut goals = Self { session, scope, generators: String::new() };
        let mut usable = Vec::new();
        for (name, text) in
            module.values.iter().filter_map(|(name, it)| Some((name, generator(it)?)))
        {
            match goals.goal(&text) {
                Ok(_) => usable.push(text),
                Err(cause) => reporter.problem(
                    &Diagnostic::warning(format!("the generator `{name}` is not used")).note(cause),
                ),
            }
        }
        goals.generators = format!("[{}]", usable.join(", "));
        Ok(goals)
    }

    /// The goal that checks the claim in a process that is told `number`, or else why there is none.
    pub fn checking(
        &mut self,
        claim: &Claim,
        number: usize,
        effort: Effort,
    ) -> Result<Goal, String> {
        let (generators, depth) = (self.generators.clone(), effort.depth(claim));
        let most = effort.most_tests.unwrap_or(match claim {
            Claim::Holds(_) => MOST_TESTS,
            _ if depth == Depth::Ground => MOST_TESTS,
            _ => MOST_TESTS_OF_EQUIVALENCE,
        });
        let mut attempt = |property: &str| {
            self.goal(&format!("{OURS}.run {number} {most} {generators} ({property})"))
        };
        match claim {
            // Arguments are shown by their `Show` instances if they all have one.
            Claim::Holds(property) => {
                attempt(&format!("{OURS}.shown ({property})")).or_else(|_| attempt(property))
            }
            Claim::Equivalence(property, _) => attempt(property),
            Claim::Specification(left, right, _) => attempt(&format!(
                "{OURS}.equivalence {generators} {OURS}.{depth:?} ({left}) ({right})"
            )),
            Claim::Untested(why) | Claim::Senseless(why) => return Err(why.clone()),
        }
        .map_err(|cause| format!("its arguments cannot be enumerated: {cause}"))
    }

    /// The first error of an expression, whose type may stay general.
    pub fn type_error(&mut self, text: &str) -> Option<String> {
        let goal = self.session.parse(text, curryc_syntax::parse_goal);
        let scheme = goal.and_then(|goal| self.session.frontend.type_of(self.scope, &goal));
        self.or_refusal(scheme).err()
    }

    fn goal(&mut self, text: &str) -> Result<Goal, String> {
        let goal = self.session.goal(self.scope, text);
        self.or_refusal(goal)
    }

    fn or_refusal<T>(&mut self, result: Option<T>) -> Result<T, String> {
        let refusal = self.session.take_diagnostics().into_iter().find(Diagnostic::is_error);
        result.ok_or_else(|| refusal.map(|it| it.message).unwrap_or_default())
    }
}

/// The text of a `Generator`, if the operation is a `genT` that gives a `SearchTree` of `T`. Each of its
/// parameters is a generator for a parameter of `T`.
fn generator(value: &Value) -> Option<String> {
    let (name, (parameters, result)) = (value.name.name, value.scheme.ty.parameters_and_result());
    let called = name.strip_prefix("gen")?;
    let is_tree = |ty: &Type| ty.constructor().is_some_and(|it| it.name == "SearchTree");
    let values = result.arguments().first().filter(|_| is_tree(result))?;
    let annotation = match values.constructor() {
        Some(ty) if spoken(&ty.name) == called => String::new(),
        None if matches!(called, "Int" | "Float") => format!(" :: {OURS}.SearchTree {called}"),
        _ => return None,
    };
    parameters.iter().all(|parameter| is_tree(parameter)).then_some(())?;
    let arguments: String =
        (0..parameters.len()).map(|index| format!(" ({OURS}.parameter {index} trees')")).collect();
    Some(format!("{OURS}.generator (\\trees' -> ({name}{arguments}{annotation}))"))
}

/// What a generator's name calls a type.
fn spoken(ty: &str) -> &str {
    match ty {
        "[]" => "List",
        "()" => "Unit",
        "(,)" => "Pair",
        "(,,)" => "Triple",
        "(,,,)" => "Tuple4",
        "(,,,,)" => "Tuple5",
        other => other,
    }
}
