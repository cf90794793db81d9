//! Expressions.

use curryc_core::places::Kind;
use curryc_core::{Expr, Name};

use super::matching::Clause;
use super::{Lowerer, build, classes, externals, marks};
use crate::interface::ValueKind;
use crate::typed::{self, Dictionary, ExprKind};

impl<'a> Lowerer<'a> {
    pub(super) fn expr(&mut self, expr: &'a typed::Expr) -> Expr {
        let lowered = match &expr.kind {
            ExprKind::Local(..) | ExprKind::Global(..) | ExprKind::Constructor(_) => {
                self.application(expr, Vec::new())
            }
            ExprKind::Literal(literal) => Expr::Literal(literal.clone()),
            ExprKind::Free => Expr::Free,
            ExprKind::Apply(function, arguments) => {
                let arguments = self.exprs(arguments);
                self.application(function, arguments)
            }
            ExprKind::RightSection { operator, operand } => self.right_section(operator, operand),
            ExprKind::List(elements) => build::list(self.exprs(elements)),
            ExprKind::Lambda(patterns, body) => {
                let parameters = self.subjects(&[patterns]);
                let body = self.match_all(&parameters, vec![Clause::plain(patterns, body)]);
                let span = marks::span_of(patterns).unwrap_or(expr.span);
                let body = self.mark_with(Kind::Pattern, None, span, &parameters, body);
                build::lambda(parameters, body)
            }
            ExprKind::Let(groups, body) => self.with_locals(groups, |this| this.expr(body)),
            ExprKind::If(test, yes, no) => {
                let (condition, yes, no) = (self.expr(test), self.expr(yes), self.expr(no));
                let code = self.branch(condition, yes, no);
                self.mark(Kind::Condition, test.span, code)
            }
            ExprKind::Case { flexible, scrutinee, alternatives } => {
                let code = self.case_expression(*flexible, scrutinee, alternatives);
                self.mark(Kind::Case, scrutinee.span, code)
            }
            ExprKind::Do { monad, statements, last } => self.do_block(monad, statements, last),
            ExprKind::Comprehension(element, qualifiers) => {
                let code = self.comprehension(element, qualifiers, build::list(Vec::new()));
                self.mark(Kind::Pattern, expr.span, code)
            }
            ExprKind::Wrong => unreachable!("a module with an error is not lowered"),
        };
        self.annotate(lowered, expr.ty)
    }

    fn exprs(&mut self, exprs: &'a [typed::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// A function with any number of arguments.
    pub(super) fn application(&mut self, function: &'a typed::Expr, arguments: Vec<Expr>) -> Expr {
        let code = self.unmarked_application(function, arguments);
        self.mark_use(function, code)
    }

    fn unmarked_application(&mut self, function: &'a typed::Expr, arguments: Vec<Expr>) -> Expr {
        if let Some(keyed) = self.keyed_use(function) {
            return build::apply(keyed, arguments);
        }
        match &function.kind {
            ExprKind::Local(var, dictionaries) => {
                let local = Expr::Var(self.variable(*var));
                let mention = build::apply(local, self.dictionaries(dictionaries));
                build::apply(self.annotate_use(*var, mention, function.ty), arguments)
            }
            ExprKind::Global(name, dictionaries) if dictionaries.is_empty() => {
                self.call(*name, arguments)
            }
            ExprKind::Global(name, dictionaries) => {
                build::apply(Expr::Call(*name, self.dictionaries(dictionaries)), arguments)
            }
            ExprKind::Constructor(name) => self.construct(*name, arguments),
            _ => build::apply(self.expr(function), arguments),
        }
    }

    /// A call of a function without a context. What Core has a form for becomes that form.
    fn call(&mut self, name: Name, mut arguments: Vec<Expr>) -> Expr {
        if name.module == "Prelude" {
            match name.name.as_str() {
                "otherwise" => return build::boolean(true),
                "$" if arguments.len() >= 2 => return build::apply(arguments.remove(0), arguments),
                _ => {}
            }
        }
        match externals::built_in(self.environment, name) {
            Some(external) if arguments.len() >= external.arity() => {
                let surplus = arguments.split_off(external.arity());
                build::apply(self.external(external, arguments), surplus)
            }
            _ => Expr::Call(name, arguments),
        }
    }

    /// A constructor with all of its arguments, or with fewer.
    pub(super) fn construct(&mut self, name: Name, mut arguments: Vec<Expr>) -> Expr {
        let arity = self.environment.constructor(name).map_or(0, |(own, _)| own.fields.len());
        if arguments.len() >= arity {
            if self.is_newtype(name) && self.literal.is_none() {
                return build::apply(arguments.remove(0), arguments);
            }
            return Expr::Construct(name, arguments);
        }
        if self.literal.is_none() {
            // Linking adds a function of that name.
            return Expr::Call(name, arguments);
        }
        let mut shared = Vec::new();
        let missing: Vec<_> = (arguments.len()..arity).map(|_| self.fresh("field")).collect();
        let mut fields: Vec<_> =
            arguments.into_iter().map(|e| self.share(e, &mut shared)).collect();
        fields.extend(&missing);
        build::lets(
            shared,
            build::lambda(missing, Expr::Construct(name, build::variables(&fields))),
        )
    }

    fn right_section(&mut self, operator: &'a typed::Expr, operand: &'a typed::Expr) -> Expr {
        let mut shared = Vec::new();
        let operand = match self.expr(operand) {
            Expr::Literal(literal) if !matches!(literal, curryc_core::Literal::String(_)) => {
                Expr::Literal(literal)
            }
            operand => Expr::Var(self.share(operand, &mut shared)),
        };
        let parameter = self.fresh("left");
        let arguments = vec![Expr::Var(parameter), operand];
        let body = if self.is_value(operator) {
            self.application(operator, arguments)
        } else {
            let operator = self.expr(operator);
            build::apply(Expr::Var(self.share(operator, &mut shared)), arguments)
        };
        build::lets(shared, build::lambda(vec![parameter], body))
    }

    /// Whether mentioning a function does no work, and so makes no choice.
    fn is_value(&self, function: &typed::Expr) -> bool {
        match &function.kind {
            ExprKind::Constructor(_) => true,
            ExprKind::Global(name, _) => self.environment.value(*name).is_some_and(|value| {
                matches!(
                    value.kind,
                    ValueKind::Operation { arity: 1.., .. } | ValueKind::Label { .. }
                )
            }),
            _ => false,
        }
    }

    fn case_expression(
        &mut self,
        flexible: bool,
        scrutinee: &'a typed::Expr,
        alternatives: &'a [typed::Rule],
    ) -> Expr {
        let value = self.expr(scrutinee);
        if let Some(coverage) = &mut self.coverage {
            coverage.alternatives(flexible, scrutinee.span, alternatives);
        }
        let patterns: Vec<_> = alternatives.iter().map(|rule| &rule.patterns[..]).collect();
        let subject = match value {
            Expr::Var(var) => var,
            _ => self.subject(patterns.iter().filter_map(|patterns| patterns.first())),
        };
        let clauses = alternatives.iter().map(Clause::of_rule).collect();
        let matched = match flexible {
            true => self.match_all(&[subject], clauses),
            false => self.match_first(subject, clauses, &Expr::Fail),
        };
        match (value, matched) {
            (Expr::Var(_), matched) => matched,
            // A case with arms has no use for its own binder.
            (value, Expr::Case(mut case))
                if case.scrutinee == Expr::Var(subject) && !case.arms.is_empty() =>
            {
                (case.scrutinee, case.binder) = (value, subject);
                Expr::Case(case)
            }
            (value, matched) => build::lets([(subject, value)], matched),
        }
    }

    pub(super) fn dictionaries(&self, dictionaries: &[Dictionary]) -> Vec<Expr> {
        dictionaries.iter().map(|dictionary| self.dictionary(dictionary)).collect()
    }

    pub(super) fn dictionary(&self, dictionary: &Dictionary) -> Expr {
        classes::dictionary_over(dictionary, &|var| self.variable(var))
    }
}
