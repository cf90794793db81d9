//! Ways out of a syntax error, for the slips that are common and for the habits of other languages.

use super::state::{Expected, Failure, State};
use crate::conditional;
use crate::token::{Kind, Token, Value};

/// For an item that ends although it needs more.
pub(super) fn when_cut_short(state: &State<'_>, expected: Expected) -> Option<&'static str> {
    let taken = taken(state);
    Some(match (expected, taken) {
        _ if starts_with_capital_keyword(taken) => CAPITAL_KEYWORD,
        (Expected::Token(Kind::Equals), [_, eval, _]) if eval.is("eval") => {
            "Curry 3 has no `eval`: rules narrow, and `case` waits"
        }
        (Expected::Token(Kind::Else), _) => NO_ELSE,
        (Expected::Token(Kind::In), _) => NO_IN,
        _ => return None,
    })
}

/// For a token that nothing takes.
pub(super) fn at_token(state: &State<'_>, found: &Token) -> Option<&'static str> {
    let taken = taken(state);
    let line = &taken[taken.iter().rposition(|token| token.starts_line).unwrap_or(0)..];
    let has = |tokens: &[Token], kind| tokens.iter().any(|token| token.kind == kind);
    let previous = taken.last().map(|token| token.kind);
    let first = taken.first().map(|token| token.kind);
    let declares_type = matches!(first, Some(Kind::Data | Kind::Newtype));
    let rest = &state.source.text()[found.span.start as usize..];
    let continues = line.len() < taken.len() && !found.starts_line;
    let expected = match state.failure {
        Failure::Expected(expected) => Some(expected),
        _ => None,
    };
    let expects = |kind| expected == Some(Expected::Token(kind));
    let in_guard = (expects(Kind::Equals) || expects(Kind::RightArrow))
        && has(line, Kind::Bar)
        && !declares_type;
    Some(match found.kind {
        Kind::Operator if found.starts_line && conditional::directive(rest).is_some() => {
            "conditional compilation needs `{-# LANGUAGE CPP #-}` at the top of the file"
        }
        Kind::Operator if found.column == 1 && found.is(">") => {
            "a literate file needs a name that ends in `.lcurry`"
        }
        Kind::Operator if found.is("//") || found.is("#") || found.is("%") || found.is("/*") => {
            "a comment starts with `--`, or stands between `{-` and `-}`"
        }
        Kind::Operator if found.is("!") && declares_type => {
            "Curry has no strict fields; use `$!` or `seq` where the value is built"
        }
        _ if line.iter().any(|token| token.is("forall")) && has(taken, Kind::DoubleColon) => {
            "Curry has no `forall`; type variables are quantified without it"
        }
        _ if starts_with_capital_keyword(taken) => CAPITAL_KEYWORD,
        Kind::DoubleColon | Kind::Equals | Kind::Bar
            if matches!(first, Some(Kind::Class | Kind::Instance)) && !has(taken, Kind::Where) =>
        {
            "the methods of a class or an instance follow `where`"
        }
        Kind::Free
            if matches!(previous, Some(Kind::Where | Kind::Let | Kind::DoubleColon))
                && state.token(state.next + 1).kind != Kind::Equals =>
        {
            "`free` follows the variables directly, as in `where x, y free`"
        }
        Kind::Else if previous == Some(Kind::Bar) => "the last guard is `otherwise`",
        Kind::Bar if previous == Some(Kind::Equals) && !declares_type => {
            "with guards, `=` comes after each guard, and not before the first"
        }
        Kind::LeftArrow if in_guard => "Curry has no pattern guards; use `case`",
        Kind::Comma if in_guard => "join the conditions with `&&`",
        Kind::Comma if state.brackets.is_empty() && has(taken, Kind::Deriving) => {
            "several classes stand in parentheses, as in `deriving (Eq, Show)`"
        }
        Kind::Comma if state.brackets.is_empty() && declares_type => {
            "`|` stands between constructors"
        }
        Kind::Comma
            if state.brackets.is_empty()
                && has(line, Kind::DoubleColon)
                && !has(taken, Kind::Equals) =>
        {
            "several constraints stand in parentheses, as in `(Eq a, Show a) =>`"
        }
        Kind::CloseBracket if previous == Some(Kind::Comma) => "leave out the last comma",
        _ if previous == Some(Kind::Comma)
            && (found.kind == Kind::CloseParen || expects(Kind::CloseParen))
            && has(taken, Kind::Equals)
            && !declares_type =>
        {
            "a tuple needs all of its components; for a section, write a lambda"
        }
        Kind::Deriving if first == Some(Kind::Type) => {
            "a synonym has the instances of its type; for a new type, use `data` or `newtype`"
        }
        Kind::Operator if found.is(":") && expects(Kind::DoubleColon) => "a type follows `::`",
        Kind::Equals if expected == Some(Expected::Claim) => {
            "to define several variables at once, write `(x, y) = ...`"
        }
        Kind::RightArrow if expects(Kind::Of) => "`of` follows the expression after `case`",
        Kind::RightArrow
            if line
                .iter()
                .any(|token| state.source.text()[token.span.range()].starts_with('λ')) =>
        {
            "a lambda starts with `\\`"
        }
        Kind::DoubleArrow | Kind::Operator
            if expects(Kind::RightArrow) && has(line, Kind::Backslash) =>
        {
            "a lambda is written `\\x -> e`"
        }
        Kind::Where if declares_type => "Curry has no GADTs; write `data T = A Int | B`",
        Kind::Case if previous == Some(Kind::Backslash) => "write `\\x -> case x of ...`",
        Kind::Case | Kind::Fcase | Kind::Do | Kind::If | Kind::Let | Kind::Backslash
            if !found.starts_line && !expects(Kind::Equals) =>
        {
            "as an argument this needs parentheses around it, or `$` before it"
        }
        Kind::Module if found.starts_line => "a file holds one module, whose header comes first",
        Kind::Equals if expects(Kind::RightArrow) => "an alternative or a lambda has `->`, not `=`",
        Kind::RightArrow if expects(Kind::Equals) => "a rule has `=`, and a signature needs `::`",
        Kind::Equals | Kind::LeftArrow | Kind::RightArrow | Kind::DoubleColon | Kind::Bar
            if continues && !has(line, found.kind) && !has(taken, Kind::Do) =>
        {
            "this line continues an earlier one; to start anew, align it with the lines of its block"
        }
        Kind::Equals if has(taken, Kind::Do) && !has(line, Kind::Equals) => {
            "in a `do` block, write `let x = ...` and align the statements"
        }
        Kind::Equals if has(taken, Kind::Equals) => "to compare, write `==`; to unify, `=:=`",
        Kind::LeftArrow if has(taken, Kind::Do) => {
            "align this statement with the others of its block"
        }
        Kind::LeftArrow => "`<-` belongs in a `do` block or a list comprehension",
        Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace if state.brackets.is_empty() => {
            "no bracket is open here"
        }
        _ if expects(Kind::Else) => NO_ELSE,
        _ if expects(Kind::In) => NO_IN,
        kind if kind.is_keyword()
            && (expects(Kind::Equals)
                || matches!(expected, Some(Expected::NAME | Expected::Pattern))) =>
        {
            "a keyword cannot be a name; add a letter or a `'` to it"
        }
        _ if found.starts_line && found.column < state.token(state.declaration).column => {
            "all top-level declarations start in the same column"
        }
        Kind::Identifier if found.starts_line && matches!(state.failure, Failure::Unexpected) => {
            "this line is in the column of no block; align it with the lines of its own"
        }
        _ => return None,
    })
}

const CAPITAL_KEYWORD: &str = "a keyword is written in lower case";
const NO_ELSE: &str = "every `if` needs an `else`";
const NO_IN: &str = "the definitions after `let` start in one column, and `in` follows them";

/// The tokens of the top-level declaration so far.
fn taken<'t>(state: &State<'t>) -> &'t [Token] {
    &state.tokens[state.declaration.min(state.next)..state.next]
}

fn starts_with_capital_keyword(tokens: &[Token]) -> bool {
    matches!(tokens, [Token { value: Value::Name(None, name), .. }, ..] if Kind::reserved(&name.to_lowercase()).is_some())
}
