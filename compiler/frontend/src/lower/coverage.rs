//! Warnings about patterns: rules that overlap, cases that are missing, alternatives never reached.
//!
//! Missing cases are found as in Maranget, "Warnings for pattern matching" (2007). That can take
//! exponential time, so each search has a budget, and says nothing once that is spent.

use curryc_core::{Name, OrderedMap, Symbol, builtin};
use curryc_syntax::ast::{Pragmas, Warning};
use curryc_syntax::{Diagnostic, Span, is_operator};

use super::intent;
use super::patterns::{Head, Part};
use crate::Environment;
use crate::typed::{Body, Definition, Pattern, PatternKind, Rule};
use crate::types::tuple_size;

/// How many patterns one search may look at.
const BUDGET: usize = 200_000;

pub(super) struct Coverage<'a> {
    environment: &'a Environment,
    pragmas: &'a Pragmas,
    budget: usize,
    pub warnings: Vec<Diagnostic>,
}

/// The patterns that remain of a rule, the next one last. `None` matches anything.
type Columns<'p> = Vec<Option<Part<'p>>>;

/// A value that nothing matches.
#[derive(Clone)]
enum Witness {
    Any,
    Constructed(Name, Vec<Witness>),
    Literal(String),
}

impl<'a> Coverage<'a> {
    pub fn new(environment: &'a Environment, pragmas: &'a Pragmas) -> Self {
        Self { environment, pragmas, budget: 0, warnings: Vec::new() }
    }

    /// Checks the rules of a function. They can overlap only if matching them `chooses`.
    pub fn rules(&mut self, name: Symbol, definition: &Definition, chooses: bool) {
        let is_relation = definition.table.is_some()
            || chooses && self.check_overlap(&format!("rules of `{name}`"), &definition.rules);
        if definition.default_rule.is_none()
            && !is_relation
            && !intent::only_affirm(&definition.rules)
            && let Some(missing) = self.missing_in(&definition.rules)
        {
            let call = application(name, &missing);
            self.warn(
                Warning::IncompletePatterns,
                Diagnostic::warning(format!("`{name}` has no rule for some arguments"))
                    .label(definition.span, format!("`{call}` has no value")),
            );
        }
    }

    pub fn alternatives(&mut self, flexible: bool, scrutinee: Span, alternatives: &[Rule]) {
        // Nobody wrote the alternatives of a record update.
        if alternatives.iter().any(|alternative| alternative.span == Span::NOWHERE) {
            return;
        }
        if flexible {
            if self.check_overlap("alternatives of this `fcase`", alternatives) {
                return;
            }
        } else {
            self.check_reachable(alternatives);
        }
        if let Some([missing]) = self.missing_in(alternatives).as_deref() {
            self.warn(
                Warning::IncompletePatterns,
                Diagnostic::warning("this case has no alternative for some values")
                    .label(scrutinee, format!("`{}` matches none", missing.written(false))),
            );
        }
    }

    /// Tells whether rules overlap, and only on purpose.
    fn check_overlap(&mut self, what: &str, rules: &[Rule]) -> bool {
        self.budget = BUDGET;
        let mut overlaps = false;
        let Some((first, second)) = self.find_pair(rules, |this, first, second| {
            if !this.overlaps(first, second) {
                return false;
            }
            overlaps = true;
            let covers = this.all_pairs(first, second, |first_open, _| first_open);
            !intent::is_meant(first, second, covers) && this.budget > 0
        }) else {
            return overlaps;
        };
        self.warn(
            Warning::Overlapping,
            Diagnostic::warning(format!("the {what} overlap, so it may be non-deterministic"))
                .label(second.span, "this applies as well")
                .label(first.span, "where this applies")
                .help("to take only the first match, use `case` or guards in one rule"),
        );
        false
    }

    fn overlaps(&mut self, first: &Rule, second: &Rule) -> bool {
        self.all_pairs(first, second, |first_open, second_open| first_open || second_open)
    }

    fn check_reachable(&mut self, alternatives: &[Rule]) {
        self.begin(Warning::Overlapping);
        let Some((first, second)) = self.find_pair(alternatives, |this, first, second| {
            matches!(first.right.body, Body::Plain(_))
                && this.all_pairs(first, second, |first_open, _| first_open)
        }) else {
            return;
        };
        self.warn(
            Warning::Overlapping,
            Diagnostic::warning("this alternative is never taken")
                .at(second.span)
                .label(first.span, "this one matches first"),
        );
    }

    /// The first two rules that are related, in the order of the text.
    fn find_pair<'r>(
        &mut self,
        rules: &'r [Rule],
        mut related: impl FnMut(&mut Self, &Rule, &Rule) -> bool,
    ) -> Option<(&'r Rule, &'r Rule)> {
        for (index, second) in rules.iter().enumerate() {
            for first in &rules[..index] {
                self.spend(1)?;
                if related(self, first, second) {
                    return Some((first, second));
                }
            }
        }
        None
    }

    /// Whether two rules have the same constructors, except where that is `allowed`, given which of
    /// the two match anything there.
    fn all_pairs(&mut self, first: &Rule, second: &Rule, allowed: fn(bool, bool) -> bool) -> bool {
        let mut pending: Vec<_> = columns(first).into_iter().zip(columns(second)).collect();
        while let Some((left, right)) = pending.pop() {
            if self.spend(1).is_none() {
                return false;
            }
            match (split(left), split(right)) {
                (Some((left, lefts)), Some((right, rights))) if left == right => {
                    pending.extend(lefts.into_iter().map(Some).zip(rights.into_iter().map(Some)));
                }
                (left, right) if allowed(left.is_none(), right.is_none()) => {}
                _ => return false,
            }
        }
        true
    }

    /// Arguments that no rule matches. A guard is taken to hold.
    fn missing_in(&mut self, rules: &[Rule]) -> Option<Vec<Witness>> {
        self.begin(Warning::IncompletePatterns);
        let width = rules.first()?.patterns.len();
        let mut missing = self.missing(rules.iter().map(columns).collect(), width)?;
        missing.reverse();
        Some(missing)
    }

    /// Values that no row matches, for the next column last.
    fn missing(&mut self, rows: Vec<Columns<'_>>, width: usize) -> Option<Vec<Witness>> {
        self.spend(1 + rows.len() * width)?;
        if rows.is_empty() {
            return Some(vec![Witness::Any; width]);
        }
        let width = width.checked_sub(1)?;
        let (mut by_head, mut open) = (OrderedMap::<Head, Vec<Columns<'_>>>::default(), Vec::new());
        for mut row in rows {
            match split(row.pop().flatten()) {
                Some((head, arguments)) => {
                    row.extend(arguments.into_iter().rev().map(Some));
                    by_head.entry(head).or_default().push(row);
                }
                None => open.push(row),
            }
        }
        if let Some(absent) = self.absent(&by_head) {
            let mut missing = self.missing(open, width)?;
            missing.push(absent);
            return Some(missing);
        }
        by_head.into_iter().find_map(|(head, mut rows)| {
            let Head::Constructor(name) = head else { return None };
            let arity = rows[0].len() - width;
            self.spend(open.len())?;
            rows.extend(open.iter().map(|row| [&row[..], &vec![None; arity]].concat()));
            let mut missing = self.missing(rows, width + arity)?;
            let fields = missing.drain(width..).rev().collect();
            missing.push(Witness::Constructed(name, fields));
            Some(missing)
        })
    }

    /// A value whose head is none of those given, if their type has one.
    fn absent<T>(&self, heads: &OrderedMap<Head, T>) -> Option<Witness> {
        let is_new = |head: Head| !heads.contains_key(&head);
        let literal = match heads.keys().next() {
            None => return Some(Witness::Any),
            Some(Head::Constructor(name)) => {
                let mut all = self.environment.constructor(*name)?.1.constructors().iter();
                let absent = all.find(|constructor| is_new(Head::Constructor(constructor.name)))?;
                return Some(Witness::Constructed(
                    absent.name,
                    vec![Witness::Any; absent.fields.len()],
                ));
            }
            Some(Head::Int(_)) => (0_u32..).find(|&n| is_new(Head::Int(n.into())))?.to_string(),
            Some(Head::Float(_)) => {
                format!("{}.0", (0_u32..).find(|&n| is_new(Head::Float(f64::from(n).to_bits())))?)
            }
            Some(Head::Char(_)) => format!(
                "'{}'",
                ('a'..).find(|&c| c.is_alphabetic() && is_new(Head::Char(c.into())))?
            ),
        };
        Some(Witness::Literal(literal))
    }

    fn begin(&mut self, warning: Warning) {
        let is_wanted = self.pragmas.warns(warning) || !self.pragmas.levels.is_empty();
        self.budget = if is_wanted { BUDGET } else { 0 };
    }

    fn warn(&mut self, warning: Warning, diagnostic: Diagnostic) {
        self.warnings.extend(self.pragmas.judge(warning, diagnostic));
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        let left = self.budget.checked_sub(work);
        self.budget = left.unwrap_or(0);
        left.map(drop)
    }
}

/// Whether two of the rules may apply to the same arguments.
pub(crate) fn overlap(environment: &Environment, rules: &[Rule]) -> bool {
    let pragmas = Pragmas::default();
    let mut coverage = Coverage { budget: 10 * BUDGET, ..Coverage::new(environment, &pragmas) };
    coverage.find_pair(rules, Coverage::overlaps).is_some() || coverage.budget == 0
}

fn columns(rule: &Rule) -> Columns<'_> {
    rule.patterns.iter().rev().map(|pattern| Some(Part::Whole(pattern))).collect()
}

/// A functional pattern counts as matching anything.
fn split(part: Option<Part<'_>>) -> Option<(Head, Vec<Part<'_>>)> {
    match part? {
        Part::Whole(Pattern { kind: PatternKind::As(_, inner), .. }) => {
            split(Some(Part::Whole(inner)))
        }
        part => part.split(),
    }
}

impl Witness {
    fn written(&self, as_argument: bool) -> String {
        let (name, fields) = match self {
            Self::Any => return "_".to_owned(),
            Self::Literal(text) => return text.clone(),
            Self::Constructed(name, fields) => (*name, fields),
        };
        let listed = |parts: &[&Self]| {
            parts.iter().map(|part| part.written(false)).collect::<Vec<_>>().join(", ")
        };
        if tuple_size(name).is_some() {
            return format!("({})", listed(&fields.iter().collect::<Vec<_>>()));
        }
        let (mut elements, mut rest) = (Vec::new(), self);
        while let Self::Constructed(name, cell) = rest
            && *name == builtin::cons()
        {
            elements.push(&cell[0]);
            rest = &cell[1];
        }
        let text = match rest {
            Self::Constructed(name, _) if *name == builtin::nil() => {
                return format!("[{}]", listed(&elements));
            }
            _ if elements.is_empty() => application(name.name, fields),
            _ => elements
                .iter()
                .chain([&rest])
                .map(|part| part.written(true))
                .collect::<Vec<_>>()
                .join(" : "),
        };
        if as_argument && !fields.is_empty() { format!("({text})") } else { text }
    }
}

fn application(name: Symbol, arguments: &[Witness]) -> String {
    let mut words: Vec<_> = arguments.iter().map(|argument| argument.written(true)).collect();
    match (is_operator(&name), words.len()) {
        (true, 2) => words.insert(1, name.to_string()),
        (true, _) => words.insert(0, format!("({name})")),
        (false, _) => words.insert(0, name.to_string()),
    }
    words.join(" ")
}
