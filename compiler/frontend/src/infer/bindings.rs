//! Functions, rules and groups of local bindings.

use std::rc::Rc;

use curryc_core::Var;
use curryc_syntax::Diagnostic;

use super::generalise::{Member, Promise};
use super::mismatch::{Expected, Why};
use super::{Assumption, Binder, Inference, Polytype};
use crate::report::count;
use crate::resolve::polymorphic_variable;
use crate::resolve::tree::{Binding, Body, Function, Group, RightSide, Rule};
use crate::solve::Reason;
use crate::solve::table::Ty;
use crate::typed::{self, Definition};
use crate::types::{Scheme, Type};

impl Inference<'_> {
    /// Checks a function against the type that it is known to have.
    pub(super) fn check_function(
        &mut self,
        function: &Function,
        scheme: &Scheme,
        promise: Promise,
    ) -> (Definition, Rc<Polytype>) {
        let written = function.signature.as_ref().map(|signature| signature.span);
        let (definition, polytype, dictionaries) =
            self.check_against(scheme, promise, |this, ty| {
                if let (Promise::Instance(_), Some(signature)) = (promise, &function.signature) {
                    let (repeated, _) = this.instantiate(
                        &signature.scheme,
                        signature.span,
                        Reason::Use(function.name),
                    );
                    this.expect(Expected { ty, why: Why::Plain }, repeated, signature.span);
                }
                this.function(function, ty, Why::Result(function.name, written))
            });
        (Definition { dictionaries, ..definition }, polytype)
    }

    /// Infers top-level functions that need each other's types.
    pub(super) fn infer_functions(
        &mut self,
        functions: &[(Binder, &Function)],
    ) -> Vec<(Definition, Rc<Polytype>)> {
        self.solver.level += 1;
        let types: Vec<Ty> = functions
            .iter()
            .map(|&(binder, function)| self.assume_recursive(binder, function))
            .collect();
        let (definitions, members): (Vec<_>, _) = functions
            .iter()
            .zip(types)
            .map(|(&(binder, function), ty)| {
                self.member(Some(binder), ty, |this| {
                    this.function(function, ty, Why::Rules(function.name))
                })
            })
            .unzip();
        let general = self.generalise(members, true);
        let complete = |(definition, (polytype, dictionaries))| {
            (Definition { dictionaries, ..definition }, polytype)
        };
        definitions.into_iter().zip(general).map(complete).collect()
    }

    fn assume_recursive(&mut self, binder: Binder, function: &Function) -> Ty {
        let result = self.solver.fresh();
        let parameters = self.solver.unknowns(function.arity());
        let ty = parameters
            .into_iter()
            .rfold(result, |ty, parameter| self.solver.table.function(parameter, ty));
        self.assumptions.insert(binder, Assumption::Recursive(ty));
        ty
    }

    /// Runs `infer`, and sets aside what it wants.
    fn member<T>(
        &mut self,
        binder: Option<Binder>,
        ty: Ty,
        infer: impl FnOnce(&mut Self) -> T,
    ) -> (T, Member) {
        let (wanted, uses) = (self.wanted.len(), self.recursive_uses.len());
        let inferred = infer(self);
        (
            inferred,
            Member {
                binder,
                ty,
                wanted: self.wanted.split_off(wanted),
                uses: self.recursive_uses.split_off(uses),
            },
        )
    }

    /// Leaves the scheme and the dictionaries of the definition empty.
    fn function(&mut self, function: &Function, whole: Ty, why: Why) -> Definition {
        let (mut parameters, mut result) = (Vec::new(), whole);
        while parameters.len() < function.arity() {
            let Some((parameter, rest)) = self.split(result) else {
                self.too_many_parameters(function, whole, parameters.len());
                result = self.solver.fresh();
                continue;
            };
            parameters.push(parameter);
            result = rest;
        }
        let expected = Expected { ty: result, why };
        let rules = function
            .rules
            .iter()
            .map(|rule| self.rule(rule, &parameters, Why::Pattern, expected))
            .collect();
        let default_rule = function
            .default_rule
            .as_ref()
            .map(|rule| self.rule(rule, &parameters, Why::Pattern, expected).into());
        Definition {
            scheme: unfinished().into(),
            dictionaries: Vec::new(),
            rules,
            default_rule,
            table: function.table.map(|table| self.table(table, result).into()),
            span: function.span,
        }
    }

    fn too_many_parameters(&mut self, function: &Function, ty: Ty, takes: usize) {
        self.clashed = true;
        self.error(|this| {
            let (name, has, [ty]) =
                (function.name, count(function.arity(), "parameter"), this.shown([ty]));
            let diagnostic = Diagnostic::error(format!(
                "`{name}` has {has}, but its type takes {}",
                count(takes, "argument")
            ))
            .label(function.rules[0].span, format!("its type is `{ty}`"));
            match &function.signature {
                Some(signature) => diagnostic.label(signature.span, "declared here"),
                None => diagnostic,
            }
        });
    }

    pub(super) fn rule(
        &mut self,
        rule: &Rule,
        parameters: &[Ty],
        why: Why,
        result: Expected,
    ) -> typed::Rule {
        let patterns = rule
            .patterns
            .iter()
            .zip(parameters)
            .map(|(pattern, &ty)| self.pattern(pattern, Expected { ty, why }));
        typed::Rule {
            patterns: patterns.collect(),
            right: self.right_side(&rule.right, result),
            span: rule.span,
        }
    }

    fn right_side(&mut self, right: &RightSide, expected: Expected) -> typed::RightSide {
        let locals = self.groups(&right.locals);
        let body = match &right.body {
            Body::Plain(expr) => typed::Body::Plain(self.check(expr, expected)),
            Body::Guarded(guarded) => {
                let guarded = guarded
                    .iter()
                    .map(|(guard, value)| (self.condition(guard), self.check(value, expected)));
                typed::Body::Guarded(guarded.collect())
            }
        };
        typed::RightSide { locals, body }
    }

    pub(super) fn groups(&mut self, groups: &[Group]) -> Vec<typed::Group> {
        groups.iter().map(|group| self.group(group)).collect()
    }

    fn group(&mut self, group: &Group) -> typed::Group {
        for (var, signature) in &group.signatures {
            self.assumptions.insert(Binder::Local(*var), Assumption::Declared(signature.clone()));
        }
        for binding in group.stages.iter().flatten() {
            if let Binding::Function(var, function) = binding {
                self.arities.insert(*var, function.arity());
            }
        }
        let mut bindings = Vec::new();
        for stage in &group.stages {
            match &stage[..] {
                [
                    Binding::Function(var, function @ Function { signature: Some(signature), .. }),
                ] => {
                    let Scheme { variables, context, .. } = &signature.scheme;
                    let polymorphic = !variables.is_empty() || !context.is_empty();
                    if polymorphic && !self.is_value_binding(function) {
                        self.clashed = true;
                        self.error(|_| polymorphic_variable(var.name, signature.span));
                        continue;
                    }
                    let promise = Promise::Signature(var.name, signature.span);
                    let (definition, polytype) =
                        self.check_function(function, &signature.scheme, promise);
                    let computed = self.solver.table.variables(&self.computed_types(&definition));
                    if context.is_empty()
                        && computed.iter().any(|(it, _)| polytype.variables.contains(it))
                    {
                        self.error(|_| polymorphic_variable(var.name, signature.span));
                    }
                    self.local_types.insert(*var, polytype);
                    bindings.push(function_or_variable(*var, definition));
                }
                _ => bindings.extend(self.infer_stage(stage)),
            }
        }
        typed::Group { recursive: group.recursive, bindings }
    }

    fn infer_stage(&mut self, stage: &[Binding]) -> Vec<typed::Binding> {
        let outer = self.solver.level;
        self.solver.level += 1;
        let heads: Vec<_> = stage.iter().map(|binding| self.head(binding)).collect();
        let (mut bindings, mut members) = (Vec::new(), Vec::new());
        for (binding, (ty, pattern)) in stage.iter().zip(heads) {
            let binder = if let Binding::Function(var, _) = binding {
                Some(Binder::Local(*var))
            } else {
                None
            };
            let (typed, member) = self.member(binder, ty, |this| match binding {
                Binding::Function(var, function) => typed::Binding::Function(
                    *var,
                    this.function(function, ty, Why::Rules(function.name)),
                ),
                Binding::Pattern(_, right) => {
                    let right = this.right_side(right, Expected { ty, why: Why::Matched });
                    let pattern = pattern.expect("the head of a pattern binding has its pattern");
                    typed::Binding::Pattern(pattern, right)
                }
                Binding::Free(var, span) => {
                    this.want_class("Data", ty, *span, Reason::FreeVariable(Some(var.name)));
                    typed::Binding::Free(*var, unfinished(), *span)
                }
            });
            bindings.push(typed);
            members.push(member);
        }
        let open: Vec<usize> =
            members.iter().map(|member| self.inner(&[member.ty]).len()).collect();
        for (binding, member) in stage.iter().zip(&members) {
            if !matches!(binding, Binding::Function(_, function) if self.is_value_binding(function))
            {
                self.solver.table.lower(member.ty, outer);
            }
        }
        for binding in &bindings {
            if let typed::Binding::Function(_, definition) = binding {
                let computed = self.computed_types(definition);
                computed.into_iter().for_each(|ty| self.solver.table.lower(ty, outer));
            }
        }
        let overloaded =
            stage.iter().all(|binding| matches!(binding, Binding::Function(_, f) if f.arity() > 0));
        let general = self.generalise(members, overloaded);
        for ((binding, (polytype, _)), open) in stage.iter().zip(&general).zip(open) {
            if let Binding::Function(var, function) = binding
                && function.arity() == 0
                && polytype.variables.len() < open
            {
                self.restricted.insert(*var);
            }
        }
        let complete = |(binding, (polytype, dictionaries))| {
            if let typed::Binding::Function(var, _) | typed::Binding::Free(var, ..) = &binding {
                self.local_types.insert(*var, polytype);
            }
            match binding {
                typed::Binding::Function(var, definition) => {
                    function_or_variable(var, Definition { dictionaries, ..definition })
                }
                other => other,
            }
        };
        bindings.into_iter().zip(general).map(complete).collect()
    }

    /// Gives types to what a binding binds. Returns its own type, and its pattern if it has one.
    fn head(&mut self, binding: &Binding) -> (Ty, Option<typed::Pattern>) {
        match binding {
            Binding::Function(var, function) => {
                (self.assume_recursive(Binder::Local(*var), function), None)
            }
            Binding::Free(var, span) => {
                let ty = self.solver.fresh();
                self.bind_variable(*var, ty, *span);
                (ty, None)
            }
            Binding::Pattern(pattern, _) => {
                let ty = self.solver.fresh();
                (ty, Some(self.pattern(pattern, Expected { ty, why: Why::Pattern })))
            }
        }
    }
}

/// Stands for a type until the tree is finished.
pub fn unfinished() -> Type {
    Type::variable("".into())
}

fn function_or_variable(var: Var, mut definition: Definition) -> typed::Binding {
    let is_variable =
        |rule: &mut typed::Rule| rule.patterns.is_empty() && definition.dictionaries.is_empty();
    match definition.rules.pop_if(is_variable) {
        Some(rule) => typed::Binding::Variable(var, definition.scheme, rule.right),
        None => typed::Binding::Function(var, definition),
    }
}
