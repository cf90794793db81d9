//! A query from its request to its answer. It returns to the driver at each interrupt.

use std::time::Duration;

use super::addresses::{Address, Addresses, WHOLE};
use super::explore::{Budget, Explorer, Pause};
use super::request::ticket;
use super::sample::Sampler;
use super::solve::{Answer, Exact, Solver};
use super::step::{Ending, Stepper};
use super::weight::{Number, Ratio, Scaled};
use super::{Open, Work};
use crate::Machine;
use crate::builtins::{FromValue, IntoValue};
use crate::eval::{APPLICATION, Entry, Info, Reason};
use crate::limits::{Request, Timer};
use crate::memory::{Collector, Value, id};

static BEGIN: Info = Info::new("a query", Entry::A2(Machine::begin_query));

/// Takes a handle, and the answer of an inner search or nothing.
static GO_ON: Info =
    Info::new("a query", Entry::A2(|m, handle, _| m.go_on_with_query(handle, None)));
static ANSWERED: Info =
    Info::new("a query", Entry::A2(|m, handle, answer| m.go_on_with_query(handle, Some(answer))));

const SLICE: Duration = Duration::from_millis(2);

/// About what a row of a factor takes, with its share of the tables that make it.
const WORDS_PER_ROW: u64 = 12;

/// A message names so many of the draws that were found last.
const NAMED_DRAWS: usize = 12;

/// As `PFLP.Internal.Graph` numbers them.
#[derive(Clone, Copy)]
enum Method {
    Rounded,
    Exact,
    Likeliest,
    Sampled { seed: u64, runs: u64 },
}

/// Why there is no answer, as that module numbers them.
enum Obstacle {
    Unruly,
    TooManySteps,
    TooWide,
}

pub(super) struct Query {
    method: Method,
    most_rows: u64,
    explorer: Explorer,
    /// Interrupts a step that allocates nothing.
    _timer: Option<Timer>,
    solver: Option<Box<dyn Solver>>,
}

impl Work for Query {
    fn query(&mut self) -> &mut Query {
        self
    }

    fn trace(&mut self, collector: &mut Collector) {
        self.explorer.trace(collector);
    }

    fn words(&self) -> usize {
        self.explorer.words()
    }
}

impl Machine {
    /// `[Int] -> (Int -> Course a) -> Either (Int, [Int], [[Int]]) [(a, [Number])]`. The function gets
    /// an address. It has to be the whole of an encapsulated search.
    pub fn infer(&mut self, settings: Value, course: Value) -> Value {
        let settings = self.ground_normal_form(settings);
        self.and_then(settings, &[course], &BEGIN)
    }

    fn begin_query(&mut self, course: Value, settings: Value) -> Value {
        let settings = Vec::<i64>::from_value(self, settings).into_iter().map(|it| it as u64);
        let [method, seed, runs, steps, steps_per_draw, most_rows, is_wary] =
            settings.collect::<Vec<_>>()[..]
        else {
            return self.fail();
        };
        let method = match method {
            0 => Method::Rounded,
            1 => Method::Exact,
            2 => Method::Likeliest,
            _ => Method::Sampled { seed, runs },
        };
        let budget = Budget { steps, steps_per_draw, is_wary: is_wary != 0 };
        let timer =
            budget.is_wary.then(|| Timer::repeating(self.signal(), Request::EndSlice, SLICE));

        self.inference.serials = (self.inference.serials + 1) % (1 << 28);
        let serial = self.inference.serials;
        let mut stepper = Stepper::new(serial, self.search.begin_supposing());
        let course = self.thunk(&APPLICATION, &[course, ticket(serial, WHOLE)]);
        let frame = self.course_frame(course, matches!(method, Method::Likeliest));
        let outer = self.inference.running.replace(serial);
        let root = stepper.start(self, frame);
        self.inference.running = outer;

        let explorer = Explorer::new(stepper, root, budget);
        let query =
            Query { method, most_rows, explorer, _timer: timer.and_then(Result::ok), solver: None };
        let handle = self.data(id::PLAIN, &[Value::index(serial as usize)]);
        let (addresses, work) = (Addresses::default(), Some(Box::new(query) as Box<dyn Work>));
        self.inference.open.push(Open { serial, handle, addresses, is_spoiled: false, work });
        self.unwind(Reason::Resume, Value::UNIT);
        self.then(&[handle], &GO_ON)
    }

    fn go_on_with_query(&mut self, handle: Value, answer: Option<Value>) -> Value {
        let serial = handle.field(0).as_index() as u32;
        let Some(mut work) = self.inference.find(serial).and_then(|open| open.work.take()) else {
            return self.obstacle(Obstacle::Unruly, [0, 0], Vec::new());
        };
        let query = work.query();
        answer.into_iter().for_each(|answer| query.explorer.answer(answer));
        let (pause, answer) = self.advance_query(serial, query);
        if self.limits.has_stopped() {
            return self.fail();
        }
        let Some(open) = self.inference.find(serial) else { return self.fail() };
        match pause {
            _ if open.is_spoiled || answer.is_some() => {}
            Pause::Interrupted => {
                open.work = Some(work);
                self.unwind(Reason::Resume, Value::UNIT);
                return self.then(&[handle], &GO_ON);
            }
            Pause::Enters(reason, value, frame) => {
                open.work = Some(work);
                self.unwind(reason, value);
                if frame.is_retry() {
                    self.retry_many(frame.arguments(), frame.function());
                } else {
                    self.then_many(frame.arguments(), frame.function());
                }
                return self.then(&[handle], &ANSWERED);
            }
            _ => {}
        }
        let (addresses, is_spoiled) = (std::mem::take(&mut open.addresses), open.is_spoiled);
        self.inference.open.retain(|open| open.serial != serial);
        let explorer = &work.query().explorer;
        let steps = |draws: &[Address]| draws.iter().map(|&it| addresses.steps(it)).collect();
        match (pause, answer) {
            _ if is_spoiled => self.obstacle(Obstacle::Unruly, [0, 0], Vec::new()),
            (_, Some(Answer::TooWide { width, rows, addresses })) => {
                self.obstacle(Obstacle::TooWide, [width as u64, rows], steps(&addresses))
            }
            (_, Some(answer)) => self.answer_query(&explorer.stepper, answer),
            (Pause::OverBudget, _) => {
                let draws = &explorer.stepper.draws;
                let latest = steps(&draws[draws.len().saturating_sub(NAMED_DRAWS)..]);
                self.obstacle(Obstacle::TooManySteps, [explorer.draws(), explorer.steps()], latest)
            }
            _ => self.obstacle(Obstacle::Unruly, [0, 0], Vec::new()),
        }
    }

    fn advance_query(&mut self, serial: u32, query: &mut Query) -> (Pause, Option<Answer>) {
        if query.solver.is_none() {
            let (branch, outer) = (self.evaluator.branch(), self.inference.running.replace(serial));
            let pause = query.explorer.advance(self);
            self.evaluator.switch(branch, Value::UNIT);
            self.inference.running = outer;
            if !matches!(pause, Pause::Finished) {
                return (pause, None);
            }
            query.explorer.rest();
            (query.solver, query._timer) = (self.solver_for(query), None);
        }
        let Some(solver) = &mut query.solver else { return (Pause::Unruly, None) };
        while !self.interrupted() {
            if let answer @ Some(_) = solver.advance(&query.explorer.stepper.graph) {
                return (Pause::Finished, answer);
            }
        }
        (Pause::Interrupted, None)
    }

    /// There is none if a condition may raise an error: only its demand would tell.
    fn solver_for(&mut self, query: &Query) -> Option<Box<dyn Solver>> {
        let Stepper { graph, conditions, endings, .. } = &query.explorer.stepper;
        let roots: Vec<_> =
            [query.explorer.root].into_iter().chain(conditions.iter().map(|it| it.root)).collect();
        let mut leaves = roots[1..].iter().flat_map(|&root| graph.leaves(root));
        if leaves
            .any(|&leaf| matches!(endings[leaf as usize], Ending::Error(_) | Ending::Ambiguity))
        {
            return None;
        }
        let mut rows = query.most_rows;
        while rows > 1 && self.memory.afford((rows * WORDS_PER_ROW) as usize).is_err() {
            rows /= 2;
        }
        Some(match query.method {
            Method::Rounded => Box::new(Exact::<Scaled>::new(roots, false, rows)),
            Method::Exact => Box::new(Exact::<Ratio>::new(roots, false, rows)),
            Method::Likeliest => Box::new(Exact::<Scaled>::new(roots, true, rows)),
            Method::Sampled { seed, runs } => Box::new(Sampler::new(graph, &roots, seed, runs)),
        })
    }

    /// An error that some run comes to is raised. The likeliest value has its own weight, and then
    /// that of all values.
    fn answer_query(&mut self, stepper: &Stepper, answer: Answer) -> Value {
        let Answer::Weights { outcomes, mut likeliest } = answer else {
            let complaint = stepper.conditions.first().map_or(Value::NIL, |it| it.complaint);
            return self.raise(id::USER_ERROR, &self.text(complaint));
        };
        let mut rows = Vec::new();
        for (leaf, mut numbers) in outcomes {
            let mut value = match stepper.endings[leaf as usize] {
                Ending::Value(value) => value,
                Ending::Error(error) => return self.unwind(Reason::Raise, error),
                Ending::Ambiguity => return self.obstacle(Obstacle::Unruly, [0, 0], Vec::new()),
                Ending::Failure => continue,
            };
            if let Some((tokens, weight)) = likeliest.take() {
                value = self.spelled(&tokens);
                numbers.insert(0, weight);
            }
            let numbers = numbers.into_iter().map(|it: Number| self.number_value(it));
            rows.push((value, numbers.collect::<Vec<_>>()));
        }
        let rows = rows.into_value(self);
        self.data(id::RIGHT, &[rows])
    }

    fn obstacle(&mut self, obstacle: Obstacle, sizes: [u64; 2], draws: Vec<Vec<i64>>) -> Value {
        let sizes = sizes.map(|size| i64::try_from(size).unwrap_or(i64::MAX)).to_vec();
        let report = (obstacle as i64, sizes, draws).into_value(self);
        self.data(id::LEFT, &[report])
    }
}
