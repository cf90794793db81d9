//! Walks a goal's search tree depth first, and notes each fork and each end of a branch.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::tree::{Kind, Node, Tree};
use crate::Machine;
use crate::eval::Goal;
use crate::limits::{Stop, Timer};
use crate::options::Side;
use crate::search::Event;

/// A branch that is ruled out may loop though the program does not, so it gets only this long.
const PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct Explorer {
    pub tree: Tree,
    /// The first error, and the last operation left waiting, in a branch that is not ruled out.
    pub error: Option<Stop>,
    pub suspended: Option<&'static str>,
    deepest: usize,
    most_nodes: usize,
    unpruned: bool,
    /// That of the next node.
    place: Option<String>,
    /// The choices above the running branch.
    open: Vec<Open>,
    /// The number to draw for each of the machine's IDs.
    ids: HashMap<i64, usize>,
    /// For each drawn ID, the side taken where the running branch first met it.
    fingerprint: HashMap<usize, Side>,
}

struct Open {
    node: usize,
    id: usize,
    side: Side,
    /// The side that was taken further up, if the ID occurs there.
    earlier: Option<Side>,
}

pub(super) enum Interruption {
    Stopped(Stop),
    TooBig,
    /// An inner search would not see the decisions that an unpruned walk keeps to itself.
    Encapsulation,
}

impl Explorer {
    pub fn new(deepest: usize, most_nodes: usize, unpruned: bool) -> Self {
        let (tree, open, ids, fingerprint) = Default::default();
        Self {
            tree,
            error: None,
            suspended: None,
            deepest,
            most_nodes,
            unpruned,
            place: None,
            open,
            ids,
            fingerprint,
        }
    }

    /// Leaves a whole tree, in which what it has not come to is marked so.
    pub fn explore(
        &mut self,
        machine: &mut Machine,
        goal: &Goal,
        limit: Option<u64>,
    ) -> Option<Interruption> {
        self.tree.goal = goal.text.to_owned();
        let expression = machine.thunk(goal.function, &[]);
        machine.report_failures();
        machine.pause_after_forks(0);
        machine.start(expression);
        let _ticks = self.unpruned.then(|| Timer::pausing(machine.signal(), PATIENCE / 10));
        let interruption = self.walk(machine, limit.unwrap_or(u64::MAX)).err();
        while self.tree.nodes.is_empty() || !self.open.is_empty() {
            self.leaf(Kind::Unexplored);
        }
        interruption
    }

    fn walk(&mut self, machine: &mut Machine, mut wanted: u64) -> Result<(), Interruption> {
        let mut progress = Instant::now();
        while wanted > 0 {
            let event = machine.run();
            if self.unpruned && machine.has_encapsulated() {
                return Err(Interruption::Encapsulation);
            }
            let counts = !self.is_ruled_out();
            match event {
                Event::Fork if self.unpruned && machine.pull_tab() => continue,
                Event::Fork if self.open.len() < self.deepest => self.choice(machine),
                Event::Fork => self.give_up(machine, Kind::Cut(self.deepest)),
                Event::Paused if counts || progress.elapsed() < PATIENCE => continue,
                Event::Paused => self.give_up(machine, Kind::Unexplored),
                Event::Value(line) => {
                    wanted -= u64::from(counts);
                    self.leaf(Kind::Value(machine.text(line)));
                }
                Event::Failure => {
                    let waiting = machine.take_suspension();
                    self.suspended = waiting.filter(|_| counts).or(self.suspended);
                    self.place = machine.where_it_ended(waiting.is_some());
                    self.leaf(if waiting.is_some() { Kind::Suspended } else { Kind::Failed });
                }
                Event::Stopped(error @ Stop::Raised { .. }) => {
                    self.give_up(machine, Kind::Error(error.to_string()));
                    self.error = self.error.take().or(counts.then_some(error));
                }
                Event::Stopped(why) => return Err(Interruption::Stopped(why)),
                Event::Exhausted => break,
            }
            if self.tree.nodes.len() > self.most_nodes {
                return Err(Interruption::TooBig);
            }
            progress = Instant::now();
        }
        Ok(())
    }

    fn choice(&mut self, machine: &Machine) {
        let (own_id, label) = machine.pending_choice();
        let unused = self.ids.len() + 1;
        let id = *self.ids.entry(own_id).or_insert(unused);
        self.place = machine.where_it_forks();
        let node = self.add(Kind::Choice { id, label });
        let earlier = self.fingerprint.get(&id).copied();
        self.fingerprint.entry(id).or_insert(Side::Left);
        self.open.push(Open { node, id, side: Side::Left, earlier });
    }

    fn give_up(&mut self, machine: &mut Machine, kind: Kind) {
        machine.abandon();
        self.leaf(kind);
    }

    /// Ends the running branch, and turns to the one that the machine takes next.
    fn leaf(&mut self, kind: Kind) {
        self.add(kind);
        while let Some(choice) = self.open.pop() {
            if choice.side == Side::Left {
                self.fingerprint.insert(choice.id, choice.earlier.unwrap_or(Side::Right));
                return self.open.push(Open { side: Side::Right, ..choice });
            }
            if choice.earlier.is_none() {
                self.fingerprint.remove(&choice.id);
            }
        }
    }

    fn add(&mut self, kind: Kind) -> usize {
        let (place, parent) = (self.place.take(), self.open.last().map(|choice| choice.node));
        self.tree.nodes.push(Node { kind, place, parent, ruled_out: self.is_ruled_out() });
        self.tree.nodes.len() - 1
    }

    fn is_ruled_out(&self) -> bool {
        self.open.last().is_some_and(|choice| {
            self.tree.nodes[choice.node].ruled_out
                || choice.earlier.is_some_and(|it| it != choice.side)
        })
    }
}
