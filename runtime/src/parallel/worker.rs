//! What one thread of a parallel search does.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;

use super::{Batch, LONGEST_DELAY, Team, lock};
use crate::Machine;
use crate::eval::Program;
use crate::limits::Stop;
use crate::memory::Value;
use crate::options::Options;
use crate::options::Path;
use crate::search::Event;

/// Values that come quickly are delivered together, since waking the receiver costs more than most.
const LARGEST_BATCH: usize = 512;
/// An idle worker asks again after this time, and then ever more rarely.
const FIRST_WAIT: Duration = Duration::from_micros(100);
const MOST_PATIENCE: u32 = 16;

type Conversion<T> = dyn Fn(&mut Machine, Value) -> T + Send + Sync;

pub(super) struct Worker<T> {
    pub team: Arc<Team>,
    pub program: &'static Program,
    pub options: Options,
    pub start: Instant,
    pub goal: Box<dyn Fn(&mut Machine) -> Value + Send + Sync>,
    pub convert: Box<Conversion<T>>,
    pub batches: Sender<Batch<T>>,
}

impl<T> Worker<T> {
    pub fn serve(&self, number: usize) {
        let _even_after_a_panic = Dismissal(&self.team);
        while let Some(path) = self.next_job() {
            let timeout = self.options.timeout.map(|all| all.saturating_sub(self.start.elapsed()));
            let options = Options { path, timeout, ..self.options.clone() };
            let mut machine = Machine::new(self.program, &options);
            *lock(&self.team.signals[number]) = machine.signal();
            let ending = match timeout {
                Some(Duration::ZERO) => {
                    self.leave(&machine, true);
                    Err(Stop::Timeout(Duration::ZERO))
                }
                _ => self.search(&mut machine),
            };
            let mut totals = lock(&self.team.totals);
            totals.statistics.absorb(machine.statistics());
            totals.suspended = totals.suspended.or(machine.suspended());
            match (&ending, machine.noted_tag()) {
                (Err(why), tag) => totals.raised.push((why.clone(), tag)),
                (Ok(()), 0) => {}
                (Ok(()), tag) => totals.tag = tag,
            }
            drop(totals);
            if let Err(why) = ending {
                self.team.dismiss();
                let _ = self.batches.send(Err(why));
            } else if self.team.unfinished.fetch_sub(1, SeqCst) == 1 {
                self.team.dismiss();
            }
        }
    }

    fn next_job(&self) -> Option<Path> {
        self.team.wanted.fetch_add(1, SeqCst);
        let longest_wait = 10 * FIRST_WAIT * self.team.signals.len() as u32;
        let mut wait = FIRST_WAIT;
        while !self.team.is_over.load(SeqCst) {
            if self.team.wanted.load(SeqCst) > 0 {
                self.team.interrupt();
            }
            match self.team.jobs.1.recv_timeout(wait) {
                Ok(job) => return job,
                Err(_) => wait = longest_wait.min(2 * wait),
            }
        }
        None
    }

    fn search(&self, machine: &mut Machine) -> Result<(), Stop> {
        let mut pace = Pace::new();
        let goal = (self.goal)(machine);
        machine.pause_after_forks(0);
        machine.start(goal);
        let (mut found, mut delivered) = (Vec::new(), None);
        let mut deliver = |found: &mut Vec<T>, may_wait: bool| {
            let is_early = || delivered.is_some_and(|at: Instant| at.elapsed() < LONGEST_DELAY);
            let waits = found.is_empty() || may_wait && found.len() < LARGEST_BATCH && is_early();
            if !waits {
                let _ = self.batches.send(Ok(std::mem::take(found)));
                delivered = Some(Instant::now());
            }
        };
        let (mut ending, mut is_in_branch) = (Ok(()), true);
        while !self.team.is_over.load(SeqCst) {
            let event = machine.run();
            is_in_branch = !matches!(event, Event::Value(_) | Event::Exhausted);
            match event {
                Event::Value(value) => {
                    found.push((self.convert)(machine, value));
                    deliver(&mut found, true);
                }
                // Under stress, even the smallest tree is split.
                Event::Fork if self.options.stress && !machine.has_performed() => {
                    machine.pause_after_forks(2);
                    if let Some(path) = machine.give_away() {
                        self.team.wanted.fetch_sub(1, SeqCst);
                        self.team.offer(path);
                    }
                }
                Event::Fork => {
                    machine.pause_after_forks(u64::MAX);
                    pace.replay = pace.since.elapsed();
                    pace.since = Instant::now();
                }
                Event::Paused => {
                    self.share(machine, &mut pace);
                    deliver(&mut found, false);
                }
                Event::Failure => {}
                Event::Exhausted => break,
                Event::Stopped(why) => {
                    ending = Err(why);
                    break;
                }
            }
        }
        pace.learn(&self.team);
        deliver(&mut found, false);
        self.leave(machine, is_in_branch);
        ending
    }

    /// Notes what a job has not searched. `is_in_branch` says that the running branch has not ended.
    fn leave(&self, machine: &Machine, is_in_branch: bool) {
        if self.options.checkpoint.is_some() {
            let running = is_in_branch.then(|| machine.path());
            lock(&self.team.totals)
                .remainder
                .extend(running.into_iter().chain(machine.alternatives()));
        }
    }

    /// Gives work to those who want it, unless replaying it would repeat an effect.
    fn share(&self, machine: &mut Machine, pace: &mut Pace) {
        if machine.has_performed() || !pace.may_share(&self.team) {
            return;
        }
        let claim = |wanted: isize| (wanted > 0).then_some(wanted - 1);
        while machine.has_alternatives()
            && self.team.wanted.fetch_update(SeqCst, SeqCst, claim).is_ok()
        {
            machine.give_away().into_iter().for_each(|path| self.team.offer(path));
            pace.shared = Some(Instant::now());
        }
    }
}

/// Keeps a long chain such as `1 ? 2 ? ... ? n` from being handed on at each link, which would
/// replay it each time. A gift is wasted if the giver runs dry before the taker can have replayed
/// it, and each such gift makes all workers wait longer before the next.
struct Pace {
    /// When the job began, and later when its replay ended.
    since: Instant,
    replay: Duration,
    shared: Option<Instant>,
}

impl Pace {
    fn new() -> Self {
        Self { since: Instant::now(), replay: Duration::ZERO, shared: None }
    }

    fn may_share(&self, team: &Team) -> bool {
        self.since.elapsed() >= self.replay * team.patience.load(SeqCst)
    }

    fn learn(&self, team: &Team) {
        let Some(shared) = self.shared else { return };
        let was_wasted = shared.elapsed() < self.replay;
        let patience = team.patience.load(SeqCst);
        let patience = if was_wasted { MOST_PATIENCE.min(2 * patience + 1) } else { patience / 2 };
        team.patience.store(patience, SeqCst);
    }
}

struct Dismissal<'a>(&'a Team);

impl Drop for Dismissal<'_> {
    fn drop(&mut self) {
        self.0.dismiss();
    }
}
