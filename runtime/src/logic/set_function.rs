//! The arguments of set functions, whose choices and failures belong to the search outside.
//!
//! An ID cannot tell whose a choice is, since an argument may build it while the inner search runs.
//! So each argument is wrapped in a *proxy*. To evaluate one, the search leaves, and whoever demanded
//! it does the work. That may tie the search to a level outside; see `tie`.
//! The result is a head normal form whose parts are proxies again.

use super::cursor::{AGAIN, Token};
use crate::Machine;
use crate::eval::{Demand, Entry, Info, Pattern, Reason};
use crate::memory::{Kind, Value, Word, id};

static PROXY: Info = Info::cell("an argument of a set function", Kind::Proxy, 2);
static FILL: Info = Info::new("a set function", Entry::A3(Machine::fill));
static ARGUMENT: Demand = Demand::Wait("a set function");

/// The token of a proxy's search, and the argument that it stands for.
fn parts(proxy: Value) -> (Token, Value) {
    (Token::from_word(proxy.captured(0)), proxy.captured(1))
}

impl Machine {
    /// An argument of the set function whose capsule has that token.
    pub fn outside(&mut self, token: Value, argument: Value) -> Value {
        let argument = argument.shortened();
        let is_atom =
            !argument.is_special() && (!argument.is_object() || argument.header().is_raw());
        if is_atom { argument } else { self.thunk(&PROXY, &[token, argument]) }
    }

    /// If the proxy is the running search's, the argument that it stands for.
    pub(super) fn own_argument(&self, proxy: Value) -> Option<Value> {
        let (token, argument) = parts(proxy);
        (self.search_of(token) == Some(self.search.place())).then_some(argument)
    }

    /// Gives a proxy its result, or else unwinds to ask the search outside for it.
    #[inline(never)]
    pub(crate) fn fetch(&mut self, proxy: Value, demand: &'static Demand) -> Value {
        let (token, argument) = parts(proxy);
        let argument = argument.shortened();
        let is_inside = self.search_of(token).is_some_and(|place| self.search.is_entered(place));
        if is_inside && argument.is_special() {
            self.logic.wanted_constructor = match demand {
                Demand::Narrow([Pattern::Data(id, _), ..]) => Some(*id),
                _ => None,
            };
            return self.unwind(Reason::Fetch, proxy);
        }
        let result =
            if is_inside { self.with_proxies(token.word(), argument, 0) } else { argument };
        proxy.set_permanently(result);
        result
    }

    /// Leaves every search up to the proxy's own, whose demander evaluates the argument.
    pub(crate) fn leave_to_fetch(&mut self) {
        let proxy = self.evaluator.value();
        let (token, argument) = parts(proxy);
        let owner = self.search_of(token);
        loop {
            let left = self.search.place();
            self.leave_unfinished();
            if Some(left) == owner {
                break;
            }
        }
        self.push_retry(&FILL, &[proxy, argument, self.logic.wanted_constructor.word()]);
    }

    /// Runs outside, on behalf of a search that needs an argument. If that narrows a variable, it
    /// has to try every constructor of the type of the `wanted` one, not only those with a rule.
    fn fill(&mut self, proxy: Value, argument: Value, wanted: Value) -> Value {
        let mut head = self.eval(argument, &Demand::Head);
        if head.is_cell() {
            if let Some(constructor) = Word::from_word(wanted) {
                if self.is_rigid(head) {
                    return self.fail();
                }
                self.narrow_to_type(head, constructor);
            }
            head = self.eval(head, &ARGUMENT);
        }
        if head.is_pending() {
            return self.retry(&[proxy, argument, wanted], &FILL);
        }
        // Another branch may have been here first, and the collector may have removed the proxy.
        if !proxy.is_special() || proxy.kind() != Kind::Proxy {
            return AGAIN;
        }
        let token = parts(proxy).0;
        let Some(place) = self.search_of(token) else { return AGAIN };
        if self.tie_holds(place) && !proxy.has_result_for(place) {
            self.tie(place);
            let result = self.with_proxies(token.word(), head, 0);
            let rests_on_tie = self.search.dependency() > self.search.base_of(place).number();
            match self.logic.capsules[place].stages.last().filter(|_| rests_on_tie) {
                Some(stage) => {
                    self.search.record_at(&mut self.memory, (place, &stage.mark), proxy, result)
                }
                None => proxy.set_permanently(result),
            }
        }
        AGAIN
    }

    /// A head normal form with proxies for its parts. What a closure holds evaluated stays so,
    /// since its code may count on that.
    fn with_proxies(&mut self, token: Value, head: Value, nesting: u32) -> Value {
        const DEEPEST_CLOSURE: u32 = 16;
        let is_closure = head.is_object() && head.record_id() == id::CLOSURE;
        if !head.is_data() && (!is_closure || nesting == DEEPEST_CLOSURE) || head.is_frozen() {
            return head;
        }
        let copy = self.memory.duplicate(head);
        for index in 0..head.header().size() {
            let field = head.field(index);
            let field = if is_closure && !field.is_special() {
                self.with_proxies(token, field, nesting + 1)
            } else {
                self.outside(token, field)
            };
            copy.set_field(index, field);
        }
        copy
    }
}
