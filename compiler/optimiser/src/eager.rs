//! Finds the parameters and fields that are always evaluated, or could be at no risk.
//!
//! It assumes that all are, and gives up each that some call or construction contradicts. In
//! `count n (_ : xs) = count (n + 1) xs`, `n + 1` is cheap if `n` is evaluated, so it can be computed
//! before the call, and `n` stays evaluated. That needs no strictness, so it holds in a search too.
//! The simplifier does the computing, wherever a mark asks for it.

use curryc_core::{
    Expr, Function, Mode, Name, Operation, Pattern, Primitive, Program, Var, VarSupply,
};
use rustc_hash::FxHashMap;

use crate::declarations::Constructors;
use crate::graph::{CallGraph, Implications};
use crate::terms::{KNOWN, branches, is_atom, is_small, is_total_operation};

pub fn mark(program: &mut Program, graph: &CallGraph, constructors: &Constructors) {
    // Each claim says that a variable or a field may be unevaluated.
    let mut lazy = Implications::default();
    let functions = program.functions.values();
    let firsts: Vec<usize> =
        functions.map(|it| lazy.reserve(VarSupply::after(it).bound())).collect();
    // The runtime builds values of the Prelude's types.
    let is_closed = program.exports.is_empty() && !program.functions.values().any(builds_any_type);
    let own_types =
        program.types.values().filter(|it| is_closed && it.name.module != KNOWN.unit.module);
    let own_constructors: Vec<_> = own_types.flat_map(|it| &it.constructors).collect();
    let fields = own_constructors.iter().map(|it| (it.name, lazy.reserve(it.arity))).collect();
    let mut scan =
        Scan { program, constructors, lazy, firsts, fields, first: 0, joins: Vec::new() };
    for (index, function) in program.functions.values().enumerate() {
        scan.first = scan.firsts[index];
        if graph.nodes[index].is_root || graph.nodes[index].is_partially_applied {
            scan.give_up(&function.parameters);
        }
        scan.visit(&function.body);
    }

    let Scan { lazy, firsts, fields, .. } = scan;
    let is_lazy = lazy.closure();
    let mut evaluated_fields = Vec::new();
    for constructor in own_constructors {
        let positions =
            (0..constructor.arity).filter(|at| !is_lazy[fields[&constructor.name] + at]);
        evaluated_fields.extend(positions.map(|position| (constructor.name, position)));
    }
    program.evaluated_fields.extend(evaluated_fields);
    for (function, first) in program.functions.values_mut().zip(firsts) {
        let parameters = function.parameters.iter().copied();
        function.evaluated = parameters.filter(|var| !is_lazy[first + var.id as usize]).collect();
    }
}

/// Whether narrowing, Rust or an inner search may build values behind the program's back.
fn builds_any_type(function: &Function) -> bool {
    use Operation::{Outside, SearchTree, Tree};
    !is_small(&function.body, usize::MAX, |expr| {
        !matches!(
            expr,
            Expr::Free
                | Expr::Primitive(
                    Primitive::Foreign(_) | Primitive::Operation(Outside | SearchTree | Tree),
                    _
                )
        )
    })
}

struct Scan<'a> {
    program: &'a Program,
    constructors: &'a Constructors,
    lazy: Implications,
    /// The claim for each function's variable 0.
    firsts: Vec<usize>,
    /// The claim for each constructor's first field.
    fields: FxHashMap<Name, usize>,
    first: usize,
    joins: Vec<(Var, &'a [Var])>,
}

impl<'a> Scan<'a> {
    fn claim(&self, var: Var) -> usize {
        self.first + var.id as usize
    }

    fn give_up(&mut self, vars: &[Var]) {
        vars.iter().for_each(|&var| self.lazy.add(Implications::GIVEN, self.claim(var)));
    }

    fn visit(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Call(name, arguments) => {
                if let Some((index, _, callee)) = self.program.functions.get_full(name) {
                    for (parameter, argument) in callee.parameters.iter().zip(arguments) {
                        self.store(argument, self.firsts[index] + parameter.id as usize);
                    }
                }
            }
            Expr::Construct(name, arguments) => {
                if let Some(&first) = self.fields.get(name) {
                    (first..)
                        .zip(arguments)
                        .for_each(|(claim, argument)| self.store(argument, claim));
                }
            }
            Expr::Apply(target, arguments) => {
                if let Some(&(_, parameters)) =
                    self.joins.iter().rfind(|it| Expr::Var(it.0) == **target)
                {
                    for (&parameter, argument) in parameters.iter().zip(arguments) {
                        self.store(argument, self.claim(parameter));
                    }
                }
            }
            Expr::Let(var, value, body) => {
                if let Expr::Lambda(parameters, join) = &**value {
                    self.visit(join);
                    self.joins.push((*var, parameters));
                    self.visit(body);
                    self.joins.pop();
                    return;
                }
                self.store(value, self.claim(*var));
            }
            Expr::Lambda(parameters, _) => self.give_up(parameters),
            Expr::LetRec(bindings, _) => bindings.iter().for_each(|(var, _)| self.give_up(&[*var])),
            Expr::Case(case) => {
                if case.mode == Mode::Head {
                    self.give_up(&[case.binder]);
                }
                for arm in &case.arms {
                    let Pattern::Constructor(name, vars) = &arm.pattern else { continue };
                    match self.fields.get(name) {
                        Some(&first) => (first..).zip(vars).for_each(|(claim, &var)| {
                            self.lazy.add(claim, self.claim(var));
                        }),
                        None => self.give_up(vars),
                    }
                }
            }
            _ => {}
        }
        expr.for_each_child(|child| self.visit(child));
    }

    /// Notes that `expr` goes to the place with that claim.
    fn store(&mut self, expr: &Expr, place: usize) {
        let mut steps = 12;
        if !self.is_cheap(expr, place, &mut steps) || may_square(expr) {
            self.lazy.add(Implications::GIVEN, place);
        }
    }

    /// Whether `expr` has a value after `steps` if its variables have. Ties `place` to those.
    fn is_cheap(&mut self, expr: &Expr, place: usize, steps: &mut usize) -> bool {
        match expr {
            Expr::Var(var) => {
                self.lazy.add(self.claim(*var), place);
                true
            }
            Expr::Construct(..) | Expr::Lambda(..) => true,
            Expr::Call(name, arguments) => (self.program.functions.get(name))
                .is_some_and(|callee| arguments.len() < callee.parameters.len()),
            _ if *steps == 0 => false,
            Expr::Case(case) => {
                *steps -= usize::from(!case.arms.is_empty() || !is_atom(&case.scrutinee));
                self.constructors.is_exhaustive(case)
                    && self.is_cheap(&case.scrutinee, place, steps)
                    && branches(case).all(|branch| self.is_cheap(branch, place, steps))
            }
            _ => is_atom(expr) || is_total_operation(expr),
        }
    }
}

/// Whether `expr` may be twice as long as its operands. A loop that did so ahead of need would soon
/// fill the memory.
fn may_square(expr: &Expr) -> bool {
    use Operation::{IntMod, IntMultiply, IntRem};
    let (mut multiplies, mut reduces) = (false, false);
    if matches!(expr, Expr::Case(_) | Expr::Primitive(..)) {
        is_small(expr, 200, |part| {
            if let Expr::Primitive(Primitive::Operation(operation), operands) = part {
                multiplies |= *operation == IntMultiply
                    && matches!(operands[..], [Expr::Var(_), Expr::Var(_)]);
                reduces |= matches!(operation, IntMod | IntRem);
            }
            true
        });
    }
    multiplies && !reduces
}
