//! Runs propagators until none has more to say.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::propagators::Propagator;
use crate::store::{Conflict, Pruned, Store, Var, event};

/// A variable, and a number that is added to it.
pub type Shifted = (Var, i64);

/// The constraints of a problem. They have no state, so all copies of a search share them.
#[derive(Default)]
pub struct Network {
    propagators: Vec<Propagator>,
    /// The members of each have different values.
    groups: Vec<Vec<Shifted>>,
    variables: Vec<Links>,
}

/// What a change of one variable leads to. Differences are most of the work in many searches, and so
/// pass no queue.
#[derive(Default)]
struct Links {
    /// Each variable differs from this one's value and the number.
    differences: Vec<Shifted>,
    /// Its groups, and its place in each.
    memberships: Vec<(usize, usize)>,
    /// Propagators, each with the event that wakes it.
    watchers: Vec<(usize, u8)>,
}

impl Network {
    pub fn add(&mut self, store: &mut Store, propagator: Propagator) {
        let (place, event) = (self.propagators.len(), propagator.event());
        for var in propagator.variables() {
            self.links(store, var, event).watchers.push((place, event));
        }
        self.propagators.push(propagator);
    }

    /// `a` differs from `b + offset`.
    pub fn add_difference(&mut self, store: &mut Store, a: Var, b: Var, offset: i64) {
        self.links(store, a, event::FIXED).differences.push((b, -offset));
        self.links(store, b, event::FIXED).differences.push((a, offset));
    }

    pub fn add_group(&mut self, store: &mut Store, members: Vec<Shifted>) {
        let group = self.groups.len();
        for (place, &(var, _)) in members.iter().enumerate() {
            self.links(store, var, event::FIXED).memberships.push((group, place));
        }
        self.groups.push(members);
    }

    fn links(&mut self, store: &mut Store, var: Var, event: u8) -> &mut Links {
        store.watch(var, event);
        self.variables.resize_with(self.variables.len().max(var + 1), Links::default);
        &mut self.variables[var]
    }

    /// How many constraints mention the variable.
    pub fn degree(&self, var: Var) -> usize {
        let count = |it: &Links| it.differences.len() + it.memberships.len() + it.watchers.len();
        self.variables.get(var).map_or(0, count)
    }
}

#[derive(Clone)]
pub struct Engine {
    pub store: Store,
    pub network: Rc<Network>,
    /// The propagators that are to run: the cheap ones, and the others.
    queues: [VecDeque<usize>; 2],
    is_queued: Vec<bool>,
}

impl Engine {
    /// Everything is still to be propagated.
    pub fn new(store: Store, network: Network) -> Self {
        let (count, queues) = (network.propagators.len(), Default::default());
        let mut engine =
            Self { store, network: network.into(), queues, is_queued: vec![true; count] };
        // Both ways, or bounds would move against the order of a chain one link a round.
        let cheap = (0..count).rev().filter(|&it| !engine.network.propagators[it].is_costly());
        engine.queues[0] = cheap.chain(0..count).collect();
        for var in engine.store.variables() {
            if engine.store.value(var).is_some() {
                engine.store.notify(var, event::FIXED);
            }
        }
        engine
    }

    pub fn bytes(&self) -> usize {
        self.store.bytes() + self.is_queued.len()
    }

    /// Tells whether it has reached the fixed point before the fuel ran out. If not, it can go on later.
    pub fn propagate(&mut self, fuel: &mut i64) -> Result<bool, Conflict> {
        let mut settled = usize::MAX;
        loop {
            while let Some((var, events)) = self.store.take_change() {
                let links = &self.network.variables[var];
                for &(propagator, event) in &links.watchers {
                    if event & events != 0 && propagator != settled && !self.is_queued[propagator] {
                        self.is_queued[propagator] = true;
                        let is_costly = self.network.propagators[propagator].is_costly();
                        self.queues[usize::from(is_costly)].push_back(propagator);
                    }
                }
                if events & event::FIXED != 0 && links.has_differences() {
                    // What these remove is news to any propagator.
                    settled = usize::MAX;
                    *fuel -= spread(&self.network, links, &mut self.store, var)?;
                }
            }
            if *fuel <= 0 {
                return Ok(false);
            }
            let Some(place) = self.queues[0].pop_front().or_else(|| self.queues[1].pop_front())
            else {
                return Ok(true);
            };
            self.is_queued[place] = false;
            let propagator = &self.network.propagators[place];
            *fuel -= propagator.cost();
            propagator.propagate(&mut self.store)?;
            settled = if propagator.is_idempotent() { place } else { usize::MAX };
        }
    }

    /// Forgets the work that a conflict has left.
    pub fn clear(&mut self) {
        while self.store.take_change().is_some() {}
        for queue in &mut self.queues {
            while let Some(place) = queue.pop_back() {
                self.is_queued[place] = false;
            }
        }
    }
}

impl Links {
    fn has_differences(&self) -> bool {
        !self.differences.is_empty() || !self.memberships.is_empty()
    }
}

/// Removes the value of a fixed variable from those that must differ. Gives the work that it took.
fn spread(network: &Network, links: &Links, store: &mut Store, var: Var) -> Result<i64, Conflict> {
    let (value, mut work) = (store.min(var), links.differences.len());
    for &(other, offset) in &links.differences {
        store.remove(other, value + offset)?;
    }
    for &(group, place) in &links.memberships {
        let members = &network.groups[group];
        let taken = value + members[place].1;
        remove_from(&members[..place], taken, store)?;
        remove_from(&members[place + 1..], taken, store)?;
        work += members.len();
    }
    Ok(work as i64)
}

#[inline]
fn remove_from(members: &[Shifted], value: i64, store: &mut Store) -> Pruned {
    members.iter().try_for_each(|&(var, offset)| store.remove(var, value - offset))
}
