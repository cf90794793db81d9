//! Visits all that a definition holds.

use super::{
    Binding, Body, Definition, Expr, ExprKind, Goal, Group, Pattern, PatternKind, RightSide, Rule,
    Statement,
};

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Binding(&'a Binding),
    Pattern(&'a Pattern),
    Expr(&'a Expr),
}

impl Definition {
    /// Visits each part before those inside it, and a variable's binding before its scope.
    pub fn walk<'a>(&'a self, visit: impl FnMut(Part<'a>)) {
        let mut parts = Parts(Vec::new());
        parts.definition(self);
        parts.walk(visit);
    }
}

impl Rule {
    /// Like [`Definition::walk`].
    pub fn walk<'a>(&'a self, visit: impl FnMut(Part<'a>)) {
        let mut parts = Parts(Vec::new());
        parts.rules([self]);
        parts.walk(visit);
    }
}

impl Goal {
    /// Like [`Definition::walk`].
    pub fn walk<'a>(&'a self, visit: impl FnMut(Part<'a>)) {
        let mut parts = Parts(Vec::new());
        parts.groups(&self.locals);
        parts.exprs([&self.expr]);
        parts.walk(visit);
    }
}

/// What is still to be visited.
struct Parts<'a>(Vec<Part<'a>>);

impl<'a> Parts<'a> {
    fn walk(mut self, mut visit: impl FnMut(Part<'a>)) {
        self.0.reverse();
        while let Some(part) = self.0.pop() {
            visit(part);
            let first = self.0.len();
            match part {
                Part::Binding(binding) => self.in_binding(binding),
                Part::Pattern(pattern) => self.in_pattern(pattern),
                Part::Expr(expr) => self.in_expr(expr),
            }
            self.0[first..].reverse();
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        self.0.extend(exprs.into_iter().map(Part::Expr));
    }

    fn patterns(&mut self, patterns: impl IntoIterator<Item = &'a Pattern>) {
        self.0.extend(patterns.into_iter().map(Part::Pattern));
    }

    fn groups(&mut self, groups: &'a [Group]) {
        self.0.extend(groups.iter().flat_map(|group| &group.bindings).map(Part::Binding));
    }

    fn definition(&mut self, definition: &'a Definition) {
        self.rules(definition.rules.iter().chain(definition.default_rule.as_deref()));
    }

    fn rules(&mut self, rules: impl IntoIterator<Item = &'a Rule>) {
        for rule in rules {
            self.patterns(&rule.patterns);
            self.right_side(&rule.right);
        }
    }

    fn right_side(&mut self, right: &'a RightSide) {
        self.groups(&right.locals);
        match &right.body {
            Body::Plain(value) => self.exprs([value]),
            Body::Guarded(all) => self.exprs(all.iter().flat_map(|(guard, value)| [guard, value])),
        }
    }

    fn in_binding(&mut self, binding: &'a Binding) {
        match binding {
            Binding::Function(_, definition) => self.definition(definition),
            Binding::Variable(.., right) => self.right_side(right),
            Binding::Pattern(pattern, right) => {
                self.patterns([pattern]);
                self.right_side(right);
            }
            Binding::Free(..) => {}
        }
    }

    fn in_pattern(&mut self, pattern: &'a Pattern) {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Literal(_) => {}
            PatternKind::Constructor(_, parts) | PatternKind::List(parts) => self.patterns(parts),
            PatternKind::As(_, inner) | PatternKind::Lazy(inner) => self.patterns([&**inner]),
            PatternKind::Call(function, arguments) => {
                self.exprs([&**function]);
                self.patterns(arguments);
            }
        }
    }

    fn in_expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Local(..)
            | ExprKind::Global(..)
            | ExprKind::Constructor(_)
            | ExprKind::Literal(_)
            | ExprKind::Free
            | ExprKind::Wrong => {}
            ExprKind::Apply(function, arguments) => {
                self.exprs([&**function].into_iter().chain(arguments));
            }
            ExprKind::RightSection { operator, operand } => self.exprs([&**operator, operand]),
            ExprKind::List(elements) => self.exprs(elements),
            ExprKind::Lambda(patterns, body) => {
                self.patterns(patterns);
                self.exprs([&**body]);
            }
            ExprKind::Let(groups, body) => {
                self.groups(groups);
                self.exprs([&**body]);
            }
            ExprKind::If(test, yes, no) => self.exprs([&**test, yes, no]),
            ExprKind::Case { scrutinee, alternatives, .. } => {
                self.exprs([&**scrutinee]);
                self.rules(alternatives);
            }
            ExprKind::Do { statements, last, .. } | ExprKind::Comprehension(last, statements) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.exprs([&**last]);
            }
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Bind { pattern, value, .. } => {
                self.exprs([value]);
                self.patterns([pattern]);
            }
            Statement::Let(groups) => self.groups(groups),
            Statement::Expr(expr) => self.exprs([expr]),
        }
    }
}
