//! Watches a program that knows its places, to say where and why it went wrong.
//!
//! Such a program labels its choices and variables with places, and evaluates whatever may fail, wait
//! or raise under a frame that holds one. The driver tells of each fork and each end of a branch, and
//! the nearest such frame is to blame. Any other program calls nothing in here.

mod account;
mod frames;
mod profile;
mod trace;
mod wording;

use std::collections::HashMap;

use curry_abi::places::Place;

pub(crate) use account::{Ending, account_of_tag};

use crate::Machine;
use crate::eval::View;
use crate::memory::Value;
use crate::search::Sight;
use frames::Blame;
use profile::Profile;

/// So many variables that were waited for are remembered.
const MOST_WAITS: usize = 1 << 16;

/// What the runs of one goal have shown.
pub(crate) struct Watch {
    places: Vec<Place<'static>>,
    /// The branches of the top-level search that have failed since the latest effect, by place.
    failures: HashMap<usize, Failures>,
    /// Where the latest branch has failed.
    latest_failure: Option<usize>,
    /// By the variable's ID.
    waits: HashMap<i64, Wait>,
    latest_wait: Option<Wait>,
    /// What the latest suspended branch has waited for.
    suspension: Option<Wait>,
    error: Option<Error>,
    /// Where the top-level search has forked on the way to the running branch, by depth.
    forks: Vec<Option<usize>>,
    /// The least depth since a branch has come to an effect that still waits for its turn.
    parting: Option<usize>,
    /// What was under evaluation when the machine was taken leave of.
    unfinished: Option<usize>,
    /// If it is wanted: the account of the latest error or failures that the program has gone on after.
    caught: Option<String>,
    profile: Profile,
}

struct Failures {
    count: u64,
    /// Why the first of them has failed.
    reason: String,
}

#[derive(Clone, Copy)]
struct Wait {
    place: usize,
    declaration: Option<usize>,
}

#[derive(Clone, Copy)]
enum Error {
    RaisedAt(usize),
    /// Both sides of that choice have come to an effect.
    Chosen(usize),
}

impl Watch {
    /// Nothing for a program without places.
    pub fn new(table: &'static str) -> Option<Box<Self>> {
        let places: Vec<_> = table.lines().map(Place::parse).collect::<Option<_>>()?;
        (!places.is_empty()).then(|| {
            Box::new(Self {
                profile: Profile::new(places.len()),
                places,
                failures: HashMap::new(),
                latest_failure: None,
                waits: HashMap::new(),
                latest_wait: None,
                suspension: None,
                error: None,
                forks: Vec::new(),
                parting: None,
                unfinished: None,
                caught: None,
            })
        })
    }

    /// From now on, failures in encapsulated searches count, and so do errors that are caught.
    pub fn look_inside(&mut self) {
        self.caught = Some(String::new());
    }
}

/// Code that stands for no line of the user's passes something else than a number from 0 on.
fn number(place: Value) -> Option<usize> {
    place.is_small().then(|| usize::try_from(place.as_small()).ok()).flatten()
}

impl Machine {
    pub(crate) fn begin_watch(&mut self, watch: Box<Watch>) {
        self.watch = Some(watch);
        self.search.set_watcher(Self::see);
    }

    pub(crate) fn end_watch(&mut self) -> Option<Box<Watch>> {
        let mut watch = self.watch.take()?;
        watch.unfinished = self.blame().map(|blame| blame.place);
        watch.profile.bill(self.memory.allocated_words());
        watch.profile.forget_allocation();
        Some(watch)
    }

    /// At a fork: `FILE:LINE:COLUMN` of its choice, unless the program has labelled that with a text.
    pub(crate) fn where_it_forks(&self) -> Option<String> {
        Some(wording::position(&self.watch.as_ref()?.places[self.place_of_fork()?]))
    }

    /// The same for a branch that has just ended without a value.
    pub(crate) fn where_it_ended(&self, is_suspended: bool) -> Option<String> {
        let watch = self.watch.as_ref()?;
        let place = if is_suspended { watch.suspension?.place } else { watch.latest_failure? };
        Some(wording::position(&watch.places[place]))
    }

    fn see(&mut self, sight: Sight) {
        let Some(mut watch) = self.watch.take() else { return };
        let depth = self.search.depth_at_top();
        watch.parting = watch.parting.filter(|_| self.search.has_candidate());
        if let (Some(parting), Some(depth)) = (&mut watch.parting, depth) {
            *parting = depth.min(*parting);
        }
        match sight {
            Sight::Fork => self.see_fork(&mut watch, depth),
            Sight::Failure => self.see_failure(&mut watch, depth.is_some()),
            Sight::Wait => self.see_wait(&mut watch),
            Sight::Suspension => {
                let wait =
                    self.awaited_variable().and_then(|it| watch.waits.get(&it.variable_id()));
                watch.suspension = wait.copied().or(watch.latest_wait);
            }
            Sight::Error => watch.see_error(self.blame().map(|blame| Error::RaisedAt(blame.place))),
            Sight::Effect => match watch.parting {
                None => watch.parting = depth,
                Some(parting) => {
                    let fork = watch.forks.get(parting.wrapping_sub(1));
                    let error = fork.copied().flatten().map(Error::Chosen);
                    watch.see_error(error);
                }
            },
        }
        self.watch = Some(watch);
    }

    /// Narrowing and unification make choices without a label, inside a frame.
    fn place_of_fork(&self) -> Option<usize> {
        let label = self.evaluator.value().id_and_label().1;
        label.map_or_else(|| Some(self.blame()?.place), number)
    }

    fn see_fork(&self, watch: &mut Watch, depth: Option<usize>) {
        let place = self.place_of_fork();
        watch.profile.count_fork(place);
        if let Some(depth) = depth {
            watch.forks.resize(depth, None);
            watch.forks.push(place);
        }
    }

    fn see_failure(&mut self, watch: &mut Watch, is_at_top: bool) {
        let blame = self.blame();
        watch.latest_failure = blame.map(|blame| blame.place);
        watch.profile.count_failure(watch.latest_failure);
        self.trace_failure(&watch.places, watch.latest_failure);
        let counts = |it: &Blame| (is_at_top || watch.caught.is_some()) && watch.is_shown(it.place);
        let Some(Blame { place, cause, arguments }) = blame.filter(counts) else { return };
        let first = || {
            let arguments: Vec<_> = self.elements(arguments).collect();
            let cause = cause.map(|cause| &watch.places[cause]);
            Failures {
                count: 0,
                reason: wording::failure(self, &watch.places[place], cause, &arguments),
            }
        };
        watch.failures.entry(place).or_insert_with(first).count += 1;
    }

    fn see_wait(&self, watch: &mut Watch) {
        let variable = self.evaluator.value();
        let (View::Variable(id), Some(blame)) = (self.view(variable), self.blame()) else { return };
        let declaration = self.peek(variable).variable_label().and_then(number);
        let wait = Wait { place: blame.place, declaration };
        if watch.waits.len() == MOST_WAITS {
            watch.waits.clear();
        }
        watch.waits.insert(id, wait);
        watch.latest_wait = Some(wait);
    }
}
