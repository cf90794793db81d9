//! Hoists closed, deterministic work out of the code that a run may repeat, into cached constants.
//!
//! `f w = lookup w (table 26)` becomes `f w = lookup w f#constant` with `f#constant = table 26`.
//!
//! It comes after fusion, which removes the lists that nobody needs to keep. The author may not have
//! meant the rest to be kept either, so the runtime gives up such a cache when it grows large.

use curryc_core::{
    Effect, Expr, Function, FunctionKind, Heat, Name, Operation, Primitive, Program,
};
use rustc_hash::FxHashMap;

use crate::declarations::Names;
use crate::graph::CallGraph;
use crate::terms::{self, KNOWN, VarTable, let_in};

/// Each is one more function for rustc, and a long table of calls would have thousands.
const MOST_PER_FUNCTION: usize = 16;

pub fn hoist(program: &mut Program, graph: &CallGraph, names: &mut Names) {
    let callees = callees(program, graph);
    let mut constants = Vec::new();
    for (function, node) in program.functions.values_mut().zip(&graph.nodes) {
        let own = &callees[&function.name];
        // Whether a constant is worth a cache has been decided before.
        let is_constant =
            function.kind == FunctionKind::Constant || (own.arity == 0 && own.is_pure);
        let runs_once = node.runs_once
            || (node.is_root && node.uses == 0)
            || is_constant
            || node.heat == Heat::Cold;
        let mut finder = Finder {
            callees: &callees,
            component: own.component,
            ages: VarTable::default(),
            binders: 0,
            found: FxHashMap::default(),
        };
        finder.survey(&function.body, !runs_once);
        let most = constants.len() + MOST_PER_FUNCTION;
        function.body.walk_mut(|expr| {
            if let Some(part) = finder.found.remove(&std::ptr::from_ref(expr))
                && constants.len() < most
            {
                let name = names.part_of(function.name, "constant");
                let body = part.replace(expr, Expr::Call(name, Vec::new()));
                let constant = terms::outline(name, Vec::new(), body, function.origin);
                constants.push(Function { kind: FunctionKind::Hoisted, ..constant });
            }
        });
    }
    program.functions.extend(constants.into_iter().map(|constant| (constant.name, constant)));
}

/// What is hoisted out of an expression.
enum Part {
    Whole,
    /// The one binding of a recursive `let`, such as a local `fibs`.
    Knot,
}

impl Part {
    /// Puts `call` in its place, and returns what `call` has to compute.
    fn replace(self, expr: &mut Expr, call: Expr) -> Expr {
        match (self, expr.take()) {
            (Self::Knot, Expr::LetRec(bindings, body)) => {
                let var = bindings[0].0;
                *expr = let_in(var, call, *body);
                Expr::LetRec(bindings, Box::new(Expr::Var(var)))
            }
            (_, whole) => {
                *expr = call;
                whole
            }
        }
    }
}

struct Callee {
    arity: usize,
    component: usize,
    /// Whether neither it nor a function that it mentions can choose, make a variable or act.
    is_pure: bool,
}

fn callees(program: &Program, graph: &CallGraph) -> FxHashMap<Name, Callee> {
    let mut callees: FxHashMap<Name, Callee> = FxHashMap::default();
    for (component, members) in graph.components.iter().enumerate() {
        let members = || members.iter().map(|&index| &program.functions[index]);
        let mut is_pure = true;
        for function in members() {
            function.body.walk(|expr| match expr {
                Expr::Call(name, _) => is_pure &= callees.get(name).is_none_or(|it| it.is_pure),
                _ => is_pure &= is_pure_node(expr),
            });
        }
        callees.extend(members().map(|function| {
            (function.name, Callee { arity: function.parameters.len(), component, is_pure })
        }));
    }
    callees
}

fn is_pure_node(expr: &Expr) -> bool {
    use Operation::{Error, GroundNormalForm, NormalForm};
    match expr {
        Expr::Primitive(Primitive::Operation(operation), _) => {
            operation.effect() <= Effect::Raises
                || matches!(operation, Error | NormalForm | GroundNormalForm)
        }
        Expr::Primitive(..) | Expr::Choice(..) | Expr::Free => false,
        _ => true,
    }
}

struct Finder<'a> {
    callees: &'a FxHashMap<Name, Callee>,
    /// That of the function. A cache of its own next turn would be entered again and again.
    component: usize,
    /// For each variable, how many binders there were up to its own; 0 for a parameter.
    ages: VarTable<usize>,
    binders: usize,
    /// By address. One may lie inside another.
    found: FxHashMap<*const Expr, Part>,
}

#[derive(Clone, Copy)]
struct Survey {
    /// The least age of the variables that it uses.
    oldest: usize,
    may_move: bool,
    /// Whether it calls a function outside any lambda, and on more than empty lists.
    works: bool,
}

impl Survey {
    const NOTHING: Self = Self { oldest: usize::MAX, may_move: true, works: false };

    fn include(&mut self, part: Self) {
        self.oldest = self.oldest.min(part.oldest);
        self.may_move &= part.may_move;
        self.works |= part.works;
    }

    /// Whether it is worth hoisting out of the scope of the first so many binders.
    fn may_leave(self, binders: usize) -> bool {
        self.oldest > binders && self.may_move && self.works
    }
}

impl Finder<'_> {
    fn survey(&mut self, expr: &Expr, is_repeated: bool) -> Survey {
        let outer = self.binders;
        self.bind(expr);
        let mut all = self.node(expr);
        let is_thunk =
            all.works || matches!(expr, Expr::Let(..) | Expr::LetRec(..) | Expr::Case(_));
        match expr {
            Expr::Let(_, value, body) => {
                all.include(match &**value {
                    Expr::Lambda(_, join) => {
                        self.bind(value);
                        self.survey(join, is_repeated)
                    }
                    _ => self.survey(value, is_repeated),
                });
                all.include(self.survey(body, is_repeated));
            }
            Expr::LetRec(bindings, body) => {
                bindings.iter().for_each(|(_, value)| all.include(self.survey(value, is_repeated)));
                if is_repeated && bindings.len() == 1 && all.may_leave(outer) {
                    self.found.insert(expr, Part::Knot);
                }
                all.include(self.survey(body, is_repeated));
            }
            Expr::Lambda(_, body) => all = Survey { works: false, ..self.survey(body, true) },
            _ if terms::stops(expr) => {
                expr.for_each_child(|message| all.include(self.survey(message, false)));
                all.works = false;
            }
            _ => expr.for_each_child(|child| all.include(self.survey(child, is_repeated))),
        }
        if is_repeated && is_thunk && all.may_leave(outer) {
            self.found.insert(expr, Part::Whole);
        }
        all
    }

    fn bind(&mut self, expr: &Expr) {
        expr.for_each_binder(|var| {
            self.binders += 1;
            *self.ages.at(*var) = self.binders;
        });
    }

    /// Without its children.
    fn node(&self, expr: &Expr) -> Survey {
        match expr {
            Expr::Var(var) => Survey { oldest: self.ages.get(*var), ..Survey::NOTHING },
            Expr::Call(name, arguments) => {
                let callee = &self.callees[name];
                let is_empty =
                    |it: &Expr| matches!(it, Expr::Construct(list, _) if *list == KNOWN.nil);
                Survey {
                    may_move: callee.is_pure && callee.component != self.component,
                    works: arguments.len() >= callee.arity && !arguments.iter().all(is_empty),
                    ..Survey::NOTHING
                }
            }
            _ => Survey { may_move: is_pure_node(expr), ..Survey::NOTHING },
        }
    }
}
