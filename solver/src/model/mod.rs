//! From the terms of a problem to variables and propagators.
//!
//! One pass takes the parts before the whole, so a term may be nested to any depth. An expression
//! becomes a sum, with a new variable for each part that is not linear. A constraint that must hold is
//! posted. Any other becomes a sum that is 1 or 0.

mod constraints;
mod expressions;
mod sum;

use self::sum::{Checked, Overflow, Sum};
use crate::engine::{Engine, Network};
use crate::problem::{LIMIT, Problem, Term, TermId, TooLarge};
use crate::propagators::{Propagator, Test};
use crate::store::{Pruned, Store, Var};

pub struct Model {
    pub engine: Engine,
    /// One for each expression that is labelled.
    pub labelled: Vec<Var>,
    /// The variables of the problem, and then those that were made for it.
    pub all: Vec<Var>,
    pub has_failed: bool,
}

/// What a term has become.
#[derive(Clone, Default)]
struct Meaning {
    sum: Sum,
    /// An expression has a value only if each of these is 1.
    conditions: Vec<Sum>,
}

#[derive(Default)]
struct Builder {
    store: Store,
    network: Network,
    has_failed: bool,
    /// Of the term at hand: whether it must hold or have a value, and if not, when it has one.
    is_required: bool,
    conditions: Vec<Sum>,
}

impl Model {
    pub fn of(Problem { terms, constraint, labelled }: &Problem) -> Result<Self, TooLarge> {
        let roots = || labelled.iter().chain([constraint]).copied();
        let (mut uses, is_required) = survey(terms, roots(), *constraint);
        let (mut builder, mut meanings, mut own) =
            (Builder::default(), Vec::<Meaning>::new(), Vec::new());
        for (id, term) in terms.iter().enumerate() {
            if uses[id] == 0 {
                meanings.push(Meaning::default());
                continue;
            }
            builder.is_required = is_required[id];
            let mut parts = Vec::new();
            for part in term.parts() {
                uses[part] -= 1;
                let meaning = &mut meanings[part];
                let mut meaning =
                    if uses[part] == 0 { std::mem::take(meaning) } else { meaning.clone() };
                builder.conditions.append(&mut meaning.conditions);
                parts.push(meaning.sum);
            }
            if let Term::Variable(..) = term {
                own.push(builder.store.variables().end);
            }
            meanings.push(builder.meaning(term, parts).map_err(|Overflow| TooLarge(id))?);
        }
        builder.is_required = true;
        let holds = meanings[*constraint].sum.clone();
        builder.require(holds).map_err(|Overflow| TooLarge(*constraint))?;
        let labelled = labelled
            .iter()
            .map(|&id| builder.result(&meanings[id]).map_err(|Overflow| TooLarge(id)));
        let labelled = labelled.collect::<Result<_, _>>()?;
        let Builder { store, network, has_failed, .. } = builder;
        let made: Vec<_> =
            store.variables().filter(|var| own.binary_search(var).is_err()).collect();
        Ok(Self {
            engine: Engine::new(store, network),
            labelled,
            all: [own, made].concat(),
            has_failed,
        })
    }
}

/// For each term, how often it is used, and whether each use requires it to hold or to have a value.
fn survey(
    terms: &[Term],
    roots: impl Iterator<Item = TermId>,
    constraint: TermId,
) -> (Vec<usize>, Vec<bool>) {
    let (mut uses, mut is_required) = (vec![0; terms.len()], vec![true; terms.len()]);
    for root in roots {
        uses[root] += 1;
        is_required[root] = !terms[root].is_constraint() || root == constraint && uses[root] == 1;
    }
    for (id, term) in terms.iter().enumerate().rev() {
        for part in if uses[id] > 0 { term.parts() } else { Vec::new() } {
            uses[part] += 1;
            is_required[part] &=
                is_required[id] && (matches!(term, Term::All(_)) || !terms[part].is_constraint());
        }
    }
    (uses, is_required)
}

impl Builder {
    fn meaning(&mut self, term: &Term, parts: Vec<Sum>) -> Checked<Meaning> {
        if !term.is_constraint() {
            let sum = self.expression(term, parts)?;
            return Ok(Meaning { sum, conditions: std::mem::take(&mut self.conditions) });
        }
        let holds = self.constraint(term, parts)?;
        let mut truths = std::mem::take(&mut self.conditions);
        truths.push(holds);
        Ok(Meaning { sum: self.all(truths)?, conditions: Vec::new() })
    }

    fn result(&mut self, meaning: &Meaning) -> Checked<Var> {
        meaning.conditions.iter().try_for_each(|condition| self.require(condition.clone()))?;
        self.variable_for(&meaning.sum)
    }

    fn variable(&mut self, min: i128, max: i128) -> Checked<Var> {
        self.has_failed |= min > max;
        let (min, max) = if min > max { (0, 0) } else { (min, max) };
        let fits = -i128::from(LIMIT) <= min && max <= i128::from(LIMIT);
        if fits { Ok(self.store.add(min as i64, max as i64)) } else { Err(Overflow) }
    }

    /// A variable that equals the sum.
    fn variable_for(&mut self, sum: &Sum) -> Checked<Var> {
        let linear = sum.linear(&self.store)?;
        if let ([(1, var)], 0) = (&linear.terms[..], linear.constant) {
            return Ok(*var);
        }
        let (min, max) = linear.bounds(&self.store);
        let var = self.variable(min, max)?;
        self.post(&sum.clone().minus(Sum::of(var))?, Test::Zero)?;
        Ok(var)
    }

    fn add(&mut self, propagator: Propagator) {
        self.network.add(&mut self.store, propagator);
    }

    fn note(&mut self, pruned: Pruned) {
        self.has_failed |= pruned.is_err();
    }
}
