//! From tokens to the syntax tree, with chumsky.
//!
//! The grammar never backtracks over a token: where one token does not tell two rules apart, a
//! rule looks ahead first. (Only `layout` may read a declaration again, as a whole.) So time is
//! linear, and a syntax error is simply the first token that nothing took, together with the last
//! thing that was tried there.
//!
//! Every rule is boxed. Unboxed, the types of the combinators cost rustc minutes.

mod advice;
mod data;
mod declarations;
mod errors;
mod expressions;
mod layout;
mod mend;
mod modules;
mod state;
mod tokens;
mod types;

use std::ops::Range;

use chumsky::prelude::*;

pub(crate) use errors::too_deep;
use layout::Layout;
pub(crate) use mend::mend;
pub use mend::{Damage, Mended};
use state::State;

use crate::ast::{Entry, Goal, Module, QualifiedType};
use crate::lexer::Lexed;
use crate::token::{Kind, Token};
use crate::{Diagnostic, SourceFile};

type Extra<'t> = extra::Full<EmptyErr, State<'t>, Layout>;
type Input<'t, 'p> = chumsky::input::InputRef<'t, 'p, &'t [Token], Extra<'t>>;

/// A rule of the grammar that gives an `O`.
type P<'t, O> = Boxed<'t, 't, &'t [Token], O, Extra<'t>>;

pub(crate) struct Outcome<T> {
    pub tree: Option<T>,
    pub diagnostics: Vec<Diagnostic>,
    /// How many tokens were taken.
    progress: usize,
    /// The tokens of each top-level declaration that the tree lacks.
    skipped: Vec<Range<usize>>,
}

pub(crate) fn module(lexed: &Lexed, source: &SourceFile) -> Outcome<Module> {
    run(lexed, source, modules::module(true))
}

pub(crate) fn goal(lexed: &Lexed, source: &SourceFile) -> Outcome<Goal> {
    let expression = expressions::grammar().expression;
    let locals = layout::after_where(declarations::local(&expressions::grammar()));
    // Where it can, a `where` belongs to the whole goal, so that its free variables are shown.
    let both = layout::in_both_readings(expression.then(locals).boxed());
    let goal = tokens::spanned(both.map(|(own, other)| other.map_or(own, |it| it.tree)).boxed());
    run(lexed, source, goal.map(|((expr, locals), span)| Goal { expr, locals, span }).boxed())
}

pub(crate) fn entry(lexed: &Lexed, source: &SourceFile) -> Outcome<Entry> {
    let Outcome { tree, diagnostics, progress, skipped } = goal(lexed, source);
    let as_goal = Outcome { tree: tree.map(Entry::Goal), diagnostics, progress, skipped };
    if as_goal.tree.is_some() {
        return as_goal;
    }
    let local = declarations::outermost(declarations::local(&expressions::grammar()));
    let locals = tokens::after(Kind::Let, layout::block(local));
    let entry = locals.map(|locals| (Vec::new(), locals)).or(modules::body(false));
    let entry = entry.map(|(imports, declarations)| Entry::Declarations(imports, declarations));
    let as_declarations = run(lexed, source, entry.boxed());
    if as_declarations.progress > as_goal.progress { as_declarations } else { as_goal }
}

pub(crate) fn qualified_type(lexed: &Lexed, source: &SourceFile) -> Outcome<QualifiedType> {
    run(lexed, source, types::grammar().qualified)
}

fn run<'t, T: 't>(lexed: &'t Lexed, source: &'t SourceFile, rule: P<'t, T>) -> Outcome<T> {
    let mut state = State::new(lexed, source);
    let whole = rule.then_ignore(tokens::end_of_input());
    let tree = whole.parse_with_state(&lexed.tokens, &mut state).into_output();
    if tree.is_none() {
        state.report_failure();
    }
    Outcome { tree, progress: state.next, diagnostics: state.diagnostics, skipped: state.skipped }
}
