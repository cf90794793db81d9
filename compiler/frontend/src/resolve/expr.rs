//! Expressions.

use curryc_core::{Literal, builtin};
use curryc_syntax::ast::{self, Extension, Path, StatementKind};
use curryc_syntax::{Diagnostic, Fix, Span};

use super::Resolver;
use super::fixity::{Grouped, Side};
use super::pattern::Site;
use super::tree::{CaseKind, Expr, ExprKind, Rule, Statement};
use crate::declare::block::{Chain, Parameter};
use crate::declare::signature;
use crate::environment::namespace::Namespace;
use crate::interface::{Value, ValueKind};
use crate::scope::imports::hidden_constructor;

impl<'a> Resolver<'a> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        let levels = 1 + match &expr.kind {
            ast::ExprKind::List(items) | ast::ExprKind::Apply(_, items) => items.len(),
            ast::ExprKind::Do(statements, _) | ast::ExprKind::Comprehension(_, statements) => {
                statements.len()
            }
            _ => 0,
        };
        self.nested(levels, expr.span, |this| this.expr_kind(expr))
            .unwrap_or(ExprKind::Wrong)
            .at(expr.span)
    }

    fn boxed(&mut self, expr: &ast::Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn exprs(&mut self, exprs: &[ast::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr_kind(&mut self, expr: &ast::Expr) -> ExprKind {
        let span = expr.span;
        match &expr.kind {
            ast::ExprKind::Name(path) => self.name(*path, false).kind,
            ast::ExprKind::Literal(number @ (Literal::Int(_) | Literal::Float(_))) => {
                ExprKind::Number(number.clone())
            }
            ast::ExprKind::Literal(literal) => ExprKind::Literal(literal.clone()),
            ast::ExprKind::Wildcard => {
                self.refuse_under(Extension::NoAnonFreeVars, "anonymous free variables", span);
                ExprKind::Free(None)
            }
            ast::ExprKind::Apply(function, arguments) => {
                let function = match function.kind {
                    ast::ExprKind::Name(path) => self.name(path, true),
                    _ => self.expr(function),
                };
                function.apply(self.exprs(arguments), span).kind
            }
            ast::ExprKind::Operators(operators) => {
                self.chain(Chain::of(operators), None, span).kind
            }
            ast::ExprKind::LeftSection(operand, operator) => {
                let operand = self.section_operand(operand, Side::Before(*operator));
                self.name(*operator, true).apply(vec![operand], span).kind
            }
            ast::ExprKind::RightSection(operator, operand) => ExprKind::RightSection {
                operator: self.name(*operator, true).into(),
                operand: self.section_operand(operand, Side::After(*operator)).into(),
            },
            ast::ExprKind::Parenthesised(inner) => self.expr(inner).kind,
            ast::ExprKind::Tuple(components) => {
                let constructor = ExprKind::Constructor(builtin::tuple(components.len()));
                constructor.at(span).apply(self.exprs(components), span).kind
            }
            ast::ExprKind::TupleConstructor(size) => ExprKind::Constructor(builtin::tuple(*size)),
            ast::ExprKind::List(elements) if elements.is_empty() => {
                ExprKind::Constructor(builtin::nil())
            }
            ast::ExprKind::List(elements) => ExprKind::List(self.exprs(elements)),
            ast::ExprKind::Sequence { from, then, to } => {
                self.sequence(from, then.as_deref(), to.as_deref(), span)
            }
            ast::ExprKind::Comprehension(element, qualifiers) => self.scoped(|this| {
                let qualifiers = this.statements(qualifiers, "a comprehension");
                ExprKind::Comprehension(this.boxed(element), qualifiers)
            }),
            ast::ExprKind::Record(head, fields) => {
                self.record(head, fields, span).unwrap_or(ExprKind::Wrong)
            }
            ast::ExprKind::Typed(inner, ty) => {
                ExprKind::Typed(self.boxed(inner), signature(ty, self.scope, self.report))
            }
            ast::ExprKind::Lambda(patterns, body) => self.scoped(|this| {
                let parameters: Vec<_> = patterns.iter().map(Parameter::Whole).collect();
                ExprKind::Lambda(
                    this.bind_patterns(&parameters, Site::Other("a lambda")),
                    this.boxed(body),
                )
            }),
            ast::ExprKind::Let(declarations, body) => {
                self.scoped(|this| ExprKind::Let(this.bindings(declarations), this.boxed(body)))
            }
            ast::ExprKind::If(test, yes, no) => {
                ExprKind::If(self.boxed(test), self.boxed(yes), self.boxed(no))
            }
            ast::ExprKind::Case(kind, scrutinee, alternatives) => {
                self.case(*kind, scrutinee, alternatives)
            }
            ast::ExprKind::Do(statements, last) => {
                self.scoped(|this| this.do_block(statements, last))
            }
            ast::ExprKind::As(..) => self.only_in_patterns("@", span),
            ast::ExprKind::Lazy(_) => self.only_in_patterns("~", span),
            ast::ExprKind::Missing => ExprKind::Wrong,
        }
    }

    /// A variable, an operation or a constructor. `applied` only chooses the advice if it is none.
    pub(super) fn name(&mut self, path: Path, applied: bool) -> Expr {
        if path.qualifier.is_none()
            && let Some(local) = self.locals.mention(path.name)
        {
            return ExprKind::Local(local.var).at(path.span);
        }
        let kind = match self.value(path) {
            Some(value) if matches!(value.kind, ValueKind::Constructor { .. }) => {
                ExprKind::Constructor(value.name)
            }
            Some(value) => {
                self.mentioned.push(value.name);
                ExprKind::Global(value.name)
            }
            None => {
                self.unresolved(path, applied);
                ExprKind::Wrong
            }
        };
        kind.at(path.span)
    }

    /// The one value that a name means at the top level. Warns if only its fields make it visible.
    pub(super) fn value(&mut self, path: Path) -> Option<&'a Value> {
        self.scope.value(path).or_else(|| {
            let constructor = self.scope.constructor_behind_fields(path)?;
            hidden_constructor(constructor.name, path.span, self.report);
            Some(constructor)
        })
    }

    fn unresolved(&mut self, path: Path, applied: bool) {
        if self.report.is_full() || !self.scope.meanings(Namespace::Value, path).is_empty() {
            self.scope.find(Namespace::Value, "", path, self.report);
            return;
        }
        let diagnostic = Diagnostic::error(format!("`{path}` is not defined"));
        let diagnostic = if !self.scope.meanings(Namespace::Type, path).is_empty() {
            diagnostic.label(path.span, "it is the name of a type or class, not of a value")
        } else if !applied && path.qualifier.is_none() && path.name.starts_with(char::is_lowercase)
        {
            let mut free: Vec<&str> =
                self.declared_free.iter().rev().take(4).rev().map(|name| name.as_str()).collect();
            free.push(&path.name);
            diagnostic
                .label(path.span, "neither a parameter nor declared free")
                .help(format!("to search for its value, write `where {} free`", free.join(", ")))
                .fixes([Fix::DeclareFree(path.name)])
        } else {
            diagnostic.at(path.span)
        };
        self.scope.undefined(Namespace::Value, path, diagnostic, &self.locals.names(), self.report);
    }

    fn chain(&mut self, chain: Chain, side: Option<Side>, span: Span) -> Expr {
        self.group(chain, side).map_or(ExprKind::Wrong.at(span), |grouped| self.grouped(&grouped))
    }

    fn grouped(&mut self, grouped: &Grouped) -> Expr {
        self.depth += 1;
        let expr = match grouped {
            Grouped::Operand(expr) => self.expr(expr),
            Grouped::Negation(_, operand, span) => self.negation(operand, *span),
            Grouped::Binary(left, operator, right, span) => {
                let operands = vec![self.grouped(left), self.grouped(right)];
                self.name(operator.path, true).apply(operands, *span)
            }
        };
        self.depth -= 1;
        expr
    }

    fn negation(&mut self, operand: &Grouped, span: Span) -> Expr {
        let operand = self.grouped(operand);
        let as_literal = self.report.pragmas.enables(Extension::NegativeLiterals);
        match operand.kind {
            ExprKind::Number(Literal::Int(n)) if as_literal => {
                ExprKind::Number(Literal::Int(-n)).at(span)
            }
            ExprKind::Number(Literal::Float(x)) if as_literal => {
                ExprKind::Number(Literal::Float(-x)).at(span)
            }
            _ => Expr::prelude("negate", vec![operand], span),
        }
    }

    fn section_operand(&mut self, operand: &ast::Expr, side: Side) -> Expr {
        match &operand.kind {
            ast::ExprKind::Operators(operators) => {
                self.chain(Chain::of(operators), Some(side), operand.span)
            }
            _ => self.expr(operand),
        }
    }

    fn sequence(
        &mut self,
        from: &ast::Expr,
        then: Option<&ast::Expr>,
        to: Option<&ast::Expr>,
        span: Span,
    ) -> ExprKind {
        let method = match (then, to) {
            (None, None) => "enumFrom",
            (Some(_), None) => "enumFromThen",
            (None, Some(_)) => "enumFromTo",
            (Some(_), Some(_)) => "enumFromThenTo",
        };
        let bounds = [Some(from), then, to].into_iter().flatten().map(|bound| self.expr(bound));
        Expr::prelude(method, bounds.collect(), span).kind
    }

    fn case(
        &mut self,
        kind: ast::CaseKind,
        scrutinee: &ast::Expr,
        alternatives: &[ast::Alternative],
    ) -> ExprKind {
        let (kind, site) = match kind {
            ast::CaseKind::Rigid => (CaseKind::Rigid, Site::Other("a `case`")),
            ast::CaseKind::Flexible => (CaseKind::Flexible, Site::Other("an `fcase`")),
        };
        let scrutinee = self.boxed(scrutinee);
        let alternatives = alternatives.iter().map(|ast::Alternative { pattern, right }| {
            self.scoped(|this| {
                let patterns = this.bind_patterns(&[Parameter::Whole(pattern)], site);
                Rule { patterns, right: this.right_side(right), span: pattern.span }
            })
        });
        ExprKind::Case(kind, scrutinee, alternatives.collect())
    }

    /// A block of nothing but `let` needs no monad.
    fn do_block(&mut self, statements: &[ast::Statement], last: &ast::Expr) -> ExprKind {
        let statements = self.statements(statements, "a `do` block");
        let last = self.boxed(last);
        if statements.iter().any(|statement| !matches!(statement, Statement::Let(_))) {
            return ExprKind::Do(statements, last);
        }
        let groups = statements.into_iter().flat_map(|statement| match statement {
            Statement::Let(groups) => groups,
            Statement::Bind(..) | Statement::Expr(_) => Vec::new(),
        });
        ExprKind::Let(groups.collect(), last)
    }

    /// What they bind stays in scope.
    fn statements(&mut self, statements: &[ast::Statement], site: &'static str) -> Vec<Statement> {
        let statement = |statement: &ast::Statement| match &statement.kind {
            StatementKind::Expr(expr) => Statement::Expr(self.expr(expr)),
            StatementKind::Let(declarations) => Statement::Let(self.bindings(declarations)),
            StatementKind::Bind(pattern, value) => {
                let value = self.expr(value);
                let (pattern, variables) = self.lone_pattern(pattern, site);
                variables.into_iter().for_each(|local| self.locals.bind(local));
                Statement::Bind(pattern, value)
            }
        };
        statements.iter().map(statement).collect()
    }

    fn only_in_patterns(&mut self, symbol: &str, span: Span) -> ExprKind {
        let diagnostic = Diagnostic::error(format!("`{symbol}` can be used only in a pattern"));
        self.report.error(diagnostic.label(span, "this is an expression"));
        ExprKind::Wrong
    }
}
