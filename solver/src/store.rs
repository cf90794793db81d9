//! The domains of the variables, and the trail that takes their changes back.
//!
//! A domain that starts with at most 128 values is a set of bits. A wider one is its bounds, and a
//! sorted list of holes.

pub type Var = usize;

/// A domain would be empty. It is left as it was.
pub struct Conflict;

pub type Pruned = Result<(), Conflict>;

/// What has happened to a domain, as bits. Each implies the later ones.
pub mod event {
    pub const FIXED: u8 = 1;
    pub const BOUNDS: u8 = 2;
    pub const VALUES: u8 = 4;
}

#[derive(Clone, Copy)]
struct Domain {
    /// Bit `n` stands for `base + n`. A wide domain has none.
    bits: u128,
    min: i64,
    max: i64,
    base: i64,
    /// The epoch in which it was last put on the trail.
    epoch: u64,
}

#[derive(Clone, Copy, Default)]
struct Watch {
    wanted: u8,
    seen: u8,
}

#[derive(Clone, Default)]
pub struct Store {
    domains: Vec<Domain>,
    /// Disjoint ranges. Those that lie outside the bounds mean nothing.
    holes: Vec<Vec<(i64, i64)>>,
    watches: Vec<Watch>,
    /// The variables that have seen an event which is wanted.
    changed: Vec<Var>,
    trail: Vec<(Var, Domain)>,
    /// Each hole that was made, by its place in its list.
    hole_trail: Vec<(Var, usize)>,
    /// Tells the time since the newest mark from all others. While it is 0, nothing is kept.
    epoch: u64,
    epochs: u64,
    hole_count: usize,
}

#[derive(Clone, Copy)]
pub struct Mark {
    trail: usize,
    hole_trail: usize,
    epoch: u64,
}

impl Store {
    pub fn add(&mut self, min: i64, max: i64) -> Var {
        let bits = if max - min < 128 { u128::MAX >> (127 - (max - min)) } else { 0 };
        self.domains.push(Domain { bits, min, max, base: min, epoch: 0 });
        self.holes.push(Vec::new());
        self.watches.push(Watch::default());
        self.domains.len() - 1
    }

    pub fn variables(&self) -> std::ops::Range<Var> {
        0..self.domains.len()
    }

    pub fn bytes(&self) -> usize {
        let variable = size_of::<Domain>() + size_of::<Vec<()>>();
        let holes = self.hole_count + self.hole_trail.len();
        self.domains.len() * variable + self.trail.len() * size_of::<(Var, Domain)>() + 16 * holes
    }

    #[inline]
    pub fn min(&self, var: Var) -> i64 {
        self.domains[var].min
    }

    #[inline]
    pub fn max(&self, var: Var) -> i64 {
        self.domains[var].max
    }

    #[inline]
    pub fn bounds(&self, var: Var) -> (i128, i128) {
        (self.min(var).into(), self.max(var).into())
    }

    #[inline]
    pub fn value(&self, var: Var) -> Option<i64> {
        (self.min(var) == self.max(var)).then(|| self.min(var))
    }

    #[inline]
    pub fn size(&self, var: Var) -> u64 {
        let Domain { bits, min, max, .. } = self.domains[var];
        if bits != 0 {
            return bits.count_ones().into();
        }
        let inside = self.holes[var].iter().filter(|&&(first, _)| min < first && first < max);
        (max - min + 1 - inside.map(|(first, last)| last - first + 1).sum::<i64>()) as u64
    }

    pub fn contains(&self, var: Var, value: i64) -> bool {
        self.next(var, value) == Some(value)
    }

    pub fn values(&self, var: Var) -> impl Iterator<Item = i64> {
        std::iter::successors(Some(self.min(var)), move |value| self.next(var, value + 1))
    }

    /// The least value that is at least `from`.
    pub fn next(&self, var: Var, from: i64) -> Option<i64> {
        let Domain { bits, min, max, base, .. } = self.domains[var];
        match from {
            _ if from <= min => Some(min),
            _ if from > max => None,
            _ if bits != 0 => Some(from + i64::from((bits >> (from - base)).trailing_zeros())),
            _ => {
                let (holes, mut value) = (&self.holes[var], from);
                for &(first, last) in &holes[holes.partition_point(|hole| hole.1 < from)..] {
                    if first > value {
                        break;
                    }
                    value = last + 1;
                }
                Some(value)
            }
        }
    }

    /// The greatest value of a wide domain up to `from`, which lies within its bounds.
    fn previous(&self, var: Var, from: i64) -> i64 {
        let (holes, mut value) = (&self.holes[var], from);
        for &(first, last) in holes[..holes.partition_point(|hole| hole.0 <= from)].iter().rev() {
            if last < value {
                break;
            }
            value = first - 1;
        }
        value
    }

    pub fn fix(&mut self, var: Var, value: i64) -> Pruned {
        self.narrow(var, value.into(), value.into())
    }

    pub fn at_least(&mut self, var: Var, low: i128) -> Pruned {
        self.narrow(var, low, i128::MAX)
    }

    pub fn at_most(&mut self, var: Var, high: i128) -> Pruned {
        self.narrow(var, i128::MIN, high)
    }

    #[inline]
    pub fn narrow(&mut self, var: Var, low: i128, high: i128) -> Pruned {
        let (min, max) = self.bounds(var);
        let (low, high) = (low.max(min), high.min(max));
        match low > high {
            true => Err(Conflict),
            false if (low, high) == (min, max) => Ok(()),
            false => self.set_bounds(var, low as i64, high as i64),
        }
    }

    /// They lie within the old ones.
    fn set_bounds(&mut self, var: Var, low: i64, high: i64) -> Pruned {
        let Domain { bits, base, .. } = self.domains[var];
        if bits != 0 {
            return self.set_bits(
                var,
                bits & u128::MAX << (low - base) & u128::MAX >> (127 - (high - base)),
            );
        }
        let low = self.next(var, low).filter(|&low| low <= high).ok_or(Conflict)?;
        self.replace(var, 0, low, self.previous(var, high));
        Ok(())
    }

    #[inline]
    fn set_bits(&mut self, var: Var, bits: u128) -> Pruned {
        if bits == 0 {
            return Err(Conflict);
        }
        let base = self.domains[var].base;
        let (min, max) = (i64::from(bits.trailing_zeros()), 127 - i64::from(bits.leading_zeros()));
        self.replace(var, bits, base + min, base + max);
        Ok(())
    }

    #[inline]
    fn replace(&mut self, var: Var, bits: u128, min: i64, max: i64) {
        let domain = &mut self.domains[var];
        if domain.epoch != self.epoch {
            self.trail.push((var, *domain));
            domain.epoch = self.epoch;
        }
        let has_moved = (domain.min != min) | (domain.max != max);
        (domain.bits, domain.min, domain.max) = (bits, min, max);
        self.notify(
            var,
            (u8::from(min == max) * event::FIXED)
                | (u8::from(has_moved) * event::BOUNDS)
                | event::VALUES,
        );
    }

    #[inline]
    pub fn remove(&mut self, var: Var, value: i64) -> Pruned {
        let Domain { bits, min, max, base, .. } = self.domains[var];
        if value.wrapping_sub(min) as u64 > (max - min) as u64 {
            return Ok(());
        }
        if bits == 0 {
            return self.remove_range(var, value, value);
        }
        let bit = 1u128.wrapping_shl((value - base) as u32);
        if bits & bit == 0 { Ok(()) } else { self.set_bits(var, bits ^ bit) }
    }

    pub fn remove_range(&mut self, var: Var, low: i64, high: i64) -> Pruned {
        let Domain { bits, min, max, base, .. } = self.domains[var];
        let Some(mut first) = self.next(var, low).filter(|&first| first <= high) else {
            return Ok(());
        };
        if first == min {
            return self.at_least(var, i128::from(high) + 1);
        } else if high >= max {
            return self.at_most(var, i128::from(first) - 1);
        } else if bits != 0 {
            return self.set_bits(
                var,
                bits & !(u128::MAX << (first - base) & u128::MAX >> (127 - (high - base))),
            );
        }
        while first <= high {
            let holes = &mut self.holes[var];
            let place = holes.partition_point(|hole| hole.0 < first);
            let last = holes.get(place).map_or(high, |next| high.min(next.0 - 1));
            holes.insert(place, (first, last));
            self.hole_count += 1;
            self.hole_trail.extend((self.epoch != 0).then_some((var, place)));
            first = self.next(var, last + 1).unwrap_or(max);
        }
        self.notify(var, event::VALUES);
        Ok(())
    }

    /// Removes all but these values, in whatever order they come.
    pub fn keep_only(&mut self, var: Var, values: &mut [i64]) -> Pruned {
        values.sort_unstable();
        let (Some(&first), Some(&last)) = (values.first(), values.last()) else {
            return Err(Conflict);
        };
        self.narrow(var, first.into(), last.into())?;
        let mut gaps = values.windows(2).filter(|two| two[0].saturating_add(1) < two[1]);
        gaps.try_for_each(|two| self.remove_range(var, two[0] + 1, two[1] - 1))
    }

    pub fn watch(&mut self, var: Var, events: u8) {
        self.watches[var].wanted |= events;
    }

    #[inline]
    pub fn notify(&mut self, var: Var, events: u8) {
        let watch = &mut self.watches[var];
        if watch.wanted & events != 0 {
            if watch.seen == 0 {
                self.changed.push(var);
            }
            watch.seen |= events;
        }
    }

    /// A variable that has changed, with its events since it was last taken.
    #[inline]
    pub fn take_change(&mut self) -> Option<(Var, u8)> {
        let var = self.changed.pop()?;
        Some((var, std::mem::take(&mut self.watches[var].seen)))
    }

    pub fn mark(&mut self) -> Mark {
        self.epochs += 1;
        let epoch = std::mem::replace(&mut self.epoch, self.epochs);
        Mark { trail: self.trail.len(), hole_trail: self.hole_trail.len(), epoch }
    }

    pub fn undo(&mut self, mark: Mark) {
        for (var, domain) in self.trail.drain(mark.trail..).rev() {
            self.domains[var] = domain;
        }
        for (var, place) in self.hole_trail.drain(mark.hole_trail..).rev() {
            self.holes[var].remove(place);
            self.hole_count -= 1;
        }
        self.epoch = mark.epoch;
    }
}
