//! Inference without enumeration: the primitives behind the queries of `PFLP.Inference`.
//!
//! A query runs a model's own compiled code, but makes no draw. Where the code needs one, its frames
//! are resumed once for each outcome, and equal frames only once (`request`, `step`, `terms`,
//! `explore`). That gives a `graph`, which becomes decision diagrams (`diagram`), and those are either
//! sampled (`sample`) or written as factors (`encode`) and summed (`substitute`, `eliminate`, `solve`).

mod addresses;
mod diagram;
mod eliminate;
mod encode;
mod evidence;
mod explore;
mod factor;
mod facts;
mod graph;
mod query;
mod request;
mod sample;
mod solve;
mod step;
mod substitute;
mod terms;
mod weight;

use crate::memory::{Collector, Value};
use addresses::Addresses;
use query::Query;
use request::Request;

#[derive(Default)]
pub(crate) struct Inference {
    open: Vec<Open>,
    serials: u32,
    /// The query whose frames run on the native stack.
    running: Option<u32>,
    request: Option<Request>,
}

/// A query that has begun.
struct Open {
    serial: u32,
    /// Weak. Only the frame that goes on with the query has it.
    handle: Value,
    addresses: Addresses,
    /// Whether a search inside the model has come to one of its draws.
    is_spoiled: bool,
    /// Taken out while it runs.
    work: Option<Box<dyn Work>>,
}

/// A [`Query`], as a program sees it that has none, and so does not link its code.
trait Work {
    fn query(&mut self) -> &mut Query;
    fn trace(&mut self, collector: &mut Collector);
    fn words(&self) -> usize;
}

impl Inference {
    fn find(&mut self, serial: u32) -> Option<&mut Open> {
        self.open.iter_mut().rfind(|open| open.serial == serial)
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        self.open.iter_mut().flat_map(|open| &mut open.work).for_each(|it| it.trace(collector));
    }

    /// Ends the queries whose handles the collector has not reached.
    pub fn close_dead_queries(&mut self, collector: &Collector) {
        self.open.retain_mut(|open| {
            collector.survivor(open.handle).map(|it| open.handle = it).is_some()
        });
    }

    /// What the queries hold outside the heap.
    pub fn words(&self) -> usize {
        self.open.iter().flat_map(|open| &open.work).map(|work| work.words()).sum()
    }
}
