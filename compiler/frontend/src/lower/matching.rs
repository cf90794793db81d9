//! Pattern matching. No clause's code is ever copied, so the result is linear in the patterns.
//!
//! Rules and `fcase` become a definitional tree (Antoy 1992). It branches on the leftmost position
//! that every rule demands. If there is none, it takes the leftmost that some rule demands, and
//! chooses between those rules and the others, in that order, as PAKCS and KiCS2 do.
//!
//! A `case` follows its first alternative instead. A run of alternatives ends at one that does not
//! demand the same position, and what fails in one run jumps to the next.

use curryc_core::places::Kind;
use curryc_core::{Arm, Expr, Mode, Name, OrderedMap, Var};

use super::patterns::{Head, Row};
use super::{Lowerer, Note, build};
use crate::typed::{self, Dictionary, Pattern, RightSide, Rule, Statement, TypeId};

/// Patterns, and what follows if they match.
pub(super) struct Clause<'a> {
    pub patterns: &'a [Pattern],
    pub outcome: Outcome<'a>,
}

pub(super) enum Outcome<'a> {
    Expr(&'a typed::Expr),
    Right(&'a RightSide),
    /// `()` if one of the guards holds.
    Applies(&'a RightSide),
    /// That variable, or the tuple of those.
    Variables(Vec<Var>),
    /// The rest of a `do` block.
    Statements(&'a Dictionary, &'a [Statement], &'a typed::Expr),
    /// The rest of a comprehension, before the list that follows it.
    Qualifiers(&'a typed::Expr, &'a [Statement], Expr),
}

impl<'a> Clause<'a> {
    pub fn plain(patterns: &'a [Pattern], value: &'a typed::Expr) -> Self {
        Self { patterns, outcome: Outcome::Expr(value) }
    }

    pub fn of_rule(rule: &'a Rule) -> Self {
        Self { patterns: &rule.patterns, outcome: Outcome::Right(&rule.right) }
    }

    pub fn without_values(rule: &'a Rule) -> Self {
        Self { patterns: &rule.patterns, outcome: Outcome::Applies(&rule.right) }
    }
}

/// Rows that all test one subject, or a single row that has passed its tests.
struct Run<'a> {
    subject: Option<Var>,
    rows: Vec<Row<'a>>,
}

impl<'a> Lowerer<'a> {
    /// Every clause that matches applies, and free variables are narrowed.
    pub(super) fn match_all(&mut self, subjects: &[Var], clauses: Vec<Clause<'a>>) -> Expr {
        self.with_rows(subjects, clauses, |this, rows| this.all_of(subjects, rows))
    }

    /// The first clause that matches and has a true guard applies, and else `otherwise`, which must
    /// be cheap to copy and bind no variable. It waits for free variables.
    pub(super) fn match_first(
        &mut self,
        subject: Var,
        clauses: Vec<Clause<'a>>,
        otherwise: &Expr,
    ) -> Expr {
        self.with_rows(&[subject], clauses, |this, rows| this.first_of(rows, otherwise))
    }

    fn with_rows(
        &mut self,
        subjects: &[Var],
        clauses: Vec<Clause<'a>>,
        compile: impl FnOnce(&mut Self, Vec<Row<'a>>) -> Expr,
    ) -> Expr {
        let outer = std::mem::take(&mut self.contents);
        let rows = clauses.into_iter().map(|clause| self.row(subjects, clause)).collect();
        let contents = std::mem::replace(&mut self.contents, outer);
        bind_contents(contents, compile(self, rows))
    }

    /// `columns` are the values that the rows may test, from left to right.
    fn all_of(&mut self, columns: &[Var], mut rows: Vec<Row<'a>>) -> Expr {
        let mut alternatives = Vec::new();
        while let Some((index, subject)) = next_column(columns, &rows) {
            let (testing, others): (Vec<_>, _) =
                rows.into_iter().partition(|row| row.test_of(columns[index]).is_some());
            let span = testing[0].span;
            let arms = self.arms(subject, testing, |this, fields, rows| {
                let mut columns = [&columns[..index], fields, &columns[index + 1..]].concat();
                columns.retain(|&column| rows.iter().any(|row| row.test_of(column).is_some()));
                this.all_of(&columns, rows)
            });
            alternatives.push((span, self.case(Mode::Flexible, Expr::Var(subject), arms, None)));
            rows = others;
        }
        alternatives
            .extend(rows.into_iter().map(|row| (row.span, self.conclude(row, &Expr::Fail))));
        let Some((span, last)) = alternatives.pop() else { return Expr::Fail };
        self.rule_choices += alternatives.len();
        let last = if alternatives.is_empty() { last } else { self.mark(Kind::Rule, span, last) };
        let overlap = |rest, (span, first)| self.mark(Kind::Rule, span, build::choice(first, rest));
        alternatives.into_iter().rfold(last, overlap)
    }

    fn first_of(&mut self, rows: Vec<Row<'a>>, otherwise: &Expr) -> Expr {
        let mut runs = runs(rows).into_iter().rev();
        let Some(last) = runs.next() else { return otherwise.clone() };
        let last = self.first_in(last, otherwise);
        runs.fold(last, |rest, run| {
            let next = self.fresh("otherwise");
            self.note(next, |_| Some(Note::Jump));
            let jump = build::apply(Expr::Var(next), vec![build::unit()]);
            let code = self.first_in(run, &jump);
            self.join(next, &jump, rest, code)
        })
    }

    fn first_in(&mut self, mut run: Run<'a>, otherwise: &Expr) -> Expr {
        let Some(subject) = run.subject else {
            return self.conclude(run.rows.remove(0), otherwise);
        };
        let arms = self.arms(subject, run.rows, |this, _, rows| this.first_of(rows, otherwise));
        let complete = match arms.first().map(|arm| &arm.pattern) {
            Some(curryc_core::Pattern::Constructor(name, _)) => self.siblings(*name) == arms.len(),
            _ => false,
        };
        let default = (!complete && *otherwise != Expr::Fail).then(|| otherwise.clone());
        self.case(self.rigid(), Expr::Var(subject), arms, default)
    }

    /// Makes each `jump` in `code` lead to `target`: through a local function, if there are several.
    fn join(&mut self, label: Var, jump: &Expr, mut target: Expr, mut code: Expr) -> Expr {
        let mut jumps = 0;
        code.walk(|expr| jumps += usize::from(expr == jump));
        if jumps > 1 {
            return build::lets([(label, build::lambda(vec![self.fresh("_")], target))], code);
        }
        replace(&mut code, jump, &mut target);
        code
    }

    /// One arm for each head that the rows ask of the subject, in the order of the text.
    fn arms(
        &mut self,
        subject: Var,
        rows: Vec<Row<'a>>,
        compile: impl Fn(&mut Self, &[Var], Vec<Row<'a>>) -> Expr,
    ) -> Vec<Arm> {
        let mut groups = OrderedMap::<Head, Vec<_>>::default();
        for mut row in rows {
            if let Some(position) = row.tests.iter().position(|test| test.subject == subject) {
                let test = row.tests.remove(position);
                groups.entry(test.head).or_default().push((row, position, test.arguments));
            }
        }
        let arms = groups.into_iter().map(|(head, group)| {
            let column = |index: usize| group.iter().map(move |(.., arguments)| arguments[index]);
            let fields: Vec<_> =
                (0..group[0].2.len()).map(|i| self.subject_of_parts(column(i))).collect();
            let outer = std::mem::take(&mut self.contents);
            let rows = group.into_iter().map(|(mut row, position, arguments)| {
                self.insert_tests(&mut row, position, &fields, arguments.into_iter());
                row
            });
            let rows = rows.collect();
            let contents = std::mem::replace(&mut self.contents, outer);
            let body = bind_contents(contents, compile(self, &fields, rows));
            Arm { pattern: head.pattern(fields), body }
        });
        arms.collect()
    }

    pub(super) fn outcome(&mut self, outcome: Outcome<'a>, otherwise: &Expr) -> Expr {
        match outcome {
            Outcome::Expr(value) => self.expr(value),
            Outcome::Right(right) => self.right_side(right, true, otherwise),
            Outcome::Applies(right) => self.right_side(right, false, otherwise),
            Outcome::Variables(vars) => match vars[..] {
                [only] => Expr::Var(self.variable(only)),
                _ => build::tuple(
                    vars.into_iter().map(|var| Expr::Var(self.variable(var))).collect(),
                ),
            },
            Outcome::Statements(monad, statements, last) => self.do_block(monad, statements, last),
            Outcome::Qualifiers(element, qualifiers, rest) => {
                self.comprehension(element, qualifiers, rest)
            }
        }
    }

    /// The variable for the content of a newtype: the same one, unless newtypes are kept.
    pub(super) fn unwrapped(&mut self, constructor: Name, subject: Var, ty: TypeId) -> Var {
        if self.literal.is_none() {
            return subject;
        }
        if let Some(&(_, content)) = self.contents.get(&subject) {
            return content;
        }
        let content = self.fresh(subject.name);
        self.note_value(content, ty);
        self.contents.insert(subject, (constructor, content));
        content
    }

    fn siblings(&self, constructor: Name) -> usize {
        self.environment.constructor(constructor).map_or(0, |(_, ty)| ty.constructors().len())
    }
}

/// For each value of a newtype that rows look into, its constructor and a variable for its content.
pub(super) type Contents = OrderedMap<Var, (Name, Var)>;

fn bind_contents(contents: Contents, body: Expr) -> Expr {
    let unwrap = |(value, (constructor, content))| {
        (content, Expr::Call(constructor, vec![Expr::Var(value)]))
    };
    build::lets(contents.into_iter().map(unwrap), body)
}

/// The leftmost column that all rows test, or else that some row tests; and its subject.
fn next_column(columns: &[Var], rows: &[Row<'_>]) -> Option<(usize, Var)> {
    let subject = |index: usize| {
        Some((index, rows.iter().find_map(|row| row.test_of(columns[index]))?.subject))
    };
    let needed =
        columns.iter().position(|&column| rows.iter().all(|row| row.test_of(column).is_some()));
    needed.and_then(subject).or_else(|| (0..columns.len()).find_map(subject))
}

/// Cuts rows into the longest runs that all test what the run's first row tests first.
fn runs(rows: Vec<Row<'_>>) -> Vec<Run<'_>> {
    let mut runs: Vec<Run<'_>> = Vec::new();
    for row in rows {
        match runs.last_mut() {
            Some(run) if row.tests.iter().any(|test| Some(test.subject) == run.subject) => {
                run.rows.push(row)
            }
            _ => runs
                .push(Run { subject: row.tests.first().map(|test| test.subject), rows: vec![row] }),
        }
    }
    runs
}

/// Moves `new` to the one place where `old` stands, without looking into it.
fn replace(code: &mut Expr, old: &Expr, new: &mut Expr) {
    let mut pending = vec![code];
    while let Some(expr) = pending.pop() {
        if expr == old {
            *expr = new.take();
            return;
        }
        expr.for_each_child_mut(|child| pending.push(child));
    }
}
