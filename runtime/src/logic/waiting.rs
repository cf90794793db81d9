//! A branch of an encapsulated search in which every thread waits.
//!
//! It has not failed: a variable that it waits for may be bound outside. So the search leaves, and
//! whoever demanded it waits for the same variables. The search cannot see a later binding by itself,
//! so it is told of it as *news*, and binds the variable on its own.

use super::cursor::{AGAIN, Token};
use super::residuation::Wait;
use crate::Machine;
use crate::eval::{Demand, Entry, Info, Reason};
use crate::memory::{Value, Word, items, record};

/// What the branch does when its search is entered again.
static HEAR: Info = Info::new("an encapsulated search", Entry::A0(Machine::hear_news));
/// These take a token and a list of waits; the second also what has ended the waiting.
static WATCH: Info = Info::new("an encapsulated search", Entry::A2(Machine::watch));
static WATCH_AGAIN: Info =
    Info::new("an encapsulated search", Entry::A3(|m, token, waits, _| m.watch(token, waits)))
        .after(&Demand::Head);
/// Takes the waits of a producer. No other search has its variables, so this waits for ever.
static STRANDED: Info = Info::new(
    "a tabled operation",
    Entry::A1(|m, waits| {
        let never = m.promise_of_any(waits);
        m.eval(never, &Demand::Head)
    }),
);

record! {
    struct News: PLAIN {
        variable: Value,
        value: Value,
    }
}

impl Machine {
    pub(crate) fn wait_outside(&mut self) {
        let waits: Vec<_> = self.open_waits().map(Wait::word).collect();
        let (waits, place) = (self.list(&waits), self.search.place());
        if self.is_producer(place) {
            self.leave_unfinished();
            return self.push_retry(&STRANDED, &[waits]);
        }
        let handle = self.logic.capsules[place].handle.expect("a search that runs is open");
        self.push_retry(&HEAR, &[]);
        self.leave_unfinished();
        self.keep_origins(place);
        self.push_retry(&WATCH, &[handle.token().word(), waits]);
    }

    /// Runs outside, until one of the variables is bound.
    fn watch(&mut self, token: Value, waits: Value) -> Value {
        let place = self.search_of(Token::from_word(token));
        let Some(place) = place.filter(|&place| self.tie_holds(place)) else { return AGAIN };
        let variables = items::<Wait>(waits).map(Wait::variable);
        let bound: Vec<_> = variables.filter(|&it| !self.is_unbound(it)).collect();
        if bound.is_empty() {
            let any = self.promise_of_any(waits);
            return self.and_then(any, &[token, waits], &WATCH_AGAIN);
        }
        self.search.depend_on_all();
        self.tie(place);
        for variable in bound {
            let value = self.copy_in(variable);
            let news = News::new(&mut self.memory, variable, value);
            self.logic.capsules[place].news =
                self.cons(news.word(), self.logic.capsules[place].news);
        }
        AGAIN
    }

    fn hear_news(&mut self) -> Value {
        let news = &mut self.logic.capsules[self.search.place()].news;
        for news in items::<News>(std::mem::replace(news, Value::NIL)) {
            if self.is_unbound(news.variable()) && self.peek(news.value()) != news.variable() {
                self.bind(news.variable(), news.value());
            }
        }
        self.unwind(Reason::ThreadEnded, Value::NIL)
    }
}
