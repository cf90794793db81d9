//! Makes a program smaller while it still shows a fault.

use super::Sample;
use super::term::Term;

/// A fault that only a big program shows would otherwise take hours.
const MOST_TRIALS: usize = 1500;

impl Sample {
    /// Drops goals, and replaces expressions by simpler ones of their type. A candidate may mention
    /// a variable out of its scope, so `is_faulty` must say no to a program that is refused.
    pub fn shrink(mut self, mut is_faulty: impl FnMut(&Self) -> bool) -> Self {
        let mut trials = 0;
        let mut improve = |best: &mut Self, candidate: Self| {
            let better =
                trials < MOST_TRIALS && candidate.source().len() < best.source().len() && {
                    trials += 1;
                    is_faulty(&candidate)
                };
            if better {
                *best = candidate;
            }
            better
        };
        loop {
            let before = self.source().len();
            let mut chunk = self.goals.len() / 2;
            while chunk > 0 {
                for start in (0..self.goals.len()).step_by(chunk).rev() {
                    let mut candidate = self.clone();
                    candidate.goals.drain(start..self.goals.len().min(start + chunk));
                    improve(&mut self, candidate);
                }
                chunk /= 2;
            }
            let mut pending = self.roots();
            while let Some(place) = pending.pop() {
                for replacement in replacements(self.at(&place)) {
                    let mut candidate = self.clone();
                    *candidate.at(&place) = replacement;
                    if improve(&mut self, candidate) {
                        break;
                    }
                }
                let children = 0..self.at(&place).children.len();
                pending.extend(children.map(|child| [&place[..], &[child]].concat()));
            }
            if self.source().len() == before {
                return self;
            }
        }
    }

    /// The places of the outermost expressions, with those of the goals last.
    fn roots(&self) -> Vec<Vec<usize>> {
        let declared = self.declarations.iter().enumerate();
        let holes = declared
            .flat_map(|(index, term)| (0..term.children.len()).map(move |hole| vec![index, hole]));
        holes
            .chain((0..self.goals.len()).map(|goal| vec![self.declarations.len() + goal]))
            .collect()
    }

    fn at(&mut self, place: &[usize]) -> &mut Term {
        let root = match place[0].checked_sub(self.declarations.len()) {
            Some(goal) => &mut self.goals[goal].1,
            None => &mut self.declarations[place[0]],
        };
        place[1..].iter().fold(root, |term, child| &mut term.children[*child])
    }
}

/// The simplest term of the same type, and the outermost parts that have that type.
fn replacements(term: &Term) -> Vec<Term> {
    let mut found = vec![Term::simplest(&term.result)];
    let mut pending: Vec<_> = term.children.iter().collect();
    while let Some(part) = pending.pop() {
        if part.result == term.result {
            found.push(part.clone());
        } else {
            pending.extend(&part.children);
        }
    }
    found
}
