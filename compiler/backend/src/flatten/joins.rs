//! Finds the `let` bindings that need no thunk: those that are only ever the result of their body.
//!
//! In `let k = e in case x of A -> k; B -> k`, at most one use of `k` is reached, and it is
//! evaluated there at once. So each use can be a call.

use curryc_core::{Expr, Var};
use rustc_hash::FxHashMap;

/// For each such binding, how often it is used.
pub fn find(body: &Expr) -> FxHashMap<Var, usize> {
    let mut finder = Finder::default();
    finder.visit(body, 0);
    finder.joins
}

#[derive(Default)]
struct Finder {
    /// Expressions have the same position if the result of one is the result of the other.
    positions: u32,
    candidates: FxHashMap<Var, Candidate>,
    joins: FxHashMap<Var, usize>,
}

struct Candidate {
    position: u32,
    arity: usize,
    uses: usize,
}

impl Finder {
    fn visit(&mut self, expr: &Expr, position: u32) {
        match expr {
            Expr::Var(var) => self.used(var, 0, position),
            Expr::Apply(function, arguments) => {
                match &**function {
                    Expr::Var(var) => self.used(var, arguments.len(), position),
                    other => self.visit_apart(other),
                }
                arguments.iter().for_each(|argument| self.visit_apart(argument));
            }
            Expr::Let(var, bound, body) => {
                let (arity, inside) = match &**bound {
                    Expr::Lambda(parameters, inside) => (parameters.len(), &**inside),
                    other => (0, other),
                };
                self.candidates.insert(*var, Candidate { position, arity, uses: 0 });
                self.visit(body, position);
                match self.candidates.remove(var) {
                    Some(candidate) => {
                        self.joins.insert(*var, candidate.uses);
                        self.visit(inside, position);
                    }
                    None => self.visit_apart(inside),
                }
            }
            Expr::LetRec(bindings, body) => {
                bindings.iter().for_each(|(_, bound)| self.visit_apart(bound));
                self.visit(body, position);
            }
            Expr::Case(case) => {
                self.visit_apart(&case.scrutinee);
                let bodies = case.arms.iter().map(|arm| &arm.body).chain(&case.default);
                bodies.for_each(|body| self.visit(body, position));
            }
            _ => expr.for_each_child(|child| self.visit_apart(child)),
        }
    }

    fn visit_apart(&mut self, expr: &Expr) {
        self.positions += 1;
        self.visit(expr, self.positions);
    }

    fn used(&mut self, var: &Var, arguments: usize, position: u32) {
        match self.candidates.get_mut(var) {
            Some(known) if (known.position, known.arity) == (position, arguments) => {
                known.uses += 1
            }
            _ => drop(self.candidates.remove(var)),
        }
    }
}
