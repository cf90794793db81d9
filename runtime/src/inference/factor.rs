//! Sparse tables of weights over a few unknowns: their product, and summing or maximising one out.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::weight::Weight;

/// An unknown of the factors: a variable of the graph, a state of a diagram, or a token.
pub(super) type Unknown = u32;

/// An unknown, and where its value lies in a row's key.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub unknown: Unknown,
    shift: u32,
    bits: u32,
}

#[derive(Clone)]
pub(super) struct Row<W> {
    pub key: u64,
    pub weight: W,
    /// The tokens that were chosen to get this weight.
    pub choice: Choice,
}

#[derive(Clone)]
pub(super) struct Factor<W> {
    pub columns: Vec<Column>,
    pub rows: Vec<Row<W>>,
}

/// A product that was not made: its unknowns, and its rows.
pub(super) struct TooWide {
    pub unknowns: Vec<Unknown>,
    pub rows: u64,
}

impl Column {
    pub fn of(self, key: u64) -> u64 {
        (key & self.mask()) >> self.shift
    }

    pub fn mask(self) -> u64 {
        ((1 << self.bits) - 1) << self.shift
    }
}

/// The values of the columns, side by side.
fn packed(columns: &[Column], key: u64) -> u64 {
    columns.iter().rfold(0, |packed, column| packed << column.bits | column.of(key))
}

impl<W: Weight> Factor<W> {
    /// Of unknowns with their numbers of values. One with a single value gets no column.
    pub fn new<const N: usize>(
        unknowns: [(Unknown, usize); N],
        rows: impl IntoIterator<Item = ([usize; N], W)>,
    ) -> Result<Self, TooWide> {
        let mut shift = 0;
        let all = unknowns.map(|(unknown, count)| {
            let bits = count.next_power_of_two().trailing_zeros();
            shift += bits;
            Column { unknown, shift: shift - bits, bits }
        });
        if shift >= u64::BITS {
            return Err(TooWide { unknowns: unknowns.map(|it| it.0).into(), rows: u64::MAX });
        }
        let rows = rows.into_iter().map(|(values, weight)| {
            let key = all.iter().zip(values).map(|(it, value)| (value as u64) << it.shift).sum();
            Row { key, weight, choice: Choice::NONE }
        });
        let rows = summed(rows);
        Ok(Self { columns: all.into_iter().filter(|column| column.bits > 0).collect(), rows })
    }

    pub fn one() -> Self {
        let rows = vec![Row { key: 0, weight: W::one(), choice: Choice::NONE }];
        Self { columns: Vec::new(), rows }
    }

    pub fn unknowns(&self) -> impl Iterator<Item = Unknown> {
        self.columns.iter().map(|column| column.unknown)
    }

    pub fn column(&self, unknown: Unknown) -> Option<Column> {
        self.columns.iter().copied().find(|column| column.unknown == unknown)
    }

    pub fn times(&self, other: &Self, limit: u64, choices: &mut Choices) -> Result<Self, TooWide> {
        let (theirs, extra): (Vec<Column>, Vec<Column>) =
            other.columns.iter().partition(|it| self.column(it.unknown).is_some());
        let ours: Vec<_> = theirs.iter().filter_map(|it| self.column(it.unknown)).collect();
        let mut matches: FxHashMap<u64, Vec<&Row<W>>> = FxHashMap::default();
        for row in &other.rows {
            matches.entry(packed(&theirs, row.key)).or_default().push(row);
        }
        let partners = |row: &Row<W>| matches.get(&packed(&ours, row.key)).map_or(&[][..], |it| it);
        let count = self.rows.iter().map(|row| partners(row).len() as u64).sum();

        let own_bits = self.columns.iter().map(|column| column.bits).sum();
        let (mut columns, mut shift) = (self.columns.clone(), own_bits);
        for &column in &extra {
            columns.push(Column { shift, ..column });
            shift += column.bits;
        }
        if count > limit || shift >= u64::BITS {
            return Err(TooWide {
                unknowns: columns.iter().map(|it| it.unknown).collect(),
                rows: count,
            });
        }
        let mut rows = Vec::with_capacity(count as usize);
        for row in &self.rows {
            rows.extend(partners(row).iter().map(|partner| Row {
                key: row.key | packed(&extra, partner.key) << own_bits,
                weight: row.weight.times(&partner.weight),
                choice: choices.both(row.choice, partner.choice),
            }));
        }
        Ok(Self { columns, rows })
    }

    /// The other columns, and the key that a row has among them.
    fn without(&self, gone: Column) -> (Vec<Column>, impl Fn(u64) -> u64 + use<W>) {
        let others = self.columns.iter().filter(|column| column.unknown != gone.unknown);
        let moved = |&column: &Column| {
            let shift = column.shift - if column.shift > gone.shift { gone.bits } else { 0 };
            Column { shift, ..column }
        };
        let below = (1 << gone.shift) - 1;
        (others.map(moved).collect(), move |key| key & below | key >> gone.bits & !below)
    }

    pub fn sum_out(self, column: Column) -> Self {
        let (columns, shorter) = self.without(column);
        let rows = summed(self.rows.into_iter().map(|row| Row { key: shorter(row.key), ..row }));
        Self { columns, rows }
    }

    /// Keeps the best row of each group, and of equally good ones that with the least tokens. If the
    /// column is the token at a position, its value joins the choice.
    pub fn maximise(self, column: Column, position: Option<u32>, choices: &mut Choices) -> Self {
        let (columns, shorter) = self.without(column);
        let rows: Vec<_> = (self.rows.into_iter())
            .map(|row| {
                let own =
                    position.map(|position| choices.token(position, column.of(row.key) as u32));
                let choice = choices.both(row.choice, own.unwrap_or(Choice::NONE));
                Row { key: shorter(row.key), choice, ..row }
            })
            .collect();
        let rows = grouped(rows, |best, row| {
            let order = row.weight.compare(&best.weight);
            if order.then_with(|| choices.compare(best.choice, row.choice)) == Ordering::Greater {
                *best = row;
            }
        });
        Self { columns, rows }
    }

    /// Whether the value in a column follows from the bits of the key that are in `mask`.
    pub fn determines(&self, mask: u64, column: Column) -> bool {
        let mut values = FxHashMap::default();
        let mut rows = self.rows.iter().map(|row| (row.key & mask, column.of(row.key)));
        rows.all(|(given, value)| *values.entry(given).or_insert(value) == value)
    }
}

fn summed<W: Weight>(rows: impl IntoIterator<Item = Row<W>>) -> Vec<Row<W>> {
    grouped(rows, |sum, row| sum.weight = sum.weight.plus(&row.weight))
}

/// One row for each key.
fn grouped<W>(
    rows: impl IntoIterator<Item = Row<W>>,
    mut combine: impl FnMut(&mut Row<W>, Row<W>),
) -> Vec<Row<W>> {
    let (mut places, mut groups) = (FxHashMap::default(), Vec::new());
    for row in rows {
        let place = *places.entry(row.key).or_insert(groups.len());
        match groups.get_mut(place) {
            Some(group) => combine(group, row),
            None => groups.push(row),
        }
    }
    groups
}

/// A set of tokens, each by its position and its rank there.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Choice(u32);

impl Choice {
    const NONE: Self = Self(u32::MAX);
}

enum Part {
    Token(u32, u32),
    Both(Choice, Choice),
}

/// Choices share their parts.
#[derive(Default)]
pub(super) struct Choices(Vec<Part>);

impl Choices {
    fn add(&mut self, part: Part) -> Choice {
        self.0.push(part);
        Choice(self.0.len() as u32 - 1)
    }

    fn token(&mut self, position: u32, rank: u32) -> Choice {
        self.add(Part::Token(position, rank))
    }

    fn both(&mut self, a: Choice, b: Choice) -> Choice {
        match (a, b) {
            (Choice::NONE, only) | (only, Choice::NONE) => only,
            _ => self.add(Part::Both(a, b)),
        }
    }

    /// In the order of their positions.
    pub fn tokens(&self, choice: Choice) -> Vec<(u32, u32)> {
        let (mut tokens, mut pending) = (Vec::new(), vec![choice]);
        while let Some(Choice(place)) = pending.pop() {
            match self.0.get(place as usize) {
                Some(&Part::Token(position, rank)) => tokens.push((position, rank)),
                Some(&Part::Both(a, b)) => pending.extend([a, b]),
                None => {}
            }
        }
        tokens.sort_unstable();
        tokens
    }

    /// Of two choices for the same positions. They were put together alike, so shared parts are
    /// passed over.
    fn compare(&self, a: Choice, b: Choice) -> Ordering {
        let (mut first, mut pending) = ((u32::MAX, Ordering::Equal), vec![(a, b)]);
        while let Some((a, b)) = pending.pop() {
            match (self.0.get(a.0 as usize), self.0.get(b.0 as usize)) {
                _ if a == b => {}
                (Some(&Part::Token(position, a)), Some(&Part::Token(_, b))) if a != b => {
                    first = first.min((position, a.cmp(&b)));
                }
                (Some(&Part::Both(a, c)), Some(&Part::Both(b, d))) => {
                    pending.extend([(a, b), (c, d)])
                }
                _ => {}
            }
        }
        first.1
    }
}
