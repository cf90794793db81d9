//! Reads the data types of `CLP.FD.Internal`, by the names of their constructors.

use std::collections::HashMap;

use curry_solver::{
    LIMIT, Labelling, Mode, Order, Problem, Relation, Search, Selection, Split, Task, Term, TermId,
    TooLarge,
};

use crate::Machine;
use crate::eval::View;
use crate::memory::Value;

/// `request` is a normal form. An error is the term that the solver cannot take.
pub(super) fn search(m: &Machine, request: Value) -> Result<Search, Value> {
    let mut reader =
        Reader { m, terms: Vec::new(), sources: Vec::new(), variables: HashMap::new() };
    let (mode, options, labelled, constraint) = match reader.data(request) {
        Some((_, &[mode, options, labelled, constraint])) => (mode, options, labelled, constraint),
        _ => return Err(m.peek(request)),
    };
    let mode = match reader.data(mode) {
        Some(("Forks", _)) => Mode::Forks,
        Some(("Least", _)) => Mode::Least,
        _ => Mode::All,
    };
    let labelling = reader.labelling(options);
    let labelled = m.elements(labelled).map(|term| reader.read(term)).collect::<Result<_, _>>()?;
    let constraint = reader.read(constraint)?;
    let problem = Problem { terms: reader.terms, constraint, labelled };
    Search::new(&problem, labelling, mode).map_err(|TooLarge(term)| reader.sources[term])
}

struct Reader<'m> {
    m: &'m Machine,
    terms: Vec<Term>,
    /// What each of them was read from.
    sources: Vec<Value>,
    /// By the number of the free variable that identifies each.
    variables: HashMap<i64, TermId>,
}

impl Reader<'_> {
    fn data(&self, value: Value) -> Option<(&'static str, &'static [Value])> {
        let View::Data(id, fields) = self.m.view(value) else { return None };
        Some((self.m.program().constructor(id).name, fields))
    }

    fn number(&self, value: Value) -> Option<i64> {
        match self.m.view(value) {
            View::Int(number) => Some(number),
            View::Big(number) => number.try_into().ok(),
            _ => None,
        }
    }

    fn amount(&self, value: Value) -> Option<i64> {
        self.number(value).filter(|amount| (0..=LIMIT).contains(amount))
    }

    /// A later option overrides an earlier one.
    fn labelling(&self, options: Value) -> Labelling {
        let mut labelling = Labelling::default();
        for (name, fields) in self.m.elements(options).filter_map(|option| self.data(option)) {
            let seed = fields.first().and_then(|&seed| self.number(seed)).unwrap_or(0) as u64;
            match name {
                "LeftMost" => labelling.selection = Selection::Leftmost,
                "FirstFail" => labelling.selection = Selection::FewestValues,
                "FirstFailConstrained" => {
                    labelling.selection = Selection::FewestValuesMostConstraints
                }
                "Min" => labelling.selection = Selection::LeastMinimum,
                "Max" => labelling.selection = Selection::GreatestMaximum,
                "RandomVariable" => labelling.selection = Selection::Random(seed),
                "Step" => labelling.split = Split::Step,
                "Enum" => labelling.split = Split::Enumerate,
                "Bisect" => labelling.split = Split::Bisect,
                "Up" => labelling.order = Order::Up,
                "Down" => labelling.order = Order::Down,
                "RandomValue" => labelling.order = Order::Random(seed),
                _ => {}
            }
        }
        labelling
    }

    /// Terms may be far deeper than the native stack.
    fn read(&mut self, root: Value) -> Result<TermId, Value> {
        let (mut pending, mut done) = (vec![(root, None)], Vec::new());
        while let Some((value, first_part)) = pending.pop() {
            let Some((_, &[operator, parts])) = self.data(value) else { return Err(value) };
            let Some(first_part) = first_part else {
                pending.push((value, Some(done.len())));
                let first = pending.len();
                pending.extend(self.m.elements(parts).map(|part| (part, None)));
                pending[first..].reverse();
                continue;
            };
            let parts = done.split_off(first_part);
            done.push(self.add(operator, parts, value).ok_or(value)?);
        }
        done.pop().ok_or(root)
    }

    fn add(&mut self, operator: Value, parts: Vec<TermId>, source: Value) -> Option<TermId> {
        let next = self.terms.len();
        let term = match self.data(operator)? {
            ("Variable", &[min, max, value]) => match self.m.view(value) {
                View::Variable(identity) => match *self.variables.entry(identity).or_insert(next) {
                    known if known != next => return Some(known),
                    _ => Term::Variable(self.number(min)?, self.number(max)?),
                },
                _ => Term::Number(self.number(value)?),
            },
            (name, fields) => self.term(name, fields, parts)?,
        };
        self.terms.push(term);
        self.sources.push(source);
        Some(next)
    }

    fn term(&self, name: &str, fields: &[Value], parts: Vec<TermId>) -> Option<Term> {
        Some(match (name, fields, &parts[..]) {
            ("Number", &[number], []) => Term::Number(self.number(number)?),
            ("Sum", ..) => Term::Sum(parts),
            ("Negation", _, &[a]) => Term::Negation(a),
            ("Product", _, &[a, b]) => Term::Product(a, b),
            ("Quotient", _, &[a, b]) => Term::Quotient(a, b),
            ("Remainder", _, &[a, b]) => Term::Remainder(a, b),
            ("Absolute", _, &[a]) => Term::Absolute(a),
            ("Minimum", _, &[a, b]) => Term::Minimum(a, b),
            ("Maximum", _, &[a, b]) => Term::Maximum(a, b),
            ("Element", _, [index, list @ ..]) => Term::Element(*index, list.to_vec()),
            ("Equal", _, &[a, b]) => Term::Comparison(Relation::Equal, a, b),
            ("Unequal", _, &[a, b]) => Term::Comparison(Relation::Unequal, a, b),
            ("AtMost", _, &[a, b]) => Term::Comparison(Relation::AtMost, a, b),
            ("Less", _, &[a, b]) => Term::Comparison(Relation::Less, a, b),
            ("And", ..) => Term::All(parts),
            ("Or", ..) => Term::Any(parts),
            ("Not", _, &[a]) => Term::Not(a),
            ("AllDifferent", ..) => Term::AllDifferent(parts),
            ("Circuit", ..) => Term::Circuit(parts),
            ("Allowed", &[rows], _) => {
                let row = |row| {
                    let row: Vec<_> =
                        self.m.elements(row).map(|it| self.number(it)).collect::<Option<_>>()?;
                    (row.len() == parts.len()).then_some(row)
                };
                let rows = self.m.elements(rows).map(row).collect::<Option<_>>()?;
                Term::Allowed(parts, rows)
            }
            ("Cumulative", &[needs, capacity], _) => {
                let task = |(need, &start)| {
                    let (_, &[duration, usage]) = self.data(need)? else { return None };
                    Some(Task {
                        start,
                        duration: self.amount(duration)?,
                        usage: self.amount(usage)?,
                    })
                };
                let tasks = self.m.elements(needs).zip(&parts).map(task).collect::<Option<_>>()?;
                Term::Cumulative(tasks, self.amount(capacity)?)
            }
            _ => return None,
        })
    }
}
