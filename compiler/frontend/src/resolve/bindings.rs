//! Rules and local definitions.

use std::rc::Rc;

use curryc_core::graph::components;
use curryc_core::{OrderedMap, Symbol, Var};
use curryc_syntax::ast::{self, Declaration, Ident};
use curryc_syntax::{Diagnostic, Fix, Span, is_operator};
use rustc_hash::FxHashSet;

use super::Resolver;
use super::locals::{Local, LocalKind, Use};
use super::pattern::Site;
use super::tree::{Binding, Body, Function, Group, Pattern, RightSide, Rule};
use crate::declare::block::{Block, Equation, Equations, fixities, without_definition};
use crate::declare::{Signature, signature};
use crate::environment::namespace::Namespace;
use crate::interface::ValueKind;
use crate::report::{did_you_mean, equivalents};

/// A binding whose names are known, and whose right side is still to be resolved.
enum Pending<'a> {
    Function(Var, Equations<'a>),
    Pattern(Pattern, &'a ast::RightSide),
    Free(Var, Span),
}

/// What a block binds: each name with the position of its binding.
type Bound = OrderedMap<Symbol, (usize, Local)>;

impl Resolver<'_> {
    /// Ends the scope of whatever `resolve` binds.
    pub(super) fn scoped<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, depth, free) = (self.locals.mark(), self.depth, self.declared_free.len());
        let resolved = resolve(self);
        self.depth = depth;
        self.declared_free.truncate(free);
        for local in self.locals.release(mark) {
            if !local.used && !local.var.name.starts_with('_') {
                self.note_unused(&local);
            }
        }
        resolved
    }

    fn note_unused(&mut self, local: &Local) {
        let name = local.var.name;
        let warning = Diagnostic::warning(format!("`{name}` is never used"));
        let constructor = self.constructor_like(name, local.span);
        self.unused.push(match local.kind {
            LocalKind::Parameter if constructor.is_some() => {
                let message = format!("`{name}` is a variable, so it matches anything");
                let warning = Diagnostic::warning(message).label(local.span, "it is never used");
                did_you_mean(warning, name, constructor)
            }
            LocalKind::Parameter if name.starts_with(char::is_uppercase) => {
                let warning = warning
                    .label(local.span, "no constructor has this name, so it matches anything");
                match self.report.suggestion(name, self.scope.names(Namespace::Value, None)) {
                    None => warning.help("import or define the constructor, or write `_`"),
                    meant => did_you_mean(warning, name, meant),
                }
            }
            LocalKind::Parameter if !is_operator(&name) => {
                let help = format!("write `_` or `_{name}` if that is intended");
                warning.at(local.span).help(help).fixes([Fix::replace(name, format!("_{name}"))])
            }
            _ => warning.at(local.span).help("remove it"),
        });
    }

    /// The constructor without fields that a name is but for its first letter, or is Rust's word for.
    fn constructor_like(&self, name: Symbol, span: Span) -> Option<Symbol> {
        let mut letters = name.chars();
        let capital: String = letters.next()?.to_uppercase().chain(letters).collect();
        let meant = equivalents::spelling(Namespace::Value, &name).unwrap_or(&capital).into();
        let value = self.scope.value(ast::Path { qualifier: None, name: meant, span })?;
        let is_word = name.chars().count() > 1 && meant != name;
        (is_word && matches!(value.kind, ValueKind::Constructor { arity: 0, .. })).then_some(meant)
    }

    pub(super) fn rule(&mut self, equation: &Equation) -> Rule {
        self.scoped(|this| {
            let patterns = this.bind_patterns(&equation.parameters, Site::Rule);
            Rule { patterns, right: this.right_side(equation.right), span: equation.span }
        })
    }

    pub(super) fn right_side(&mut self, right: &ast::RightSide) -> RightSide {
        self.scoped(|this| {
            let locals = this.bindings(&right.locals);
            let body = match &right.body {
                ast::Body::Plain(expr) => Body::Plain(this.expr(expr)),
                ast::Body::Guarded(guarded) => {
                    let guarded = this.nested(guarded.len(), right.span, |this| {
                        guarded
                            .iter()
                            .map(|one| (this.expr(&one.guard), this.expr(&one.value)))
                            .collect()
                    });
                    Body::Guarded(guarded.unwrap_or_default())
                }
            };
            RightSide { locals, body }
        })
    }

    /// Resolves local declarations. Their names stay in scope, and what follows lies deeper.
    pub(super) fn bindings(&mut self, declarations: &[Declaration]) -> Vec<Group> {
        let Some(first) = declarations.first() else { return Vec::new() };
        let scope = self.scope;
        let block = Block::new(declarations, &[&|path| scope.is_constructor(path)], self.report);
        let written_signatures = block.signatures.clone();
        let (pending, mut bound) = self.bind_names(block);
        if self.nested(bound.len(), first.span, |_| ()).is_none() {
            return Vec::new();
        }
        self.depth += bound.len();
        for (name, fixity) in fixities(declarations, self.report).into_values() {
            match bound.get_mut(&name.name) {
                Some((_, local)) => local.fixity = Some(fixity),
                None => without_definition("fixity", name, bound.keys().copied(), self.report),
            }
        }
        let mut signatures = vec![Vec::new(); pending.len()];
        for written in written_signatures.values() {
            let signature = Rc::new(signature(written.ty, scope, self.report));
            let Some((binding, local)) = bound.get(&written.name.name) else {
                without_definition("signature", written.name, bound.keys().copied(), self.report);
                continue;
            };
            let polymorphic =
                !signature.scheme.variables.is_empty() || !signature.scheme.context.is_empty();
            if polymorphic && !matches!(pending[*binding], Pending::Function(..)) {
                self.report.error(polymorphic_variable(written.name.name, signature.span));
            }
            signatures[*binding].push((local.var, signature));
        }
        let mark = self.locals.open_block(bound.into_values());
        let mut bindings = Vec::new();
        for (index, binding) in pending.into_iter().enumerate() {
            self.locals.enter_binding(index);
            bindings.push(self.binding(binding, &signatures[index]));
        }
        order(bindings, signatures, &self.locals.close_block(mark))
    }

    fn bind_names<'b>(&mut self, block: Block<'b>) -> (Vec<Pending<'b>>, Bound) {
        let (mut pending, mut locals) = (Vec::new(), Vec::new());
        for Ident { name, span } in block.free {
            let var = self.variables.fresh(name);
            self.declared_free.push(name);
            locals.push((pending.len(), Local::new(var, span, LocalKind::Variable)));
            pending.push(Pending::Free(var, span));
        }
        for equations in block.functions.into_values() {
            let (name, is_function) = (equations.name, equations.arity() > 0);
            if !is_function && let Some(second) = equations.rules.get(1) {
                self.report.duplicate("the variable", name, second.span);
            }
            let var = self.variables.fresh(name.name);
            let kind = if is_function { LocalKind::Function } else { LocalKind::Variable };
            locals.push((pending.len(), Local::new(var, name.span, kind)));
            pending.push(Pending::Function(var, equations));
        }
        for rule in block.patterns {
            let (pattern, variables) = self.lone_pattern(&rule.left, "a local pattern");
            locals.extend(variables.into_iter().map(|local| (pending.len(), local)));
            pending.push(Pending::Pattern(pattern, &rule.right));
        }
        let mut bound = Bound::default();
        for (binding, local) in locals {
            let name = Ident { name: local.var.name, span: local.span };
            if let Some((_, earlier)) = bound.insert(name.name, (binding, local)) {
                self.report.duplicate("the variable", name, earlier.span);
            }
        }
        (pending, bound)
    }

    fn binding(&mut self, pending: Pending, signatures: &[(Var, Rc<Signature>)]) -> Binding {
        match pending {
            Pending::Free(var, span) => Binding::Free(var, span),
            Pending::Pattern(pattern, right) => Binding::Pattern(pattern, self.right_side(right)),
            Pending::Function(var, Equations { name, rules, .. }) => {
                let rules = rules.iter().map(|rule| self.rule(rule)).collect();
                let signature = signatures.first().map(|(_, signature)| signature.clone());
                Binding::Function(
                    var,
                    Function { signature, ..Function::new(name.name, name.span, rules) },
                )
            }
        }
    }
}

/// Groups bindings by their uses, and each group into stages by the uses that no signature covers.
fn order(
    bindings: Vec<Binding>,
    mut signatures: Vec<Vec<(Var, Rc<Signature>)>>,
    uses: &[Use],
) -> Vec<Group> {
    let count = bindings.len();
    let declared: FxHashSet<Var> = signatures.iter().flatten().map(|(var, _)| *var).collect();
    let mut groups = Vec::new();
    let mut group_of = vec![0; count];
    for component in components(count, uses.iter().map(|edge| (edge.user, edge.used))) {
        let mut group =
            Group { recursive: component.cyclic, signatures: Vec::new(), stages: Vec::new() };
        for member in component.members {
            group_of[member] = groups.len();
            group.signatures.append(&mut signatures[member]);
        }
        groups.push(group);
    }
    let inferred = uses.iter().filter(|edge| !declared.contains(&edge.var));
    let mut bindings: Vec<_> = bindings.into_iter().map(Some).collect();
    for stage in components(count, inferred.map(|edge| (edge.user, edge.used))) {
        let members = stage.members.iter().filter_map(|&member| bindings[member].take());
        groups[group_of[stage.members[0]]].stages.push(members.collect());
    }
    groups
}

pub fn polymorphic_variable(name: Symbol, signature: Span) -> Diagnostic {
    Diagnostic::error(format!("the local variable `{name}` can have only one type"))
        .label(signature, "this stands for many types")
        .note("a type variable in a local signature is unrelated to one of the same name outside")
        .help("leave the signature out")
}
