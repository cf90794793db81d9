//! The top-level search and the encapsulated ones, and what each sees of the others.
//!
//! An encapsulated search numbers its levels on from its *base*, the newest level of its parent when
//! it started, and sees no later level of that parent. One that does not run stays installed, since
//! nobody else sees its entries.

use std::ops::{Index, IndexMut, Range};

use super::Searcher;
use super::fingerprint::Level;
use crate::Machine;
use crate::eval::{Branch, Frame};
use crate::memory::Value;

pub(super) struct Scope {
    /// Tells it from later searches in the same place. A free place has none.
    pub serial: Option<usize>,
    /// The number of its first level.
    pub first: u32,
    /// The running search sees this one's levels below this number.
    pub visible_below: u32,
    pub levels: Vec<Level>,
    /// The right sides that depth-first search has yet to take, oldest first.
    pub alternatives: Vec<Alternative>,
    /// Where it goes on, while another search runs.
    pub branch: Branch,
    pub value: Value,
    pub depends_on: u32,
    is_direct: bool,
    /// The search that it runs for, while it does.
    pub demander: Option<usize>,
    base: LevelId,
    parent_serial: usize,
    /// How many searches are around it.
    nesting: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Alternative {
    /// The choice or the variable whose result `value` is going to be. A direct fork has none.
    pub cell: Value,
    /// What the branch is resumed with.
    pub value: Value,
    pub branch: Branch,
    /// The newest level when the choice was met.
    pub level: u32,
    /// How many decisions lead to the choice.
    pub depth: usize,
}

/// Names a level, and no other that later gets its number.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct LevelId {
    owner: usize,
    number: u32,
    serial: usize,
}

impl LevelId {
    pub fn number(self) -> u32 {
        self.number
    }
}

impl Scope {
    const FREE: Self = Self {
        serial: None,
        first: 0,
        visible_below: 0,
        levels: Vec::new(),
        alternatives: Vec::new(),
        branch: Branch::EMPTY,
        value: Value::NIL,
        depends_on: 0,
        is_direct: false,
        demander: None,
        base: LevelId { owner: 0, number: 0, serial: 0 },
        parent_serial: 0,
        nesting: 0,
    };

    pub fn top(&self) -> u32 {
        self.first + self.levels.len() as u32 - 1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn level(&mut self, number: u32) -> &mut Level {
        &mut self.levels[(number - self.first) as usize]
    }

    fn level_with(&self, id: LevelId) -> Option<usize> {
        let place = id.number.checked_sub(self.first)? as usize;
        (self.levels.get(place)?.serial == id.serial).then_some(place)
    }

    /// Undoes every level above `level`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cut_back(&mut self, level: u32) {
        let kept = (level + 1 - self.first) as usize;
        while self.levels.len() > kept {
            self.levels[self.levels.len() - 1].uninstall();
            self.levels.pop();
        }
    }
}

/// The top-level search, then the encapsulated ones, each at its *place*.
pub(super) struct Scopes {
    /// The one that runs is kept apart, where it is reached without an index.
    pub running: Box<Scope>,
    pub current: usize,
    /// At the current place stands a free one. It is empty until there are two.
    #[allow(clippy::vec_box)]
    others: Vec<Box<Scope>>,
}

impl Index<usize> for Scopes {
    type Output = Scope;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index(&self, place: usize) -> &Scope {
        if place == self.current { &self.running } else { &self.others[place] }
    }
}

impl IndexMut<usize> for Scopes {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index_mut(&mut self, place: usize) -> &mut Scope {
        if place == self.current { &mut self.running } else { &mut self.others[place] }
    }
}

impl Scopes {
    pub fn new() -> Self {
        let running = Scope {
            serial: Some(0),
            visible_below: u32::MAX,
            levels: vec![Level::new(0)],
            ..Scope::FREE
        };
        Self { running: Box::new(running), current: 0, others: Vec::new() }
    }

    pub fn places(&self) -> Range<usize> {
        0..self.others.len().max(1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&mut self, place: usize) {
        std::mem::swap(&mut self.running, &mut self.others[self.current]);
        std::mem::swap(&mut self.running, &mut self.others[place]);
        self.current = place;
    }
}

impl Searcher {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn scope(&mut self) -> &mut Scope {
        &mut self.scopes.running
    }

    /// The place of the running search, which is 0 for the top-level one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn place(&self) -> usize {
        self.scopes.current
    }

    #[inline]
    pub fn allow_direct_forks(&mut self) {
        self.is_direct = self.watcher.is_none();
    }

    /// For the top-level search, until its next fork through a choice.
    pub(super) fn forbid_direct_forks(&mut self) {
        self.is_direct &= self.scopes.current != 0;
        self.scopes[0].is_direct = false;
    }

    /// `None` if the place is free.
    pub fn serial_at(&self, place: usize) -> Option<usize> {
        self.scopes.places().contains(&place).then(|| self.scopes[place].serial)?
    }

    /// Whether it runs, or waits for a search that it has entered.
    pub fn is_entered(&self, place: usize) -> bool {
        self.scopes[place].demander.is_some()
    }

    pub fn base_of(&self, place: usize) -> LevelId {
        self.scopes[place].base
    }

    /// Whether the running search has no branch but the running one.
    pub fn is_at_last_branch(&self) -> bool {
        self.scopes.running.alternatives.is_empty()
    }

    /// The search that a level of the running branch belongs to.
    pub(super) fn owner_of(&self, level: u32) -> usize {
        let older = self.lineage.partition_point(|&place| self.scopes[place].first <= level);
        older.checked_sub(1).map_or(0, |index| self.lineage[index])
    }

    /// For a level of the running branch.
    pub fn level_id(&self, number: u32) -> LevelId {
        let owner = self.owner_of(number);
        let scope = &self.scopes[owner];
        LevelId { owner, number, serial: scope.levels[(number - scope.first) as usize].serial }
    }

    /// Whether it is a level of the running branch.
    pub fn has_level(&self, id: LevelId) -> bool {
        self.scopes[self.owner_of(id.number)].level_with(id).is_some()
    }

    /// Keeps later decisions off a level of the running branch, until it is unsealed as often.
    pub fn seal(&mut self, number: u32) -> LevelId {
        let id = self.level_id(number);
        self.scopes[id.owner].level(number).seals += 1;
        id
    }

    /// A level that is not installed now stays sealed.
    pub fn unseal(&mut self, id: LevelId) {
        if self.serial_at(id.owner).is_none() {
            return;
        }
        let owner = &mut self.scopes[id.owner];
        if let Some(place) = owner.level_with(id) {
            owner.levels[place].seals = owner.levels[place].seals.saturating_sub(1);
        }
    }

    /// Makes a search that begins by resuming `continuation`, and returns its place.
    pub fn open_scope(&mut self, base: u32, continuation: Frame) -> usize {
        let base = self.seal(base);
        self.depend_on(base.number);
        self.serials += 1;
        let parent = &self.scopes[base.owner];
        let scope = Scope {
            serial: Some(self.serials),
            first: base.number + 1,
            levels: vec![Level::new(self.serials)],
            branch: Branch::of(continuation),
            base,
            parent_serial: parent.serial.unwrap_or(0),
            nesting: parent.nesting + 1,
            ..Scope::FREE
        };
        let place = self.free_places.pop().unwrap_or(self.scopes.places().end);
        self.scopes
            .others
            .resize_with(self.scopes.others.len().max(place + 1), || Box::new(Scope::FREE));
        self.scopes[place] = scope;
        place
    }

    /// Gives a search that has not run yet the value to begin with.
    pub fn begin_with(&mut self, place: usize, value: Value) {
        self.scopes[place].value = value;
    }

    /// Takes back all that a search has decided, and forgets its branches. It must not be running.
    pub fn undo_scope(&mut self, place: usize) {
        let scope = &mut self.scopes[place];
        std::mem::take(&mut scope.levels).iter().rev().for_each(Level::uninstall);
        (scope.alternatives, scope.branch, scope.value) = (Vec::new(), Branch::EMPTY, Value::NIL);
    }

    /// Undoes a search, and frees its place.
    pub fn close_scope(&mut self, place: usize) {
        self.undo_scope(place);
        self.scopes[place].serial = None;
        self.unseal(self.scopes[place].base);
        self.free_places.push(place);
    }

    /// Gives back the free places at the end, and returns how many places remain.
    pub fn trim_scopes(&mut self) -> usize {
        let is_free = |&place: &usize| self.scopes[place].serial.is_none();
        let end = self.scopes.places().rfind(|place| !is_free(place)).map_or(1, |last| last + 1);
        self.free_places = (0..end).rev().filter(is_free).collect();
        self.scopes.others.truncate(end);
        end
    }

    /// Whether one of the searches around it has been closed, or a copy has taken its parent's place.
    pub fn is_orphan(&self, mut place: usize) -> bool {
        let Scope { base, parent_serial, .. } = self.scopes[place];
        if base.owner == self.scopes.current {
            return self.scopes.running.serial != Some(parent_serial);
        }
        if self.owner_of(base.number) != base.owner && self.has_level(base) {
            return true;
        }
        while !self.is_in_lineage(place) {
            let scope = &self.scopes[place];
            if self.serial_at(scope.base.owner) != Some(scope.parent_serial) {
                return true;
            }
            place = scope.base.owner;
        }
        false
    }

    /// Whether the search at `place` is that at `outer`, or lies inside it.
    pub fn is_within(&self, mut place: usize, outer: usize) -> bool {
        while self.scopes[place].nesting > self.scopes[outer].nesting {
            let scope = &self.scopes[place];
            if self.serial_at(scope.base.owner) != Some(scope.parent_serial) {
                return false;
            }
            place = scope.base.owner;
        }
        place == outer
    }

    fn is_in_lineage(&self, place: usize) -> bool {
        place == 0 || self.lineage.get(self.scopes[place].nesting - 1) == Some(&place)
    }

    /// Changes what is visible. It costs the distance between the two searches, not their nesting.
    fn show(&mut self, mut place: usize) {
        let left = self.scopes.current;
        self.scopes.run(place);
        let Scopes { running, others, .. } = &mut self.scopes;
        if running.nesting == others[left].nesting + 1 && running.base.owner == left {
            (others[left].visible_below, running.visible_below) = (running.first, u32::MAX);
            return self.lineage.push(place);
        }
        if others[left].nesting == running.nesting + 1 && others[left].base.owner == place {
            (others[left].visible_below, running.visible_below) = (0, u32::MAX);
            return self.lineage.truncate(running.nesting);
        }
        let mut common = place;
        while !self.is_in_lineage(common) {
            common = self.scopes[common].base.owner;
        }
        for hidden in self.lineage.drain(self.scopes[common].nesting..) {
            self.scopes[hidden].visible_below = 0;
        }
        self.lineage.resize(self.scopes[place].nesting, 0);
        let mut below = u32::MAX;
        while place != common {
            let scope = &mut self.scopes[place];
            (scope.visible_below, self.lineage[scope.nesting - 1]) = (below, place);
            (place, below) = (scope.base.owner, scope.first);
        }
        self.scopes[common].visible_below = below;
    }
}

impl Machine {
    /// Runs an encapsulated search for the running one, from where it was left.
    pub(crate) fn enter_scope(&mut self, place: usize) {
        self.search.scopes[place].demander = Some(self.search.scopes.current);
        self.evaluator.set_value(Value::NIL);
        self.switch_scope(place);
    }

    /// Goes back to the search that has entered the running one. Its frames get `answer`.
    pub(crate) fn leave_scope(&mut self, answer: Value) {
        let demander = self.search.scope().demander.take().unwrap_or(0);
        self.switch_scope(demander);
        self.evaluator.set_value(answer);
    }

    fn switch_scope(&mut self, place: usize) {
        let (search, evaluator) = (&mut self.search, &mut self.evaluator);
        let old = &mut search.scopes.running;
        (old.branch, old.value) = (evaluator.branch(), evaluator.value());
        (old.depends_on, old.is_direct) = (search.depends_on, search.is_direct);
        search.show(place);
        let new = &mut search.scopes.running;
        let branch = std::mem::replace(&mut new.branch, Branch::EMPTY);
        evaluator.switch(branch, std::mem::replace(&mut new.value, Value::NIL));
        (search.depends_on, search.top) = (new.depends_on, new.top());
        (search.is_direct, search.depth_step) = (new.is_direct, usize::from(place == 0));
    }
}
