//! Copies of a function for what a call knows of its arguments.
//!
//! - A known function: `map (add n) xs` calls `map#2 n xs`, which calls `add` directly.
//! - A tuple or another product: `go (a, b)` calls `go#2 a b`, and the tuple is never built.
//! - Further arguments: `run e s` with `run e = \s -> ...` calls `run#2 e s`, and no closure is
//!   built. Unlike eta-expansion this is sound whatever `run e` does, since the call is not shared.
//!
//! The copy's own recursive calls have the same shapes, find the copy, and so tie the knot.

use curryc_core::{Expr, Function, Heat, Name, VarSupply};

use super::state::Simplifier;
use super::store::{Purpose, Rewrites, Shape, Template};
use super::summary::{Interest, Summary};
use crate::terms::{self, KNOWN, let_in, unit, variables};

const LARGEST_SHARED: usize = 250;
const MOST_PARAMETERS: usize = 12;

impl Simplifier<'_, '_> {
    /// Returns a copy of `callee` that suits the arguments, which it changes to suit the copy.
    pub(super) fn specialise(&mut self, callee: usize, arguments: &mut Vec<Expr>) -> Option<usize> {
        if self.store.rewrites == Rewrites::Local {
            return None;
        }
        let template = self.store.prepare(callee)?;
        let (entry, summary) = (&self.store.entries[callee], &template.summary);
        let (is_loop, is_unshared) = (entry.is_loop_breaker, entry.uses == 1);
        if entry.arity == 0 && summary.works && !(is_unshared && self.runs_once) {
            return None;
        }
        let further =
            if summary.returns_function { arguments.len().saturating_sub(entry.arity) } else { 0 };
        if further == 0
            && !is_unshared
            && summary.cost > LARGEST_SHARED * (1 + 3 * usize::from(is_loop))
        {
            return None;
        }
        let mut shapes = Vec::new();
        let mut width = arguments.len();
        for (position, (argument, &interest)) in
            arguments.iter_mut().zip(&summary.interests).enumerate()
        {
            if let Expr::Lambda(..) = argument
                && wants_function(interest)
            {
                *argument = self.outline(argument.take(), "lambda");
            }
            let shape = match self.shape(argument, interest, is_loop || is_unshared) {
                Some(Shape::Constructor(_, parts)) if width + parts > MOST_PARAMETERS => continue,
                Some(shape) => shape,
                None => continue,
            };
            width += shape.parts();
            shapes.push((position, shape));
        }
        if (shapes.is_empty() && further == 0) || !self.may_copy_producer(summary) {
            return None;
        }

        let purpose = Purpose::Shapes(shapes.clone(), further);
        let copy = match self.store.reuse(callee, &purpose) {
            Some(copy) => copy,
            None if self.store.pay_for_copy(callee, summary.cost) => {
                let name = self.store.names.copy_of(template.function.name);
                let copy =
                    self.store.add_copy(callee, purpose, copy(&template, name, &shapes, further));
                self.store.entries[copy].runs_once = self.store.entries[callee].runs_once;
                self.store.prepare(copy);
                if further == 0 && shapes.iter().all(|it| matches!(it.1, Shape::Constructor(..))) {
                    self.store.judge(copy, &[&template]);
                }
                copy
            }
            None => return None,
        };
        if self.store.entries[copy].is_useless {
            return None;
        }
        for &(position, _) in shapes.iter().rev() {
            let parts = self.parts(arguments[position].take());
            arguments.splice(position..=position, parts);
        }
        if shapes.len() == summary.interests.len()
            && further == 0
            && shapes.iter().all(|it| it.1.parts() == 0)
        {
            arguments.insert(0, unit());
        }
        Some(copy)
    }

    /// A loop that builds a structure spends its time on that, and gains little from a copy.
    pub(super) fn may_copy_producer(&self, summary: &Summary) -> bool {
        self.heat == Heat::Hot || !summary.produces
    }

    fn shape(&self, argument: &Expr, interest: Interest, may_unpack: bool) -> Option<Shape> {
        match self.value_of(argument) {
            value @ Expr::Call(name, given)
                if wants_function(interest) && self.is_function(value) =>
            {
                Some(Shape::Function(*name, given.len()))
            }
            Expr::Construct(name, fields)
                if may_unpack && interest.is_matched && !fields.is_empty() =>
            {
                // If the callee needs it in one piece, it must not have to build it more often.
                let is_free =
                    !interest.is_kept || (interest.is_rebuilt && !matches!(argument, Expr::Var(_)));
                let is_product = self.store.constructors.siblings(*name).len() == 1;
                let is_due = self.store.rewrites == Rewrites::Unpack
                    || fields.iter().any(|field| self.is_function(self.value_of(field)));
                (is_free && is_product && is_due).then_some(Shape::Constructor(*name, fields.len()))
            }
            _ => None,
        }
    }

    fn parts(&self, argument: Expr) -> Vec<Expr> {
        match argument {
            Expr::Call(_, parts) | Expr::Construct(_, parts) => parts,
            _ => match self.value_of(&argument) {
                Expr::Call(_, parts) | Expr::Construct(_, parts) => {
                    parts.iter().map(|part| self.resolve(part).clone()).collect()
                }
                _ => Vec::new(),
            },
        }
    }
}

impl Shape {
    fn parts(self) -> usize {
        let (Self::Function(_, parts) | Self::Constructor(_, parts)) = self;
        parts
    }
}

/// A continuation that grows with each recursive call would need a copy for each.
fn wants_function(interest: Interest) -> bool {
    interest.is_applied && !interest.is_rebuilt
}

fn copy(template: &Template, name: Name, shapes: &[(usize, Shape)], further: usize) -> Function {
    let source = &template.function;
    let mut supply = VarSupply::after(source);
    let mut fresh = |count| (0..count).map(|_| supply.fresh(KNOWN.value)).collect::<Vec<_>>();
    let extra = fresh(further);
    let mut body = terms::apply(source.body.clone(), variables(&extra));
    let mut parameters = source.parameters.clone();
    parameters.extend(extra);
    for &(position, shape) in shapes.iter().rev() {
        let parts = fresh(shape.parts());
        let value = match shape {
            Shape::Function(name, _) => Expr::Call(name, variables(&parts)),
            Shape::Constructor(name, _) => Expr::Construct(name, variables(&parts)),
        };
        body = let_in(parameters[position], value, body);
        parameters.splice(position..=position, parts);
    }
    // Without a parameter it would be taken for a constant.
    if parameters.is_empty() {
        parameters = fresh(1);
    }
    terms::function(name, parameters, body, source.origin)
}
