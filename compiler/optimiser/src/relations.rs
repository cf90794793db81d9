//! Moves a call of a relation past the forks before it, to the place where it is needed.
//!
//! A *relation* unifies, and otherwise only builds terms, takes them apart, chooses and calls
//! relations. What it finds rests on the bindings of its branch, so branches gain little by sharing
//! its thunk, and without one it can fork directly. In `let b = member x xs in case p of True -> b`
//! the call takes the place of `b`. Arguments that cost anything are named, and so stay shared.

use curryc_core::{Expr, Name, Operation, Primitive, Program, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::terms::branches_mut;

pub fn inline(program: &mut Program) {
    let relations = find(program);
    if relations.is_empty() {
        return;
    }
    for function in program.functions.values_mut() {
        let mut uses = FxHashMap::default();
        function.body.walk(|expr| {
            if let Expr::Var(var) = expr {
                *uses.entry(*var).or_insert(0) += 1;
            }
        });
        function.body.walk_mut(|expr| {
            while let Expr::Let(var, value, body) = expr
                && uses.get(var) == Some(&1)
                && is_relational(value, &relations)
                && let Some(place) = tail_use(body, *var)
            {
                *place = value.take();
                *expr = body.take();
            }
        });
    }
}

fn find(program: &Program) -> FxHashSet<Name> {
    let plain = program.functions.iter().filter(|(_, it)| all_nodes(&it.body, is_plain));
    let mut candidates: FxHashMap<_, _> = plain.map(|(&name, it)| (name, &it.body)).collect();
    loop {
        let mut unifying = FxHashSet::default();
        let mut count = usize::MAX;
        while std::mem::replace(&mut count, unifying.len()) != unifying.len() {
            let found = candidates.iter().filter(|(_, body)| unifies(body, &unifying));
            unifying = found.map(|(&name, _)| name).collect();
        }
        let before = candidates.len();
        candidates.retain(|_, body| is_relational(body, &unifying));
        if candidates.len() == before {
            return unifying;
        }
    }
}

fn is_relational(expr: &Expr, relations: &FxHashSet<Name>) -> bool {
    let is_allowed = |node: &Expr| match node {
        Expr::Call(name, _) => relations.contains(name),
        _ => is_plain(node),
    };
    all_nodes(expr, is_allowed) && unifies(expr, relations)
}

fn is_plain(node: &Expr) -> bool {
    match node {
        Expr::Primitive(Primitive::Operation(Operation::Both), _) => true,
        Expr::Primitive(..) => is_unification(node),
        Expr::Apply(..) | Expr::Lambda(..) | Expr::LetRec(..) => false,
        _ => true,
    }
}

fn is_unification(node: &Expr) -> bool {
    matches!(node, Expr::Primitive(Primitive::Operation(Operation::Unify), _))
}

fn unifies(expr: &Expr, unifying: &FxHashSet<Name>) -> bool {
    let does = |node: &Expr| matches!(node, Expr::Call(name, _) if unifying.contains(name));
    !all_nodes(expr, |node| !is_unification(node) && !does(node))
}

/// Stops at the first that fails.
fn all_nodes(expr: &Expr, holds: impl Fn(&Expr) -> bool) -> bool {
    let mut pending = vec![expr];
    while let Some(node) = pending.pop() {
        if !holds(node) {
            return false;
        }
        node.for_each_child(|child| pending.push(child));
    }
    true
}

/// The place where the variable is evaluated on a path through the expression, and not in a thunk.
fn tail_use(expr: &mut Expr, var: Var) -> Option<&mut Expr> {
    match expr {
        Expr::Var(own) if *own == var => Some(expr),
        Expr::Let(_, _, body) => tail_use(body, var),
        Expr::Case(case) => match case.scrutinee == Expr::Var(var) {
            true => Some(&mut case.scrutinee),
            false => branches_mut(case).find_map(|branch| tail_use(branch, var)),
        },
        _ => None,
    }
}
