//! Variable elimination, one unknown at a time.
//!
//! Tokens are maximised and all else is summed, so a token has to wait for the sums around it. But
//! where a factor shows that the tokens determine an unknown, at most one of its values counts, and it
//! is maximised too. That makes Viterbi's algorithm of a chain.
//!
//! No one order suits all models. Each is tried with a small limit on a factor's rows, then a larger.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::encode::Problem;
use super::factor::{Choices, Factor, TooWide, Unknown};
use super::substitute::substitute;
use super::weight::Weight;

const FIRST_LIMIT: u64 = 1 << 12;
const GROWTH: u64 = 8;

/// An unknown in more factors waits, so that it need not be rated again after each of them.
const MOST_FACTORS: usize = 32;

#[derive(Clone, Copy)]
enum Order {
    /// That which frees most rows.
    Shrinking,
    /// That which the query was first done with.
    AsDemanded,
    /// That which leaves the smallest factor.
    Smallest,
}

/// Each with whether functions are substituted first.
const ORDERS: [(Order, bool); 5] = [
    (Order::Shrinking, false),
    (Order::AsDemanded, false),
    (Order::Shrinking, true),
    (Order::AsDemanded, true),
    (Order::Smallest, false),
];

#[derive(Clone, Default)]
struct Standing {
    /// With some that are gone.
    factors: Vec<usize>,
    live_factors: usize,
    is_maximised: bool,
    /// When the query last came to it.
    time: u32,
    /// Tells its newest entry in the queue.
    version: u32,
}

pub(super) struct Elimination<W> {
    pub problem: Problem<W>,
    inputs: Vec<Rc<Factor<W>>>,
    /// Whether the first root's outcome stays.
    keeps_result: bool,
    limit: u64,
    last_limit: u64,
    order: usize,
    /// Of the attempts with this limit.
    narrowest: Option<TooWide>,
    factors: Vec<Option<Rc<Factor<W>>>>,
    standings: Vec<Standing>,
    queue: BinaryHeap<Reverse<(i64, Unknown, u32)>>,
    pub choices: Choices,
}

impl<W: Weight> Elimination<W> {
    pub fn new(mut problem: Problem<W>, keeps_result: bool, last_limit: u64) -> Self {
        let take =
            |(factor, _): &mut (Factor<W>, u32)| Rc::new(std::mem::replace(factor, Factor::one()));
        let inputs: Vec<_> = problem.factors.iter_mut().map(take).collect();
        let largest = inputs.iter().map(|factor| factor.rows.len() as u64).max().unwrap_or(0);
        let (factors, standings, queue, choices) = Default::default();
        let limit = FIRST_LIMIT.max(4 * largest).min(last_limit);
        let mut elimination = Self {
            problem,
            inputs,
            keeps_result,
            limit,
            last_limit,
            order: 0,
            narrowest: None,
            factors,
            standings,
            queue,
            choices,
        };
        elimination.start();
        elimination
    }

    /// Does a bounded piece of work. In the end it gives the product of what is left.
    pub fn advance(&mut self) -> Result<Option<Factor<W>>, TooWide> {
        let too_wide = match self.eliminate_next() {
            Err(too_wide) => too_wide,
            done => return done,
        };
        let earlier =
            self.narrowest.take().filter(|it| it.unknowns.len() <= too_wide.unknowns.len());
        let narrowest = earlier.unwrap_or(too_wide);
        self.order = (self.order + 1) % ORDERS.len();
        if self.order > 0 {
            self.narrowest = Some(narrowest);
        } else if self.limit < self.last_limit {
            self.limit = self.last_limit.min(self.limit * GROWTH);
        } else {
            return Err(narrowest);
        }
        self.start();
        Ok(None)
    }

    fn start(&mut self) {
        (self.factors, self.queue, self.choices) = Default::default();
        let standing = |is_maximised| Standing { is_maximised, ..Standing::default() };
        self.standings =
            self.problem.unknowns.iter().map(|it| standing(it.position.is_some())).collect();
        let mut inputs = self.inputs.clone();
        if ORDERS[self.order].1 {
            substitute(&self.problem, &mut inputs, self.limit);
        }
        for (place, factor) in inputs.into_iter().enumerate() {
            for unknown in factor.unknowns() {
                let time = &mut self.standings[unknown as usize].time;
                *time = self.problem.factors[place].1.max(*time);
            }
            self.insert(factor);
        }
        self.promote((0..self.factors.len()).collect());
        (0..self.standings.len() as Unknown).for_each(|unknown| self.rate(unknown));
    }

    fn insert(&mut self, factor: Rc<Factor<W>>) {
        for unknown in factor.unknowns() {
            let standing = &mut self.standings[unknown as usize];
            standing.factors.push(self.factors.len());
            standing.live_factors += 1;
        }
        self.factors.push(Some(factor));
    }

    fn factors_of(&self, unknown: Unknown) -> impl Iterator<Item = &Rc<Factor<W>>> {
        let places = &self.standings[unknown as usize].factors;
        places.iter().filter_map(|&place| self.factors[place].as_ref())
    }

    fn is_maximised(&self, unknown: Unknown) -> bool {
        self.standings[unknown as usize].is_maximised
    }

    /// Maximises the unknowns that these factors show to be determined, and tells whom that concerns.
    fn promote(&mut self, mut pending: Vec<usize>) -> Vec<Unknown> {
        let mut concerned = Vec::new();
        while let Some(place) = pending.pop().filter(|_| !self.problem.tokens.is_empty()) {
            let Some(factor) = self.factors[place].clone() else { continue };
            let (given, open): (Vec<_>, Vec<_>) =
                factor.columns.iter().copied().partition(|it| self.is_maximised(it.unknown));
            let mask = given.iter().map(|column| column.mask()).sum();
            for column in open.into_iter().filter(|&column| factor.determines(mask, column)) {
                let standing = &mut self.standings[column.unknown as usize];
                standing.is_maximised = true;
                pending.extend(&standing.factors);
                concerned.extend(self.factors_of(column.unknown).flat_map(|it| it.unknowns()));
            }
        }
        concerned
    }

    /// Puts an unknown into the queue at its present cost.
    fn rate(&mut self, unknown: Unknown) {
        let standing = &mut self.standings[unknown as usize];
        standing.version += 1;
        if standing.live_factors == 0 || self.keeps_result && unknown == self.problem.result {
            return;
        }
        let (version, time, live) = (standing.version, standing.time, standing.live_factors);
        let cost = match ORDERS[self.order].0 {
            Order::AsDemanded => i64::from(time),
            _ if live > MOST_FACTORS => i64::MAX / 2 + live as i64,
            order => {
                standing.factors.retain(|&place| self.factors[place].is_some());
                let (before, after) = self.estimate(unknown);
                (if matches!(order, Order::Shrinking) { after - before } else { after }).min(1e18)
                    as i64
            }
        };
        self.queue.push(Reverse((cost, unknown, version)));
    }

    /// The rows of an unknown's factors, and those that its elimination would leave if they were
    /// unrelated.
    fn estimate(&self, unknown: Unknown) -> (f64, f64) {
        let count = |unknown: Unknown| self.problem.unknowns[unknown as usize].count as f64;
        let (mut before, mut product, mut dense, mut seen) = (0.0, 1.0, 1.0, Vec::new());
        for factor in self.factors_of(unknown) {
            before += factor.rows.len() as f64;
            product *= factor.rows.len() as f64;
            for other in factor.unknowns() {
                if seen.contains(&other) {
                    product /= count(other);
                } else {
                    dense *= count(other);
                    seen.push(other);
                }
            }
        }
        (before, f64::min(product, dense / count(unknown)))
    }

    fn eliminate_next(&mut self) -> Result<Option<Factor<W>>, TooWide> {
        let Some(Reverse((_, unknown, version))) = self.queue.pop() else {
            let rest = std::mem::take(&mut self.factors).into_iter().flatten().collect();
            return self.product(rest).map(Some);
        };
        if version != self.standings[unknown as usize].version {
            return Ok(None);
        }
        let is_maximised = self.is_maximised(unknown);
        let mut neighbours = self.factors_of(unknown).flat_map(|factor| factor.unknowns());
        let waits = is_maximised && neighbours.any(|other| !self.is_maximised(other));
        drop(neighbours);
        if waits {
            return Ok(None);
        }
        let places = std::mem::take(&mut self.standings[unknown as usize].factors);
        let bucket = self.remove(places);
        let product = self.product(bucket)?;
        let Some(column) = product.column(unknown) else { return Ok(None) };
        let result = if is_maximised {
            let position = self.problem.unknowns[unknown as usize].position;
            product.maximise(column, position, &mut self.choices)
        } else {
            product.sum_out(column)
        };
        let result = self.absorbing(result)?;
        let mut concerned: Vec<_> = result.unknowns().collect();
        self.insert(Rc::new(result));
        concerned.extend(self.promote(vec![self.factors.len() - 1]));
        concerned.into_iter().for_each(|other| self.rate(other));
        Ok(None)
    }

    fn remove(&mut self, places: Vec<usize>) -> Vec<Rc<Factor<W>>> {
        let factors: Vec<_> = places.into_iter().filter_map(|it| self.factors[it].take()).collect();
        for unknown in factors.iter().flat_map(|factor| factor.unknowns()) {
            self.standings[unknown as usize].live_factors -= 1;
        }
        factors
    }

    /// Multiplies in the factors that have no other unknowns. That can only take rows away.
    fn absorbing(&mut self, mut factor: Factor<W>) -> Result<Factor<W>, TooWide> {
        let standings = factor.unknowns().map(|unknown| &self.standings[unknown as usize]);
        let near =
            standings.filter(|it| it.factors.len() <= 2 * MOST_FACTORS).flat_map(|it| &it.factors);
        let is_within =
            |other: &Rc<Factor<W>>| other.unknowns().all(|it| factor.column(it).is_some());
        let places =
            near.copied().filter(|&it| self.factors[it].as_ref().is_some_and(is_within)).collect();
        for other in self.remove(places) {
            factor = factor.times(&other, u64::MAX, &mut self.choices)?;
        }
        Ok(factor)
    }

    fn product(&mut self, mut factors: Vec<Rc<Factor<W>>>) -> Result<Factor<W>, TooWide> {
        factors.sort_by_key(|factor| factor.rows.len());
        let mut product = Factor::one();
        for (place, factor) in factors.iter().enumerate() {
            product = factor.times(&product, self.limit, &mut self.choices).map_err(|mut it| {
                it.unknowns.extend(factors[place..].iter().flat_map(|factor| factor.unknowns()));
                it.unknowns.sort_unstable();
                it.unknowns.dedup();
                it
            })?;
        }
        Ok(product)
    }
}
