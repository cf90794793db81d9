//! Makes a tree of the declarations that the parser has refused, for an editor.
//!
//! Each is parsed again on its own. Where the parser stops, the token that it expects is put in, or
//! else one is taken out, until it gets through: `f x = g (x +` becomes `f x = g (x + _)`, with
//! [`ExprKind::Missing`](crate::ast::ExprKind::Missing) for the operand. Nothing is reported here.

use std::ops::Range;

use chumsky::Parser;

use super::state::{Expected, Failure, State};
use super::{Outcome, modules, tokens};
use crate::ast::{Declaration, DeclarationKind, Module};
use crate::lexer::Lexed;
use crate::token::{Kind, Token, Value};
use crate::{Diagnostic, SourceFile, Span, limits};

/// The most repairs of one declaration. After half of them, the rest of its text is given up.
const REPAIRS: usize = 48;

/// The most tokens that are parsed again in one file.
const EFFORT: usize = 500_000;

/// A module, as far as it can be read.
#[derive(Clone, Debug, Default)]
pub struct Mended {
    pub module: Module,
    pub damage: Damage,
}

/// What syntax errors have done to a module.
#[derive(Clone, Debug, Default)]
pub struct Damage {
    /// The parts of the top level that hold one. Their trees are guesses.
    pub spans: Vec<Span>,
    /// Whether more than rules and signatures is hit, so that names and types may be lacking elsewhere.
    pub is_wide: bool,
}

impl Damage {
    pub fn covers(&self, span: Span) -> bool {
        self.spans.iter().any(|damaged| damaged.contains(span))
    }
}

/// `faults` are all messages about the text.
pub(crate) fn mend(
    lexed: &Lexed,
    source: &SourceFile,
    outcome: Outcome<Module>,
    faults: &[Diagnostic],
) -> Mended {
    let errors: Vec<_> = faults.iter().filter(|it| it.is_error()).map(Diagnostic::span).collect();
    let is_wide = outcome.tree.is_none() || errors.len() >= limits::ERRORS;
    let all = std::iter::once(0..lexed.tokens.len() - 1);
    let refused = if outcome.tree.is_some() { outcome.skipped } else { all.collect() };
    let (mut module, mut effort) = (outcome.tree.unwrap_or_default(), EFFORT);
    let (mut damage, mut explained) = (Damage { spans: Vec::new(), is_wide }, Vec::new());
    for range in refused.into_iter().flat_map(|range| parts(&lexed.tokens, range)) {
        let (first, after) = (&lexed.tokens[range.start], &lexed.tokens[range.end]);
        let span = first.span.to(lexed.tokens[range.end - 1].span);
        let (part, is_repaired) = repaired(lexed, source, range, &mut effort);
        if is_repaired {
            damage.spans.push(span);
            damage.is_wide |= part.declarations.is_empty()
                || !part.imports.is_empty()
                || !part.declarations.iter().all(is_contained);
        }
        // The token that ends a declaration too early may get the blame.
        explained.push(span.to(after.span));
        if module.name.is_none() && part.name.is_some() {
            (module.name, module.exports, module.doc) = (part.name, part.exports, part.doc);
        }
        module.imports.extend(part.imports);
        module.declarations.extend(part.declarations);
    }
    module.imports.sort_by_key(|import| import.span);
    module.declarations.sort_by_key(|declaration| declaration.span);
    for error in errors {
        let holds = |span: Span| error.is_some_and(|error| span.contains(error));
        if !explained.iter().copied().any(holds) {
            let around = module.declarations.iter().find(|it| holds(it.span));
            damage.spans.extend(around.map(|it| it.span));
            damage.is_wide |= !around.is_some_and(is_contained);
        }
    }
    Mended { module, damage }
}

/// Whether the rest of a module can be checked although this declaration is a guess.
fn is_contained(declaration: &Declaration) -> bool {
    use DeclarationKind::{Instance, Rule, Signature};
    matches!(declaration.kind, Rule(_) | Signature(..) | Instance(_))
}

/// The header and the items of the top level in a range, told by their columns alone. The parser
/// may have taken several for one, after a brace that is never closed.
fn parts(tokens: &[Token], range: Range<usize>) -> Vec<Range<usize>> {
    let starts = |&index: &usize| {
        let Token { starts_line, column, kind, .. } = tokens[index];
        let continues =
            matches!(kind, Kind::Where | Kind::CloseParen | Kind::CloseBrace | Kind::Comma);
        index == range.start || starts_line && column <= tokens[range.start].column && !continues
    };
    let bounds: Vec<_> = range.clone().filter(starts).chain([range.end]).collect();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The tokens of one part, each with its index in the file unless it is made up. The last is `End`.
struct Part(Vec<(Token, Option<usize>)>);

enum Repair {
    Insert(Kind),
    Remove,
    RemovePrevious,
    /// Lets a line in the column of no block continue the one before it.
    Join,
}

/// What a range of tokens declares, and whether that took a repair.
fn repaired(
    lexed: &Lexed,
    source: &SourceFile,
    range: Range<usize>,
    effort: &mut usize,
) -> (Module, bool) {
    let end = Token { kind: Kind::End, column: 0, ..lexed.tokens[range.end].clone() };
    let end = (Token { starts_line: true, ..end }, Some(range.end));
    let own = range.map(|index| (lexed.tokens[index].clone(), Some(index)));
    let mut part = Part(own.chain([end]).collect());
    let mut is_repaired = false;
    for (token, _) in part.0.iter_mut().filter(|(token, _)| token.kind == Kind::Invalid) {
        (token.kind, is_repaired) = (Kind::Missing, true);
    }
    for round in 0..REPAIRS {
        let Some(left) = effort.checked_sub(part.0.len()) else { break };
        *effort = left;
        let docs = lexed.docs.renumbered(part.0.iter().map(|(_, origin)| *origin));
        let tokens = part.0.iter().map(|(token, _)| token.clone()).collect();
        let attempt = Lexed { tokens, docs, ..Lexed::default() };
        let mut state = State::new(&attempt, source);
        let whole = modules::module(false).then_ignore(tokens::end_of_input());
        if let Some(module) = whole.parse_with_state(&attempt.tokens, &mut state).into_output() {
            return (module, is_repaired || !state.diagnostics.is_empty());
        }
        let last = part.0.len() - 1;
        let index = state.next.min(last);
        match repair(&state) {
            _ if round == REPAIRS / 2 && index < last => drop(part.0.drain(index..last)),
            Some(repair) => part.apply(repair, index),
            None => break,
        }
        is_repaired = true;
    }
    (Module::default(), true)
}

fn repair(state: &State<'_>) -> Option<Repair> {
    let found = state.token(state.next);
    let expected = match state.failure {
        _ if state.too_deep => return None,
        Failure::Unexpected => None,
        Failure::Expected(expected) | Failure::OffSide { expected, .. } => Some(expected),
    };
    let wanted = expected.and_then(|expected| match expected {
        Expected::NAME | Expected::OPERATOR => None,
        Expected::Token(kind) => Some(kind),
        Expected::Expression | Expected::Pattern => Some(Kind::Missing),
        Expected::Type => Some(Kind::Underscore),
        Expected::Claim => Some(Kind::DoubleColon),
        Expected::Class | Expected::Constructor | Expected::Declaration | Expected::Module => None,
    });
    let closes = matches!(found.kind, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace);
    let is_open = state.brackets.iter().any(|open| open.kind.closer() == Some(found.kind));
    let is_off_side = matches!(state.failure, Failure::OffSide { .. });
    Some(match wanted {
        _ if closes && !is_open => Repair::Remove,
        Some(kind) if state.next > 0 => Repair::Insert(kind),
        _ if found.kind == Kind::End || is_off_side => {
            (state.next > 0).then_some(Repair::RemovePrevious)?
        }
        _ if found.starts_line && state.next > 0 => Repair::Join,
        _ => Repair::Remove,
    })
}

impl Part {
    /// `index` is where the parser has stopped.
    fn apply(&mut self, repair: Repair, index: usize) {
        match repair {
            Repair::Insert(kind) => {
                let before = self.0[index - 1].0.span;
                let span = Span { start: before.end, ..before };
                // It may open a block, which must lie right of every line that follows.
                let (column, starts_line) = (u32::MAX, false);
                let token = Token { kind, span, column, starts_line, value: Value::None };
                self.0.insert(index, (token, None));
            }
            Repair::Remove => self.remove(index),
            Repair::RemovePrevious => self.remove(index - 1),
            Repair::Join => self.0[index].0.starts_line = false,
        }
    }

    /// The next token of its line takes its place in the layout.
    fn remove(&mut self, index: usize) {
        let (removed, _) = self.0.remove(index);
        let (next, _) = &mut self.0[index];
        if !next.starts_line {
            (next.starts_line, next.column) = (removed.starts_line, removed.column);
        }
    }
}
