//! Floats bindings inwards, into the one branch that uses them, so that the others allocate less.
//!
//! A binding never enters a lambda or a thunk. A thunk does not pass a case that may fork, because
//! the branches of the search share it, and a selector stays where the collector can shorten it.

use curryc_core::{Case, Expr, Mode, Program, Var};

use crate::terms::{
    VarTable, awaits_action, branches, branches_mut, is_atom, is_selector, is_total_operation,
    let_in, strict_let,
};

pub fn sink(program: &mut Program) {
    for function in program.functions.values_mut() {
        let mut sinker = Sinker { blocks: vec![Block::default()], ..Sinker::default() };
        sinker.plan(&function.body, 0);
        if sinker.moves > 0 {
            sinker.carry_out(&mut function.body);
        }
    }
}

/// A branch, the body of a join point, or the inside of a closure. Known by its index.
#[derive(Default)]
struct Block {
    parent: usize,
    depth: usize,
    /// How many closures enclose it, and how many possible forks.
    closures: usize,
    forks: usize,
    /// Whether it is one of several paths, so that a binding gains by entering it.
    is_conditional: bool,
    arrivals: Vec<Binding>,
}

enum Binding {
    Lazy(Var, Expr),
    Computed(Var, Expr),
}

#[derive(Clone, Copy, Default)]
struct Uses {
    /// The innermost block that holds them all.
    block: Option<usize>,
    forks: usize,
}

#[derive(Default)]
struct Sinker {
    blocks: Vec<Block>,
    /// The variables whose uses are worth following.
    may_move: VarTable<bool>,
    uses: VarTable<Uses>,
    /// Where a binding moves to.
    targets: VarTable<Option<usize>>,
    /// The block of a join point, and the first block of a case by its binder.
    first_blocks: VarTable<usize>,
    moves: usize,
}

/// The value and the scope of a case that only names the result of an operation.
fn as_computation(case: &Case) -> Option<(&Expr, &Expr)> {
    let body = case.default.as_ref().filter(|_| case.arms.is_empty());
    body.filter(|_| is_total_operation(&case.scrutinee)).map(|body| (&case.scrutinee, body))
}

impl Sinker {
    fn add_block(
        &mut self,
        parent: usize,
        closures: usize,
        forks: usize,
        is_conditional: bool,
    ) -> usize {
        let outer = &self.blocks[parent];
        let (depth, closures, forks) =
            (outer.depth + 1, outer.closures + closures, outer.forks + forks);
        self.blocks.push(Block {
            parent,
            depth,
            closures,
            forks,
            is_conditional,
            arrivals: Vec::new(),
        });
        self.blocks.len() - 1
    }

    fn plan(&mut self, expr: &Expr, block: usize) {
        match expr {
            Expr::Var(var) if self.may_move.get(*var) => {
                let uses = self.uses.get(*var);
                let common = uses.block.map_or(block, |earlier| self.common_block(earlier, block));
                *self.uses.at(*var) =
                    Uses { block: Some(common), forks: uses.forks.max(self.blocks[block].forks) };
            }
            Expr::Let(var, value, body) => {
                *self.may_move.at(*var) = true;
                self.plan(body, block);
                let target =
                    if is_selector(value) { block } else { self.choose_target(*var, value, block) };
                if let Expr::Lambda(_, join) = &**value {
                    let forks = self.uses.get(*var).forks.saturating_sub(self.blocks[target].forks);
                    let inside = self.add_block(target, 0, forks, true);
                    *self.first_blocks.at(*var) = inside;
                    self.plan(join, inside);
                } else {
                    self.plan_closure(value, target);
                }
            }
            Expr::Case(case) => {
                if let Some((value, body)) = as_computation(case) {
                    *self.may_move.at(case.binder) = true;
                    self.plan(body, block);
                    let target = self.choose_target(case.binder, value, block);
                    return self.plan(value, target);
                }
                self.plan_closure(&case.scrutinee, block);
                let forks = usize::from(case.mode != Mode::Settled && !awaits_action(&case.arms));
                let (first, count) = (self.blocks.len(), branches(case).count());
                *self.first_blocks.at(case.binder) = first;
                for _ in 0..count {
                    self.add_block(block, 0, forks, count > 1);
                }
                (first..)
                    .zip(branches(case))
                    .for_each(|(inside, branch)| self.plan(branch, inside));
            }
            Expr::LetRec(bindings, body) => {
                bindings.iter().for_each(|(_, value)| self.plan_closure(value, block));
                self.plan(body, block);
            }
            _ => expr.for_each_child(|child| self.plan_closure(child, block)),
        }
    }

    fn plan_closure(&mut self, expr: &Expr, block: usize) {
        let has_blocks = matches!(expr, Expr::Let(..) | Expr::LetRec(..) | Expr::Case(_));
        let inside = if has_blocks { self.add_block(block, 1, 0, false) } else { block };
        self.plan(expr, inside);
    }

    fn common_block(&self, mut one: usize, mut other: usize) -> usize {
        while one != other {
            let deeper = if self.blocks[one].depth > self.blocks[other].depth {
                &mut one
            } else {
                &mut other
            };
            *deeper = self.blocks[*deeper].parent;
        }
        one
    }

    fn choose_target(&mut self, var: Var, value: &Expr, home: usize) -> usize {
        let is_work = match value {
            Expr::Construct(_, fields) => !fields.iter().all(is_atom),
            _ => !is_total_operation(value) && !matches!(value, Expr::Lambda(..) | Expr::Free),
        };
        let mut target = self.uses.get(var).block.unwrap_or(home);
        while target != home {
            let (block, start) = (&self.blocks[target], &self.blocks[home]);
            if block.is_conditional
                && block.closures == start.closures
                && !(is_work && block.forks > start.forks)
            {
                *self.targets.at(var) = Some(target);
                self.moves += 1;
                break;
            }
            target = block.parent;
        }
        target
    }

    fn carry_out(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Let(var, value, body) => {
                match &mut **value {
                    Expr::Lambda(_, join) => self.enter(self.first_blocks.get(*var), join),
                    value => self.carry_out(value),
                }
                let Some(target) = self.targets.get(*var) else { return self.carry_out(body) };
                self.blocks[target].arrivals.push(Binding::Lazy(*var, value.take()));
                *expr = body.take();
                self.carry_out(expr);
            }
            Expr::Case(case) if as_computation(case).is_none() => {
                self.carry_out(&mut case.scrutinee);
                let first = self.first_blocks.get(case.binder);
                (first..)
                    .zip(branches_mut(case))
                    .for_each(|(block, branch)| self.enter(block, branch));
            }
            Expr::Case(case) if self.targets.get(case.binder).is_some() => {
                let target = self.targets.get(case.binder).unwrap_or_default();
                self.blocks[target]
                    .arrivals
                    .push(Binding::Computed(case.binder, case.scrutinee.take()));
                *expr = case.default.take().unwrap_or(Expr::Fail);
                self.carry_out(expr);
            }
            _ => expr.for_each_child_mut(|child| self.carry_out(child)),
        }
    }

    fn enter(&mut self, block: usize, expr: &mut Expr) {
        let arrivals = std::mem::take(&mut self.blocks[block].arrivals);
        self.carry_out(expr);
        *expr = arrivals.into_iter().rfold(expr.take(), |body, binding| match binding {
            Binding::Lazy(var, value) => let_in(var, value, body),
            Binding::Computed(var, value) => strict_let(Mode::Settled, var, value, body),
        });
    }
}
