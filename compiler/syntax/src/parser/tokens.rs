//! The smallest rules: single tokens, names, and looking ahead.

use chumsky::prelude::*;

use super::state::{Expected, Failure};
use super::{Input, P};
use crate::ast::{Doc, Ident, Path};
use crate::token::{Kind, Token, Value};
use crate::{Diagnostic, Span};

/// A rule that is written as a function. It does not run after a syntax error.
pub(super) fn primitive<'t, O: 't>(
    step: impl Fn(&mut Input<'t, '_>) -> Option<O> + 't,
) -> P<'t, O> {
    // One type for all steps, so that chumsky is instantiated once for each `O`.
    fn erased<'t, O: 't>(step: Box<dyn Step<'t, O>>) -> P<'t, O> {
        let parser = custom(move |input: &mut Input<'t, '_>| {
            let live = *input.cursor().inner() == input.state().next && !input.state().too_deep;
            if live { step(input) } else { None }.ok_or_else(EmptyErr::default)
        });
        Parser::boxed(parser)
    }
    erased(Box::new(step))
}

trait Step<'t, O>: Fn(&mut Input<'t, '_>) -> Option<O> + 't {}

impl<'t, O, F: Fn(&mut Input<'t, '_>) -> Option<O> + 't> Step<'t, O> for F {}

/// Takes the next token, whatever its column.
pub(super) fn advance<'t>(input: &mut Input<'t, '_>) -> &'t Token {
    input.next_ref();
    input.state().advance()
}

/// The tokens from the next one on. There is always one.
pub(super) fn upcoming<'t>(input: &mut Input<'t, '_>) -> &'t [Token] {
    let state = input.state();
    &state.tokens[state.next.min(state.tokens.len() - 1)..]
}

/// Takes the next token if layout allows it and the tokens from it on pass a test.
fn take<'t>(
    input: &mut Input<'t, '_>,
    expected: Expected,
    test: impl Fn(&[Token]) -> bool,
) -> Option<&'t Token> {
    let (tokens, layout, state) = (upcoming(input), *input.ctx(), input.state());
    if !layout.admits(state.next, &tokens[0]) {
        state.failure = Failure::OffSide { expected, fits: test(tokens) };
    } else if test(tokens) {
        return Some(advance(input));
    } else {
        state.failure = Failure::Expected(expected);
    }
    None
}

pub(super) fn token<'t>(kind: Kind) -> P<'t, &'t Token> {
    primitive(move |input| take(input, Expected::Token(kind), |tokens| tokens[0].kind == kind))
}

/// One token, if the tokens from it on pass a test.
pub(super) fn token_if<'t>(expected: Expected, test: fn(&[Token]) -> bool) -> P<'t, &'t Token> {
    primitive(move |input| take(input, expected, test))
}

/// An identifier that has a meaning only where it is asked for, such as `hiding`.
pub(super) fn word<'t>(text: &'static str) -> P<'t, &'t Token> {
    primitive(move |input| take(input, Expected::NAME, |tokens| tokens[0].is(text)))
}

/// Takes nothing, and succeeds if the next tokens pass a test.
pub(super) fn ahead<'t>(test: fn(&[Token]) -> bool) -> P<'t, ()> {
    primitive(move |input| test(upcoming(input)).then_some(()))
}

pub(super) fn end_of_input<'t>() -> P<'t, ()> {
    primitive(|input| {
        input.state().failure = Failure::Unexpected;
        (upcoming(input)[0].kind == Kind::End).then(|| _ = advance(input))
    })
}

/// The first of the rules that takes the next token. If none does, `what` was expected.
pub(super) fn one_of<'t, O: 't>(what: Expected, mut rules: Vec<P<'t, O>>) -> P<'t, O> {
    rules.push(primitive(move |input| take(input, what, |_| false).and(None)));
    choice(rules).boxed()
}

/// Like [`one_of`], for rules that each start with a token of a kind of their own. It tries only
/// that rule, which matters where most attempts fail.
pub(super) fn by_token<'t, O: 't>(what: Expected, rules: Vec<(Kind, P<'t, O>)>) -> P<'t, O> {
    primitive(move |input| {
        let (next, layout, index) = (&upcoming(input)[0], *input.ctx(), input.state().next);
        match rules.iter().find(|(kind, _)| *kind == next.kind) {
            Some((_, rule)) if layout.admits(index, next) => input.parse(rule).ok(),
            _ => take(input, what, |_| false).and(None),
        }
    })
}

pub(super) fn spanned<'t, O: 't>(rule: P<'t, O>) -> P<'t, (O, Span)> {
    let with_span = rule.map_with(|output, extra| {
        let tokens = extra.span().into_range();
        (output, extra.state().span(tokens))
    });
    with_span.boxed()
}

/// A rule with the comment that documents it: before it, before its `|` or `,`, or after it.
pub(super) fn documented<'t, O: 't>(rule: P<'t, O>) -> P<'t, (O, Doc, Span)> {
    let with_doc = rule.map_with(|output, extra| {
        let tokens = extra.span().into_range();
        let state = extra.state();
        let separator = |&index: &usize| {
            matches!(
                state.token(index).kind,
                Kind::Bar | Kind::Comma | Kind::Equals | Kind::OpenBrace
            )
        };
        let doc = (state.docs.leading(tokens.start))
            .or_else(|| state.docs.leading(tokens.start.checked_sub(1).filter(separator)?))
            .or_else(|| state.docs.trailing(tokens.end))
            .or_else(|| state.docs.trailing(Some(tokens.end).filter(separator)? + 1));
        (output, doc, state.span(tokens))
    });
    with_doc.boxed()
}

/// Converts what a rule gives. A conversion that is refused is reported, and parsing goes on.
pub(super) fn checked<'t, A: 't, B: 't>(
    rule: P<'t, A>,
    convert: fn(A, &mut Vec<Diagnostic>) -> B,
) -> P<'t, B> {
    let converted = rule.map_with(move |output, extra| {
        let mut faults = Vec::new();
        let converted = convert(output, &mut faults);
        let end = extra.span().end;
        faults.into_iter().for_each(|fault| extra.state().complain(end, fault));
        converted
    });
    converted.boxed()
}

/// A rule after a keyword or a sign.
pub(super) fn after<'t, O: 't>(kind: Kind, rule: P<'t, O>) -> P<'t, O> {
    token(kind).ignore_then(rule).boxed()
}

/// A rule, and then a keyword or a sign.
pub(super) fn before<'t, O: 't>(rule: P<'t, O>, kind: Kind) -> P<'t, O> {
    rule.then_ignore(token(kind)).boxed()
}

pub(super) fn parenthesised<'t, O: 't>(rule: P<'t, O>) -> P<'t, O> {
    after(Kind::OpenParen, before(rule, Kind::CloseParen))
}

pub(super) fn optional<'t, O: 't>(rule: P<'t, O>) -> P<'t, Option<O>> {
    rule.or_not().boxed()
}

/// Any number of them.
pub(super) fn many<'t, O: 't>(rule: P<'t, O>) -> P<'t, Vec<O>> {
    rule.repeated().collect().boxed()
}

/// One or more, with a sign between them.
pub(super) fn separated<'t, O: 't>(rule: P<'t, O>, separator: Kind) -> P<'t, Vec<O>> {
    rule.separated_by(token(separator)).at_least(1).collect().boxed()
}

/// Any number, with commas between them and perhaps after the last.
pub(super) fn listed<'t, O: 't>(rule: P<'t, O>) -> P<'t, Vec<O>> {
    rule.separated_by(token(Kind::Comma)).allow_trailing().collect().boxed()
}

/// The name in an identifier or an operator.
pub(super) fn path_of(token: &Token) -> Path {
    match token.value {
        Value::Name(qualifier, name) => Path { qualifier, name, span: token.span },
        _ => Path { qualifier: None, name: "_".into(), span: token.span },
    }
}

pub(super) fn path<'t>(rule: P<'t, &'t Token>) -> P<'t, Path> {
    rule.map(path_of).boxed()
}

/// A symbol, or a name between backticks.
pub(super) fn operator<'t>() -> P<'t, Path> {
    path(token_if(Expected::OPERATOR, |tokens| is_operator(&tokens[0])))
}

pub(super) fn is_operator(token: &Token) -> bool {
    matches!(token.kind, Kind::Operator | Kind::Backticked)
}

/// How many tokens the name `x` or `(+)` at the start takes.
pub(super) fn name_length(tokens: &[Token]) -> Option<usize> {
    match tokens {
        [name, ..] if name.kind == Kind::Identifier => Some(1),
        [open, operator, close, ..] => ([open.kind, operator.kind, close.kind]
            == [Kind::OpenParen, Kind::Operator, Kind::CloseParen])
        .then_some(3),
        _ => None,
    }
}

/// `x` or `(+)`, perhaps qualified.
pub(super) fn name<'t>() -> P<'t, Path> {
    let operator = spanned(parenthesised(path(token(Kind::Operator))));
    let operator = operator.map(|(path, span)| Path { span, ..path }).boxed();
    one_of(Expected::NAME, vec![path(token(Kind::Identifier)), operator])
}

/// A name in a place that defines it.
pub(super) fn unqualified<'t>(rule: P<'t, Path>) -> P<'t, Ident> {
    checked(rule, ident_of)
}

pub(super) fn ident_of(path: Path, faults: &mut Vec<Diagnostic>) -> Ident {
    if path.qualifier.is_some() {
        faults.push(
            Diagnostic::error(format!("the name `{path}` cannot be qualified here"))
                .at(path.span)
                .help(format!("write `{}`", path.name)),
        );
    }
    Ident { name: path.name, span: path.span }
}

pub(super) fn identifier<'t>() -> P<'t, Ident> {
    unqualified(path(token(Kind::Identifier)))
}
