//! Expressions, which include patterns.

use chumsky::prelude::*;

use super::layout::{after_semicolon, block, braced, nested};
use super::state::Expected;
use super::tokens::{
    after, ahead, before, by_token, checked, ident_of, is_operator, listed, many, name,
    name_length, one_of, operator, optional, parenthesised, path, primitive, separated, spanned,
    token, token_if,
};
use super::{P, declarations, errors, types};
use crate::ast::{
    Alternative, CaseKind, Declaration, Expr, ExprKind, FieldBinding, Operand, Operators,
    Statement, StatementKind,
};
use crate::token::{Kind, Value};
use crate::{Diagnostic, Span, limits};

/// The rules through which expressions and declarations refer to each other.
#[derive(Clone)]
pub(super) struct Expressions<'t> {
    pub expression: P<'t, Expr>,
    /// An expression without a type annotation, which is what a pattern may be.
    pub operators: P<'t, Expr>,
}

pub(super) fn grammar<'t>() -> Expressions<'t> {
    let with_annotation = |operators: P<'t, Expr>| {
        let annotation = optional(after(Kind::DoubleColon, types::grammar().qualified));
        let typed = operators.clone().then(annotation).map(|(expr, ty)| match ty {
            Some(ty) => {
                let span = expr.span.to(ty.span);
                Expr { kind: ExprKind::Typed(Box::new(expr), Box::new(ty)), span }
            }
            None => expr,
        });
        Expressions { expression: typed.boxed(), operators }
    };
    let operators = recursive(|inner| nested(operators(operand(&with_annotation(inner.boxed())))));
    with_annotation(operators.boxed())
}

fn operators<'t>(operand: P<'t, Expr>) -> P<'t, Expr> {
    let minus = optional(token_if(Expected::Expression, |tokens| tokens[0].is("-")));
    let operand = minus.then(operand);
    let operand =
        operand.map(|(minus, expr)| Operand { minus: minus.map(|minus| minus.span), expr });
    let operand = operand.boxed();
    // An operator before `)` belongs to a section.
    let infix = token_if(Expected::OPERATOR, |tokens| {
        is_operator(&tokens[0]) && tokens[1].kind != Kind::CloseParen
    });
    let sequence = operand.clone().then(many(path(infix).then(operand).boxed()));
    let sequence = sequence.map(|(first, rest)| {
        if first.minus.is_none() && rest.is_empty() {
            return first.expr;
        }
        let last = rest.last().map_or(&first, |(_, operand)| operand);
        let span = first.minus.unwrap_or(first.expr.span).to(last.expr.span);
        Expr { kind: ExprKind::Operators(Box::new(Operators { first, rest })), span }
    });
    sequence.boxed()
}

/// An application, or one of the forms that reach as far to the right as they can.
fn operand<'t>(rules: &Expressions<'t>) -> P<'t, Expr> {
    let expression = || rules.expression.clone();
    let locals = block(declarations::local(rules));
    let statement = statement(rules, locals.clone());
    let atom = atom(rules, statement.clone());

    let lambda = |opener, closer| {
        let pattern = one_of(Expected::Pattern, vec![atom.clone()]);
        let patterns = pattern.then_ignore(optional(only_in_rust(token(Kind::Comma))));
        let patterns = patterns.repeated().at_least(1).collect().boxed();
        let parts = after(opener, patterns).then(after(closer, expression()));
        parts.map(|(patterns, body)| ExprKind::Lambda(patterns, Box::new(body))).boxed()
    };
    let binding = after(Kind::Let, locals)
        .then(after(Kind::In, expression()))
        .map(|(locals, body)| ExprKind::Let(locals, Box::new(body)));
    let conditional = after(Kind::If, expression())
        .then(after_semicolon(Kind::Then, expression()))
        .then(after_semicolon(Kind::Else, expression()))
        .map(|((test, yes), no)| ExprKind::If(Box::new(test), Box::new(yes), Box::new(no)));
    let forms = vec![
        (Kind::Backslash, lambda(Kind::Backslash, Kind::RightArrow)),
        (Kind::Bar, only_in_rust(lambda(Kind::Bar, Kind::Bar))),
        (Kind::Let, binding.boxed()),
        (Kind::If, conditional.boxed()),
        (Kind::Case, case(rules, Kind::Case, CaseKind::Rigid)),
        (Kind::Fcase, case(rules, Kind::Fcase, CaseKind::Flexible)),
        (Kind::Do, checked(spanned(after(Kind::Do, block(statement))), do_block)),
    ];
    let application =
        atom.clone().then(many(atom)).map(|(head, arguments)| match arguments.last() {
            Some(last) => {
                let span = head.span.to(last.span);
                Expr { kind: ExprKind::Apply(Box::new(head), arguments), span }
            }
            None => head,
        });
    one_of(
        Expected::Expression,
        vec![application.boxed(), node(by_token(Expected::Expression, forms))],
    )
}

fn only_in_rust<'t, O: 't>(rule: P<'t, O>) -> P<'t, O> {
    primitive(|input| input.state().source.is_in_rust().then_some(())).ignore_then(rule).boxed()
}

fn case<'t>(rules: &Expressions<'t>, keyword: Kind, kind: CaseKind) -> P<'t, ExprKind> {
    let alternative = (rules.operators.clone())
        .then(declarations::right_side(rules, declarations::local(rules), Kind::RightArrow))
        .map(|(pattern, right)| Alternative { pattern, right });
    let alternatives =
        checked(spanned(after(Kind::Of, block(alternative.boxed()))), |(all, span), faults| {
            if all.is_empty() {
                faults.push(
                    Diagnostic::error("no alternative follows this `of`")
                        .at(span)
                        .help("write `pattern -> value`, indented more than the block around it"),
                );
            }
            all
        });
    after(keyword, rules.expression.clone())
        .then(alternatives)
        .map(move |(scrutinee, all)| ExprKind::Case(kind, Box::new(scrutinee), all))
        .boxed()
}

fn do_block(
    (mut statements, span): (Vec<Statement>, Span),
    faults: &mut Vec<Diagnostic>,
) -> ExprKind {
    let is_action = |last: &mut Statement| matches!(last.kind, StatementKind::Expr(_));
    if let Some(Statement { kind: StatementKind::Expr(last), .. }) = statements.pop_if(is_action) {
        return ExprKind::Do(statements, Box::new(last));
    }
    faults.push(match statements.last() {
        Some(last) => Diagnostic::error("a `do` block must end with an expression")
            .label(last.span, "this only binds")
            .help("add a last line such as `return ()`, in the column of the other statements"),
        None => Diagnostic::error("this `do` block is empty")
            .at(span)
            .help("indent its statements more than the block around it"),
    });
    let last = Expr { kind: ExprKind::Missing, span: Span { start: span.end, ..span } };
    ExprKind::Do(statements, Box::new(last))
}

fn statement<'t>(rules: &Expressions<'t>, locals: P<'t, Vec<Declaration>>) -> P<'t, Statement> {
    let after_sign = |kind| optional(after(kind, rules.expression.clone()));
    let binding = spanned(after(Kind::Let, locals).then(after_sign(Kind::In)).boxed());
    let binding = binding.map(|((locals, body), span)| match body {
        Some(body) => {
            StatementKind::Expr(Expr { kind: ExprKind::Let(locals, Box::new(body)), span })
        }
        None => StatementKind::Let(locals),
    });
    let action = rules.expression.clone().then(after_sign(Kind::LeftArrow));
    let action = action.map(|(first, source)| match source {
        Some(source) => StatementKind::Bind(first, source),
        None => StatementKind::Expr(first),
    });
    let kind = one_of(Expected::Expression, vec![binding.boxed(), action.boxed()]);
    spanned(kind).map(|(kind, span)| Statement { kind, span }).boxed()
}

fn atom<'t>(rules: &Expressions<'t>, statement: P<'t, Statement>) -> P<'t, Expr> {
    let atom = recursive(|atom| {
        let inner = nested(one_of(Expected::Pattern, vec![atom.boxed()]));
        let named = path(token(Kind::Identifier)).then(optional(after(Kind::At, inner.clone())));
        let named = checked(named.boxed(), |(name, pattern), faults| match pattern {
            Some(pattern) => ExprKind::As(ident_of(name, faults), Box::new(pattern)),
            None => ExprKind::Name(name),
        });
        let literal = token(Kind::Literal).map(|token| match &token.value {
            Value::Literal(literal) => ExprKind::Literal(literal.clone()),
            _ => ExprKind::Wildcard,
        });
        let lazy = after(Kind::Tilde, inner).map(|pattern| ExprKind::Lazy(Box::new(pattern)));
        let kinds = vec![
            (Kind::Identifier, named),
            (Kind::Literal, literal.boxed()),
            (Kind::OpenParen, in_parentheses(rules)),
            (Kind::OpenBracket, in_brackets(rules, statement)),
            (Kind::Underscore, token(Kind::Underscore).to(ExprKind::Wildcard).boxed()),
            (Kind::Tilde, lazy.boxed()),
            (Kind::Missing, token(Kind::Missing).to(ExprKind::Missing).boxed()),
        ];
        with_fields(rules, node(by_token(Expected::Expression, kinds)))
    });
    atom.boxed()
}

/// An atom, and each `{ label = value }` after it.
fn with_fields<'t>(rules: &Expressions<'t>, atom: P<'t, Expr>) -> P<'t, Expr> {
    let field = name()
        .then(after(Kind::Equals, rules.expression.clone()))
        .map(|(label, value)| FieldBinding { label, value });
    let fields = many(spanned(braced(listed(field.boxed()))));
    checked(atom.then(fields).boxed(), |(atom, fields), faults| {
        if let Some((_, span)) = fields.get(limits::NESTING) {
            faults.push(errors::too_deep().at(*span));
            return atom;
        }
        fields.into_iter().fold(atom, |record, (fields, span)| {
            let span = record.span.to(span);
            Expr { kind: ExprKind::Record(Box::new(record), fields), span }
        })
    })
}

fn in_parentheses<'t>(rules: &Expressions<'t>) -> P<'t, ExprKind> {
    let section =
        token_if(Expected::OPERATOR, |tokens| is_operator(&tokens[0]) && !tokens[0].is("-"));
    let right_section = path(section)
        .then(rules.operators.clone())
        .map(|(operator, operand)| ExprKind::RightSection(operator, Box::new(operand)));
    let components = separated(rules.expression.clone(), Kind::Comma);
    // Only `)` can follow an operator that the expression has left over.
    let general =
        checked(components.then(optional(operator())).boxed(), |(all, operator), faults| {
            match (<[Expr; 1]>::try_from(all), operator) {
                (Ok([only]), None) => ExprKind::Parenthesised(Box::new(only)),
                (Ok([only]), Some(operator)) => ExprKind::LeftSection(Box::new(only), operator),
                (Err(all), operator) => {
                    faults.extend(operator.map(|operator| {
                        Diagnostic::error(format!("`{operator}` lacks its right operand"))
                            .at(operator.span)
                            .help("a section needs parentheses of its own")
                    }));
                    ExprKind::Tuple(all)
                }
            }
        });
    let inside = vec![
        right_section.boxed(),
        general,
        types::commas().map(ExprKind::TupleConstructor).boxed(),
        ahead(|tokens| tokens[0].kind == Kind::CloseParen).to(ExprKind::Tuple(Vec::new())).boxed(),
    ];
    let tuple = checked(
        spanned(parenthesised(one_of(Expected::Expression, inside))),
        |(kind, span), faults| {
            match &kind {
                ExprKind::Tuple(components) => types::check_tuple(components.len(), span, faults),
                ExprKind::TupleConstructor(components) => {
                    types::check_tuple(*components, span, faults)
                }
                _ => {}
            }
            kind
        },
    );
    let operator = ahead(|tokens| name_length(tokens).is_some()).ignore_then(name());
    operator.map(ExprKind::Name).or(tuple).boxed()
}

/// What may follow the first elements between square brackets.
enum Tail {
    Range(Option<Expr>),
    Qualifiers(Vec<Statement>),
}

fn in_brackets<'t>(rules: &Expressions<'t>, statement: P<'t, Statement>) -> P<'t, ExprKind> {
    let range = after(Kind::DotDot, optional(rules.expression.clone())).map(Tail::Range);
    let qualifiers = after(Kind::Bar, separated(statement, Kind::Comma)).map(Tail::Qualifiers);
    let tail = optional(range.or(qualifiers).boxed());
    let filled = checked(separated(rules.expression.clone(), Kind::Comma).then(tail).boxed(), list);
    let inside = optional(filled).map(|kind| kind.unwrap_or(ExprKind::List(Vec::new())));
    after(Kind::OpenBracket, before(inside.boxed(), Kind::CloseBracket))
}

fn list((elements, tail): (Vec<Expr>, Option<Tail>), faults: &mut Vec<Diagnostic>) -> ExprKind {
    let Some(tail) = tail else { return ExprKind::List(elements) };
    let mut elements = elements.into_iter().map(Box::new);
    let Some(first) = elements.next() else { return ExprKind::List(Vec::new()) };
    let (kind, error) = match tail {
        Tail::Range(to) => (
            ExprKind::Sequence { from: first, then: elements.next(), to: to.map(Box::new) },
            Diagnostic::error("at most two elements may stand before `..`"),
        ),
        Tail::Qualifiers(qualifiers) => (
            ExprKind::Comprehension(first, qualifiers),
            Diagnostic::error("only one expression may stand before the `|` of a comprehension")
                .help("for pairs, write `[(a, b) | ...]`"),
        ),
    };
    faults.extend(elements.next().map(|surplus| error.at(surplus.span)));
    kind
}

fn node<'t>(kind: P<'t, ExprKind>) -> P<'t, Expr> {
    spanned(kind).map(|(kind, span)| Expr { kind, span }).boxed()
}
