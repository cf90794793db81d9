//! What a watch has to say of a run that went wrong.

use std::cmp::Reverse;

use curry_abi::places::{Kind, Place};

use super::wording::{self, counted, excerpt, subject};
use super::{Error, Wait, Watch};

/// So many places of failures are shown.
const MOST_PLACES: usize = 3;
const RAISED: &str = "raised here";

/// How a run has gone wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Failure,
    Suspension,
    Error,
    Loop,
    /// Of time or of memory.
    Limit,
    /// It has gone on after an error or a failure, as the runner of properties does.
    Caught,
}

/// What can be said of a run that has only noted a tag.
pub(crate) fn account_of_tag(table: &str, tag: u32, ending: Ending) -> Option<String> {
    let label = if ending == Ending::Error { RAISED } else { "the last failure was here" };
    let place = Place::with_tag(table, tag)?;
    let below = if place.kind == Kind::Operation { ", or in a call from here" } else { "" };
    Some(excerpt(&place, &format!("{label}{below}")))
}

impl Watch {
    /// The lines that follow the message, or nothing. `is_whole` if the run has come to that ending.
    pub fn account(&self, ending: Ending, is_whole: bool) -> String {
        let account = match ending {
            Ending::Failure => self.of_failures(is_whole),
            Ending::Suspension => self.suspension.map(|wait| self.of_wait(wait)),
            Ending::Error if is_whole => self.error.map(|error| self.of_error(error)),
            Ending::Caught if is_whole => self.caught.clone(),
            Ending::Error | Ending::Caught => None,
            Ending::Loop => self.of_loop().or_else(|| self.of_work()),
            Ending::Limit => self.of_work(),
        };
        account.unwrap_or_default()
    }

    /// The operation that a suspended branch has waited in, as the user wrote it.
    pub fn waiting_operation(&self) -> Option<&'static str> {
        let place = self.places[self.suspension?.place];
        matches!(place.kind, Kind::Use | Kind::Operation).then_some(place.name)
    }

    /// The program goes on after an effect, or after an error that it may catch.
    pub(super) fn close_failures(&mut self) {
        if self.caught.is_some() && !self.failures.is_empty() {
            self.caught = self.of_failures(true);
        }
        self.failures.clear();
    }

    pub(super) fn see_error(&mut self, error: Option<Error>) {
        self.error = error;
        if self.caught.is_some() {
            self.failures.clear();
            let is_shown = |&(Error::RaisedAt(it) | Error::Chosen(it)): &Error| self.is_shown(it);
            self.caught =
                Some(error.filter(is_shown).map(|it| self.of_error(it)).unwrap_or_default());
        }
    }

    /// The goals of the runner of properties are not the user's.
    pub(super) fn is_shown(&self, place: usize) -> bool {
        self.caught.is_none() || self.places[place].tag != 0
    }

    fn of_failures(&self, is_whole: bool) -> Option<String> {
        let mut failures: Vec<_> = self.failures.iter().collect();
        failures.sort_by_key(|&(place, failures)| (Reverse(failures.count), place));
        let all: u64 = failures.iter().map(|(_, failures)| failures.count).sum();
        let mut text = match (all, is_whole) {
            (0, _) | (1, false) => return None,
            (1, true) => return Some(excerpt(&self.places[*failures[0].0], &failures[0].1.reason)),
            (_, true) => format!("note: all {all} branches failed\n"),
            (_, false) => format!("note: the search is long; these are its first {all} failures\n"),
        };
        for &(&place, failures) in failures.iter().take(MOST_PLACES) {
            let first = if failures.count == 1 { "" } else { "; at first" };
            let colon = if failures.count == 1 { ":" } else { "," };
            let label = format!("{} here{first}{colon} {}", failures.count, failures.reason);
            text += &excerpt(&self.places[place], &label);
        }
        if let Some(others @ [_, ..]) = failures.get(MOST_PLACES..) {
            let count: u64 = others.iter().map(|(_, failures)| failures.count).sum();
            let places = counted(others.len() as u64, "other place", "other places");
            text += &format!("note: {count} failed at {places}\n");
        }
        Some(text)
    }

    fn of_wait(&self, Wait { place, declaration }: Wait) -> String {
        let place = &self.places[place];
        let Some(declaration) = declaration.map(|it| &self.places[it]) else {
            return excerpt(place, &format!("{} waits for a variable", subject(place)));
        };
        let name = declaration.name;
        excerpt(place, &format!("{} waits for `{name}`", subject(place)))
            + &excerpt(declaration, &format!("`{name}` is declared free here"))
    }

    fn of_error(&self, error: Error) -> String {
        match error {
            Error::RaisedAt(place) => excerpt(&self.places[place], RAISED),
            Error::Chosen(place) => {
                excerpt(&self.places[place], &wording::choice(&self.places[place]))
            }
        }
    }

    fn of_loop(&self) -> Option<String> {
        let place = Some(&self.places[self.unfinished?]).filter(|it| it.kind == Kind::Cycle)?;
        Some(excerpt(place, &format!("`{}` needs its own value", place.name)))
    }

    fn of_work(&self) -> Option<String> {
        let running = &self.places[self.profile.running(&self.places).or(self.unfinished)?];
        let mut text = excerpt(running, &format!("{} was running", subject(running)));
        if let Some(place) = self.profile.most_forks() {
            text += &excerpt(&self.places[place], "this forked most");
        }
        Some(text)
    }
}
