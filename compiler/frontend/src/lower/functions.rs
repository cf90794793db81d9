//! Functions, and their default rules.
//!
//! With a default rule, `f x` is `rules x ? (if no rule applies to x then default x else failed)`.
//! Whether one applies is a set function of `f#applies`, which has the patterns and the guards of
//! `f` and nothing else. So each choice in an argument is judged on its own.

use curryc_core::places::Kind;
use curryc_core::{Expr, Function, Name, Operation, Symbol, Var, builtin};

use super::externals::{self, External};
use super::matching::Clause;
use super::{Lowerer, build, shapes};
use crate::typed::{self, Definition};

impl<'a> Lowerer<'a> {
    pub(super) fn function(&mut self, function: &'a typed::Function) -> Function {
        let (name, definition) = (function.name, &function.definition);
        let (mut parameters, mut body) = match definition.rules[..] {
            [] if definition.default_rule.is_none() => self.external_function(name, definition),
            _ => self.unmarked_definition(self.shown, definition),
        };
        let dictionaries = definition.dictionaries.len();
        if let Some(rule) = &definition.default_rule {
            let default = self.match_all(&parameters[dictionaries..], vec![Clause::of_rule(rule)]);
            let default = self.unless_applies(name, &parameters, dictionaries, default);
            let subjects = &parameters[dictionaries..];
            let default =
                self.mark_with(Kind::Default, Some(self.shown), rule.span, subjects, default);
            body = build::choice(body, default);
        }
        if let Some(table) = &definition.table {
            body = self.tabled(function, table, &mut parameters[dictionaries..], body);
        }
        let body = self.mark_definition(self.shown, definition, &parameters, body);
        Function { dictionaries, ..build::function(name, parameters, body) }
    }

    /// The parameters, dictionaries first, and the body of a function with rules.
    pub(super) fn definition(
        &mut self,
        name: Symbol,
        definition: &'a Definition,
    ) -> (Vec<Var>, Expr) {
        let (parameters, body) = self.unmarked_definition(name, definition);
        let body = self.mark_definition(name, definition, &parameters, body);
        (parameters, body)
    }

    fn mark_definition(
        &mut self,
        name: Symbol,
        definition: &Definition,
        parameters: &[Var],
        body: Expr,
    ) -> Expr {
        let subjects = &parameters[definition.dictionaries.len()..];
        self.mark_with(Kind::Operation, Some(name), definition.span, subjects, body)
    }

    fn unmarked_definition(
        &mut self,
        name: Symbol,
        definition: &'a Definition,
    ) -> (Vec<Var>, Expr) {
        let choices = self.rule_choices;
        let lowered = self.rules(definition, Clause::of_rule);
        if let Some(coverage) = &mut self.coverage {
            coverage.rules(name, definition, self.rule_choices > choices);
        }
        lowered
    }

    fn rules(
        &mut self,
        definition: &'a Definition,
        clause: fn(&'a typed::Rule) -> Clause<'a>,
    ) -> (Vec<Var>, Expr) {
        let mut parameters = self.declare_all(&definition.dictionaries);
        self.note_dictionaries(definition);
        let all = definition.rules.iter().chain(definition.default_rule.as_deref());
        let subjects = self.subjects(&all.map(|rule| &rule.patterns[..]).collect::<Vec<_>>());
        let body = self.match_all(&subjects, definition.rules.iter().map(clause).collect());
        parameters.extend(subjects);
        (parameters, body)
    }

    fn external_function(&mut self, name: Name, definition: &Definition) -> (Vec<Var>, Expr) {
        let external = externals::built_in(self.environment, name)
            .unwrap_or_else(|| External::foreign(name, &definition.scheme.ty));
        let mut parameters = self.declare_all(&definition.dictionaries);
        let arguments: Vec<_> = (0..external.arity()).map(|_| self.fresh("argument")).collect();
        parameters.extend(&arguments);
        let body = shapes::external(self.environment, name, &parameters)
            .unwrap_or_else(|| self.external(external, build::variables(&arguments)));
        (parameters, body)
    }

    fn unless_applies(
        &mut self,
        name: Name,
        parameters: &[Var],
        dictionaries: usize,
        default: Expr,
    ) -> Expr {
        let capsule = self.fresh("capsule");
        let outside =
            |&var| build::operation(Operation::Outside, build::variables(&[capsule, var]));
        let mut arguments = build::variables(&parameters[..dictionaries]);
        arguments.extend(parameters[dictionaries..].iter().map(outside));
        let search = build::lambda(vec![capsule], Expr::Call(test_name(name), arguments));
        let arms = vec![build::arm(builtin::nil(), Vec::new(), default)];
        self.case(self.rigid(), build::operation(Operation::Values, vec![search]), arms, None)
    }
}

/// `f#applies`, if the function has a default rule.
pub(super) fn applicability_test<'a>(
    own: &Lowerer<'a>,
    function: &'a typed::Function,
) -> Option<Function> {
    let definition = &function.definition;
    definition.default_rule.as_ref()?;
    let (keys, marks) = (own.keys.clone(), own.marks);
    let mut lowerer = Lowerer { keys, marks, ..Lowerer::new(own.environment, function.name.name) };
    let (parameters, body) = lowerer.rules(definition, Clause::without_values);
    let dictionaries = definition.dictionaries.len();
    let (name, subjects) = (Some(function.name.name), &parameters[dictionaries..]);
    let body = lowerer.mark_with(Kind::Default, name, definition.span, subjects, body);
    Some(Function { dictionaries, ..build::function(test_name(function.name), parameters, body) })
}

fn test_name(function: Name) -> Name {
    Name::new(function.module, format!("{}#applies", function.name))
}
