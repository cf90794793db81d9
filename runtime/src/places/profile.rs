//! Counts forks and failures by place, and calls and allocation by operation.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::fmt::Display;

use curry_abi::places::{Kind, Place};

use super::wording::position;
use super::{Watch, number};
use crate::Machine;
use crate::memory::Value;

/// So many of the latest calls say what is running.
const RECENT: usize = 1000;
/// One call of the user's operations makes about so many of a library's.
const OWN_WEIGHT: usize = 20;
/// How many places and how many of the user's operations are listed.
const MOST_ROWS: usize = 12;
/// How many more are, of the libraries' operations and of those that allocate most.
const MORE_ROWS: usize = 4;

pub(super) struct Profile {
    /// For each place.
    counts: Vec<Counts>,
    /// The user's places of the latest calls.
    recent: VecDeque<usize>,
    /// The operation whose code runs, and how many words were allocated when that began.
    current: Option<(usize, u64)>,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    forks: u64,
    failures: u64,
    calls: u64,
    words: u64,
}

impl Profile {
    pub fn new(places: usize) -> Self {
        Self { counts: vec![Counts::default(); places], recent: VecDeque::new(), current: None }
    }

    pub fn count_fork(&mut self, place: Option<usize>) {
        place.into_iter().for_each(|place| self.counts[place].forks += 1);
    }

    pub fn count_failure(&mut self, place: Option<usize>) {
        place.into_iter().for_each(|place| self.counts[place].failures += 1);
    }

    /// Gives the current operation what was allocated since it began.
    pub fn bill(&mut self, words: u64) {
        if let Some((operation, since)) = self.current {
            self.counts[operation].words += words - since;
        }
    }

    /// The next machine counts its words from 0.
    pub fn forget_allocation(&mut self) {
        self.current = None;
    }

    /// What has been called most of late: one of the user's operations, unless a library does the work.
    pub fn running(&self, places: &[Place]) -> Option<usize> {
        let mut recent = Vec::from(self.recent.clone());
        recent.sort_unstable();
        let weight = |run: &[usize]| {
            run.len() * if places[run[0]].kind == Kind::Operation { OWN_WEIGHT } else { 1 }
        };
        recent.chunk_by(|one, next| one == next).max_by_key(|run| weight(run)).map(|run| run[0])
    }

    pub fn most_forks(&self) -> Option<usize> {
        self.ranked(|counts| (counts.forks, 0)).first().map(|&(place, _)| place)
    }

    fn ranked(&self, key: fn(&Counts) -> (u64, u64)) -> Vec<(usize, Counts)> {
        let all = self.counts.iter().copied().enumerate();
        let mut rows: Vec<_> = all.filter(|(_, counts)| key(counts) != (0, 0)).collect();
        rows.sort_by_key(|(_, counts)| Reverse(key(counts)));
        rows
    }
}

impl Machine {
    pub fn count_call(&mut self, operation: Value, place: Value) -> Value {
        if let (Some(Watch { profile, .. }), Some(operation)) =
            (self.watch.as_deref_mut(), number(operation))
        {
            profile.counts[operation].calls += 1;
            profile.recent.extend(number(place));
            if profile.recent.len() > RECENT {
                profile.recent.pop_front();
            }
        }
        self.count_for(operation)
    }

    pub fn count_for(&mut self, operation: Value) -> Value {
        if let Some(Watch { profile, .. }) = self.watch.as_deref_mut() {
            let words = self.memory.allocated_words();
            profile.bill(words);
            profile.current = number(operation).map(|operation| (operation, words));
        }
        Value::UNIT
    }
}

impl Watch {
    /// What `--profile` prints.
    pub fn rankings(&self) -> String {
        format!("{}\n{}", self.ranking_of_places(), self.ranking_of_operations())
    }

    fn ranking_of_places(&self) -> String {
        let places = self.profile.ranked(|it| (it.forks + it.failures, it.forks));
        if places.is_empty() {
            return "no forks and no failures\n".to_owned();
        }
        let mut text = row("forks", "failures", "place");
        for &(place, Counts { forks, failures, .. }) in places.iter().take(MOST_ROWS) {
            let (place, line) = (&self.places[place], self.places[place].excerpt.concat());
            text +=
                &row(forks, failures, format!("{}  {}", position(place), line.trim()).trim_end());
        }
        text
    }

    fn ranking_of_operations(&self) -> String {
        let mut operations = self.profile.ranked(|it| (it.calls, it.words));
        let is_own = |row: &(usize, Counts)| self.places[row.0].kind != Kind::Library;
        let (own, others): (Vec<_>, Vec<_>) = operations.iter().copied().partition(is_own);
        let hungry = self.profile.ranked(|it| (it.words, 0));
        let lists = [(own, MOST_ROWS), (others, MORE_ROWS), (hungry, MORE_ROWS)];
        let is_listed =
            |place| lists.iter().any(|(all, most)| all.iter().take(*most).any(|it| it.0 == place));
        operations.retain(|row| is_listed(row.0));
        let mut text = row("calls", "bytes", "operation");
        for (place, Counts { calls, words, .. }) in operations {
            let place = &self.places[place];
            let home =
                if place.kind == Kind::Library { "(library)".into() } else { position(place) };
            text += &row(calls, 8 * words, &format!("{}  {home}", place.name));
        }
        text
    }
}

fn row(first: impl Display, second: impl Display, rest: &str) -> String {
    format!("{first:>10} {second:>12}  {rest}\n")
}
