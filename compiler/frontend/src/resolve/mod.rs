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

use curryc_core::{Name, Symbol};
use curryc_syntax::{Diagnostic, Span, ast};
use rustc_hash::FxHashMap;

pub use self::bindings::polymorphic_variable;
use self::locals::Locals;
use self::tree::{Function, Goal, TopLevel, Variables};
use crate::declare::WrittenFunction;
use crate::graph::components;
use crate::limits::{DEPTH, too_deep};
use crate::report::Report;
use crate::scope::{Namespace, Scope};
use crate::typed::Role;

/// The functions of a module in the order of inference. Those of one stage need each other's types.
pub fn module(
    functions: Vec<WrittenFunction>,
    scope: &Scope,
    variables: &mut Variables,
    report: &mut Report,
) -> Vec<Vec<TopLevel>> {
    let positions: FxHashMap<Name, usize> =
        functions.iter().enumerate().map(|(index, function)| (function.name, index)).collect();
    let mut resolver = Resolver::new(scope, variables, report);
    let (mut resolved, mut uses) = (Vec::new(), Vec::new());
    for function in functions {
        resolved.push(resolver.top_level(function));
        uses.push(
            resolver.mentioned.drain(..).filter_map(|name| positions.get(&name).copied()).collect(),
        );
    }
    resolver.note_unused_operations(&resolved, &uses);
    resolver.finish();
    let inferred = |&(_, used): &(usize, usize)| resolved[used].function.signature.is_none();
    let edges =
        uses.iter().enumerate().flat_map(|(user, used)| used.iter().map(move |&used| (user, used)));
    let stages = components(resolved.len(), edges.filter(inferred));
    let mut resolved: Vec<_> = resolved.into_iter().map(Some).collect();
    let mut stage = |members: Vec<usize>| {
        members.into_iter().filter_map(|index| resolved[index].take()).collect()
    };
    stages.into_iter().map(|component| stage(component.members)).collect()
}

pub fn goal(
    goal: &ast::Goal,
    scope: &Scope,
    variables: &mut Variables,
    report: &mut Report,
) -> Goal {
    let mut resolver = Resolver::new(scope, variables, report);
    let locals = resolver.bindings(&goal.locals);
    Goal { locals, expr: resolver.expr(&goal.expr) }
}

struct Resolver<'a> {
    scope: &'a Scope<'a>,
    variables: &'a mut Variables,
    report: &'a mut Report,
    locals: Locals,
    /// The top-level operations that the current function mentions.
    mentioned: Vec<Name>,
    /// The variables that the nearest `free` declares, for the advice to add another.
    declared_free: Vec<Symbol>,
    /// How deep the current expression lies.
    depth: usize,
    /// Given only if all names resolve, since a misspelt use makes its definition look unused.
    unused: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    fn new(scope: &'a Scope<'a>, variables: &'a mut Variables, report: &'a mut Report) -> Self {
        let (locals, mentioned, declared_free, unused) = Default::default();
        Self { scope, variables, report, locals, mentioned, declared_free, depth: 0, unused }
    }

    fn top_level(&mut self, written: WrittenFunction) -> TopLevel {
        let WrittenFunction { name, role, written, signature, rules, default_rule } = written;
        let rules = rules.iter().map(|rule| self.rule(rule)).collect();
        let default_rule = default_rule.map(|rule| self.rule(&rule));
        let function =
            Function { name: written.name, span: written.span, signature, rules, default_rule };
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

    fn note_unused_operations(&mut self, functions: &[TopLevel], uses: &[Vec<usize>]) {
        let is_root = |TopLevel { name, role, .. }: &TopLevel| {
            let own = self.scope.environment.interface(name.module);
            *role != Role::Operation
                || name.name == "main"
                || name.name.starts_with('_')
                || name.module == "Prelude"
                || own.is_some_and(|own| {
                    own.exports.of(Namespace::Value).get(&name.name) == Some(&name.module)
                })
        };
        let mut reached: Vec<bool> = functions.iter().map(is_root).collect();
        let mut pending: Vec<usize> =
            (0..functions.len()).filter(|&index| reached[index]).collect();
        while let Some(user) = pending.pop() {
            pending.extend(
                uses[user].iter().filter(|&&used| !std::mem::replace(&mut reached[used], true)),
            );
        }
        for (TopLevel { function, .. }, _) in
            functions.iter().zip(reached).filter(|(_, reached)| !reached)
        {
            self.unused.push(
                Diagnostic::warning(format!("`{}` is never used", function.name))
                    .label(function.span, "neither exported nor reached from an export")
                    .help("export it or remove it"),
            );
        }
    }

    fn finish(self) {
        if self.report.errors() == 0 {
            for warning in self.unused {
                self.report.warn("unused-bindings", warning);
            }
        }
    }
}
