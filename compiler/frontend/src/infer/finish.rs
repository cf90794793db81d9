//! Completes a typed tree once its constraints are solved.
//!
//! Until then each dictionary in it is a placeholder, and its local bindings have no types. Numbers
//! that have turned out to be `Int` or `Float` become plain literals here.

use curryc_core::{Literal, Symbol, Var};
use num_traits::ToPrimitive;

use super::{Inference, Polytype};
use crate::solve::Slot;
use crate::solve::table::{Namer, Ty};
use crate::typed::{
    Binding, Body, Definition, Dictionary, Expr, ExprKind, Group, Pattern, RightSide, Rule,
    Statement,
};
use crate::types::{Constraint, Scheme, Type};

/// Stands for the dictionaries of a slot.
pub fn placeholder(slot: Slot) -> Dictionary {
    Dictionary::Parameter(Var { id: slot.0, name: Symbol::default() })
}

pub struct Finisher<'a> {
    inference: &'a Inference<'a>,
    namer: Namer,
}

impl<'a> Finisher<'a> {
    /// `variables` keep the names from their signature.
    pub(super) fn new(inference: &'a Inference<'a>, variables: &[Ty]) -> Self {
        Self { inference, namer: Namer::of(&inference.solver.table, variables) }
    }

    /// A type that nothing has decided is `Bool`, or with an argument `IO`.
    pub fn ty(&mut self, ty: Ty) -> Type {
        let table = &self.inference.solver.table;
        table.export(ty, &mut |variable, arguments| match table.is_unknown(variable) {
            true => Type::prelude(if arguments == 0 { "Bool" } else { "IO" }),
            false => Type::variable(self.namer.name(table, variable)),
        })
    }

    pub(super) fn scheme(&mut self, polytype: &Polytype) -> Scheme {
        let table = &self.inference.solver.table;
        let variables =
            polytype.variables.iter().map(|&variable| self.namer.name(table, variable)).collect();
        let context = polytype.context.iter().map(|predicate| Constraint {
            class: predicate.class,
            arguments: predicate.arguments.iter().map(|&argument| self.ty(argument)).collect(),
        });
        Scheme { variables, context: context.collect(), ty: self.ty(polytype.ty) }
    }

    pub(super) fn definition(&mut self, definition: &mut Definition, polytype: &Polytype) {
        definition.scheme = self.scheme(polytype);
        definition
            .rules
            .iter_mut()
            .chain(definition.default_rule.as_deref_mut())
            .for_each(|rule| self.rule(rule));
    }

    pub fn dictionaries(&self, dictionaries: &mut Vec<Dictionary>) {
        for placeholder in std::mem::take(dictionaries) {
            if let Dictionary::Parameter(Var { id, .. }) = placeholder {
                self.inference.solver.dictionaries(Slot(id), dictionaries);
            }
        }
    }

    fn dictionary(&self, dictionary: &mut Dictionary) {
        let mut solved = vec![dictionary.clone()];
        self.dictionaries(&mut solved);
        if let Some(solved) = solved.pop() {
            *dictionary = solved;
        }
    }

    fn rule(&mut self, rule: &mut Rule) {
        rule.patterns.iter_mut().for_each(|pattern| self.pattern(pattern));
        self.right_side(&mut rule.right);
    }

    fn right_side(&mut self, right: &mut RightSide) {
        self.groups(&mut right.locals);
        match &mut right.body {
            Body::Plain(expr) => self.expr(expr),
            Body::Guarded(guarded) => guarded
                .iter_mut()
                .flat_map(|(guard, value)| [guard, value])
                .for_each(|e| self.expr(e)),
        }
    }

    pub fn groups(&mut self, groups: &mut [Group]) {
        let types = &self.inference.local_types;
        for binding in groups.iter_mut().flat_map(|group| &mut group.bindings) {
            match binding {
                Binding::Function(var, definition) => self.definition(definition, &types[var]),
                Binding::Free(var, ty) => *ty = self.ty(types[var].ty),
                Binding::Variable(var, scheme, right) => {
                    *scheme = self.scheme(&types[var]);
                    self.right_side(right);
                }
                Binding::Pattern(pattern, right) => {
                    self.pattern(pattern);
                    self.right_side(right);
                }
            }
        }
    }

    pub fn expr(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Local(_, dictionaries) | ExprKind::Global(_, dictionaries) => {
                self.dictionaries(dictionaries)
            }
            ExprKind::Constructor(_) | ExprKind::Literal(_) | ExprKind::Free => {}
            ExprKind::Apply(function, arguments) => {
                self.expr(function);
                arguments.iter_mut().for_each(|argument| self.expr(argument));
                if let [Expr { kind: ExprKind::Literal(literal), .. }] = &arguments[..]
                    && let Some(folded) = self.fold(function, literal)
                {
                    expr.kind = ExprKind::Literal(folded);
                }
            }
            ExprKind::RightSection { operator, operand } => {
                [operator, operand].into_iter().for_each(|part| self.expr(part))
            }
            ExprKind::List(elements) => elements.iter_mut().for_each(|element| self.expr(element)),
            ExprKind::Lambda(patterns, body) => {
                patterns.iter_mut().for_each(|pattern| self.pattern(pattern));
                self.expr(body);
            }
            ExprKind::Let(groups, body) => {
                self.groups(groups);
                self.expr(body);
            }
            ExprKind::If(test, yes, no) => {
                [test, yes, no].into_iter().for_each(|part| self.expr(part))
            }
            ExprKind::Case { scrutinee, alternatives, .. } => {
                self.expr(scrutinee);
                alternatives.iter_mut().for_each(|alternative| self.rule(alternative));
            }
            ExprKind::Do { monad, statements, last } => {
                self.dictionary(monad);
                self.statements(statements, last);
            }
            ExprKind::Comprehension(element, qualifiers) => self.statements(qualifiers, element),
        }
    }

    fn statements(&mut self, statements: &mut [Statement], last: &mut Expr) {
        for statement in statements {
            match statement {
                Statement::Let(groups) => self.groups(groups),
                Statement::Expr(expr) => self.expr(expr),
                Statement::Bind { pattern, value, fail } => {
                    self.pattern(pattern);
                    self.expr(value);
                    fail.iter_mut().for_each(|dictionary| self.dictionary(dictionary));
                }
            }
        }
        self.expr(last);
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        match pattern {
            Pattern::Wildcard | Pattern::Variable(_) | Pattern::Literal(_) => {}
            Pattern::Constructor(_, parts) | Pattern::List(parts) => {
                parts.iter_mut().for_each(|part| self.pattern(part))
            }
            Pattern::As(_, inner) | Pattern::Lazy(inner) => self.pattern(inner),
            Pattern::Call(function, arguments) => {
                self.expr(function);
                arguments.iter_mut().for_each(|argument| self.pattern(argument));
                if let [Pattern::Literal(literal)] = &arguments[..]
                    && let Some(folded) = self.fold(function, literal)
                {
                    *pattern = Pattern::Literal(folded);
                }
            }
        }
    }

    /// The value of `fromInt`, `fromFloat` or `negate` on a literal, at `Int` or `Float`.
    fn fold(&self, function: &Expr, literal: &Literal) -> Option<Literal> {
        let ExprKind::Global(method, dictionaries) = &function.kind else { return None };
        let [Dictionary::Instance(instance, _)] = dictionaries[..] else { return None };
        let ty = self
            .inference
            .solver
            .environment
            .instance(instance)?
            .head
            .arguments
            .first()?
            .constructor()?;
        if method.module != "Prelude" || ty.module != "Prelude" {
            return None;
        }
        match (method.name.as_str(), ty.name.as_str(), literal) {
            ("fromInt", "Int", _) | ("fromFloat", "Float", _) => Some(literal.clone()),
            ("fromInt", "Float", Literal::Int(number)) => number.to_f64().map(Literal::Float),
            ("negate", "Int", Literal::Int(number)) => Some(Literal::Int(-number)),
            ("negate", "Float", Literal::Float(number)) => Some(Literal::Float(-number)),
            _ => None,
        }
    }
}
