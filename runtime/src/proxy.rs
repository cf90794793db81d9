//! The arguments of set functions, whose choices and failures belong to the search outside.
//!
//! An ID cannot tell whose a choice is, since an argument may build it while the inner search runs.
//! So each argument is wrapped in a *proxy*. To evaluate one, the search leaves, and whoever demanded
//! it does the work. If that read a decision newer than the base, the search is *tied* to that
//! level. The result is a head normal form whose parts are proxies again.

use crate::capsule::AGAIN;
use crate::machine::Machine;
use crate::program::{Demand, Entry, Info, Kind, Pattern, id};
use crate::search::{Event, Reason};
use crate::unify::is_data;
use crate::value::{PENDING, Value};

static PROXY: Info = Info::cell("an argument of a set function", Kind::Proxy, 2);
static FILL: Info = Info::new("a set function", Entry::A2(Machine::fill));
static ARGUMENT: Demand = Demand::Wait("a set function");

impl Machine {
    /// An argument of the set function whose capsule has that token.
    pub fn outside(&mut self, token: Value, argument: Value) -> Value {
        let argument = argument.shortened();
        let is_atom =
            !argument.is_special() && (!argument.is_object() || argument.header().is_raw());
        if is_atom { argument } else { self.thunk(&PROXY, &[token, argument]) }
    }

    /// If the proxy is the running search's, the argument that it stands for.
    pub(crate) fn own_argument(&self, proxy: Value) -> Option<Value> {
        (self.search_of(proxy.captured(0)) == Some(self.current)).then(|| proxy.captured(1))
    }

    /// Gives a proxy its result, or else unwinds to ask the search outside for it.
    #[inline(never)]
    pub(crate) fn fetch(&mut self, proxy: Value, demand: &'static Demand) -> Value {
        let (token, argument) = (proxy.captured(0), proxy.captured(1).shortened());
        let is_inside = self
            .search_of(token)
            .is_some_and(|place| self.searches[place].capsule.demander.is_some());
        if is_inside && argument.is_special() {
            self.io.fetch_demand = demand;
            return self.unwind(Reason::Fetch, proxy);
        }
        let result = if is_inside { self.with_proxies(token, argument, 0) } else { argument };
        proxy.set_slot(result);
        result
    }

    /// Leaves every search up to the proxy's own, whose demander evaluates the argument.
    pub(crate) fn leave_to_fetch(&mut self) -> Option<Event> {
        let proxy = self.value;
        let owner = self.search_of(proxy.captured(0));
        loop {
            let left = self.current;
            self.leave_unfinished();
            if Some(left) == owner {
                break;
            }
        }
        let guesses = self.guesses_for(self.io.fetch_demand);
        self.branch.continuation =
            self.frame(id::RETRY_FRAME, self.branch.continuation, &FILL, &[proxy, guesses]);
        None
    }

    /// Narrowing a variable of the outside has to try every constructor, not only those that the
    /// set function has a rule for. This is the ID of one, or nothing.
    fn guesses_for(&self, demand: &Demand) -> Value {
        match demand {
            Demand::Narrow([Pattern::Data(id, _), ..]) => Value::index(*id as usize),
            _ => Value::NIL,
        }
    }

    /// Runs outside, on behalf of a search that needs an argument.
    fn fill(&mut self, proxy: Value, guesses: Value) -> Value {
        if !proxy.is_special() || !proxy.slot().is_pending() {
            return AGAIN;
        }
        let (token, argument) = (proxy.captured(0), proxy.captured(1));
        let mut head = self.eval(argument, &Demand::Head);
        if head.is_cell() {
            if guesses != Value::NIL {
                if self.is_rigid(head) {
                    return self.fail();
                }
                self.narrow_to_type(head, guesses.as_index() as u32);
            }
            head = self.eval(head, &ARGUMENT);
        }
        if head.is_pending() {
            return self.retry(&[proxy, guesses], &FILL);
        }
        let Some(place) = self.search_of(token) else { return AGAIN };
        let tie = self.searches[place].capsule.tie;
        if !self.tie_holds(place) {
            return AGAIN;
        }
        let level = self.depends_on.max(tie.map_or(0, |tie| tie.0));
        if level >= self.searches[place].first {
            self.searches[place].capsule.tie = Some((level, self.serial_of(level)));
        }
        let result = self.with_proxies(token, head, 0);
        proxy.set_slot(result);
        AGAIN
    }

    fn narrow_to_type(&mut self, variable: Value, member: u32) {
        let constructor = self.program.constructor(member);
        let first = member - constructor.index;
        let mut guesses = PENDING;
        for id in (first..first + constructor.siblings).rev() {
            let guess = self.with_fresh_fields(id, self.program.constructor(id).arity);
            guesses = if guesses.is_pending() { guess } else { self.choice(guess, guesses) };
        }
        self.bind(variable, guesses);
    }

    /// A head normal form with proxies for its parts. What a closure holds evaluated stays so,
    /// since its code may count on that.
    fn with_proxies(&mut self, token: Value, head: Value, nesting: u32) -> Value {
        const DEEPEST_CLOSURE: u32 = 16;
        let is_closure = head.is_object() && head.record_id() == id::CLOSURE;
        if !is_data(head) && (!is_closure || nesting == DEEPEST_CLOSURE) {
            return head;
        }
        let copy = self.duplicate(head);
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
