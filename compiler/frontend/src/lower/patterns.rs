//! A clause on its way through a match: the tests that it still needs, and what follows them.
//!
//! Variables, lazy patterns, newtypes and functional patterns test nothing. They are set aside here,
//! so that [`matching`](super::matching) sees only constructors and literals.

use curryc_core::{Expr, Literal, Name, Operation, Symbol, Var, builtin};
use curryc_syntax::Span;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::bindings::Target;
use super::matching::{Clause, Outcome};
use super::{Lowerer, build, marks};
use crate::typed::{Pattern, PatternKind, TypeId};

/// What a test asks of a value in head normal form.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Constructor(Name),
    Int(BigInt),
    /// The bits of a number that is not a negative zero.
    Float(u64),
    Char(u32),
}

/// A pattern, or what is left of a list or a string.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Whole(&'a Pattern),
    Elements(&'a [Pattern]),
    Characters(&'a str),
    Character(char),
}

pub(super) struct Test<'a> {
    /// The subject, or the newtype around it where newtypes are kept.
    pub column: Var,
    pub subject: Var,
    pub head: Head,
    pub arguments: Vec<Part<'a>>,
}

pub(super) struct Row<'a> {
    /// From left to right.
    pub tests: Vec<Test<'a>>,
    /// That of its patterns or, without any, of its right side.
    pub span: Span,
    /// Variables of the patterns, and what they stand for.
    bound: Vec<(Var, Var)>,
    lazy: Vec<(Var, &'a Pattern)>,
    functional: Vec<(Var, &'a Pattern)>,
    outcome: Outcome<'a>,
}

/// The variables of a row that has passed its tests, and what they need.
#[derive(Default)]
struct Matched {
    bindings: Vec<(Var, Expr)>,
    /// What the first occurrence of each variable stands for.
    first: FxHashMap<Var, Var>,
    /// A later occurrence asks for an equal value.
    equations: Vec<Expr>,
}

impl<'a> Row<'a> {
    pub fn test_of(&self, column: Var) -> Option<&Test<'a>> {
        self.tests.iter().find(|test| test.column == column)
    }
}

impl Head {
    pub fn pattern(self, fields: Vec<Var>) -> curryc_core::Pattern {
        curryc_core::Pattern::Literal(match self {
            Self::Constructor(name) => return curryc_core::Pattern::Constructor(name, fields),
            Self::Int(number) => Literal::Int(number),
            Self::Float(bits) => Literal::Float(f64::from_bits(bits)),
            Self::Char(code) => Literal::Char(code),
        })
    }
}

impl<'a> Part<'a> {
    /// What it asks of its value and of that value's fields, if it is a constructor or a literal.
    pub fn split(self) -> Option<(Head, Vec<Self>)> {
        let list = |cell: Option<[Self; 2]>| match cell {
            Some(cell) => (Head::Constructor(builtin::cons()), cell.to_vec()),
            None => (Head::Constructor(builtin::nil()), Vec::new()),
        };
        Some(match self {
            Self::Whole(pattern) => match &pattern.kind {
                PatternKind::Constructor(name, fields) => {
                    (Head::Constructor(*name), fields.iter().map(Self::Whole).collect())
                }
                PatternKind::List(elements) => return Self::Elements(elements).split(),
                PatternKind::Literal(literal) => match literal {
                    Literal::Int(number) => (Head::Int(number.clone()), Vec::new()),
                    Literal::Float(number) => (Head::Float((number + 0.0).to_bits()), Vec::new()),
                    Literal::Char(code) => (Head::Char(*code), Vec::new()),
                    Literal::String(text) => return Self::Characters(text).split(),
                },
                _ => return None,
            },
            Self::Elements(elements) => list(
                elements
                    .split_first()
                    .map(|(first, rest)| [Self::Whole(first), Self::Elements(rest)]),
            ),
            Self::Characters(text) => list(text.chars().next().map(|first| {
                [Self::Character(first), Self::Characters(&text[first.len_utf8()..])]
            })),
            Self::Character(c) => (Head::Char(c.into()), Vec::new()),
        })
    }

    /// The name that it gives to its whole value.
    pub fn name(self) -> Option<Symbol> {
        let Self::Whole(pattern) = self else { return None };
        match pattern.kind {
            PatternKind::Variable(var) | PatternKind::As(var, _) => Some(var.name),
            _ => None,
        }
    }
}

/// The variables of a pattern, from left to right, with their types.
pub(super) fn variables_of(pattern: &Pattern) -> Vec<(Var, TypeId)> {
    let (mut variables, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Literal(_) => {}
            PatternKind::Variable(var) => variables.push((*var, pattern.ty)),
            PatternKind::As(var, inner) => {
                variables.push((*var, pattern.ty));
                pending.push(inner);
            }
            PatternKind::Lazy(inner) => pending.push(inner),
            PatternKind::Constructor(_, parts)
            | PatternKind::List(parts)
            | PatternKind::Call(_, parts) => {
                pending.extend(parts.iter().rev());
            }
        }
    }
    variables
}

impl<'a> Lowerer<'a> {
    /// A variable for the value that some patterns match, named as they name it.
    pub(super) fn subject<'p>(&mut self, patterns: impl Iterator<Item = &'p Pattern>) -> Var {
        self.subject_of_parts(patterns.map(Part::Whole))
    }

    pub(super) fn subject_of_parts<'p>(
        &mut self,
        mut parts: impl Iterator<Item = Part<'p>>,
    ) -> Var {
        self.fresh(parts.find_map(Part::name).unwrap_or_else(|| "x".into()))
    }

    /// A variable for each column of patterns.
    pub(super) fn subjects(&mut self, rows: &[&[Pattern]]) -> Vec<Var> {
        let columns = rows.first().map_or(0, |row| row.len());
        (0..columns)
            .map(|column| self.subject(rows.iter().filter_map(|row| row.get(column))))
            .collect()
    }

    pub(super) fn row(&mut self, subjects: &[Var], clause: Clause<'a>) -> Row<'a> {
        let (tests, bound, lazy, functional) = Default::default();
        let span = marks::span_of(clause.patterns).unwrap_or(match clause.outcome {
            Outcome::Right(right) | Outcome::Applies(right) => right.span(),
            _ => Span::NOWHERE,
        });
        let mut row = Row { tests, span, bound, lazy, functional, outcome: clause.outcome };
        self.insert_tests(&mut row, 0, subjects, clause.patterns.iter().map(Part::Whole));
        row
    }

    /// Adds what it takes for `subjects` to match `parts`, with the tests at a given position.
    pub(super) fn insert_tests(
        &mut self,
        row: &mut Row<'a>,
        position: usize,
        subjects: &[Var],
        parts: impl Iterator<Item = Part<'a>>,
    ) {
        let tests =
            subjects.iter().zip(parts).filter_map(|(&subject, part)| self.test(row, subject, part));
        let tests: Vec<_> = tests.collect();
        row.tests.splice(position..position, tests);
    }

    fn test(&mut self, row: &mut Row<'a>, subject: Var, part: Part<'a>) -> Option<Test<'a>> {
        let asked = || {
            let (head, arguments) = part.split()?;
            Some(Test { column: subject, subject, head, arguments })
        };
        let Part::Whole(pattern) = part else { return asked() };
        match &pattern.kind {
            PatternKind::Variable(var) => row.bound.push((*var, subject)),
            PatternKind::As(var, inner) => {
                row.bound.push((*var, subject));
                return self.test(row, subject, Part::Whole(inner));
            }
            PatternKind::Lazy(inner) => row.lazy.push((subject, inner)),
            PatternKind::Call(..) => row.functional.push((subject, pattern)),
            PatternKind::Constructor(name, fields) if self.is_newtype(*name) => {
                let field = fields.first()?;
                let content = self.unwrapped(*name, subject, field.ty);
                let test = self.test(row, content, Part::Whole(field))?;
                return Some(Test { column: subject, ..test });
            }
            _ => return asked(),
        }
        None
    }

    /// The code for a row that has passed its tests. `otherwise` is for when all its guards are false.
    pub(super) fn conclude(&mut self, row: Row<'a>, otherwise: &Expr) -> Expr {
        let mut matched = Matched::default();
        for (var, subject) in row.bound {
            matched.bind(var, subject);
        }
        for (subject, pattern) in row.lazy {
            let variables = variables_of(pattern).into_iter();
            let targets: Vec<_> =
                variables.map(|(var, ty)| Target { var, ty, own: self.fresh(var.name) }).collect();
            self.match_lazily(subject, pattern, &targets, &mut matched.bindings);
            targets.into_iter().for_each(|target| matched.bind(target.var, target.own));
        }
        let mut conditions = Vec::new();
        for (subject, pattern) in row.functional {
            let term = self.term(pattern, &mut FxHashMap::default(), &mut matched);
            conditions
                .push(build::operation(Operation::UnifyLazily, vec![term, Expr::Var(subject)]));
        }
        conditions.append(&mut matched.equations);
        self.variables.extend(matched.first);
        let result = self.outcome(row.outcome, otherwise);
        let check = |result, condition| self.branch(condition, result, Expr::Fail);
        build::lets(matched.bindings, conditions.into_iter().rfold(result, check))
    }

    /// A functional pattern as an expression over free variables. Where it repeats one of its `own`
    /// variables, `=:<=` sees to the equality.
    fn term(
        &mut self,
        pattern: &'a Pattern,
        own: &mut FxHashMap<Var, Var>,
        matched: &mut Matched,
    ) -> Expr {
        let mut terms = |this: &mut Self, parts: &'a [Pattern]| {
            parts.iter().map(|part| this.term(part, own, matched)).collect()
        };
        let (var, value) = match &pattern.kind {
            PatternKind::Wildcard => return Expr::Free,
            PatternKind::Literal(literal) => return Expr::Literal(literal.clone()),
            PatternKind::List(elements) => return build::list(terms(self, elements)),
            PatternKind::Constructor(name, fields) => {
                let fields = terms(self, fields);
                return self.construct(*name, fields);
            }
            PatternKind::Call(function, arguments) => {
                let arguments = terms(self, arguments);
                return self.application(function, arguments);
            }
            PatternKind::Lazy(inner) => return self.term(inner, own, matched),
            PatternKind::Variable(var) => match own.get(var) {
                Some(&earlier) => return Expr::Var(earlier),
                None => (*var, Expr::Free),
            },
            PatternKind::As(var, inner) => (*var, self.term(inner, own, matched)),
        };
        let target = self.fresh(var.name);
        own.insert(var, target);
        matched.bindings.push((target, value));
        matched.bind(var, target);
        Expr::Var(target)
    }
}

impl Matched {
    fn bind(&mut self, var: Var, value: Var) {
        let first = *self.first.entry(var).or_insert(value);
        if first != value {
            self.equations
                .push(build::operation(Operation::Unify, build::variables(&[first, value])));
        }
    }
}
