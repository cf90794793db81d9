//! Lambda lifting: makes every local function a top-level one, so that a lemma can name it.
//!
//! `f n = g 0 where g x = x + n` becomes `f n = f_g n 0` with `f_g n x = x + n`.
//!
//! Local variables stay put. Lifted, `c = 0 ? 1` would choose anew at each use. Only a polymorphic
//! one is copied to its uses: it is a value, and a `let` in Coq has one type.

use curryc_core::{Expr, Function, Name, Symbol, Var, VarSupply};
use curryc_frontend::types::Type;

use super::instantiation::Instantiation;
use super::typing::{Typing, types_in};
use crate::obstacle::{MOST_COPIED, Obstacle};

/// Bounds the constructors and variables in the types of all copies together.
const MOST_COPIED_TYPES: usize = 100 * MOST_COPIED;

pub struct Lifted {
    pub name: Name,
    /// Its name in the source, if it was local.
    pub local: Option<Symbol>,
    /// What it captures, and then its own. Dictionaries may be anywhere.
    pub parameters: Vec<Var>,
    /// How many of them it captures.
    pub captured: usize,
    /// Without its dictionaries and what it captures.
    pub ty: Type,
    pub body: Expr,
}

/// `function` under the name `owner`, and then its local functions.
pub fn lift(
    owner: Name,
    function: Function,
    ty: Type,
    typing: &mut Typing,
    supply: &mut VarSupply,
) -> Result<Vec<Lifted>, Obstacle> {
    let Function { parameters, body, .. } = function;
    let all = vec![Lifted { name: owner, local: None, parameters, captured: 0, ty, body }];
    let mut lifter = Lifter { all, typing, supply, copied: 0, copied_types: 0 };
    let mut next = 0;
    while next < lifter.all.len() {
        let (mut body, mut outcome) = (lifter.all[next].body.take(), Ok(false));
        body.walk_mut(|expr| {
            while outcome.is_ok() {
                outcome = lifter.lift_at(expr);
                if outcome == Ok(false) {
                    break;
                }
            }
        });
        outcome?;
        lifter.all[next].body = body;
        next += 1;
    }
    Ok(lifter.all)
}

struct Lifter<'a> {
    all: Vec<Lifted>,
    typing: &'a mut Typing,
    supply: &'a mut VarSupply,
    copied: usize,
    copied_types: usize,
}

impl Lifter<'_> {
    /// Removes the functions or the polymorphic values that `expr` itself binds, if it binds any.
    fn lift_at(&mut self, expr: &mut Expr) -> Result<bool, Obstacle> {
        let typing = &*self.typing;
        let is_function = |value: &Expr| matches!(typing.bare(value), Expr::Lambda(..));
        match expr {
            Expr::Let(var, ..) if typing.is_annotation(*var) => return Ok(false),
            Expr::Let(var, value, body) if is_function(value) => {
                let function = (*var, value.take());
                *expr = body.take();
                self.lift_functions(vec![function], expr)?;
            }
            Expr::Let(var, value, body) if typing.is_polymorphic(*var) => {
                let (var, value) = (*var, value.take());
                *expr = body.take();
                self.copy_to_uses(var, &value, expr)?;
            }
            Expr::LetRec(bindings, body)
                if bindings.iter().all(|(var, _)| typing.is_polymorphic(*var))
                    && !bindings.iter().all(|(_, value)| is_function(value)) =>
            {
                let bindings = std::mem::take(bindings);
                *expr = body.take();
                self.copy_knot_to_uses(&bindings, expr)?;
            }
            Expr::LetRec(bindings, body)
                if bindings.iter().any(|(_, value)| is_function(value)) =>
            {
                let functions = bindings.extract_if(.., |(_, value)| is_function(value)).collect();
                if bindings.is_empty() {
                    *expr = body.take();
                }
                self.lift_functions(functions, expr)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn lift_functions(
        &mut self,
        functions: Vec<(Var, Expr)>,
        scope: &mut Expr,
    ) -> Result<(), Obstacle> {
        let mut captured: Vec<Var> =
            functions.iter().flat_map(|(_, f)| f.free_variables()).collect();
        captured.retain(|var| functions.iter().all(|(function, _)| function != var));
        captured.sort_by_key(|var| var.id);
        captured.dedup();
        let (owner, first) = (self.all[0].name, self.all.len());
        let mut calls = Vec::new();
        for (var, function) in functions {
            let name = Name::new(owner.module, format!("{}#local{}", owner.name, self.all.len()));
            let ty = self.typing.of_binding(var, &function).ok_or(Obstacle::Untypable)?;
            let call = Expr::Call(name, captured.iter().copied().map(Expr::Var).collect());
            calls.push((var, self.typing.annotate(call, ty.clone(), self.supply)));
            if let Expr::Lambda(own, body) = self.typing.strip(function) {
                let (local, parameters) = (Some(var.name), [&captured[..], &own].concat());
                let captured = captured.len();
                self.all.push(Lifted { name, local, parameters, captured, ty, body: *body });
            }
        }
        for code in self.all[first..].iter_mut().map(|lifted| &mut lifted.body).chain([scope]) {
            code.walk_mut(|expr| {
                if let Some((_, call)) = calls.iter().find(|(var, _)| *expr == Expr::Var(*var)) {
                    *expr = call.clone();
                }
            });
        }
        Ok(())
    }

    /// Inside a copy of values that are defined by themselves, each has one type.
    fn copy_knot_to_uses(
        &mut self,
        knot: &[(Var, Expr)],
        scope: &mut Expr,
    ) -> Result<(), Obstacle> {
        for (var, value) in knot {
            let ty = self.typing.of_binding(*var, value).ok_or(Obstacle::Untypable)?;
            self.typing.declare(*var, ty);
        }
        knot.iter().try_for_each(|&(var, _)| {
            self.copy_to_uses(var, &Expr::LetRec(knot.to_vec(), Box::new(Expr::Var(var))), scope)
        })
    }

    fn copy_to_uses(&mut self, var: Var, value: &Expr, scope: &mut Expr) -> Result<(), Obstacle> {
        // An annotation is two nodes, and no part of the model.
        let (mut nodes, mut annotations) = (0_usize, 0);
        value.walk(|expr| {
            nodes += 1;
            annotations +=
                usize::from(matches!(expr, Expr::Let(own, ..) if self.typing.is_annotation(*own)));
        });
        let mut uses = 0_usize;
        scope.walk(|expr| uses += usize::from(*expr == Expr::Var(var)));
        let growth = uses.saturating_sub(1).saturating_mul(nodes - 2 * annotations);
        self.copied = self.copied.saturating_add(growth);
        let mut outcome = (self.copied <= MOST_COPIED).then_some(()).ok_or(Obstacle::TooManyCopies);
        let general = self.typing.of_variable(var).cloned().ok_or(Obstacle::Untypable)?;
        scope.walk_mut(|expr| {
            if let (Ok(()), Expr::Let(annotation, mention, _)) = (outcome, expr)
                && **mention == Expr::Var(var)
            {
                outcome = self.copy(value, &general, *annotation).map(|copy| **mention = copy);
            }
        });
        outcome
    }

    /// A value of the type `general`, at the type of an annotation and with variables of its own.
    fn copy(&mut self, value: &Expr, general: &Type, annotation: Var) -> Result<Expr, Obstacle> {
        let variables = crate::types::variables_in([general]);
        let mut found = Instantiation::of(&variables);
        let wanted = self.typing.of_variable(annotation);
        wanted.and_then(|wanted| found.read(general, wanted)).ok_or(Obstacle::Untypable)?;
        let (types, mut copy) = (found.types(), value.clone());
        copy.refresh(self.supply);
        for (old, new) in binders(value).into_iter().zip(binders(&copy)) {
            let Some(mut note) = self.typing.notes.get(&old).cloned() else { continue };
            for ty in types_in(&mut note) {
                *ty = ty.substitute(&variables, &types);
                ty.walk(&mut |_| self.copied_types += 1);
            }
            (self.copied_types <= MOST_COPIED_TYPES)
                .then_some(())
                .ok_or(Obstacle::TooManyCopies)?;
            self.typing.notes.insert(new, note);
        }
        Ok(copy)
    }
}

fn binders(expr: &Expr) -> Vec<Var> {
    let mut binders = Vec::new();
    expr.walk(|inner| inner.for_each_binder(|var| binders.push(*var)));
    binders
}
