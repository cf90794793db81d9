//! Which domain a search splits next, and where.

use std::cmp::Reverse;

use crate::engine::Engine;
use crate::store::{Pruned, Store, Var};

#[derive(Clone, Copy, Debug, Default)]
pub struct Labelling {
    pub selection: Selection,
    pub split: Split,
    pub order: Order,
}

/// Which of the open variables is taken. Of equal ones it is the leftmost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Selection {
    #[default]
    Leftmost,
    FewestValues,
    FewestValuesMostConstraints,
    LeastMinimum,
    GreatestMaximum,
    /// With its seed.
    Random(u64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Split {
    /// One value, or the others. After either, a variable is selected anew.
    #[default]
    Step,
    /// Each value of the variable in turn.
    Enumerate,
    /// The values up to the middle of its bounds, or the others.
    Bisect,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Up,
    Down,
    /// With its seed.
    Random(u64),
}

/// The left side of a fork. The right side is its opposite.
#[derive(Clone, Copy)]
pub(crate) enum Decision {
    Equal(Var, i64),
    AtMost(Var, i64),
    Above(Var, i64),
}

impl Decision {
    #[inline]
    pub fn apply(self, holds: bool, store: &mut Store) -> Pruned {
        match (self, holds) {
            (Self::Equal(var, value), true) => store.fix(var, value),
            (Self::Equal(var, value), false) => store.remove(var, value),
            (Self::AtMost(var, value), true) | (Self::Above(var, value), false) => {
                store.at_most(var, value.into())
            }
            (Self::AtMost(var, value) | Self::Above(var, value), _) => {
                store.at_least(var, i128::from(value) + 1)
            }
        }
    }
}

impl Labelling {
    /// The first of the candidates is open. What is random depends only on the seed and the `depth`, so a
    /// branch is the same whenever it is taken.
    #[inline]
    pub(crate) fn select(self, candidates: &[Var], engine: &Engine, depth: u64) -> Var {
        let store = &engine.store;
        let mut open = candidates.iter().copied().filter(|&var| store.value(var).is_none());
        let selected = match self.selection {
            Selection::Leftmost => None,
            Selection::FewestValues => open.min_by_key(|&var| store.size(var)),
            Selection::FewestValuesMostConstraints => {
                open.min_by_key(|&var| (store.size(var), Reverse(engine.network.degree(var))))
            }
            Selection::LeastMinimum => open.min_by_key(|&var| store.min(var)),
            Selection::GreatestMaximum => open.min_by_key(|&var| Reverse(store.max(var))),
            Selection::Random(seed) => {
                open.nth((mixed(seed, depth) % open.clone().count() as u64) as usize)
            }
        };
        selected.unwrap_or(candidates[0])
    }

    #[inline]
    pub(crate) fn decide(self, var: Var, store: &Store, depth: u64) -> Decision {
        let (min, max) = (store.min(var), store.max(var));
        let random = |seed| mixed(mixed(seed, var as u64), depth);
        match (self.split, self.order) {
            (Split::Bisect, Order::Up) => Decision::AtMost(var, (min + max) >> 1),
            (Split::Bisect, Order::Random(seed)) if random(seed) & 1 == 0 => {
                Decision::AtMost(var, (min + max) >> 1)
            }
            (Split::Bisect, _) => Decision::Above(var, (min + max) >> 1),
            (_, Order::Up) => Decision::Equal(var, min),
            (_, Order::Down) => Decision::Equal(var, max),
            (_, Order::Random(seed)) => {
                let from = min + (random(seed) % (max - min + 1) as u64) as i64;
                Decision::Equal(var, store.next(var, from).unwrap_or(max))
            }
        }
    }
}

/// The output function of SplitMix64.
fn mixed(seed: u64, index: u64) -> u64 {
    let state = seed.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let state = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let state = (state ^ (state >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    state ^ (state >> 31)
}
