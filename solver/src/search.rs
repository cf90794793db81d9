//! Branches that a caller may take in any order.
//!
//! A branch is only its path. All share one descent: a branch takes it back to the last fork that they
//! have in common, and repeats its own choices from there. Depth first, nothing is repeated.

use std::cell::RefCell;
use std::rc::Rc;

use crate::descent::{Alternative, Descent, Event, Mode, Solution};
use crate::labelling::Labelling;
use crate::problem::{Problem, TooLarge};

pub enum Step {
    /// The fuel has run out.
    Working,
    Solution(Solution),
    /// This is the left side, and the search itself has become the right one.
    Fork(Box<Search>),
    Exhausted,
}

pub struct Search {
    shared: Rc<RefCell<Shared>>,
    state: State,
}

enum State {
    Waiting(Rc<Path>),
    /// The descent is its own. It is at the last of these paths, and the first is the branch's.
    Working(Vec<Rc<Path>>),
    Done,
}

#[derive(Clone)]
struct Shared {
    descent: Descent,
    /// The forks above the descent, each with the path that leads to it.
    forks: Vec<(Rc<Path>, Alternative)>,
    is_taken: bool,
}

#[derive(Default)]
struct Path {
    above: Option<Rc<Path>>,
    length: usize,
    is_left: bool,
}

impl Search {
    pub fn new(problem: &Problem, labelling: Labelling, mode: Mode) -> Result<Self, TooLarge> {
        let descent = Descent::new(problem, labelling, mode)?;
        let shared = Shared { descent, forks: Vec::new(), is_taken: true };
        Ok(Self { shared: Rc::new(shared.into()), state: State::Working(vec![Rc::default()]) })
    }

    /// Roughly its own, and its part of what is shared.
    pub fn bytes(&self) -> usize {
        let Shared { descent, forks, .. } = &*self.shared.borrow();
        let shared = descent.bytes() + size_of_val(&**forks);
        size_of::<Self>() + size_of::<Path>() + shared / Rc::strong_count(&self.shared)
    }

    /// Goes on until there is something to tell. A unit of `fuel` is some nanoseconds of work.
    pub fn advance(&mut self, mut fuel: i64) -> Step {
        let mut route = match std::mem::replace(&mut self.state, State::Done) {
            State::Waiting(path) => self.take_descent(path),
            State::Working(route) => route,
            State::Done => return Step::Exhausted,
        };
        let shared = &mut *self.shared.borrow_mut();
        let step = loop {
            let fork = match shared.descent.advance(&mut fuel) {
                Event::Fork(fork) => fork,
                Event::Working => break Step::Working,
                Event::Solution(solution) => break Step::Solution(solution),
                Event::Exhausted => break Step::Exhausted,
            };
            let Some(path) = route.pop() else { unreachable!("a route ends with its branch") };
            shared.forks.push((Rc::clone(&path), fork));
            if let Some(next) = route.last() {
                shared.enter(next);
                continue;
            }
            let side = |is_left| {
                let above = Some(Rc::clone(&path));
                State::Waiting(Rc::new(Path { above, length: path.length + 1, is_left }))
            };
            self.state = side(false);
            break Step::Fork(Box::new(Self {
                shared: Rc::clone(&self.shared),
                state: side(true),
            }));
        };
        shared.is_taken = matches!(step, Step::Working) || shared.descent.mode() != Mode::Forks;
        if shared.is_taken {
            self.state = State::Working(route);
        }
        step
    }

    /// A branch that is at work keeps its descent, or two that take turns might never get on.
    fn take_descent(&mut self, mut path: Rc<Path>) -> Vec<Rc<Path>> {
        if self.shared.borrow().is_taken {
            let copy = self.shared.borrow().clone();
            self.shared = Rc::new(copy.into());
        }
        let (mut shared, mut route) = (self.shared.borrow_mut(), vec![Rc::clone(&path)]);
        while let Some(above) = path.above.clone().filter(|above| !shared.is_below(above)) {
            route.push(Rc::clone(&above));
            path = above;
        }
        shared.enter(&path);
        route
    }
}

impl Shared {
    fn is_below(&self, fork: &Rc<Path>) -> bool {
        self.forks.get(fork.length).is_some_and(|(own, _)| Rc::ptr_eq(own, fork))
    }

    /// The descent is below the path's last fork.
    fn enter(&mut self, path: &Path) {
        self.forks.truncate(path.length);
        self.descent.enter(&mut self.forks[path.length - 1].1, path.is_left);
    }
}

/// In a loop, since a path may be longer than the stack is deep.
impl Drop for Path {
    fn drop(&mut self) {
        while let Some(mut above) = self.above.take().and_then(Rc::into_inner) {
            self.above = above.above.take();
        }
    }
}
