//! The names in rules: in expressions, patterns and local declarations.

use curryc_syntax::Span;
use curryc_syntax::ast::{
    Body, Declaration, DeclarationKind, Expr, ExprKind, FieldBinding, Ident, Path, RightSide,
    Statement, StatementKind,
};

use super::{Call, Group, LocalKind, Reader, Role, Target};
use crate::declare::block::{Chain, Parameter, split};
use crate::environment::namespace::Namespace;

impl Reader<'_> {
    /// A rule of a function, which spans `span`.
    pub(super) fn equation(&mut self, parameters: &[Parameter], right: &RightSide, span: Span) {
        self.scoped(|this| {
            let group = this.group(span);
            for parameter in parameters {
                match *parameter {
                    Parameter::Whole(pattern) => this.pattern(pattern, group),
                    Parameter::Before(chain, _) | Parameter::After(_, chain) => {
                        this.pattern_chain(chain, group);
                    }
                }
            }
            this.right_side(right);
        });
    }

    pub(super) fn alternative(&mut self, pattern: &Expr, right: &RightSide) {
        self.equation(&[Parameter::Whole(pattern)], right, pattern.span.to(right.span));
    }

    fn right_side(&mut self, right: &RightSide) {
        self.scoped(|this| {
            this.block(&right.locals, right.span);
            match &right.body {
                Body::Plain(value) => this.expr(value),
                Body::Guarded(all) => {
                    all.iter().flat_map(|it| [&it.guard, &it.value]).for_each(|it| this.expr(it));
                }
            }
        });
    }

    /// Local declarations. Their names stay in scope.
    fn block(&mut self, declarations: &[Declaration], scope: Span) {
        let (group, top_level) = (self.group(scope), self.scope);
        let function = |left| split(left, &|path| top_level.is_constructor(path));
        for Declaration { kind, doc, .. } in declarations {
            match kind {
                DeclarationKind::Free(names) => {
                    names.iter().for_each(|&name| _ = self.bind(name, LocalKind::Free, group));
                }
                DeclarationKind::Rule(rule) => match function(&rule.left) {
                    Some((name, parameters)) => {
                        let is_variable = parameters.is_empty();
                        let kind =
                            if is_variable { LocalKind::Variable } else { LocalKind::Function };
                        let local = self.bind(name, kind, group);
                        self.document(local, doc);
                    }
                    None => self.pattern(&rule.left, group),
                },
                _ => {}
            }
        }
        for Declaration { kind, doc, span, .. } in declarations {
            match kind {
                DeclarationKind::Rule(rule) => {
                    let parameters = function(&rule.left).map(|(_, parameters)| parameters);
                    self.equation(&parameters.unwrap_or_default(), &rule.right, *span);
                }
                DeclarationKind::Signature(names, ty) => {
                    for &name in names {
                        if let Some(local) = self.about(name, group, Role::Signature) {
                            self.document(local, doc);
                        }
                    }
                    self.lone_type(ty);
                }
                DeclarationKind::Fixity(_, names) => {
                    names.iter().for_each(|&name| _ = self.about(name, group, Role::Use));
                }
                _ => {}
            }
        }
    }

    fn document(&mut self, local: usize, doc: &Option<String>) {
        let own = &mut self.index.locals[local].doc;
        *own = own.take().or_else(|| doc.clone());
    }

    /// A name in a signature or a fixity, which only its own block can define.
    fn about(&mut self, name: Ident, group: Group, role: Role) -> Option<usize> {
        let local = self.visible.get(&name.name).copied().filter(|&local| local >= group.first);
        self.mention(name, local.map_or(Target::Unknown, Target::Local), role);
        local
    }

    /// An expression that further arguments could follow.
    fn expr(&mut self, expr: &Expr) {
        if let ExprKind::Name(path) = expr.kind {
            self.index.calls.push(Call { function: path.span, arguments: Vec::new() });
        }
        self.atom(expr);
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn atom(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name(path) => self.value(*path, Role::Use),
            ExprKind::Literal(_)
            | ExprKind::Wildcard
            | ExprKind::TupleConstructor(_)
            | ExprKind::Missing => {}
            ExprKind::Apply(function, arguments) => {
                if let ExprKind::Name(path) = function.kind {
                    let arguments = arguments.iter().map(|argument| argument.span).collect();
                    self.index.calls.push(Call { function: path.span, arguments });
                }
                [&**function].into_iter().chain(arguments).for_each(|part| self.atom(part));
            }
            ExprKind::Operators(operators) => {
                self.expr(&operators.first.expr);
                for (operator, operand) in &operators.rest {
                    self.value(*operator, Role::Use);
                    self.expr(&operand.expr);
                }
            }
            ExprKind::LeftSection(operand, operator)
            | ExprKind::RightSection(operator, operand) => {
                self.value(*operator, Role::Use);
                self.expr(operand);
            }
            ExprKind::Parenthesised(inner) | ExprKind::As(_, inner) | ExprKind::Lazy(inner) => {
                self.expr(inner);
            }
            ExprKind::Tuple(parts) | ExprKind::List(parts) => self.exprs(parts),
            ExprKind::Sequence { from, then, to } => {
                self.exprs([Some(&**from), then.as_deref(), to.as_deref()].into_iter().flatten());
            }
            ExprKind::Record(head, fields) => {
                self.atom(head);
                self.labels(head, fields);
                self.exprs(fields.iter().map(|field| &field.value));
            }
            ExprKind::Typed(inner, ty) => {
                self.expr(inner);
                self.lone_type(ty);
            }
            ExprKind::Lambda(patterns, body) => self.scoped(|this| {
                let group = this.group(expr.span);
                patterns.iter().for_each(|pattern| this.pattern(pattern, group));
                this.expr(body);
            }),
            ExprKind::Let(declarations, body) => self.scoped(|this| {
                this.block(declarations, expr.span);
                this.expr(body);
            }),
            ExprKind::If(test, yes, no) => self.exprs([&**test, yes, no]),
            ExprKind::Case(_, scrutinee, alternatives) => {
                self.expr(scrutinee);
                alternatives.iter().for_each(|it| self.alternative(&it.pattern, &it.right));
            }
            ExprKind::Do(statements, last) | ExprKind::Comprehension(last, statements) => {
                self.scoped(|this| {
                    statements.iter().for_each(|it| this.statement(it, expr.span, last.span));
                    this.expr(last);
                });
            }
        }
    }

    /// What it binds stays in scope, for the rest of the `whole` and for its `last` expression.
    fn statement(&mut self, statement: &Statement, whole: Span, last: Span) {
        let from = |start: u32| Span { start: start.min(last.start), ..whole };
        match &statement.kind {
            StatementKind::Expr(expr) => self.expr(expr),
            StatementKind::Let(declarations) => {
                self.block(declarations, from(statement.span.start))
            }
            StatementKind::Bind(pattern, value) => {
                self.expr(value);
                self.pattern(pattern, self.group(from(statement.span.end)));
            }
        }
    }

    /// Those after a constructor are its own, and no local variable hides any.
    fn labels(&mut self, head: &Expr, fields: &[FieldBinding]) {
        let constructor = match head.kind {
            ExprKind::Name(path) => match self.meaning(Namespace::Value, path) {
                Target::Value(name) => self.scope.environment.constructor(name).map(|_| name),
                _ => None,
            },
            _ => None,
        };
        for FieldBinding { label, .. } in fields {
            match constructor {
                Some(constructor) => self.member(constructor, *label, Role::Use),
                None => self.global(Namespace::Value, *label, Role::Use),
            }
        }
    }

    fn pattern(&mut self, pattern: &Expr, group: Group) {
        match &pattern.kind {
            ExprKind::Name(path)
                if path.qualifier.is_none() && !self.scope.is_constructor(*path) =>
            {
                self.bind(Ident { name: path.name, span: path.span }, LocalKind::Parameter, group);
            }
            ExprKind::Name(_) => self.applied(pattern, group),
            ExprKind::Apply(function, arguments) => {
                self.applied(function, group);
                arguments.iter().for_each(|argument| self.pattern(argument, group));
            }
            ExprKind::Operators(operators) => self.pattern_chain(Chain::of(operators), group),
            ExprKind::Parenthesised(inner) | ExprKind::Lazy(inner) => self.pattern(inner, group),
            ExprKind::Tuple(parts) | ExprKind::List(parts) => {
                parts.iter().for_each(|part| self.pattern(part, group));
            }
            ExprKind::Record(head, fields) => {
                self.applied(head, group);
                self.labels(head, fields);
                fields.iter().for_each(|field| self.pattern(&field.value, group));
            }
            ExprKind::As(name, inner) => {
                self.bind(*name, LocalKind::Parameter, group);
                self.pattern(inner, group);
            }
            _ => self.atom(pattern),
        }
    }

    fn pattern_chain(&mut self, chain: Chain, group: Group) {
        self.pattern(&chain.first.expr, group);
        for (operator, operand) in chain.rest {
            self.applied_name(*operator);
            self.pattern(&operand.expr, group);
        }
    }

    /// What has arguments in a pattern.
    fn applied(&mut self, head: &Expr, group: Group) {
        match &head.kind {
            ExprKind::Name(path) => self.applied_name(*path),
            ExprKind::Parenthesised(inner) => self.applied(inner, group),
            _ => self.pattern(head, group),
        }
    }

    fn applied_name(&mut self, path: Path) {
        match self.scope.is_constructor(path) {
            true => self.global(Namespace::Value, path, Role::Use),
            false => self.value(path, Role::Use),
        }
    }
}
