//! Chooses between the two readings of a `where` that stands in the column of a block.
//!
//! Curry's is taken, unless it has an error that Haskell's has not. Where both are correct and mean
//! different things, there is a warning. Names and types both decide that, so a module with such a
//! `where` is checked several times. Any other is checked once.

use curryc_core::{OrderedMap, Symbol, Var};
use curryc_syntax::ast::{self, Declaration, OtherReading, Warning};
use curryc_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::Interface;
use crate::index::Index;
use crate::report::Report;
use crate::typed::{self, Binding, Body, ExprKind, Part, PatternKind, RightSide, Rule};

/// How often errors may point out further declarations. One error can hide another.
const ROUNDS: usize = 8;

/// What the passes up to inference make of a module.
pub struct Attempt {
    pub interface: Interface,
    pub tree: Option<typed::Module>,
    pub report: Report,
    /// Empty but for a draft.
    pub index: Index,
}

pub fn best(module: &ast::Module, mut check: impl FnMut(&ast::Module) -> Attempt) -> Attempt {
    let mut best = check(module);
    let mut open: Vec<&Declaration> =
        module.declarations.iter().filter(|it| it.other_reading.is_some()).collect();
    if open.is_empty() {
        return best;
    }
    let in_haskell = check(&reading(module, &[]));
    for _ in 0..ROUNDS {
        let before = open.len();
        open.retain(|it| best.verdict(it.span) <= in_haskell.verdict(it.span));
        if open.len() == before {
            break;
        }
        best = check(&reading(module, &open));
    }
    // The error of a reading may lie outside it, where the type that it gives is used.
    if best.report.errors() > 0 && in_haskell.report.errors() == 0 {
        return in_haskell;
    }
    if let (Some(tree), Some(other_tree)) = (&best.tree, &in_haskell.tree) {
        open.retain(|it| {
            [&best, &in_haskell].map(|of| of.verdict(it.span)) == [Verdict::Correct; 2]
        });
        let both = [rules(tree), rules(other_tree)];
        for declaration in open {
            let [own, other] = both.each_ref().map(|rules| Meaning::of(rules, declaration.span));
            let warning =
                declaration.other_reading.as_ref().and_then(|it| differ(&own, &other, it));
            warning.into_iter().for_each(|it| best.report.warn(Warning::AlignedWhere, it));
        }
    }
    best
}

/// Of two wrong readings, the one in which all names are defined is more likely meant.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Verdict {
    Correct,
    Wrong,
    LacksNames,
}

impl Attempt {
    fn verdict(&self, declaration: Span) -> Verdict {
        let Some(tree) = &self.tree else { return Verdict::Wrong };
        if !self.report.error_spans().any(|error| declaration.contains(error)) {
            return Verdict::Correct;
        }
        if Meaning::of(&rules(tree), declaration).lacks_names {
            Verdict::LacksNames
        } else {
            Verdict::Wrong
        }
    }
}

/// The module in Haskell's reading, but for some declarations, which are in the order of the text.
fn reading(module: &ast::Module, in_curry: &[&Declaration]) -> ast::Module {
    let mut module = module.clone();
    for declaration in &mut module.declarations {
        if in_curry.binary_search_by_key(&declaration.span, |kept| kept.span).is_err()
            && let Some(other) = declaration.other_reading.take()
        {
            *declaration = other.tree;
        }
    }
    module
}

/// What tells two readings of a declaration apart.
#[derive(Default)]
struct Meaning {
    /// Each use of a name.
    uses: OrderedMap<Span, Use>,
    lacks_names: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Use {
    name: Symbol,
    /// Absent unless it is local.
    binder: Option<Binder>,
}

#[derive(Clone, Copy, PartialEq)]
struct Binder {
    /// Where in the text it is.
    place: u32,
    /// If it may make a choice, how many lambdas around it make that anew.
    lambdas: usize,
}

/// The written rules of all functions, in the order of the text.
fn rules(tree: &typed::Module) -> Vec<&Rule> {
    let definitions = tree.functions.iter().map(|function| &function.definition);
    let all = definitions.flat_map(|it| it.rules.iter().chain(it.default_rule.as_deref()));
    let mut rules: Vec<&Rule> = all.filter(|rule| rule.span != Span::NOWHERE).collect();
    rules.sort_by_key(|rule| rule.span.start);
    rules
}

impl Meaning {
    fn of(rules: &[&Rule], declaration: Span) -> Self {
        let first = rules.partition_point(|rule| rule.span.start < declaration.start);
        let own = rules[first..].iter().take_while(|rule| declaration.contains(rule.span));
        let mut meaning = Self::default();
        own.for_each(|rule| meaning.add(rule));
        meaning
    }

    fn add(&mut self, rule: &Rule) {
        let (mut lambdas, mut binders) = (Vec::new(), FxHashMap::<Var, Binder>::default());
        let mut uses = Vec::new();
        rule.walk(|part| {
            let mut bind = |var: Var, place: Span, may_choose: bool| {
                let around =
                    lambdas.iter().filter(|&&lambda| may_choose && Span::contains(lambda, place));
                binders
                    .entry(var)
                    .or_insert(Binder { place: place.start, lambdas: around.count() });
            };
            match part {
                Part::Binding(Binding::Function(var, local)) => bind(*var, local.span, false),
                Part::Binding(Binding::Variable(var, _, right)) => {
                    if let Some(first) = first_expr(right) {
                        bind(*var, first.span, !is_constant(right));
                    }
                }
                Part::Binding(Binding::Free(var, _, span)) => bind(*var, *span, true),
                Part::Binding(Binding::Pattern(..)) => {}
                Part::Pattern(pattern) => {
                    if let PatternKind::Variable(var) | PatternKind::As(var, _) = pattern.kind {
                        bind(var, pattern.span, true);
                    }
                }
                Part::Expr(expr) => match &expr.kind {
                    ExprKind::Local(var, _) => uses.push((expr.span, var.name, Some(*var))),
                    ExprKind::Global(name, _) => uses.push((expr.span, name.name, None)),
                    ExprKind::Lambda(..) => lambdas.push(expr.span),
                    ExprKind::Wrong => self.lacks_names = true,
                    _ => {}
                },
            }
        });
        for (span, name, var) in uses {
            let binder = var.and_then(|var| binders.get(&var).copied());
            self.uses.insert(span, Use { name, binder });
        }
    }
}

fn first_expr(right: &RightSide) -> Option<&typed::Expr> {
    match &right.body {
        Body::Plain(value) => Some(value),
        Body::Guarded(guarded) => guarded.first().map(|(guard, _)| guard),
    }
}

fn is_constant(right: &RightSide) -> bool {
    matches!(&right.body, Body::Plain(value)
        if matches!(value.kind, ExprKind::Literal(_) | ExprKind::Constructor(_) | ExprKind::Lambda(..)))
}

fn differ(
    own: &Meaning,
    other: &Meaning,
    reading: &OtherReading<Declaration>,
) -> Option<Diagnostic> {
    let (&span, mine, theirs) = own.uses.iter().find_map(|(span, mine)| {
        let theirs = other.uses.get(span).filter(|theirs| theirs.name == mine.name)?;
        (mine != theirs).then_some((span, mine, theirs))
    })?;
    let place = |it: &Use| it.binder.map(|binder| binder.place);
    let difference = match place(mine) == place(theirs) {
        true => format!("in Haskell, all calls of the lambda would share this `{}`", mine.name),
        false => format!("in Haskell, this would be another `{}`", mine.name),
    };
    // The `where` that holds the use or one of its bindings.
    let places = [mine, theirs].map(|it| place(it).unwrap_or(0));
    let last = span.start.max(places[0]).max(places[1]);
    let keyword = reading.wheres.iter().rfind(|keyword| keyword.start < last);
    Some(
        Diagnostic::doubt("this `where` belongs only to what stands right above it")
            .label(*keyword.or(reading.wheres.first())?, "it is in the column of that")
            .label(span, difference)
            .help("indent it further to say so, or less to let it belong to the whole rule"),
    )
}
