//! What is known of a few variables on every way to a bind, or to an outcome.
//!
//! A bind forgets what it has read, so that ways can meet again. Without facts, the ten weights of a
//! table that each depend on one state would be tried in every combination.

use super::graph::NodeId;

/// The most recent ones are kept.
const MOST_FACTS: usize = 8;

/// The outcomes that a variable may have, or some more.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Fact {
    variable: NodeId,
    /// How many outcomes it has in all.
    count: u32,
    least: u32,
    greatest: u32,
    /// A bit for each outcome, modulo their number.
    residues: u128,
}

impl Fact {
    pub fn new(variable: NodeId, count: usize, outcome: usize) -> Self {
        let (least, residues) = (outcome as u32, 1 << (outcome as u32 % u128::BITS));
        Self { variable, count: count as u32, least, greatest: least, residues }
    }

    fn says_nothing(&self) -> bool {
        self.greatest - self.least + 1 == self.count
            && self.residues.count_ones() == self.count.min(u128::BITS)
    }
}

#[derive(Clone, Default)]
pub(super) struct Facts(Vec<Fact>);

impl Facts {
    /// All of these, the most recent first, unless they contradict each other.
    pub fn together(newest: Option<Fact>, older: [&Self; 2]) -> Option<Self> {
        let mut all: Vec<Fact> = Vec::new();
        for fact in newest.iter().chain(older.into_iter().flat_map(|facts| &facts.0)) {
            match all.iter_mut().find(|known| known.variable == fact.variable) {
                Some(known) => {
                    known.least = known.least.max(fact.least);
                    known.greatest = known.greatest.min(fact.greatest);
                    known.residues &= fact.residues;
                    if known.least > known.greatest || known.residues == 0 {
                        return None;
                    }
                }
                None if fact.says_nothing() => {}
                None => all.push(*fact),
            }
        }
        all.truncate(MOST_FACTS);
        Some(Self(all))
    }

    /// Keeps what holds on another way too, and tells whether anything has changed. If `is_hasty`, a
    /// fact that would change is dropped.
    pub fn widen(&mut self, other: &Self, is_hasty: bool) -> bool {
        let mut has_changed = false;
        self.0.retain_mut(|known| {
            let before = *known;
            let Some(fact) = other.0.iter().find(|fact| fact.variable == known.variable) else {
                has_changed = true;
                return false;
            };
            known.least = known.least.min(fact.least);
            known.greatest = known.greatest.max(fact.greatest);
            known.residues |= fact.residues;
            has_changed |= *known != before;
            *known == before || !is_hasty && !known.says_nothing()
        });
        if self.0.is_empty() {
            self.0 = Vec::new();
        }
        has_changed
    }
}
