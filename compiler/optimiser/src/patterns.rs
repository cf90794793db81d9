//! Compiles functional patterns: turns the functions in a pattern into ones that take terms apart.
//!
//! Needs the patterns as lowering leaves them, with their variables free and not seen by anything
//! before. Leaves the same forks in the same order. `(xs ++ [x]) =:<= t` becomes `split xs x t`:
//!
//! ```text
//! split xs x t = (fcase t of [y] -> xs := []; x := y)
//!              ? (fcase t of y : u -> let ys free in xs := y : ys; split ys x u)
//! ```
//!
//! It evaluates the pattern as `=:<=` would, one step at a time, and makes a function for each shape
//! of call that it meets. Whatever it cannot follow is left to `=:<=`. No variable may occur twice,
//! since that would ask for strict equality.

use curryc_core::{
    Arm, Case, Expr, Function, Literal, Mode, Name, Operation, Origin, Pattern, Primitive, Program,
    Var, VarSupply,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::declarations::Names;
use crate::terms::{KNOWN, boolean, let_in, outline, variables};

const LARGEST_TERM: usize = 24;
/// For one pattern: the functions to make, and the steps of evaluation to take.
const MOST_FUNCTIONS: usize = 8;
const MOST_STEPS: usize = 64;

pub fn compile(program: &mut Program, names: &mut Names) {
    let mut made = Vec::new();
    for index in 0..program.functions.len() {
        let function = &program.functions[index];
        let mut has_pattern = false;
        function.body.walk(|expr| has_pattern |= as_match(expr).is_some());
        if has_pattern {
            let mut body = function.body.clone();
            let mut compiler = Compiler {
                program,
                names,
                owner: (function.name, function.origin),
                supply: VarSupply::after(function),
                shapes: Vec::new(),
                made: &mut made,
                steps: 0,
            };
            body.walk_mut(|expr| compiler.rewrite(expr));
            program.functions[index].body = body;
        }
    }
    program.functions.extend(made.into_iter().map(|function| (function.name, function)));
}

fn as_match(expr: &Expr) -> Option<(&Expr, Var)> {
    match expr {
        Expr::Primitive(Primitive::Operation(Operation::UnifyLazily), sides) => match &sides[..] {
            [pattern, Expr::Var(subject)] => Some((pattern, *subject)),
            _ => None,
        },
        _ => None,
    }
}

#[derive(Clone, PartialEq)]
enum Term {
    /// An unbound variable of the pattern.
    Variable(Var),
    /// One that nothing else mentions.
    Wildcard,
    Literal(Literal),
    Construct(Name, Vec<Term>),
    Call(Name, Vec<Term>),
}

impl Term {
    fn parts(&self) -> &[Self] {
        if let Self::Construct(_, parts) | Self::Call(_, parts) = self { parts } else { &[] }
    }

    fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    fn variables(&self) -> Vec<Var> {
        match self {
            Self::Variable(var) => vec![*var],
            _ => self.parts().iter().flat_map(Self::variables).collect(),
        }
    }

    fn has_call(&self) -> bool {
        matches!(self, Self::Call(..)) || self.parts().iter().any(Self::has_call)
    }

    fn map(&self, replace: &mut impl FnMut(Var) -> Self) -> Self {
        let mut all = |parts: &[Self]| parts.iter().map(|part| part.map(replace)).collect();
        match self {
            Self::Construct(name, parts) => Self::Construct(*name, all(parts)),
            Self::Call(name, parts) => Self::Call(*name, all(parts)),
            Self::Variable(var) => replace(*var),
            Self::Wildcard | Self::Literal(_) => self.clone(),
        }
    }

    /// The same for two terms that differ only in the names of their variables.
    fn shape(&self) -> Self {
        self.map(&mut |_| Self::Variable(Var { id: 0, name: KNOWN.value }))
    }

    fn at(&mut self, path: &[usize]) -> &mut Self {
        match (path, self) {
            ([first, rest @ ..], Self::Construct(_, parts) | Self::Call(_, parts)) => {
                parts[*first].at(rest)
            }
            (_, this) => this,
        }
    }

    fn expr(&self) -> Expr {
        let all = |parts: &[Self]| parts.iter().map(Self::expr).collect();
        match self {
            Self::Variable(var) => Expr::Var(*var),
            Self::Wildcard => Expr::Free,
            Self::Literal(literal) => Expr::Literal(literal.clone()),
            Self::Construct(name, parts) => Expr::Construct(*name, all(parts)),
            Self::Call(name, parts) => Expr::Call(*name, all(parts)),
        }
    }
}

/// The next step in the evaluation of a call. A path leads to a part of it.
enum Step<'p> {
    Becomes(Vec<usize>, Term),
    Narrows(Vec<usize>, &'p [Arm]),
    Fails,
}

/// The bindings that are not made yet, so that what a narrowing guesses needs no variables.
#[derive(Clone, Default)]
struct Pending {
    /// Each variable that exists, and its term.
    bindings: Vec<(Var, Term)>,
    /// The variables in those terms that do not exist yet, and have no value either.
    guessed: Vec<Var>,
}

impl Pending {
    fn bind(&mut self, variable: Var, term: Term) {
        let Some(place) = self.guessed.iter().position(|&it| it == variable) else {
            return self.bindings.push((variable, term));
        };
        self.guessed.remove(place);
        let replace = &mut |var| if var == variable { term.clone() } else { Term::Variable(var) };
        self.bindings.iter_mut().for_each(|(_, bound)| *bound = bound.map(replace));
    }
}

struct Compiler<'a> {
    program: &'a Program,
    names: &'a mut Names,
    owner: (Name, Option<Origin>),
    supply: VarSupply,
    shapes: Vec<(Term, Name)>,
    made: &'a mut Vec<Function>,
    steps: usize,
}

impl<'a> Compiler<'a> {
    /// For some `let`s, and then a test that is a functional pattern over their variables.
    fn rewrite(&mut self, expr: &mut Expr) {
        self.name_wildcards(expr);
        let (mut bound, mut rest) = (FxHashMap::default(), &mut *expr);
        while let Expr::Let(var, value, body) = rest {
            bound.insert(*var, (**value).clone());
            rest = body;
        }
        let Expr::Case(case) = rest else { return };
        let Some((pattern, subject)) = as_match(&case.scrutinee) else { return };
        let mut seen = FxHashSet::default();
        let Some(term) = self.term(pattern, &bound, &mut seen, false) else { return };
        // The subject must not reach the pattern's variables, nor may another binding.
        let reaches = |value: &Expr| value.free_variables().iter().any(|var| seen.contains(var));
        let is_seen = bound.iter().any(|(var, value)| !seen.contains(var) && reaches(value));
        if term.has_call() && term.size() <= LARGEST_TERM && !seen.contains(&subject) && !is_seen {
            (self.shapes, self.steps) = (Vec::new(), 0);
            case.scrutinee = self.matches(vec![(term, subject)], Pending::default());
        }
    }

    /// The term of an as-pattern is built apart from the pattern, so both need its variables.
    fn name_wildcards(&mut self, expr: &mut Expr) {
        fn name(term: &mut Expr, supply: &mut VarSupply, named: &mut Vec<Var>) {
            let Expr::Construct(_, parts) = term else { return };
            for part in parts {
                if *part == Expr::Free {
                    named.push(supply.fresh(KNOWN.value));
                    *part = Expr::Var(named[named.len() - 1]);
                }
                name(part, supply, named);
            }
        }
        let (mut named, mut rest) = (Vec::new(), &mut *expr);
        while let Expr::Let(_, value, body) = rest {
            name(value, &mut self.supply, &mut named);
            rest = body;
        }
        *expr = named.into_iter().rfold(expr.take(), |rest, var| let_in(var, Expr::Free, rest));
    }

    fn term(
        &self,
        expr: &Expr,
        bound: &FxHashMap<Var, Expr>,
        seen: &mut FxHashSet<Var>,
        is_shared: bool,
    ) -> Option<Term> {
        let mut all = |parts: &[Expr]| -> Option<Vec<_>> {
            parts.iter().map(|part| self.term(part, bound, seen, is_shared)).collect()
        };
        Some(match expr {
            Expr::Free if !is_shared => Term::Wildcard,
            Expr::Literal(literal) => Term::Literal(literal.clone()),
            Expr::Construct(name, parts) => Term::Construct(*name, all(parts)?),
            Expr::Call(name, parts) if !is_shared && self.is_call(*name, parts) => {
                Term::Call(*name, all(parts)?)
            }
            Expr::Var(var) if seen.insert(*var) => match bound.get(var)? {
                Expr::Free => Term::Variable(*var),
                value => self.term(value, bound, seen, true)?,
            },
            _ => return None,
        })
    }

    fn is_call(&self, name: Name, arguments: &[Expr]) -> bool {
        self.program.functions.get(&name).is_some_and(|it| it.parameters.len() == arguments.len())
    }

    /// Code that matches each term against its subject, from the last in the list to the first.
    fn matches(&mut self, mut goals: Vec<(Term, Var)>, mut pending: Pending) -> Expr {
        let Some((term, subject)) = goals.pop() else { return self.settle(pending, boolean(true)) };
        let evaluates =
            |(term, _): &(Term, Var)| !matches!(term, Term::Variable(_) | Term::Wildcard);
        match term {
            Term::Wildcard => self.matches(goals, pending),
            Term::Variable(variable) => {
                pending.bind(variable, Term::Variable(subject));
                self.matches(goals, pending)
            }
            // If the subject has to wait, the later parts go on.
            _ if goals.iter().any(evaluates) => {
                let first = self.matches(vec![(term, subject)], Pending::default());
                let both = vec![first, self.matches(goals, Pending::default())];
                self.settle(pending, Expr::Primitive(Primitive::Operation(Operation::Both), both))
            }
            _ if !goals.is_empty() => {
                goals.insert(0, (term, subject));
                self.matches(goals, pending)
            }
            Term::Construct(name, parts) => {
                let fields: Vec<_> = parts.iter().map(|_| self.supply.fresh(KNOWN.value)).collect();
                let goals = parts.into_iter().zip(fields.iter().copied()).rev().collect();
                let body = self.matches(goals, pending);
                self.require(Expr::Var(subject), Pattern::Constructor(name, fields), body)
            }
            Term::Literal(literal @ (Literal::Int(_) | Literal::Char(_))) => {
                let body = self.matches(goals, pending);
                self.require(Expr::Var(subject), Pattern::Literal(literal), body)
            }
            Term::Literal(_) => self.leave(&term, subject, pending),
            Term::Call(..) => match self.function_for(&term) {
                Some(function) => {
                    let arguments = variables(&[term.variables(), vec![subject]].concat());
                    self.settle(pending, Expr::Call(function, arguments))
                }
                None => self.leave(&term, subject, pending),
            },
        }
    }

    fn function_for(&mut self, call: &Term) -> Option<Name> {
        if let Some((_, name)) = self.shapes.iter().find(|(shape, _)| *shape == call.shape()) {
            return Some(*name);
        }
        if self.shapes.len() == MOST_FUNCTIONS || self.step(call).is_none() {
            return None;
        }
        let name = self.names.part_of(self.owner.0, "match");
        self.shapes.push((call.shape(), name));
        let subject = self.supply.fresh("subject");
        let body = self.evaluate(call.clone(), subject, Pending::default());
        self.made.push(outline(
            name,
            [call.variables(), vec![subject]].concat(),
            body,
            self.owner.1,
        ));
        Some(name)
    }

    /// Code that evaluates the term to a head, and matches that.
    fn evaluate(&mut self, mut term: Term, subject: Var, pending: Pending) -> Expr {
        if !matches!(term, Term::Call(..)) {
            return self.matches(vec![(term, subject)], pending);
        }
        self.steps += 1;
        match self.step(&term).filter(|_| self.steps <= MOST_STEPS && term.size() <= LARGEST_TERM) {
            None => self.leave(&term, subject, pending),
            Some(Step::Fails | Step::Narrows(_, [])) => Expr::Fail,
            Some(Step::Becomes(path, result)) => {
                let is_whole = path.is_empty();
                *term.at(&path) = result;
                if is_whole {
                    self.matches(vec![(term, subject)], pending)
                } else {
                    self.evaluate(term, subject, pending)
                }
            }
            Some(Step::Narrows(path, arms)) => {
                let sides: Vec<_> = arms
                    .iter()
                    .map(|arm| {
                        let (mut term, mut pending) = (term.clone(), pending.clone());
                        *term.at(&path) =
                            self.guess(term.clone().at(&path), &arm.pattern, &mut pending);
                        self.evaluate(term, subject, pending)
                    })
                    .collect();
                let choice = |right, left| Expr::Choice(Box::new(left), Box::new(right));
                sides.into_iter().rev().reduce(choice).unwrap_or(Expr::Fail)
            }
        }
    }

    fn guess(&mut self, narrowed: &Term, pattern: &Pattern, pending: &mut Pending) -> Term {
        let mut field = |var: &Var| match narrowed {
            Term::Wildcard => Term::Wildcard,
            _ => Term::Variable(self.supply.fresh(var.name)),
        };
        let guess = match pattern {
            Pattern::Constructor(name, fields) => {
                Term::Construct(*name, fields.iter().map(&mut field).collect())
            }
            Pattern::Literal(literal) => Term::Literal(literal.clone()),
        };
        if let Term::Variable(variable) = narrowed {
            pending.bind(*variable, guess.clone());
            pending.guessed.extend(guess.variables());
        }
        guess
    }

    /// `None` unless the function only takes its arguments apart by rules, and uses no part twice.
    fn step(&self, call: &Term) -> Option<Step<'a>> {
        let Term::Call(name, arguments) = call else { return None };
        let function = &self.program.functions[name];
        let known = arguments.iter().enumerate().map(|(index, term)| (vec![index], term));
        let mut known: FxHashMap<_, _> = function.parameters.iter().copied().zip(known).collect();
        let mut body = &function.body;
        while let Expr::Case(case) = body {
            let (Mode::Flexible, Expr::Var(var)) = (case.mode, &case.scrutinee) else {
                return None;
            };
            let (path, term) = known.get(var)?.clone();
            let within = |inner: Vec<usize>| [&path[..], &inner].concat();
            let arm = match term {
                Term::Variable(_) | Term::Wildcard => return Some(Step::Narrows(path, &case.arms)),
                Term::Literal(Literal::String(_) | Literal::Float(_)) => return None,
                Term::Call(..) => {
                    return Some(match self.step(term)? {
                        Step::Becomes(inner, result) => Step::Becomes(within(inner), result),
                        Step::Narrows(inner, arms) => Step::Narrows(within(inner), arms),
                        Step::Fails => Step::Fails,
                    });
                }
                _ => case.arms.iter().find(|arm| match (&arm.pattern, term) {
                    (Pattern::Constructor(wanted, _), Term::Construct(name, _)) => wanted == name,
                    (Pattern::Literal(wanted), Term::Literal(literal)) => wanted == literal,
                    _ => false,
                }),
            };
            let Some(arm) = arm else { return Some(Step::Fails) };
            let parts =
                term.parts().iter().enumerate().map(|(index, part)| (within(vec![index]), part));
            known.extend(arm.pattern.fields().iter().copied().zip(parts));
            known.insert(case.binder, (path, term));
            body = &arm.body;
        }
        Some(Step::Becomes(Vec::new(), self.result(body, &known, &mut Vec::new())?))
    }

    /// `used` has the paths of the parts that the result holds so far.
    fn result(
        &self,
        expr: &Expr,
        known: &FxHashMap<Var, (Vec<usize>, &Term)>,
        used: &mut Vec<Vec<usize>>,
    ) -> Option<Term> {
        let mut all = |parts: &[Expr]| -> Option<Vec<_>> {
            parts.iter().map(|part| self.result(part, known, used)).collect()
        };
        Some(match expr {
            Expr::Literal(literal) => Term::Literal(literal.clone()),
            Expr::Construct(name, parts) => Term::Construct(*name, all(parts)?),
            Expr::Call(name, parts) if self.is_call(*name, parts) => Term::Call(*name, all(parts)?),
            Expr::Var(var) => {
                let (path, term) = known.get(var)?;
                if used.iter().any(|other| other.starts_with(path) || path.starts_with(other)) {
                    return None;
                }
                used.push(path.clone());
                (*term).clone()
            }
            _ => return None,
        })
    }

    fn leave(&mut self, term: &Term, subject: Var, pending: Pending) -> Expr {
        let sides = vec![term.expr(), Expr::Var(subject)];
        self.settle(pending, Expr::Primitive(Primitive::Operation(Operation::UnifyLazily), sides))
    }

    /// Makes the pending bindings, and goes on.
    fn settle(&mut self, pending: Pending, rest: Expr) -> Expr {
        let assigned = pending.bindings.iter().rfold(rest, |rest, (variable, term)| {
            let sides = vec![Expr::Var(*variable), term.expr()];
            let assign = Expr::Primitive(Primitive::Operation(Operation::Assign), sides);
            self.require(assign, Pattern::Constructor(KNOWN.truth, Vec::new()), rest)
        });
        let mut code =
            pending.guessed.iter().rfold(assigned, |rest, &var| let_in(var, Expr::Free, rest));
        // Each side of a choice settles the same variables.
        code.refresh(&mut self.supply);
        code
    }

    fn require(&mut self, scrutinee: Expr, pattern: Pattern, body: Expr) -> Expr {
        let (binder, arms) = (self.supply.fresh(KNOWN.value), vec![Arm { pattern, body }]);
        Expr::Case(Box::new(Case { mode: Mode::Flexible, scrutinee, binder, arms, default: None }))
    }
}
