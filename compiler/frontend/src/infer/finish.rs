//! Completes a typed tree once its constraints are solved.
//!
//! Until then each dictionary in it is a placeholder, each type points into the table, and its local
//! bindings have no schemes. Numbers that have turned out to be `Int` or `Float` become plain literals.

use curryc_core::{Literal, Symbol, Var};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::{Binder, Inference, Polytype};
use crate::solve::Slot;
use crate::solve::table::{Namer, Node, Ty};
use crate::typed::{
    Binding, Body, Definition, Dictionary, Expr, ExprKind, Group, Pattern, PatternKind, RightSide,
    Rule, Statement, TypeId, TypeNode, Types,
};
use crate::types::{Constraint, Scheme, Type};

/// Stands for the dictionaries of a slot.
pub fn placeholder(slot: Slot) -> Dictionary {
    Dictionary::Parameter(Var { id: slot.0, name: Symbol::default() })
}

/// Stands for a type of the table.
pub fn pending(ty: Ty) -> TypeId {
    TypeId(ty.0)
}

/// Stands for the type of the `fromInt` or `fromFloat` before a number. Most of those fold away, so
/// their types are not worth a place in the table.
pub const CONVERSION: TypeId = TypeId(u32::MAX);

pub struct Finisher<'a> {
    inference: &'a Inference<'a>,
    namer: Namer,
    types: &'a mut Types,
    /// What the types of the table have become.
    kept: FxHashMap<Ty, TypeId>,
    /// What the functions around have in [`Inference::defaulted`].
    defaulted: FxHashMap<Ty, Ty>,
    /// The stack of `keep`.
    waiting: Vec<Ty>,
}

impl<'a> Finisher<'a> {
    /// `variables` keep the names from their signature.
    pub(super) fn new(
        inference: &'a Inference<'a>,
        variables: &[Ty],
        types: &'a mut Types,
    ) -> Self {
        let (kept, defaulted, waiting) = Default::default();
        let namer = Namer::of(&inference.solver.table, variables);
        Self { inference, namer, types, kept, defaulted, waiting }
    }

    /// A type that nothing has decided is `Bool`, or with an argument `IO`.
    pub fn ty(&mut self, ty: Ty) -> Type {
        let table = &self.inference.solver.table;
        table.export(ty, &mut |variable, arguments| match self.defaulted.get(&variable) {
            Some(&default) if !table.is_unknown(default) => self.ty(default),
            _ if table.is_unknown(variable) => {
                Type::prelude(if arguments == 0 { "Bool" } else { "IO" })
            }
            _ => Type::variable(self.namer.name(table, variable)),
        })
    }

    /// Moves a [`pending`] type to the tree's own. Takes each part once, however often it is shared.
    fn keep(&mut self, id: &mut TypeId) {
        let table = &self.inference.solver.table;
        let find = |ty| {
            let (ty, node) = table.find(ty);
            self.defaulted.get(&ty).map_or((ty, node), |&default| table.find(default))
        };
        self.waiting.push(Ty(id.0));
        while let Some((ty, node)) = self.waiting.pop().map(find) {
            if let Some(&known) = self.kept.get(&ty) {
                *id = known;
                continue;
            }
            *id = self.types.add(match node {
                Node::Constructor(name) => TypeNode::Constructor(name),
                Node::Unknown(_) | Node::Rigid(..) => {
                    TypeNode::Variable(self.namer.name(table, ty))
                }
                Node::Apply(function, argument) => {
                    match [function, argument].map(|part| self.kept.get(&find(part).0)) {
                        [Some(&function), Some(&argument)] => TypeNode::Apply(function, argument),
                        _ => {
                            self.waiting.extend([ty, argument, function]);
                            continue;
                        }
                    }
                }
            });
            self.kept.insert(ty, *id);
        }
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

    pub(super) fn definition(
        &mut self,
        binder: Binder,
        definition: &mut Definition,
        polytype: &Polytype,
    ) {
        definition.scheme = self.scheme(polytype);
        let outer = self.inference.defaulted.get(&binder).map(|own| {
            let outer = (std::mem::take(&mut self.kept), self.defaulted.clone());
            self.defaulted.extend(own);
            outer
        });
        let rules = definition.rules.iter_mut().chain(definition.default_rule.as_deref_mut());
        rules.for_each(|rule| self.rule(rule));
        if let Some((_, order)) = definition.table.as_mut().and_then(|table| table.best.as_mut()) {
            self.dictionary(order);
        }
        if let Some(outer) = outer {
            (self.kept, self.defaulted) = outer;
        }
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
                Binding::Function(var, definition) => {
                    self.definition(Binder::Local(*var), definition, &types[var])
                }
                Binding::Free(var, ty, _) => *ty = self.ty(types[var].ty),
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
        if expr.ty != CONVERSION {
            self.keep(&mut expr.ty);
        }
        match &mut expr.kind {
            ExprKind::Local(_, dictionaries) | ExprKind::Global(_, dictionaries) => {
                self.dictionaries(dictionaries)
            }
            ExprKind::Constructor(_) | ExprKind::Literal(_) | ExprKind::Free | ExprKind::Wrong => {}
            ExprKind::Apply(function, arguments) => {
                self.expr(function);
                arguments.iter_mut().for_each(|argument| self.expr(argument));
                if let [Expr { kind: ExprKind::Literal(literal), .. }] = &arguments[..]
                    && let Some(folded) = self.fold(function, literal)
                {
                    expr.kind = ExprKind::Literal(folded);
                } else if function.ty == CONVERSION {
                    let taking = |ty, argument: &Expr| self.types.function(argument.ty, ty);
                    function.ty = arguments.iter().rfold(expr.ty, taking);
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
        self.keep(&mut pattern.ty);
        match &mut pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Literal(_) => {}
            PatternKind::Constructor(_, parts) | PatternKind::List(parts) => {
                parts.iter_mut().for_each(|part| self.pattern(part))
            }
            PatternKind::As(_, inner) | PatternKind::Lazy(inner) => self.pattern(inner),
            PatternKind::Call(function, arguments) => {
                self.expr(function);
                arguments.iter_mut().for_each(|argument| self.pattern(argument));
                if let [Pattern { kind: PatternKind::Literal(literal), .. }] = &arguments[..]
                    && let Some(folded) = self.fold(function, literal)
                {
                    pattern.kind = PatternKind::Literal(folded);
                } else if let (CONVERSION, [number]) = (function.ty, &arguments[..]) {
                    function.ty = self.types.function(number.ty, pattern.ty);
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
