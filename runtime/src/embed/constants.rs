//! Lets the constants of a library outlast the call that first needs them.
//!
//! A constant that a call has evaluated throughout is frozen when that call ends. Any other may be
//! infinite, or have parts without a value, so no call waits for it. A thread tries to finish it, with
//! time and memory in proportion to what the call took. If that fails, calls go on computing the part
//! that each needs, and only a much longer call, or one that runs out of time, leads to another try.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::{ErrorKind, kept};
use crate::Machine;
use crate::eval::{self, Constant, Program};
use crate::limits::{Stop, background};
use crate::memory::Region;
use crate::options::Options;
use crate::search::Event;

/// A shorter call is not worth a thread.
const SHORTEST_CALL: Duration = Duration::from_micros(10);
/// A try gets this multiple of the call's time and memory, within these bounds.
const ALLOWANCE: u32 = 16;
const TIME: [Duration; 2] = [Duration::from_millis(250), Duration::from_secs(10)];
const BYTES: [usize; 2] = [32 << 20, 2 << 30];

/// The threshold of a constant that is being tried, or that is not to be tried again.
const NEVER: u64 = u64::MAX;

/// Those of all frozen constants.
static REGIONS: Mutex<Vec<Region>> = Mutex::new(Vec::new());

/// For a machine whose search has ended, or is given up.
pub(super) fn keep(m: &mut Machine, max_memory: Option<usize>, error: Option<ErrorKind>) {
    if error == Some(ErrorKind::OutOfMemory) {
        return;
    }
    let mut unfinished = Vec::new();
    for (constant, start) in m.take_built_constants() {
        let (mut took, threshold) = (start.elapsed(), constant.slot.threshold());
        if error == Some(ErrorKind::Timeout) {
            took = took.max(Duration::from_micros(threshold.load(Relaxed)));
        }
        let claim =
            |least| (least != NEVER && u128::from(least) <= took.as_micros()).then_some(NEVER);
        if threshold.fetch_update(Relaxed, Relaxed, claim).is_err() || freeze(m, constant) {
            continue;
        }
        if took < SHORTEST_CALL {
            threshold.store(SHORTEST_CALL.as_micros() as u64, Relaxed);
        } else {
            unfinished.push((constant, took.saturating_mul(ALLOWANCE).clamp(TIME[0], TIME[1])));
        }
    }
    if unfinished.is_empty() {
        return;
    }
    let used = 8 * m.memory.used_words().max(m.memory.most_live_words());
    let bytes = used.saturating_mul(ALLOWANCE as usize).clamp(BYTES[0], BYTES[1]);
    let (program, bytes) = (m.program(), bytes.min(max_memory.unwrap_or(usize::MAX)));
    let builder = thread::Builder::new().name("curry constants".into());
    // Without a thread, they stay as they are.
    _ = background::spawn(builder, move || {
        unfinished.into_iter().for_each(|(constant, time)| finish(program, constant, time, bytes));
    });
}

/// Whether the machine has all of the constant, so that it is frozen now.
fn freeze(m: &mut Machine, constant: &'static eval::Kept) -> bool {
    let value = m.constant(constant);
    let is_expendable = matches!(constant.term, Constant::Expendable(_));
    let most = if is_expendable { m.memory.policy().expendable_words() } else { usize::MAX };
    let shares = m.memory.pinned().is_empty();
    let Some((frozen, region)) = kept::freeze(m, value, shares, most) else { return false };
    REGIONS.lock().unwrap_or_else(PoisonError::into_inner).push(region);
    constant.slot.set_frozen(frozen);
    true
}

fn finish(program: &'static Program, constant: &'static eval::Kept, time: Duration, bytes: usize) {
    let options = Options { timeout: Some(time), max_memory: Some(bytes), ..Options::default() };
    let mut m = Machine::new(program, &options);
    let goal = m.constant(constant);
    m.start(goal);
    match m.run() {
        Event::Value(_) => _ = freeze(&mut m, constant),
        Event::Stopped(Stop::Timeout(_) | Stop::MemoryLimit(_)) if time < TIME[1] => {
            constant.slot.threshold().store((time * 4 / ALLOWANCE).as_micros() as u64, Relaxed);
        }
        _ => {}
    }
}
