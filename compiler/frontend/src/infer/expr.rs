//! Expressions.

use curryc_core::{Literal, Name, Symbol};
use curryc_syntax::Span;

use super::bindings::unfinished;
use super::finish::{CONVERSION, pending};
use super::generalise::Promise;
use super::mismatch::{Expected, Why};
use super::{Binder, Inference};
use crate::declare::Signature;
use crate::resolve::tree::{CaseKind, Expr, ExprKind, Pattern, Rule, Statement};
use crate::solve::Reason;
use crate::solve::table::{Node, Ty};
use crate::typed;

impl Inference<'_> {
    pub(super) fn check(&mut self, expr: &Expr, expected: Expected) -> typed::Expr {
        let span = expr.span;
        let kind = match &expr.kind {
            ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Constructor(_)
            | ExprKind::Literal(_) => {
                let ((typed, ty), errors) = (self.infer(expr), self.report.errors());
                self.expect(expected, ty, span);
                self.explain(expr, ty, errors);
                return typed;
            }
            ExprKind::Wrong => typed::ExprKind::Wrong,
            ExprKind::Number(number) => self.number(number, expected.ty, span),
            ExprKind::Free(label) => {
                self.want_class(
                    "Data",
                    expected.ty,
                    span,
                    label.map_or(Reason::FreeVariable(None), Reason::OmittedField),
                );
                typed::ExprKind::Free
            }
            ExprKind::Apply(function, arguments) => {
                self.application(function, arguments, expected, span)
            }
            ExprKind::RightSection { operator, operand } => {
                self.section(operator, operand, expected, span)
            }
            ExprKind::List(elements) => {
                let element = self.element(expected, span);
                typed::ExprKind::List(
                    elements.iter().map(|expr| self.check(expr, element)).collect(),
                )
            }
            ExprKind::Typed(inner, signature) => self.annotated(inner, signature, expected, span),
            ExprKind::Lambda(patterns, body) => self.lambda(patterns, body, expected, span),
            ExprKind::Let(groups, body) => {
                typed::ExprKind::Let(self.groups(groups), self.check(body, expected).into())
            }
            ExprKind::If(test, yes, no) => {
                let (test, expected) =
                    (self.condition(test), self.unless_known(expected, Why::Branch));
                typed::ExprKind::If(
                    test.into(),
                    self.check(yes, expected).into(),
                    self.check(no, expected).into(),
                )
            }
            ExprKind::Case(kind, scrutinee, alternatives) => {
                self.case(*kind, scrutinee, alternatives, expected, span)
            }
            ExprKind::Do(statements, last) => self.do_block(statements, last, expected, span),
            ExprKind::Comprehension(element, qualifiers) => {
                self.comprehension(element, qualifiers, expected, span)
            }
        };
        typed::Expr { kind, span, ty: pending(expected.ty) }
    }

    pub(super) fn infer(&mut self, expr: &Expr) -> (typed::Expr, Ty) {
        let span = expr.span;
        let (kind, ty) = match &expr.kind {
            ExprKind::Local(var) => {
                let (ty, dictionaries) = self.use_of(Binder::Local(*var), span);
                (typed::ExprKind::Local(*var, dictionaries), ty)
            }
            ExprKind::Global(name) => {
                let (ty, dictionaries) = self.use_of(Binder::Global(*name), span);
                (typed::ExprKind::Global(*name, dictionaries), ty)
            }
            ExprKind::Constructor(name) => {
                (typed::ExprKind::Constructor(*name), self.use_of(Binder::Global(*name), span).0)
            }
            ExprKind::Literal(literal) => {
                (typed::ExprKind::Literal(literal.clone()), self.literal_type(literal))
            }
            _ => {
                let ty = self.solver.fresh();
                return (self.check(expr, Expected { ty, why: Why::Plain }), ty);
            }
        };
        (typed::Expr { kind, span, ty: pending(ty) }, ty)
    }

    pub(super) fn literal_type(&mut self, literal: &Literal) -> Ty {
        let table = &mut self.solver.table;
        match literal {
            Literal::Int(_) => table.prelude("Int"),
            Literal::Float(_) => table.prelude("Float"),
            Literal::Char(_) => table.prelude("Char"),
            Literal::String(_) => {
                let character = table.prelude("Char");
                table.list(character)
            }
        }
    }

    fn number(&mut self, number: &Literal, ty: Ty, span: Span) -> typed::ExprKind {
        let (own, class, conversion) = match number {
            Literal::Int(_) => ("Int", "Num", "fromInt"),
            _ => ("Float", "Fractional", "fromFloat"),
        };
        let literal = typed::ExprKind::Literal(number.clone());
        if self.solver.table.has_head(ty, own) {
            return literal;
        }
        let dictionary = self.want_class(class, ty, span, Reason::Number);
        let kind = typed::ExprKind::Global(Name::prelude(conversion), vec![dictionary]);
        let literal = typed::Expr { kind: literal, span, ty: pending(self.literal_type(number)) };
        apply(typed::Expr { kind, span, ty: CONVERSION }, vec![literal])
    }

    pub(super) fn condition(&mut self, expr: &Expr) -> typed::Expr {
        let ty = self.solver.table.prelude("Bool");
        self.check(expr, Expected { ty, why: Why::Condition })
    }

    /// The types of the parameter and of the result, if the type can be a function's.
    pub(super) fn split(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        self.solver.table.split(ty, self.solver.level)
    }

    /// What the next argument of a function must be, and the type after that.
    pub(super) fn next_argument(&mut self, call: &Call, ty: Ty, index: usize) -> (Expected, Ty) {
        let (ty, rest) = self.split(ty).unwrap_or_else(|| {
            self.too_many_arguments(call, index);
            (self.solver.fresh(), self.solver.fresh())
        });
        (Expected { ty, why: Why::Argument(call.name, index) }, rest)
    }

    fn application(
        &mut self,
        function: &Expr,
        arguments: &[Expr],
        expected: Expected,
        span: Span,
    ) -> typed::ExprKind {
        let (typed, mut ty) = self.infer(function);
        let call = Call::new(function, ty, arguments.len(), span);
        let (mut checked, errors) = (Vec::with_capacity(arguments.len()), self.report.errors());
        for (index, argument) in arguments.iter().enumerate() {
            let (parameter, rest) = self.next_argument(&call, ty, index);
            checked.push(self.check(argument, parameter));
            ty = rest;
        }
        self.expect(expected, ty, span);
        self.explain(function, ty, errors);
        apply(typed, checked)
    }

    fn section(
        &mut self,
        operator: &Expr,
        operand: &Expr,
        expected: Expected,
        span: Span,
    ) -> typed::ExprKind {
        let (typed, ty) = self.infer(operator);
        let call = Call::new(operator, ty, 2, span);
        let (left, rest) = self.next_argument(&call, ty, 0);
        let (right, result) = self.next_argument(&call, rest, 1);
        let operand = self.check(operand, right);
        let ty = self.solver.table.function(left.ty, result);
        self.expect(expected, ty, span);
        typed::ExprKind::RightSection { operator: typed.into(), operand: operand.into() }
    }

    /// What is expected of the elements of a list.
    pub(super) fn element(&mut self, expected: Expected, span: Span) -> Expected {
        let ty = self.solver.fresh();
        let list = self.solver.table.list(ty);
        self.expect(expected, list, span);
        Expected { ty, why: Why::Element }
    }

    /// An overloaded annotation becomes a local function, which is called at once.
    fn annotated(
        &mut self,
        inner: &Expr,
        signature: &Signature,
        expected: Expected,
        span: Span,
    ) -> typed::ExprKind {
        let (checked, polytype, dictionaries) = self.check_against(
            &signature.scheme,
            Promise::Annotation(signature.span),
            |this, ty| this.check(inner, Expected { ty, why: Why::Annotation }),
        );
        let unknowns = self.solver.unknowns(polytype.variables.len());
        let (ty, arguments) =
            self.instantiate_at(&signature.scheme, &unknowns, span, Reason::Annotation);
        self.expect(expected, ty, span);
        if dictionaries.is_empty() {
            for (&variable, unknown) in polytype.variables.iter().zip(unknowns) {
                self.solver.table.specialise(variable, unknown);
            }
            return checked.kind;
        }
        let var = self.variables.fresh("annotated");
        self.local_types.insert(var, polytype);
        let right = typed::RightSide { locals: Vec::new(), body: typed::Body::Plain(checked) };
        let rules = vec![typed::Rule { patterns: Vec::new(), right, span: Span::NOWHERE }];
        let definition = typed::Definition {
            scheme: unfinished().into(),
            dictionaries,
            rules,
            default_rule: None,
            table: None,
            span,
        };
        let group = typed::Group {
            recursive: false,
            bindings: vec![typed::Binding::Function(var, definition)],
        };
        typed::ExprKind::Let(
            vec![group],
            typed::Expr { kind: typed::ExprKind::Local(var, arguments), span, ty: pending(ty) }
                .into(),
        )
    }

    fn lambda(
        &mut self,
        patterns: &[Pattern],
        body: &Expr,
        expected: Expected,
        span: Span,
    ) -> typed::ExprKind {
        let (parameters, result) = (self.solver.unknowns(patterns.len()), self.solver.fresh());
        let ty = parameters
            .iter()
            .rfold(result, |ty, &parameter| self.solver.table.function(parameter, ty));
        self.expect(expected, ty, span);
        let patterns = patterns
            .iter()
            .zip(parameters)
            .map(|(pattern, ty)| self.pattern(pattern, Expected { ty, why: Why::Pattern }));
        typed::ExprKind::Lambda(
            patterns.collect(),
            self.check(body, Expected { ty: result, why: Why::Lambda }).into(),
        )
    }

    fn case(
        &mut self,
        kind: CaseKind,
        scrutinee: &Expr,
        alternatives: &[Rule],
        expected: Expected,
        span: Span,
    ) -> typed::ExprKind {
        let (scrutinee, ty, result) = match kind {
            CaseKind::Rigid | CaseKind::Flexible => {
                let (scrutinee, ty) = self.infer(scrutinee);
                (scrutinee, ty, self.unless_known(expected, Why::Branch))
            }
            CaseKind::Update(name) => {
                let parameters =
                    self.solver.environment.type_definition(name).map_or(0, |d| d.parameters.len());
                let (head, arguments) =
                    (self.solver.table.constructor(name), self.solver.unknowns(parameters));
                let ty = arguments
                    .into_iter()
                    .fold(head, |ty, argument| self.solver.table.add(Node::Apply(ty, argument)));
                let scrutinee = self.check(scrutinee, Expected { ty, why: Why::Updated });
                self.expect(expected, ty, span);
                (scrutinee, ty, Expected { ty, why: Why::Update })
            }
        };
        let alternatives =
            alternatives.iter().map(|rule| self.rule(rule, &[ty], Why::Pattern, result)).collect();
        typed::ExprKind::Case {
            flexible: kind != CaseKind::Rigid,
            scrutinee: scrutinee.into(),
            alternatives,
        }
    }

    fn do_block(
        &mut self,
        statements: &[Statement],
        last: &Expr,
        expected: Expected,
        span: Span,
    ) -> typed::ExprKind {
        let monad = self.solver.fresh();
        let action = |this: &mut Self| {
            let result = this.solver.fresh();
            (
                Expected {
                    ty: this.solver.table.add(Node::Apply(monad, result)),
                    why: Why::Statement,
                },
                result,
            )
        };
        let (whole, _) = action(self);
        let why =
            if self.solver.table.is_unknown(expected.ty) { Why::Statement } else { expected.why };
        self.expect(expected, whole.ty, span);
        let dictionary = self.want_class("Monad", monad, span, Reason::Do);
        let statements = statements.iter().map(|statement| match statement {
            Statement::Let(groups) => typed::Statement::Let(self.groups(groups)),
            Statement::Expr(expr) => {
                let (expected, _) = action(self);
                typed::Statement::Expr(self.check(expr, expected))
            }
            Statement::Bind(pattern, value) => {
                let (expected, ty) = action(self);
                let value = self.check(value, expected);
                let fail = self.can_fail(pattern).then(|| {
                    self.want_class("MonadFail", monad, pattern.span, Reason::FailablePattern)
                });
                typed::Statement::Bind {
                    pattern: self.pattern(pattern, Expected { ty, why: Why::Pattern }),
                    value,
                    fail,
                }
            }
        });
        let statements = statements.collect();
        typed::ExprKind::Do {
            monad: dictionary,
            statements,
            last: self.check(last, Expected { why, ..whole }).into(),
        }
    }

    fn comprehension(
        &mut self,
        element: &Expr,
        qualifiers: &[Statement],
        expected: Expected,
        span: Span,
    ) -> typed::ExprKind {
        let expected = self.element(expected, span);
        let qualifiers = qualifiers.iter().map(|qualifier| match qualifier {
            Statement::Let(groups) => typed::Statement::Let(self.groups(groups)),
            Statement::Expr(guard) => typed::Statement::Expr(self.condition(guard)),
            Statement::Bind(pattern, value) => {
                let ty = self.solver.fresh();
                let list = Expected { ty: self.solver.table.list(ty), why: Why::Generator };
                let value = self.check(value, list);
                typed::Statement::Bind {
                    pattern: self.pattern(pattern, Expected { ty, why: Why::Pattern }),
                    value,
                    fail: None,
                }
            }
        });
        let qualifiers = qualifiers.collect();
        typed::ExprKind::Comprehension(self.check(element, expected).into(), qualifiers)
    }

    /// If nothing is known of the type yet, a later clash has another reason than the inherited one.
    fn unless_known(&self, expected: Expected, why: Why) -> Expected {
        if self.solver.table.is_unknown(expected.ty) {
            Expected { why, ..expected }
        } else {
            expected
        }
    }
}

/// An application, for messages.
pub struct Call {
    pub name: Option<Name>,
    pub ty: Ty,
    pub arguments: usize,
    pub span: Span,
}

impl Call {
    pub fn new(function: &Expr, ty: Ty, arguments: usize, span: Span) -> Self {
        let name = match function.kind {
            ExprKind::Local(var) => Some(Name { module: Symbol::default(), name: var.name }),
            ExprKind::Global(name) | ExprKind::Constructor(name) => Some(name),
            _ => None,
        };
        Self { name, ty, arguments, span }
    }
}

fn apply(function: typed::Expr, arguments: Vec<typed::Expr>) -> typed::ExprKind {
    match function.kind {
        typed::ExprKind::Apply(function, mut earlier) => {
            earlier.extend(arguments);
            typed::ExprKind::Apply(function, earlier)
        }
        _ => typed::ExprKind::Apply(function.into(), arguments),
    }
}
