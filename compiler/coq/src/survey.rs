//! What the typed tree of a function knows and Core does not: places, and the schemes of locals.

use curryc_core::{Name, Var};
use curryc_frontend::typed::{
    Binding, Body, Definition, Dictionary, Expr, ExprKind, Group, Pattern, RightSide, Rule,
    Statement,
};
use curryc_syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::obstacle::Obstacle;

#[derive(Default)]
pub struct Survey {
    /// The first construct that has no model.
    pub obstacle: Option<(Obstacle, Span)>,
    /// The operations, constructors and instances that it mentions, in the order of the text.
    pub mentions: Vec<(Name, Span)>,
    /// The class of each dictionary parameter, its local functions' too.
    pub classes: FxHashMap<Var, Name>,
    /// The local variables that are polymorphic. Each is a value, and so may be copied.
    pub polymorphic: FxHashSet<Var>,
    free: FxHashSet<Var>,
}

impl Survey {
    pub fn of(definition: &Definition) -> Self {
        let mut survey = Self::default();
        if let Some(rule) = &definition.default_rule {
            survey.meet(Obstacle::DefaultRule, rule.span);
        }
        survey.definition(definition);
        survey
    }

    fn meet(&mut self, obstacle: Obstacle, span: Span) {
        self.obstacle.get_or_insert((obstacle, span));
    }

    fn definition(&mut self, definition: &Definition) {
        let classes = definition.scheme.context.iter().map(|constraint| constraint.class);
        self.classes.extend(definition.dictionaries.iter().copied().zip(classes));
        definition.rules.iter().for_each(|rule| self.rule(rule));
    }

    fn rule(&mut self, rule: &Rule) {
        rule.patterns.iter().for_each(|pattern| self.pattern(pattern, rule.span));
        self.right_side(&rule.right);
    }

    fn right_side(&mut self, right: &RightSide) {
        self.groups(&right.locals);
        match &right.body {
            Body::Plain(expr) => self.expr(expr),
            Body::Guarded(guards) => {
                guards.iter().flat_map(|(guard, value)| [guard, value]).for_each(|e| self.expr(e));
            }
        }
    }

    fn groups(&mut self, groups: &[Group]) {
        for binding in groups.iter().flat_map(|group| &group.bindings) {
            match binding {
                Binding::Function(_, definition) => self.definition(definition),
                Binding::Variable(var, scheme, right) => {
                    if !scheme.variables.is_empty() {
                        self.polymorphic.insert(*var);
                    }
                    self.right_side(right);
                }
                Binding::Pattern(_, right) => self.right_side(right),
                Binding::Free(var, _) => {
                    self.free.insert(*var);
                }
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern, span: Span) {
        match pattern {
            Pattern::Wildcard | Pattern::Variable(_) | Pattern::Literal(_) => {}
            Pattern::Constructor(name, parts) => {
                self.mentions.push((*name, span));
                parts.iter().for_each(|part| self.pattern(part, span));
            }
            Pattern::List(parts) => parts.iter().for_each(|part| self.pattern(part, span)),
            Pattern::As(_, inner) | Pattern::Lazy(inner) => self.pattern(inner, span),
            Pattern::Call(function, _) => self.meet(Obstacle::FunctionalPattern, function.span),
        }
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                Statement::Bind { value, .. } | Statement::Expr(value) => self.expr(value),
                Statement::Let(groups) => self.groups(groups),
            }
        }
    }

    fn dictionaries(&mut self, dictionaries: &[Dictionary], span: Span) {
        for dictionary in dictionaries {
            match dictionary {
                Dictionary::Parameter(_) => {}
                Dictionary::Instance(name, context) => {
                    self.mentions.push((*name, span));
                    self.dictionaries(context, span);
                }
                Dictionary::Superclass { of, .. } => {
                    self.dictionaries(std::slice::from_ref(of), span);
                }
            }
        }
    }

    fn expr(&mut self, expr: &Expr) {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Literal(_) => {}
            ExprKind::Free => self.meet(Obstacle::FreeVariable, span),
            ExprKind::Local(var, _) if self.free.contains(var) => {
                self.meet(Obstacle::FreeVariable, span);
            }
            ExprKind::Local(_, dictionaries) => self.dictionaries(dictionaries, span),
            ExprKind::Global(name, dictionaries) => {
                self.mentions.push((*name, span));
                self.dictionaries(dictionaries, span);
            }
            ExprKind::Constructor(name) => self.mentions.push((*name, span)),
            ExprKind::Apply(function, arguments) => {
                self.expr(function);
                arguments.iter().for_each(|argument| self.expr(argument));
            }
            ExprKind::RightSection { operator, operand } => {
                self.expr(operator);
                self.expr(operand);
            }
            ExprKind::List(elements) => elements.iter().for_each(|element| self.expr(element)),
            ExprKind::Lambda(patterns, body) => {
                patterns.iter().for_each(|pattern| self.pattern(pattern, span));
                self.expr(body);
            }
            ExprKind::Let(groups, body) => {
                self.groups(groups);
                self.expr(body);
            }
            ExprKind::If(test, yes, no) => [test, yes, no].into_iter().for_each(|e| self.expr(e)),
            ExprKind::Case { scrutinee, alternatives, .. } => {
                self.expr(scrutinee);
                alternatives.iter().for_each(|rule| self.rule(rule));
            }
            ExprKind::Do { monad, statements, last } => {
                self.dictionaries(std::slice::from_ref(monad), span);
                self.statements(statements);
                self.expr(last);
            }
            ExprKind::Comprehension(element, qualifiers) => {
                self.statements(qualifiers);
                self.expr(element);
            }
        }
    }
}
