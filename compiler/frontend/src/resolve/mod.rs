//! Name resolution: decides what each name in a rule is, groups operators, and orders definitions.
//!
//! Needs the declarations of the module. Leaves the resolved [`tree`], in which each local name is a
//! variable of its own. Case decides nothing: in a pattern, a name is a constructor if one of that
//! name is in scope, and otherwise a variable, or with arguments an operation.

mod bindings;
mod expr;
mod fixity;
mod locals;
mod pattern;
mod records;
pub mod tree;

use curryc_core::graph::components;
use curryc_core::{Name, Symbol, VarSupply};
use curryc_syntax::ast::{Extension, Warning};
use curryc_syntax::{Diagnostic, Span, ast};
use rustc_hash::FxHashMap;

pub use self::bindings::polymorphic_variable;
use self::locals::Locals;
use self::tree::{Function, Goal, TopLevel};
use crate::declare::WrittenFunction;
use crate::limits::{DEPTH, too_deep};
use crate::report::Report;
use crate::scope::Scope;

/// The top-level operations that each function mentions.
pub type Mentions = FxHashMap<Name, Vec<Name>>;

pub struct Resolved {
    /// In the order of inference. The functions of one stage need each other's types.
    pub stages: Vec<Vec<TopLevel>>,
    /// The functions that have errors. They are in no stage.
    pub broken: Vec<TopLevel>,
    pub mentions: Mentions,
}

pub fn module(
    functions: Vec<WrittenFunction>,
    scope: &Scope,
    variables: &mut VarSupply,
    report: &mut Report,
) -> Resolved {
    let mut resolver = Resolver::new(scope, variables, report);
    let (mut resolved, mut broken, mut mentions) = (Vec::new(), Vec::new(), Mentions::default());
    for function in functions {
        let (name, errors) = (function.name, resolver.report.errors());
        let is_damaged = function.rules.iter().any(|it| resolver.report.is_damaged(it.span));
        let function = resolver.top_level(function);
        mentions.insert(name, std::mem::take(&mut resolver.mentioned));
        let unused = std::mem::take(&mut resolver.unused);
        if resolver.report.errors() == errors && !is_damaged {
            unused
                .into_iter()
                .for_each(|warning| resolver.report.warn(Warning::UnusedBindings, warning));
            resolved.push(function);
        } else {
            broken.push(function);
        }
    }
    Resolved { stages: stages(resolved, &mentions), broken, mentions }
}

fn stages(functions: Vec<TopLevel>, mentions: &Mentions) -> Vec<Vec<TopLevel>> {
    let inferred = functions.iter().enumerate().filter(|(_, top)| top.function.signature.is_none());
    let inferred: FxHashMap<Name, usize> = inferred.map(|(index, top)| (top.name, index)).collect();
    let edges = functions.iter().enumerate().flat_map(|(user, top)| {
        mentions[&top.name]
            .iter()
            .filter_map(|used| inferred.get(used))
            .map(move |&used| (user, used))
    });
    let stages = components(functions.len(), edges);
    let mut functions: Vec<_> = functions.into_iter().map(Some).collect();
    let mut stage = |members: Vec<usize>| {
        members.into_iter().filter_map(|index| functions[index].take()).collect()
    };
    stages.into_iter().map(|component| stage(component.members)).collect()
}

pub fn goal(
    goal: &ast::Goal,
    scope: &Scope,
    variables: &mut VarSupply,
    report: &mut Report,
) -> Goal {
    let mut resolver = Resolver::new(scope, variables, report);
    let locals = resolver.bindings(&goal.locals);
    Goal { locals, expr: resolver.expr(&goal.expr) }
}

struct Resolver<'a> {
    scope: &'a Scope<'a>,
    variables: &'a mut VarSupply,
    report: &'a mut Report,
    locals: Locals,
    /// The top-level operations that the current function mentions.
    mentioned: Vec<Name>,
    /// The variables that the nearest `free` declares, for the advice to add another.
    declared_free: Vec<Symbol>,
    /// How deep the current expression lies.
    depth: usize,
    /// Given only if the function has no error, since a misspelt use makes its definition look unused.
    unused: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    fn new(scope: &'a Scope<'a>, variables: &'a mut VarSupply, report: &'a mut Report) -> Self {
        let (locals, mentioned, declared_free, unused) = Default::default();
        Self { scope, variables, report, locals, mentioned, declared_free, depth: 0, unused }
    }

    fn top_level(&mut self, written: WrittenFunction) -> TopLevel {
        let WrittenFunction { name, role, written, signature, rules, default_rule, table } =
            written;
        let rules = rules.iter().map(|rule| self.rule(rule)).collect();
        let default_rule = default_rule.map(|rule| self.rule(&rule));
        let function = Function {
            name: written.name,
            span: written.span,
            signature,
            rules,
            default_rule,
            table,
        };
        TopLevel { name, role, function }
    }

    /// Resolves something that lies so many levels deeper, unless that is beyond the limit.
    fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.depth + levels > DEPTH {
            self.report.error(too_deep(span));
            return None;
        }
        let outer = self.depth;
        self.depth += levels;
        let resolved = resolve(self);
        self.depth = outer;
        Some(resolved)
    }

    /// Reports the use of a feature that a `LANGUAGE` pragma has turned off.
    fn refuse_under(&mut self, pragma: Extension, feature: &str, span: Span) {
        if self.report.pragmas.enables(pragma) {
            let pragma = pragma.name();
            let diagnostic = Diagnostic::error(format!("{feature} are turned off in this module"));
            self.report.error(
                diagnostic.at(span).help(format!("remove `{pragma}` from the `LANGUAGE` pragma")),
            );
        }
    }
}
