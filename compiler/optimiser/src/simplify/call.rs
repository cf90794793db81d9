//! Calls of known functions, and when to inline them.
//!
//! A call chooses anew each time, and so does a copy of the body, so inlining is always sound. It
//! is done where the body is hardly bigger than the call, or where the call site lets part of the
//! body vanish. Costs are in the units of [`Summary::cost`](super::summary::Summary::cost).

use curryc_core::{Expr, FunctionKind, Heat, Name};

use super::context::Context;
use super::state::{Knowledge, Simplifier};
use super::store::{Rewrites, Template};
use crate::terms::{KNOWN, shift};

/// What a call costs, apart from its arguments.
const CALL: usize = 4;
const LARGEST_SHARED: usize = 70;
/// For a function that has no other use, so that no code is copied.
const LARGEST_UNSHARED: usize = 400;
/// What a lambda that vanishes makes up for.
const MOST_COLD_GROWTH: usize = 6;
const DEEPEST_TERM: usize = 32;

/// What the call site knows of an argument.
#[derive(Clone, Copy)]
enum Argument {
    Data,
    Function,
    Evaluated,
    Thunk,
    Unknown,
}

impl Simplifier<'_, '_> {
    pub(super) fn call(&mut self, name: Name, mut arguments: Vec<Expr>, context: Context) -> Expr {
        let context = match context {
            Context::Apply(mut further, rest) => {
                arguments.append(&mut further);
                *rest
            }
            _ => context,
        };
        let Some(mut callee) = self.store.index(name) else { return Expr::Fail };
        let is_saturated = arguments.len() >= self.store.entries[callee].arity;
        self.store.mention(callee);
        if is_saturated
            && let Some(template) = self.store.prepare(callee)
            && (self.pay_for_inlining(callee, &template, &arguments, &context)
                || self.pay_for_first_cell(&template, &context))
        {
            return self.inline(&template, arguments, context);
        }
        let mut floats = Vec::new();
        let is_strict = |this: &Self, at| this.store.entries[callee].evaluated.contains(&at);
        let mut arguments = self.arguments(arguments, is_strict, &mut floats);
        // A closure that is still there after the first rounds is really built.
        let is_closure = self.store.rewrites == Rewrites::Unpack && !self.runs_once;
        if (is_saturated || is_closure) && !self.is_futile && self.may_pay(callee, &arguments) {
            const MOST_COPIES: usize = 8;
            for _ in 0..MOST_COPIES {
                let better = self.specialise(callee, &mut arguments);
                let Some(better) =
                    better.or_else(|| self.fuse(callee, &mut arguments, &mut floats))
                else {
                    break;
                };
                callee = better;
            }
        }
        self.finish(floats, Expr::Call(self.store.entries[callee].name, arguments), context)
    }

    /// Whether a copy of the callee may be worth its code. Outside hot code, only a loop's can be.
    fn may_pay(&self, callee: usize, arguments: &[Expr]) -> bool {
        let entry = &self.store.entries[callee];
        let is_action = |argument: &Expr| {
            let value = self.value_of(argument);
            self.is_function(value) && self.store.may_act(value)
        };
        self.heat == Heat::Hot
            || (entry.leads_to_loop && !entry.acts && !arguments.iter().any(is_action))
    }

    fn inline(&mut self, template: &Template, arguments: Vec<Expr>, context: Context) -> Expr {
        let function = &template.function;
        let mut copy = function.body.clone();
        if !function.parameters.is_empty() {
            copy = Expr::Lambda(function.parameters.clone(), Box::new(copy));
        }
        shift(&mut copy, self.slots.len() as u32);
        self.add_slots(&template.usages);
        self.simplify(copy, context.applied(arguments))
    }

    /// Decides whether to inline a saturated call, and accounts for it.
    fn pay_for_inlining(
        &mut self,
        callee: usize,
        template: &Template,
        arguments: &[Expr],
        context: &Context,
    ) -> bool {
        let (entry, summary) = (&self.store.entries[callee], &template.summary);
        if entry.is_loop_breaker
            || self.inlinings == 0
            || matches!(template.function.kind, FunctionKind::Constant | FunctionKind::Hoisted)
        {
            return false;
        }
        // In a long table, calls share their code, whereas each inlined thunk has its own.
        if self.nesting > DEEPEST_TERM && !arguments.iter().all(|it| matches!(it, Expr::Literal(_)))
        {
            return false;
        }
        // A constant may come to be cached, which a copy in a loop would defeat.
        let is_unshared = entry.uses == 1 && (entry.arity > 0 || self.runs_once);
        // Where its call costs nothing, a function stays where readers and the cache find it.
        let is_kept = (self.runs_once || self.heat < Heat::Hot)
            && !entry.name.is_made_up()
            && entry.name.module != KNOWN.unit.module;
        let growth = summary.cost.saturating_sub(CALL + arguments.len());
        if is_unshared && !is_kept && summary.cost <= LARGEST_UNSHARED.min(self.room) {
            self.room -= summary.cost;
            self.store.entries[callee].uses += 1;
        } else if entry.arity == 0 && summary.works {
            return false;
        } else if growth > 0 {
            let is_affordable = summary.cost <= LARGEST_SHARED
                && growth <= self.allowance
                && (self.heat == Heat::Hot || growth <= MOST_COLD_GROWTH);
            if self.is_futile || !is_affordable || growth > self.gain(template, arguments, context)
            {
                return false;
            }
            if !self.store.spend(growth) {
                return false;
            }
            self.allowance -= growth;
        }
        self.inlinings -= 1;
        true
    }

    /// How much growth this call site is worth.
    fn gain(&self, template: &Template, arguments: &[Expr], context: &Context) -> usize {
        let summary = &template.summary;
        let mut gain = if summary.is_leaf && !self.runs_once { 8 } else { 0 };
        if arguments.len() > summary.interests.len() && summary.returns_function {
            gain += 30;
        }
        if context.has_arms() && summary.returns_constructor {
            gain += 12;
        }
        for ((argument, interest), usage) in
            arguments.iter().zip(&summary.interests).zip(&template.usages)
        {
            gain += match self.classify(argument) {
                Argument::Function if interest.is_applied => 30,
                Argument::Data if interest.is_matched => 10,
                Argument::Data | Argument::Evaluated if summary.is_leaf => 2,
                Argument::Thunk if !usage.is_repeated && !usage.is_in_lambda => 4,
                _ => 0,
            };
        }
        gain
    }

    fn classify(&self, input: &Expr) -> Argument {
        match input {
            Expr::Var(var) => match self.knowledge(*var) {
                Knowledge::Alias(value) | Knowledge::Pending(value) => self.classify(value),
                Knowledge::Value(value) | Knowledge::Template(value) => self.classify(value),
                Knowledge::Evaluated => Argument::Evaluated,
                Knowledge::Nothing | Knowledge::Join(_) => Argument::Unknown,
            },
            Expr::Let(_, _, body) => self.classify(body),
            Expr::Literal(_) | Expr::Construct(..) => Argument::Data,
            _ if self.is_function(input) => Argument::Function,
            _ => Argument::Thunk,
        }
    }
}
