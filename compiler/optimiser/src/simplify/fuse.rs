//! Fusion: specialises a consumer on its producer, so that the structure between them is not built.
//!
//! If `f` begins by matching its argument, `f (g x)` becomes a copy of `g` with `f` around each of
//! its results. Where that result is a constructor, `f` is unfolded once and takes it apart; what
//! remains is `f (g x')`, the same fusion again. So `sum (map h (filter p (upTo a b)))` becomes one
//! loop, a pair at a time, and no function needs to be known by name. (Compare lightweight fusion,
//! Ohori and Sasano 2007.) Any other consumer first has its match made a function of its own.
//!
//! The producer's call is an argument, so it has one reader and is evaluated when it was before.

use curryc_core::{Arm, Expr, Function, Heat, Name, Var, VarSupply};

use super::context::{Context, Float};
use super::state::Simplifier;
use super::store::{Purpose, Rewrites, Store, Template};
use crate::terms::{self, branches_mut, for_each_tail, is_small, let_in, stops, variables};

const LARGEST: usize = 500;
/// For a consumer that is not a loop itself, and has other callers.
const LARGEST_WRAPPER: usize = 40;
const MOST_PARTS: usize = 12;
/// Fusion gains less than other copies do, so its code weighs more in the budget.
const PRICE: usize = 4;

impl Simplifier<'_, '_> {
    /// Returns `callee` fused with one of the arguments, which it changes to suit the result.
    pub(super) fn fuse(
        &mut self,
        callee: usize,
        arguments: &mut Vec<Expr>,
        floats: &mut Vec<Float>,
    ) -> Option<usize> {
        if self.store.rewrites != Rewrites::Fuse {
            return None;
        }
        let consumer = self.store.prepare(callee)?;
        let entry = &self.store.entries[callee];
        if !entry.is_loop_breaker && entry.uses > 1 && consumer.summary.cost > LARGEST_WRAPPER {
            return None;
        }
        if !self.may_copy_producer(&consumer.summary) {
            return None;
        }
        for (position, interest) in consumer.summary.interests.iter().enumerate() {
            let argument = &mut arguments[position];
            if !interest.is_consumed
                || !self.ends_in_production(argument)
                || self.is_table(argument)
            {
                continue;
            }
            let outlined = match self.past_speculation(argument).0 {
                Expr::Call(..) => None,
                _ if self.may_outline(argument, &consumer.function, position) => {
                    Some(self.outline(argument.clone(), "part"))
                }
                _ => continue,
            };
            if let Expr::Call(producer, _) =
                *outlined.as_ref().unwrap_or(self.past_speculation(argument).0)
                && let Some(fused) = self.store.fused(callee, position, producer)
                && let Expr::Call(_, parts) =
                    outlined.unwrap_or_else(|| self.speculate(argument.take(), floats))
            {
                arguments.splice(position..=position, parts);
                return Some(fused);
            }
        }
        None
    }

    /// Whether it is closed and costs more to build again than to read, so that `hoist` should have it.
    fn is_table(&self, argument: &Expr) -> bool {
        let mut is_costly = false;
        let is_closed = is_small(argument, 100, |part| {
            if let Expr::Call(name, _) = part {
                let callee = self.store.template(*name);
                is_costly |= callee.is_some_and(|it| !it.summary.is_self_contained);
            }
            !matches!(part, Expr::Var(_))
        });
        !self.runs_once && is_closed && is_costly
    }

    /// Whether an argument that is no call may be made a producer of its own. Inside a fusion it
    /// has to lead back to that fusion, since no two outlined functions are taken for the same.
    fn may_outline(&self, argument: &Expr, consumer: &Function, position: usize) -> bool {
        is_match_on(&consumer.body, consumer.parameters[position])
            && is_small(argument, 100, |_| true)
            && (!self.store.is_fusing() || self.is_next_turn(argument))
    }

    /// Decides whether to unfold one turn of a producer. In `case map f xs of y : ys -> foldl g y ys`
    /// that brings the rest of it to the consumer.
    pub(super) fn pay_for_first_cell(&mut self, producer: &Template, context: &Context) -> bool {
        let summary = &producer.summary;
        let is_worthwhile = self.store.rewrites == Rewrites::Fuse
            && !self.is_futile
            && self.heat == Heat::Hot
            && (summary.produces && summary.cells == 1 && !summary.has_tail_call)
            && summary.cost <= self.allowance.min(LARGEST_WRAPPER)
            && !producer.function.parameters.is_empty()
            && context
                .selection()
                .is_some_and(|it| it.arms.iter().any(|arm| self.consumes_field(arm)));
        if is_worthwhile {
            self.allowance -= summary.cost;
        }
        is_worthwhile
    }

    fn consumes_field(&self, arm: &Arm) -> bool {
        let is_field = |argument: &Expr| matches!(argument, Expr::Var(var) if arm.pattern.fields().contains(var) && self.usage(*var).is_linear());
        let mut found = false;
        is_small(&arm.body, 100, |expr| {
            if let Expr::Call(name, arguments) = expr
                && let Some(callee) = self.store.template(*name)
            {
                let mut pairs = arguments.iter().zip(&callee.summary.interests);
                found =
                    pairs.any(|(argument, interest)| interest.is_consumed && is_field(argument));
            }
            !found
        });
        found
    }

    fn ends_in_production(&self, argument: &Expr) -> bool {
        let mut found = false;
        for_each_tail(argument, &mut |tail| {
            if let Expr::Call(name, given) = tail
                && let Some(producer) = self.store.template(*name)
            {
                let is_saturated = given.len() == producer.function.parameters.len();
                found |= producer.summary.produces && is_saturated && !given.is_empty();
            }
        });
        found
    }
}

impl Store<'_> {
    fn fused(&mut self, consumer: usize, position: usize, producer: Name) -> Option<usize> {
        let producer = self.index(producer)?;
        let purpose = Purpose::Producer(position, producer);
        if let Some(fused) = self.reuse(consumer, &purpose) {
            return (!self.entries[fused].is_useless).then_some(fused);
        }
        let (outer, inner) = (self.prepare(consumer)?, self.prepare(producer)?);
        // The branches of a search share a structure, but would each run a fused producer.
        let repeats_work = outer.summary.interests[position].forks_between_cells
            && !inner.summary.is_self_contained;
        let cost = outer.summary.cost * inner.summary.cells.max(1) + inner.summary.cost;
        let parts = self.entries[consumer].parts + self.entries[producer].parts;
        if repeats_work
            || cost > LARGEST
            || parts > MOST_PARTS
            || !self.pay_for_copy(consumer, PRICE * cost)
        {
            return None;
        }
        let function = self.compose(&outer, position, &inner);
        let fused = self.add_copy(consumer, purpose, function);
        self.entries[fused].parts = parts;
        self.entries[producer].fusions += 1;
        self.judge(fused, &[&outer, &inner]);
        self.entries[producer].fusions -= 1;
        (!self.entries[fused].is_useless).then_some(fused)
    }

    fn compose(&mut self, consumer: &Template, position: usize, producer: &Template) -> Function {
        let (outer, inner) = (&consumer.function, &producer.function);
        let name = self.names.part_of(outer.name, inner.name.stem());
        let consumed = outer.parameters[position];
        let mut supply = VarSupply::after(outer);
        let mut copy = Expr::Lambda(inner.parameters.clone(), Box::new(inner.body.clone()));
        copy.refresh(&mut supply);
        let (inputs, mut body) = terms::open_lambda(copy);
        if is_match_on(&outer.body, consumed) {
            consume_results(&mut body, &mut Vec::new(), outer, position, &mut supply);
        } else {
            body = outer.body.clone();
            self.outline_matches(&mut body, consumed, outer);
            body = let_in(consumed, Expr::Call(inner.name, variables(&inputs)), body);
        }
        let mut parameters = outer.parameters.clone();
        parameters.splice(position..=position, inputs);
        terms::function(name, parameters, body, outer.origin)
    }

    /// Makes each match on `consumed` a function that begins with it.
    fn outline_matches(&mut self, expr: &mut Expr, consumed: Var, whole: &Function) {
        if !is_match_on(expr, consumed) {
            return expr.for_each_child_mut(|child| self.outline_matches(child, consumed, whole));
        }
        let captured: Vec<Var> = expr.free_variables().into_iter().collect();
        let name = self.names.copy_of(whole.name);
        let call = Expr::Call(name, variables(&captured));
        let matcher = terms::outline(name, captured, std::mem::replace(expr, call), whole.origin);
        let index = self.add(matcher);
        // Inlined, it would meet the producer in a case again.
        self.entries[index].is_loop_breaker = true;
    }
}

fn is_match_on(expr: &Expr, var: Var) -> bool {
    matches!(expr, Expr::Case(case) if case.scrutinee == Expr::Var(var))
}

/// Puts `consumer` around each result of `expr`. The consumer's other parameters are in scope.
fn consume_results(
    expr: &mut Expr,
    joins: &mut Vec<Var>,
    consumer: &Function,
    position: usize,
    supply: &mut VarSupply,
) {
    match expr {
        Expr::Let(var, value, body) => {
            if let Expr::Lambda(_, join) = &mut **value {
                joins.push(*var);
                consume_results(join, joins, consumer, position, supply);
            }
            consume_results(body, joins, consumer, position, supply);
        }
        Expr::LetRec(_, body) => consume_results(body, joins, consumer, position, supply),
        Expr::Case(case) => {
            for branch in branches_mut(case) {
                consume_results(branch, joins, consumer, position, supply);
            }
        }
        Expr::Apply(target, _) if matches!(**target, Expr::Var(var) if joins.contains(&var)) => {}
        _ if stops(expr) => {}
        Expr::Construct(..) => {
            let mut unfolded = consumer.body.clone();
            unfolded.refresh(supply);
            if let Expr::Case(case) = &mut unfolded {
                case.scrutinee = expr.take();
            }
            *expr = unfolded;
        }
        _ => {
            let mut arguments = variables(&consumer.parameters);
            arguments[position] = expr.take();
            *expr = Expr::Call(consumer.name, arguments);
        }
    }
}
