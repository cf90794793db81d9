//! Finds structural recursion, and puts it in the shape that Coq accepts.
//!
//! Coq cannot recurse on a `Free (List A)`, only on the `List A` at its leaves. So each case on the
//! parameter that gets smaller moves into a *helper*, which takes the head normal form:
//!
//! ```text
//! append xs ys = xs >>= fun v => append_rec v ys
//! append_rec v ys = match v with Nil => ys | Cons x xs => pure (Cons x (append xs ys)) end
//! ```
//!
//! The helpers make the `Fixpoint`. What is left of the functions is unfolded inside them when they
//! are written, and so must not be recursive by itself.

use curryc_core::graph::components_of;
use curryc_core::{Name, Pattern, Var};
use curryc_frontend::types::{Scheme, Type};
use rustc_hash::FxHashMap;

use crate::blocks::Blocks;
use crate::term::{Call, Callee, Case, Function, Head, Role, Term};
use crate::types::join_type;

/// The time that Coq takes to check the guard doubles with each nested match on a part.
const MOST_NESTED_MATCHES: usize = 8;
/// Bounds what is copied to each recursive call, in nodes.
const LARGEST_UNFOLDING: usize = 1000;
/// Bounds the search for the parameters of functions that are recursive together.
const MOST_ATTEMPTS: usize = 10_000;

pub struct Structural {
    pub helpers: Vec<Function>,
    /// Each after those that it calls.
    pub functions: Vec<Function>,
}

/// Splits functions that are recursive together, unless they need fuel.
pub fn structural(mut functions: Vec<Function>, blocks: &Blocks) -> Option<Structural> {
    let positions: FxHashMap<Name, usize> = functions.iter().map(|f| f.name).zip(0..).collect();
    for function in &mut functions {
        reuse_matched(&mut function.body, &function.types, &positions, &mut Vec::new());
    }
    let options: Vec<Vec<Descent>> =
        functions.iter().map(|function| descents(function, &positions, blocks)).collect();
    let mut search = Search { options: &options, chosen: Vec::new(), attempts: 0 };
    search.run().then_some(())?;
    let mut helpers = Vec::new();
    for (function, descent) in functions.iter_mut().zip(&search.chosen) {
        split(function, function.parameters[descent.parameter], &positions, &mut helpers);
    }
    let callees = |&index: &usize| {
        let mut callees = Vec::new();
        functions[index].body.for_each_call(|call| callees.extend(positions.get(&call.head.name)));
        callees
    };
    let mut sizes = vec![0; functions.len()];
    let mut ordered = Vec::new();
    for component in components_of(0..functions.len(), callees) {
        let index = component.members[0];
        sizes[index] = callees(&index).iter().map(|&callee| sizes[callee]).sum();
        functions[index].body.walk(|_| sizes[index] += 1);
        (sizes[index] <= LARGEST_UNFOLDING).then_some(())?;
        ordered.push(functions[index].clone());
    }
    Some(Structural { helpers, functions: ordered })
}

/// Replaces an argument that builds again what was matched, as in `f (x : y : ys) = f (y : ys)`.
fn reuse_matched(
    term: &mut Term,
    types: &FxHashMap<Var, Type>,
    group: &FxHashMap<Name, usize>,
    matched: &mut Vec<(Var, Pattern)>,
) {
    if let Term::Case(case) = term {
        for (pattern, body) in &mut case.arms {
            matched.push((case.binder, pattern.clone()));
            reuse_matched(body, types, group, matched);
            matched.pop();
        }
        let others = [&mut case.scrutinee].into_iter().chain(&mut case.default);
        return others.for_each(|child| reuse_matched(child, types, group, matched));
    }
    term.children_mut().into_iter().for_each(|child| reuse_matched(child, types, group, matched));
    if let Term::Call(call) = term
        && group.contains_key(&call.head.name)
    {
        call.arguments.iter_mut().for_each(|argument| reuse_in(argument, types, matched));
    }
}

fn reuse_in(argument: &mut Term, types: &FxHashMap<Var, Type>, matched: &[(Var, Pattern)]) {
    let Term::Call(call @ Call { head: Head { kind: Callee::Constructor, .. }, .. }) = argument
    else {
        return;
    };
    call.arguments.iter_mut().for_each(|field| reuse_in(field, types, matched));
    // A field that was matched in turn is known by its head normal form.
    let is_rebuilt = |(binder, pattern): &&(Var, Pattern)| {
        matches!(pattern, Pattern::Constructor(name, _) if *name == call.head.name)
            && pattern
                .fields()
                .iter()
                .map(|&field| Some(field))
                .eq(call.arguments.iter().map(Term::as_var))
            && !call.arguments.is_empty()
            && types[binder].arguments() == call.types
    };
    if let Some((binder, _)) = matched.iter().find(is_rebuilt) {
        *argument = Term::Var(*binder);
    }
}

/// What follows if a function recurses on one of its parameters.
struct Descent {
    parameter: usize,
    /// For each call within the group: the callee, and the parameters on which it may recurse.
    calls: Vec<(usize, Vec<usize>)>,
    /// The callees that get the parameter itself, unmatched.
    handed_to: Vec<usize>,
}

fn descents(function: &Function, group: &FxHashMap<Name, usize>, blocks: &Blocks) -> Vec<Descent> {
    let descent = |(parameter, &var)| {
        let mut tracker = Tracker {
            function,
            group,
            blocks,
            var,
            sizes: FxHashMap::default(),
            descent: Descent { parameter, calls: Vec::new(), handed_to: Vec::new() },
        };
        tracker.visit(&function.body, None);
        tracker.descent
    };
    let all = function.parameters.iter().enumerate().map(descent);
    all.filter(|descent| descent.calls.iter().all(|(_, allowed)| !allowed.is_empty())).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Size {
    Same,
    Smaller,
}

struct Tracker<'a> {
    function: &'a Function,
    group: &'a FxHashMap<Name, usize>,
    blocks: &'a Blocks<'a>,
    var: Var,
    /// How the variables inside a helper compare with `var`.
    sizes: FxHashMap<Var, Size>,
    descent: Descent,
}

impl Tracker<'_> {
    /// `depth` counts the matches on parts of `var`, and is absent outside a match on `var` itself.
    fn visit(&mut self, term: &Term, depth: Option<usize>) {
        if let Term::Case(case) = term {
            return self.case(case, depth);
        }
        if let Term::Call(call) = term
            && let Some(&callee) = self.group.get(&call.head.name)
        {
            let is_allowed = |var: Var| match depth {
                None => var == self.var,
                Some(depth) => {
                    depth <= MOST_NESTED_MATCHES && self.sizes.get(&var) == Some(&Size::Smaller)
                }
            };
            let allowed = (0..call.arguments.len())
                .filter(|&i| call.arguments[i].as_var().is_some_and(is_allowed));
            let allowed = allowed.collect();
            self.descent.calls.push((callee, allowed));
            self.descent.handed_to.extend(depth.is_none().then_some(callee));
        }
        term.children().into_iter().for_each(|child| self.visit(child, depth));
    }

    fn case(&mut self, case: &Case, mut depth: Option<usize>) {
        self.visit(&case.scrutinee, depth);
        let size = match case.scrutinee.as_var() {
            Some(var) if var == self.var => Some(Size::Same),
            var => var.and_then(|var| self.sizes.get(&var).copied()),
        };
        if let Some(size) = size {
            depth = Some(depth.map_or(0, |depth| depth + 1));
            self.sizes.insert(case.binder, size);
            let parts = case.arms.iter().flat_map(|(pattern, _)| self.parts(case.binder, pattern));
            let parts: Vec<Var> = parts.collect();
            self.sizes.extend(parts.into_iter().map(|part| (part, Size::Smaller)));
        }
        case.branches().for_each(|branch| self.visit(branch, depth));
    }

    /// The fields of a pattern that are declared with a type of the same block.
    fn parts(&self, matched: Var, pattern: &Pattern) -> Vec<Var> {
        let block =
            self.function.types[&matched].constructor().and_then(|name| self.blocks.of(name));
        let (Some(block), Pattern::Constructor(name, vars)) = (block, pattern) else {
            return Vec::new();
        };
        let declared = block.members.iter().flat_map(|member| member.constructors());
        let fields =
            declared.filter(|constructor| constructor.name == *name).flat_map(|c| &c.fields);
        vars.iter().zip(fields).filter(|(_, ty)| block.is_member(ty)).map(|(&var, _)| var).collect()
    }
}

/// Chooses one descent for each function, so that all calls agree.
struct Search<'a> {
    options: &'a [Vec<Descent>],
    chosen: Vec<&'a Descent>,
    attempts: usize,
}

impl Search<'_> {
    fn run(&mut self) -> bool {
        let Some(options) = self.options.get(self.chosen.len()) else { return true };
        for descent in options {
            self.attempts += 1;
            self.chosen.push(descent);
            let agrees =
                self.chosen.iter().flat_map(|chosen| &chosen.calls).all(|(callee, allowed)| {
                    self.chosen
                        .get(*callee)
                        .is_none_or(|chosen| allowed.contains(&chosen.parameter))
                });
            if agrees && self.attempts <= MOST_ATTEMPTS && self.descends() && self.run() {
                return true;
            }
            self.chosen.pop();
        }
        false
    }

    /// Whether each cycle of calls passes a match.
    fn descends(&self) -> bool {
        let handed_to = |&index: &usize| self.chosen[index].handed_to.clone();
        components_of(0..self.chosen.len(), handed_to).iter().all(|component| !component.cyclic)
    }
}

/// Moves each case on `parameter` that holds a call within the group into a helper.
fn split(
    function: &mut Function,
    parameter: Var,
    group: &FxHashMap<Name, usize>,
    helpers: &mut Vec<Function>,
) {
    let mut body = function.body.take();
    body.walk_mut(|term| {
        let mut recursive = false;
        if matches!(term, Term::Case(case) if case.scrutinee.as_var() == Some(parameter)) {
            term.for_each_call(|call| recursive |= group.contains_key(&call.head.name));
        }
        let (true, Term::Case(case)) = (recursive, term) else { return };
        let binder = case.binder;
        let outer = Case::strict(Term::Var(parameter), binder, Term::failed(), &case.ty);
        let mut moved = std::mem::replace(&mut **case, outer);
        moved.scrutinee = Term::Var(binder);
        let helper = helper(function, parameter, moved, helpers.len());
        case.default = Some(Term::Call(Call {
            head: Head::function(helper.name),
            types: helper.scheme.variables.iter().copied().map(Type::variable).collect(),
            dictionaries: helper
                .dictionaries
                .iter()
                .copied()
                .map(curryc_frontend::typed::Dictionary::Parameter)
                .collect(),
            arguments: helper.parameters.iter().copied().map(Term::Var).collect(),
        }));
        helpers.push(helper);
    });
    function.body = body;
}

/// Takes the parameters of `function` that the case uses, and then the other variables.
fn helper(function: &Function, parameter: Var, case: Case, number: usize) -> Function {
    let (matched, result) = (case.binder, case.ty.clone());
    let body = Term::from(case);
    let mut captured = body.free_variables();
    let own = function.parameters.iter().filter_map(|&var| match var == parameter {
        true => Some(matched),
        false => captured.shift_remove(&var).then_some(var),
    });
    let mut parameters: Vec<Var> = own.collect();
    parameters.extend(captured);
    let ty = join_type(parameters.iter().map(|var| function.types[var].clone()), result);
    Function {
        name: Name::new(function.name.module, format!("{}#helper{number}", function.name.name)),
        role: Role::Helper { matched },
        label: format!("{}_rec", function.label),
        scheme: Scheme { ty, ..function.scheme.clone() },
        parameters,
        body,
        ..function.clone()
    }
}
