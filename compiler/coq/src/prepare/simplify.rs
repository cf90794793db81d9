//! Tidies a term, so that it reads like its source and its recursion shows.
//!
//! Removes aliases, unused bindings and cases whose outcome is known. In the branches of a case, a
//! variable that was matched stands for its head normal form. Under call-time choice that changes
//! nothing; under call-by-name it means that a match is not repeated.

use curryc_core::{Name, Pattern, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Callee, Case, Term};

pub fn simplify(term: &mut Term) {
    *term = Simplifier::default().term(term.take());
    drop_unused(term, &mut FxHashSet::default());
}

#[derive(Default)]
struct Simplifier {
    aliases: FxHashMap<Var, Var>,
    /// The constructor and the fields of each binder, inside an arm of its case.
    known: FxHashMap<Var, (Name, Vec<Var>)>,
}

impl Simplifier {
    fn term(&mut self, mut term: Term) -> Term {
        match term {
            Term::Var(mut var) => {
                while let Some(&other) = self.aliases.get(&var) {
                    var = other;
                }
                Term::Var(var)
            }
            Term::Let(var, value, body) => match *body {
                Term::Case(mut case) if case.scrutinee.as_var() == Some(var) => {
                    self.aliases.insert(var, case.binder);
                    case.scrutinee = *value;
                    self.case(*case)
                }
                // A fall-through stands between a scrutinee and its case.
                Term::Let(other, target, inner)
                    if matches!(&*inner, Term::Case(case) if case.scrutinee.as_var() == Some(var))
                        && !target.free_variables().contains(&var) =>
                {
                    self.term(Term::Let(other, target, Box::new(Term::Let(var, value, inner))))
                }
                body => {
                    let value = self.term(*value);
                    self.bind(vec![(var, value)], body)
                }
            },
            Term::Case(case) => self.case(*case),
            _ => {
                for child in term.children_mut() {
                    *child = self.term(child.take());
                }
                term
            }
        }
    }

    /// Simplifies `body` under `bindings`, whose values are simplified already.
    fn bind(&mut self, mut bindings: Vec<(Var, Term)>, body: Term) -> Term {
        bindings.retain(|(var, value)| {
            self.aliases.extend(value.as_var().map(|other| (*var, other)));
            value.as_var().is_none()
        });
        let body = self.term(body);
        bindings.into_iter().rfold(body, |body, (var, value)| Term::binding(var, value, body))
    }

    fn case(&mut self, mut case: Case) -> Term {
        match case.scrutinee.take() {
            // What a case with one branch selects is matched inside that branch.
            Term::Case(mut inner) if inner.branches().count() == 1 => {
                inner.ty = case.ty.clone();
                if let Some(branch) = inner.branches_mut().next() {
                    case.scrutinee = branch.take();
                    *branch = case.into();
                }
                return self.case(*inner);
            }
            scrutinee => case.scrutinee = self.term(scrutinee),
        }
        let matched = case.scrutinee.as_var();
        if let Some((name, fields)) = matched.and_then(|var| self.known.get(&var)).cloned() {
            let (vars, body) = take_branch(&mut case, name);
            let fields = vars.into_iter().zip(fields.into_iter().map(Term::Var));
            return self.bind(fields.chain([(case.binder, case.scrutinee)]).collect(), body);
        }
        if let Term::Call(call) = &case.scrutinee
            && call.head.kind == Callee::Constructor
        {
            let name = call.head.name;
            let (vars, body) = take_branch(&mut case, name);
            let arguments = vars.into_iter().zip(case.scrutinee.children_mut());
            let mut bindings: Vec<_> = arguments
                .map(|(var, field)| (var, std::mem::replace(field, Term::Var(var))))
                .collect();
            let aliases = bindings.iter().map(|(var, value)| value.as_var().unwrap_or(*var));
            for (field, var) in case.scrutinee.children_mut().into_iter().zip(aliases) {
                *field = Term::Var(var);
            }
            bindings.push((case.binder, case.scrutinee));
            return self.bind(bindings, body);
        }
        self.aliases.extend(matched.map(|var| (var, case.binder)));
        for (pattern, body) in &mut case.arms {
            if let Pattern::Constructor(name, fields) = pattern {
                self.known.insert(case.binder, (*name, fields.clone()));
            }
            *body = self.term(body.take());
        }
        self.known.remove(&case.binder);
        case.default = case.default.map(|body| self.term(body));
        if let Some(var) = matched {
            self.aliases.remove(&var);
        }
        case.into()
    }
}

/// The fields and the body of the branch that a constructor takes.
fn take_branch(case: &mut Case, constructor: Name) -> (Vec<Var>, Term) {
    for (pattern, body) in &mut case.arms {
        if matches!(pattern, Pattern::Constructor(name, _) if *name == constructor) {
            return (pattern.fields().to_vec(), body.take());
        }
    }
    (Vec::new(), case.default.take().unwrap_or_else(|| Term::failed_at(&case.ty)))
}

/// Drops the bindings that nothing uses, and adds the variables that are left to `used`.
fn drop_unused(term: &mut Term, used: &mut FxHashSet<Var>) {
    match term {
        Term::Var(var) => {
            used.insert(*var);
        }
        Term::Let(var, value, body) => {
            drop_unused(body, used);
            if used.contains(var) {
                drop_unused(value, used);
            } else {
                *term = body.take();
            }
        }
        Term::Knot(values, body) => {
            drop_unused(body, used);
            if values.iter().any(|(var, _)| used.contains(var)) {
                values.iter_mut().for_each(|(_, value)| drop_unused(value, used));
            } else {
                *term = body.take();
            }
        }
        _ => term.children_mut().into_iter().for_each(|child| drop_unused(child, used)),
    }
}
