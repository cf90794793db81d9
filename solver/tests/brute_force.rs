//! Random problems have the solutions that trying every assignment finds, in the order of their labelling.
//!
//! `CURRYC_PROBLEMS` says how many to try.

use curry_solver::{
    LIMIT, Labelling, Mode, Order, Problem, Relation, Search, Selection, Solution, Split, Step,
    Task, Term, TermId, TooLarge,
};
use fastrand::Rng;

struct Generator {
    random: Rng,
    /// The variables come first.
    terms: Vec<Term>,
    /// The values that each of them may have.
    domains: Vec<Vec<i64>>,
}

impl Generator {
    fn problem(seed: u64) -> (Problem, Vec<Vec<i64>>) {
        let mut this =
            Self { random: Rng::with_seed(seed), terms: Vec::new(), domains: Vec::new() };
        let count = this.random.usize(1..=4);
        for _ in 0..count {
            let min = this.random.i64(-3..2);
            let domain: Vec<_> = (min..min + this.random.i64(1..6)).collect();
            // A wide domain, which a constraint narrows, has another representation.
            let margin = if this.random.u8(..3) == 0 { 200 } else { 0 };
            this.terms.push(Term::Variable(min - margin, domain[domain.len() - 1] + margin));
            this.domains.push(domain);
        }
        let mut parts: Vec<_> = (0..this.random.usize(1..3)).map(|_| this.constraint(2)).collect();
        for (var, domain) in this.domains.clone().into_iter().enumerate() {
            parts.push(
                this.add(Term::Allowed(vec![var], domain.into_iter().map(|it| vec![it]).collect())),
            );
        }
        let constraint = this.add(Term::All(parts));
        let mut labelled: Vec<_> = (0..count).filter(|_| this.random.u8(..5) > 0).collect();
        if labelled.is_empty() || this.random.bool() {
            labelled.push(this.expression(2));
        }
        (Problem { terms: this.terms, constraint, labelled }, this.domains)
    }

    fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        self.terms.len() - 1
    }

    fn several(&mut self, depth: u32, make: fn(&mut Self, u32) -> TermId) -> Vec<TermId> {
        (0..self.random.usize(..5)).map(|_| make(self, depth)).collect()
    }

    fn expression(&mut self, depth: u32) -> TermId {
        let below = depth.saturating_sub(1);
        let term = match self.random.u8(..if depth == 0 { 4 } else { 15 }) {
            0..3 => return self.random.usize(..self.domains.len()),
            3 => Term::Number(self.random.i64(-3..5)),
            4 | 5 => Term::Sum(self.several(below, Self::expression)),
            6 => Term::Negation(self.expression(below)),
            7 => Term::Product(self.expression(below), self.expression(below)),
            8 => Term::Quotient(self.expression(below), self.expression(below)),
            9 => Term::Remainder(self.expression(below), self.expression(below)),
            10 => Term::Absolute(self.expression(below)),
            11 => Term::Minimum(self.expression(below), self.expression(below)),
            12 => Term::Maximum(self.expression(below), self.expression(below)),
            13 => Term::Element(self.expression(below), self.several(below, Self::expression)),
            _ => Term::Sum(vec![self.constraint(below)]),
        };
        self.add(term)
    }

    fn constraint(&mut self, depth: u32) -> TermId {
        let below = depth.saturating_sub(1);
        let term = match self.random.u8(..if depth == 0 { 4 } else { 11 }) {
            kind @ 0..4 => {
                let relations =
                    [Relation::Equal, Relation::Unequal, Relation::AtMost, Relation::Less];
                Term::Comparison(
                    relations[usize::from(kind)],
                    self.expression(depth),
                    self.expression(below),
                )
            }
            4 => Term::All(self.several(below, Self::constraint)),
            5 => Term::Any(self.several(below, Self::constraint)),
            6 => Term::Not(self.constraint(below)),
            7 => Term::AllDifferent(self.several(below, Self::expression)),
            8 => {
                let all = self.several(0, Self::expression);
                let row = |_| all.iter().map(|_| self.random.i64(-1..3)).collect();
                let rows = (0..20).map(row).collect();
                Term::Allowed(all, rows)
            }
            9 => {
                let starts = self.several(0, Self::expression).into_iter();
                let task = |start| Task {
                    start,
                    duration: self.random.i64(0..4),
                    usage: self.random.i64(0..3),
                };
                Term::Cumulative(starts.map(task).collect(), self.random.i64(0..4))
            }
            _ => Term::Circuit(self.several(0, Self::expression)),
        };
        self.add(term)
    }
}

/// A constraint always has a value: 1 or 0.
fn value(terms: &[Term], id: TermId, values: &[i64]) -> Option<i64> {
    let one = |&id: &TermId| value(terms, id, values);
    let all = |ids: &[TermId]| ids.iter().map(one).collect::<Option<Vec<_>>>();
    let truth = |holds: Option<bool>| Some(i64::from(holds == Some(true)));
    let quotient =
        |a, b| Some((one(a)? as f64 / one(b).filter(|&b| b != 0)? as f64).floor() as i64);
    match &terms[id] {
        Term::Number(number) => Some(*number),
        Term::Variable(..) => Some(values[id]),
        Term::Sum(parts) => Some(all(parts)?.iter().sum()),
        Term::Negation(a) => Some(-one(a)?),
        Term::Product(a, b) => Some(one(a)? * one(b)?),
        Term::Quotient(a, b) => quotient(a, b),
        Term::Remainder(a, b) => Some(one(a)? - quotient(a, b)? * one(b)?),
        Term::Absolute(a) => Some(one(a)?.abs()),
        Term::Minimum(a, b) => Some(one(a)?.min(one(b)?)),
        Term::Maximum(a, b) => Some(one(a)?.max(one(b)?)),
        Term::Element(index, list) => all(list)?.get(usize::try_from(one(index)?).ok()?).copied(),
        Term::Comparison(relation, a, b) => {
            truth(one(a).zip(one(b)).map(|(a, b)| match relation {
                Relation::Equal => a == b,
                Relation::Unequal => a != b,
                Relation::AtMost => a <= b,
                Relation::Less => a < b,
            }))
        }
        Term::All(parts) => truth(all(parts).map(|it| !it.contains(&0))),
        Term::Any(parts) => truth(all(parts).map(|it| it.contains(&1))),
        Term::Not(a) => Some(1 - one(a)?),
        Term::AllDifferent(parts) => {
            truth(all(parts).map(|it| (0..it.len()).all(|n| !it[..n].contains(&it[n]))))
        }
        Term::Allowed(parts, rows) => truth(all(parts).map(|it| rows.contains(&it))),
        Term::Cumulative(tasks, capacity) => {
            truth(all(&Vec::from_iter(tasks.iter().map(|it| it.start))).map(|starts| {
                let running = |time| {
                    tasks
                        .iter()
                        .zip(&starts)
                        .filter(move |(it, at)| (**at..**at + it.duration).contains(&time))
                };
                starts
                    .iter()
                    .all(|&time| running(time).map(|(it, _)| it.usage).sum::<i64>() <= *capacity)
            }))
        }
        Term::Circuit(parts) => truth(all(parts).map(|next| {
            let tour = std::iter::successors(next.first(), |&&node| next.get(node as usize));
            next.is_empty()
                || tour.take(next.len()).position(|&node| node == 0) == Some(next.len() - 1)
        })),
    }
}

/// In ascending order, each once.
fn by_brute_force(problem: &Problem, domains: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let assignments = domains.iter().fold(vec![Vec::new()], |all: Vec<Vec<i64>>, domain| {
        all.iter()
            .flat_map(|start| domain.iter().map(move |&it| [&start[..], &[it]].concat()))
            .collect()
    });
    let shown = |values: &Vec<i64>| {
        problem.labelled.iter().map(|&id| value(&problem.terms, id, values)).collect()
    };
    let valid = assignments
        .iter()
        .filter(|values| value(&problem.terms, problem.constraint, values) == Some(1));
    let mut solutions: Vec<Vec<i64>> = valid.filter_map(shown).collect();
    solutions.sort();
    solutions.dedup();
    solutions
}

fn solutions(problem: &Problem, labelling: Labelling, mode: Mode, fuel: i64) -> Vec<Solution> {
    let (mut open, mut found) = (vec![Search::new(problem, labelling, mode).unwrap()], Vec::new());
    while let Some(search) = open.last_mut() {
        match search.advance(fuel) {
            Step::Working => {}
            Step::Solution(solution) => found.push(solution),
            Step::Fork(left) => open.push(*left),
            Step::Exhausted => _ = open.pop(),
        }
    }
    found
}

/// Takes the branches in turns, as strategies other than depth-first search do.
fn in_any_order(problem: &Problem, labelling: Labelling, random: &mut Rng) -> Vec<Solution> {
    let mut open = vec![Search::new(problem, labelling, Mode::Forks).unwrap()];
    let mut found = Vec::new();
    while !open.is_empty() {
        let place = random.usize(..open.len());
        match open[place].advance(random.i64(5..200)) {
            Step::Working => {}
            Step::Solution(solution) => found.push(solution),
            Step::Fork(left) => open.push(*left),
            Step::Exhausted => _ = open.swap_remove(place),
        }
    }
    found
}

fn values(problem: &Problem, labelling: Labelling, mode: Mode) -> Vec<Vec<i64>> {
    solutions(problem, labelling, mode, 1000).into_iter().map(|it| it.values).collect()
}

#[test]
fn every_constraint_and_labelling_agrees_with_brute_force() {
    use Selection::*;
    let count = std::env::var("CURRYC_PROBLEMS").map_or(3000, |text| text.parse().unwrap());
    let mut solvable = 0;
    for seed in 0..count {
        let (problem, domains) = Generator::problem(seed);
        let (expected, mut random) = (by_brute_force(&problem, &domains), Rng::with_seed(seed));
        solvable += u64::from(!expected.is_empty());
        let selections = [
            Leftmost,
            FewestValues,
            FewestValuesMostConstraints,
            LeastMinimum,
            GreatestMaximum,
            Random(seed),
        ];
        let labelling = Labelling {
            selection: random.choice(selections).unwrap(),
            split: random.choice([Split::Step, Split::Enumerate, Split::Bisect]).unwrap(),
            order: random.choice([Order::Up, Order::Down, Order::Random(seed)]).unwrap(),
        };
        let context = format!("seed {seed}, {labelling:?}, {problem:?}");
        let leftmost = |order| {
            values(&problem, Labelling { selection: Leftmost, order, ..labelling }, Mode::All)
        };
        assert_eq!(leftmost(Order::Up), expected, "{context}");
        assert!(leftmost(Order::Down).iter().rev().eq(&expected), "{context}");

        let all = solutions(&problem, labelling, Mode::All, 1000);
        assert_eq!(solutions(&problem, labelling, Mode::Forks, 5), all, "{context}");
        let mut shuffled = in_any_order(&problem, labelling, &mut random);
        assert!(shuffled.iter().all(|it| all.contains(it)), "{context}");
        shuffled.sort_by(|a, b| a.values.cmp(&b.values));
        assert!(shuffled.iter().map(|it| &it.values).eq(&expected), "{context}");
        let mut found: Vec<_> = all.into_iter().map(|it| it.values).collect();
        found.sort();
        assert_eq!(found, expected, "{context}");

        let best = expected.iter().min_by_key(|values| values.last());
        assert_eq!(
            values(&problem, Labelling::default(), Mode::Least),
            Vec::from_iter(best.cloned()),
            "{context}"
        );
        let other = values(&problem, labelling, Mode::Least);
        assert!(other.iter().all(|it| expected.contains(it)), "{context}");
        assert_eq!(other.first().map(|it| it.last()), best.map(|it| it.last()), "{context}");
    }
    assert!(4 * solvable > count, "only {solvable} problems have a solution");
}

#[test]
fn a_huge_domain_is_optimised_in_large_steps() {
    let terms = vec![
        Term::Variable(0, LIMIT),
        Term::Number(7),
        Term::Remainder(0, 1),
        Term::Number(3),
        Term::Comparison(Relation::Equal, 2, 3),
        Term::Variable(-LIMIT, 0),
        Term::Negation(5),
        Term::Comparison(Relation::AtMost, 6, 0),
        Term::All(vec![4, 7]),
    ];
    let best = LIMIT - (LIMIT - 3) % 7;
    let problem = Problem { terms, constraint: 8, labelled: vec![0, 5] };
    assert_eq!(values(&problem, Labelling::default(), Mode::Least), [[best, -best]]);
}

#[test]
fn a_product_that_may_not_fit_is_refused() {
    let terms =
        vec![Term::Variable(0, LIMIT), Term::Product(0, 0), Term::Comparison(Relation::Less, 0, 1)];
    let refusal = Search::new(
        &Problem { terms, constraint: 2, labelled: vec![0] },
        Labelling::default(),
        Mode::All,
    );
    assert_eq!(refusal.err(), Some(TooLarge(1)));
}

#[test]
fn open_branches_share_their_domains() {
    let count = 5000;
    let mut terms = vec![Term::Variable(0, 1); count];
    terms.push(Term::All(Vec::new()));
    let problem = Problem { terms, labelled: (0..count).collect(), constraint: count };
    let mut open = vec![Search::new(&problem, Labelling::default(), Mode::Forks).unwrap()];
    let whole = open[0].bytes();
    while let Step::Fork(left) = open.last_mut().unwrap().advance(i64::MAX) {
        open.push(*left);
    }
    assert_eq!(open.len(), count + 1);
    assert!(open.iter().map(Search::bytes).sum::<usize>() < 10 * whole);
}

#[test]
fn a_long_chain_takes_linear_fuel() {
    const LENGTH: usize = 5000;
    let mut terms = vec![Term::Variable(1, LENGTH as i64); LENGTH];
    terms.extend((1..LENGTH).map(|next| Term::Comparison(Relation::Less, next - 1, next)));
    terms.push(Term::All((LENGTH..terms.len()).collect()));
    let problem = Problem { constraint: terms.len() - 1, terms, labelled: (0..LENGTH).collect() };
    let mut search = Search::new(&problem, Labelling::default(), Mode::All).unwrap();
    let Step::Solution(solution) = search.advance(50 * LENGTH as i64) else { panic!("not yet") };
    assert!(solution.values.into_iter().eq(1..=LENGTH as i64));
}
