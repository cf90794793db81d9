//! The off-side rule.
//!
//! A rule's context is the block around it. A token that starts a line belongs to the block's
//! present item if it stands right of the block's column, and starts the next item if it stands in
//! that column. A block ends where nothing continues it, as `(case x of A -> 1)` needs.
//!
//! A `where` in the block's very column continues the item in Curry, and ends the block in Haskell.
//! Programs are written for both, so [`in_both_readings`] parses a declaration that has one twice.

use chumsky::prelude::*;

use super::state::Failure;
use super::tokens::{advance, after, before, many, optional, primitive, token, upcoming};
use super::{Input, P};
use crate::ast::OtherReading;
use crate::limits;
use crate::token::{Kind, Token};

#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    /// The column of the block's items, or 0 between braces.
    column: u32,
    /// The first token of the present item.
    start: usize,
    /// How many nested rules are open.
    depth: usize,
}

impl Layout {
    /// Whether a token may continue the present item.
    pub fn admits(self, index: usize, token: &Token) -> bool {
        match token.kind {
            Kind::End => false,
            _ if !token.starts_line || index == self.start => true,
            // In a `do` block, these may stand below their `if`.
            Kind::Then | Kind::Else | Kind::Semicolon => token.column >= self.column,
            _ => token.column > self.column,
        }
    }
}

/// Items between braces or by indentation, with semicolons or without.
pub(super) fn block<'t, O: 't>(item: P<'t, O>) -> P<'t, Vec<O>> {
    let semicolons = token(Kind::Semicolon).repeated().boxed();
    let item = within(primitive(start_item), item).then_ignore(semicolons.clone()).boxed();
    let items = semicolons.ignore_then(many(item)).boxed();
    let indented = within(primitive(open_block), items.clone());
    let empty = primitive(|_| Some(Vec::new()));
    nested(choice(vec![braced(items), indented, empty]).boxed())
}

/// The block after an optional `where`.
pub(super) fn after_where<'t, O: 't>(item: P<'t, O>) -> P<'t, Vec<O>> {
    let aligned = primitive(|input| {
        let (next, layout, state) = (&upcoming(input)[0], *input.ctx(), input.state());
        let is_aligned =
            next.kind == Kind::Where && next.starts_line && next.column == layout.column;
        (is_aligned && !state.where_ends_block).then_some(())?;
        state.aligned_wheres.push(next.span);
        Some(advance(input))
    });
    let keyword = aligned.or(token(Kind::Where));
    optional(keyword.ignore_then(block(item)).boxed()).map(Option::unwrap_or_default).boxed()
}

/// What a rule gives in Curry's reading, and in Haskell's if that is another and gets as far.
/// If only Haskell's gets as far as it does, that comes first and alone.
pub(super) fn in_both_readings<'t, O: 't>(rule: P<'t, O>) -> P<'t, (O, Option<OtherReading<O>>)> {
    primitive(move |input| read_both_ways(input, &rule))
}

fn read_both_ways<'t, 'p, O: 't>(
    input: &mut Input<'t, 'p>,
    rule: &P<'t, O>,
) -> Option<(O, Option<OtherReading<O>>)> {
    let (cursor, before) = (input.save(), input.state().mark());
    let read = |input: &mut Input<'t, 'p>, where_ends_block| {
        input.rewind(cursor.clone());
        input.state().go_back(&before);
        input.state().where_ends_block = where_ends_block;
        let output = input.parse(rule).ok();
        input.state().where_ends_block = false;
        let next = input.state().next;
        let is_whole = output.is_some() && *input.cursor().inner() == next;
        (output, (next, is_whole))
    };
    let (in_curry, progress) = read(input, false);
    let wheres = std::mem::take(&mut input.state().aligned_wheres);
    if wheres.is_empty() {
        return Some((in_curry?, None));
    }
    let (in_haskell, other_progress) = read(input, true);
    if other_progress > progress {
        return Some((in_haskell?, None));
    }
    // Reading again is the simplest way back to the state that Curry's reading left.
    let in_curry = read(input, false).0?;
    let other = in_haskell.filter(|_| other_progress == progress);
    Some((in_curry, other.map(|tree| OtherReading { tree, wheres })))
}

/// A rule between braces, where indentation means nothing.
pub(super) fn braced<'t, O: 't>(rule: P<'t, O>) -> P<'t, O> {
    let free =
        primitive(|input| Some(Layout { column: 0, start: input.state().next, ..*input.ctx() }));
    after(Kind::OpenBrace, within(free, before(rule, Kind::CloseBrace)))
}

/// A rule through which the grammar recurses. It counts towards the limit on nesting.
pub(super) fn nested<'t, O: 't>(rule: P<'t, O>) -> P<'t, O> {
    let deeper = primitive(|input| {
        let layout = *input.ctx();
        if layout.depth >= limits::NESTING {
            input.state().too_deep = true;
            return None;
        }
        Some(Layout { depth: layout.depth + 1, ..layout })
    });
    within(deeper, rule)
}

/// An item of the top level. After a syntax error in it, parsing goes on with the next.
pub(super) fn recovering<'t, O: 't>(item: P<'t, O>) -> P<'t, Option<O>> {
    let complete = primitive(|input| {
        input.state().failure = Failure::Unexpected;
        let layout = *input.ctx();
        let (next, state) = (&upcoming(input)[0], input.state());
        let separated = next.kind == Kind::Semicolon || follows_semicolon(state.tokens, state.next);
        let closed = layout.column == 0 && next.kind == Kind::CloseBrace;
        (separated || closed || !layout.admits(state.next, next)).then_some(())
    });
    let start = primitive(|input| {
        input.state().declaration = input.state().next;
        Some(())
    });
    let skip = custom(|input: &mut Input<'t, '_>| {
        let (layout, state) = (*input.ctx(), input.state());
        state.report_failure();
        let is_boundary = |token: &Token| {
            token.starts_line && token.column <= layout.column && token.kind != Kind::Where
        };
        let from = state.next.max(layout.start + 1);
        let to = from + state.tokens[from..].iter().take_while(|token| !is_boundary(token)).count();
        state.skipped.push(layout.start..to);
        state.resume_at(to);
        while *input.cursor().inner() < to && input.next_ref().is_some() {}
        Ok(None)
    });
    start.ignore_then(item).then_ignore(complete).map(Some).or(skip).boxed()
}

/// A rule that may follow a semicolon, as `then` and `else` may between braces.
pub(super) fn after_semicolon<'t, O: 't>(kind: Kind, rule: P<'t, O>) -> P<'t, O> {
    let semicolon = primitive(move |input| {
        if matches!(upcoming(input), [first, second, ..] if first.kind == Kind::Semicolon && second.kind == kind)
        {
            advance(input);
        }
        Some(())
    });
    semicolon.ignore_then(after(kind, rule)).boxed()
}

fn within<'t, O: 't>(layout: P<'t, Layout>, rule: P<'t, O>) -> P<'t, O> {
    layout.ignore_with_ctx(rule).boxed()
}

fn open_block(input: &mut Input<'_, '_>) -> Option<Layout> {
    let (first, outer, start) = (&upcoming(input)[0], *input.ctx(), input.state().next);
    let opens = first.kind != Kind::OpenBrace && outer.admits(start, first);
    opens.then_some(Layout { column: first.column, start, ..outer })
}

fn start_item(input: &mut Input<'_, '_>) -> Option<Layout> {
    let (first, block, state) = (&upcoming(input)[0], *input.ctx(), input.state());
    let starts = match first.kind {
        Kind::End | Kind::CloseBrace => false,
        _ if first.starts_line && first.column <= block.column => first.column == block.column,
        _ => state.next == block.start || follows_semicolon(state.tokens, state.next),
    };
    starts.then_some(Layout { start: state.next, ..block })
}

fn follows_semicolon(tokens: &[Token], index: usize) -> bool {
    tokens[..index].last().is_some_and(|token| token.kind == Kind::Semicolon)
}
