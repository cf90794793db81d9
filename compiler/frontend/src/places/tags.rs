//! Gives the tags of the user's places to what may go wrong there, in ways that the optimiser keeps.
//!
//! Needs the user's functions [with marks](crate::lower::marked), and leaves none. A case
//! has its tag in the [name of its binder](Var::tagged), and an error as an integer before its message.
//! A small function of a library that may go wrong is copied for each use, and has the tag of that:
//! `best xs = head xs` becomes `best xs = head#at7 xs`. [`super::notes`] goes on after the optimiser.

use curryc_core::places::Kind;
use curryc_core::{
    Arm, Behaviour, Case, Expr, Function, FunctionKind, Literal, Mode, Name, Operation, Origin,
    Pattern, Primitive, Program, Symbol, Var, VarSupply, builtin,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Siblings;
use crate::lower::marks::{self, Mark};
use crate::lower::{Marks, build};

/// In nodes: a function of a library is copied if it and what else has to be are no larger.
const LARGEST_COPY: usize = 100;
/// The same for one that can only wait, as most can.
const LARGEST_WAITING_COPY: usize = 8;

/// What is left to know of the marks.
pub struct Tags {
    pub(super) marks: Vec<Mark>,
    /// Those of the user's functions by their modules and origins, which their parts and copies keep.
    pub(super) functions: FxHashMap<(Symbol, Origin), u32>,
    /// Those that stand before the message of an error.
    pub(super) raised: FxHashSet<u32>,
    /// Whether what may wait has a tag too.
    pub(super) has_waits: bool,
}

pub fn attach(program: &mut Program, marks: Marks) -> Tags {
    let is_marked = |expr: &Expr| matches!(expr, Expr::Let(var, ..) if marks::is_mark(*var));
    let own: Vec<_> = (program.functions.values().enumerate())
        .filter_map(|(index, it)| has_node(&it.body, is_marked).then_some(index))
        .collect();
    // Nothing reads the tag of a wait but Rust's errors.
    let has_waits = !program.exports.is_empty() && super::has(program, |it| *it == Expr::Free);
    let siblings = Siblings::of(program);
    let library = || {
        let all = program.functions.values();
        all.filter(|it| it.kind == FunctionKind::Ordinary && !has_node(&it.body, is_marked))
    };
    let mut copied = copied(library(), LARGEST_COPY, |it| may_go_wrong(it, &siblings));
    if has_waits {
        copied.extend(self::copied(library(), LARGEST_WAITING_COPY, may_wait));
    }
    let (functions, raised) = Default::default();
    let tags = Tags { marks: marks.into_marks(), functions, raised, has_waits };
    let mut tagger = Tagger { program, tags, copied, home: Name::prelude("") };
    own.into_iter().for_each(|index| tagger.own_function(index));
    tagger.tags
}

fn has_node(expr: &Expr, is_wanted: impl Fn(&Expr) -> bool) -> bool {
    let mut found = false;
    expr.walk(|expr| found |= is_wanted(expr));
    found
}

fn may_go_wrong(expr: &Expr, siblings: &Siblings) -> bool {
    use Operation::{Error, Throw, Unreadable};
    match expr {
        Expr::Fail | Expr::Primitive(Primitive::Action(_), _) => true,
        Expr::Primitive(Primitive::Operation(operation), operands) => {
            matches!(operation, Error | Throw | Unreadable) || may_raise(*operation, operands)
        }
        Expr::Case(case) => siblings.may_miss(case),
        _ => false,
    }
}

pub(super) fn may_raise(operation: Operation, operands: &[Expr]) -> bool {
    operation.behaviour() == Behaviour::Raises
        && !matches!(operands, [_, Expr::Literal(divisor)] if *divisor != zero())
}

fn may_wait(expr: &Expr) -> bool {
    matches!(expr, Expr::Primitive(Primitive::Operation(it), _) if it.strict_arguments() > 0)
}

/// The functions that lead to such a node, and that are small together with their callees that do.
fn copied<'a>(
    library: impl Iterator<Item = &'a Function>,
    largest: usize,
    is_wanted: impl Fn(&Expr) -> bool,
) -> FxHashSet<Name> {
    let (mut shapes, mut callers) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
    let mut pending = Vec::new();
    for function in library {
        let (mut size, mut callees) = (0, Vec::new());
        function.body.walk(|expr| {
            size += 1;
            pending.extend(is_wanted(expr).then_some(function.name));
            if let Expr::Call(callee, _) = expr {
                callees.push(*callee);
                callers.entry(*callee).or_default().push(function.name);
            }
        });
        shapes.insert(function.name, (size, callees));
    }
    let mut leading = FxHashSet::default();
    while let Some(name) = pending.pop() {
        if leading.insert(name) {
            pending.extend(callers.get(&name).into_iter().flatten());
        }
    }
    let is_small = |&name: &Name| {
        let (mut reached, mut next, mut total) = (vec![name], 0, 0);
        while let Some((size, callees)) = reached.get(next).map(|name| &shapes[name])
            && total <= largest
        {
            (next, total) = (next + 1, total + size);
            for callee in callees.iter().filter(|callee| leading.contains(callee)) {
                reached.extend((!reached.contains(callee)).then_some(*callee));
            }
        }
        total <= largest
    };
    leading.iter().copied().filter(is_small).collect()
}

struct Tagger<'a> {
    program: &'a mut Program,
    tags: Tags,
    copied: FxHashSet<Name>,
    /// The user's function that is being worked on.
    home: Name,
}

impl Tagger<'_> {
    fn own_function(&mut self, index: usize) {
        let function = &mut self.program.functions[index];
        let (mut supply, mut body) = (VarSupply::after(function), function.body.take());
        self.home = function.name;
        let origin = function.origin.map(|origin| (function.name.module, origin));
        let whole = self.mark_of(&body).filter(|mark| mark.kind == Kind::Operation);
        self.tags.functions.extend(origin.zip(whole.map(|mark| mark.tag)));
        self.visit(&mut body, 0, &mut supply);
        self.program.functions[index].body = body;
    }

    fn mark_of(&self, expr: &Expr) -> Option<Mark> {
        let Expr::Let(var, value, _) = expr else { return None };
        Some(self.tags.marks[marks::is_mark(*var).then(|| marks::read(value))??.0])
    }

    fn visit(&mut self, expr: &mut Expr, mut tag: u32, supply: &mut VarSupply) {
        while let Some(mark) = self.mark_of(expr)
            && let Expr::Let(_, _, code) = expr
        {
            (tag, *expr) = (mark.tag, code.take());
        }
        expr.for_each_child_mut(|child| self.visit(child, tag, supply));
        match expr {
            _ if tag == 0 => {}
            Expr::Case(case) => case.binder = case.binder.tagged(tag),
            Expr::Call(name, arguments) if self.is_copied(*name, arguments) => {
                *name = self.copy(*name, tag);
            }
            Expr::Primitive(primitive, operands) => {
                if let Primitive::Operation(it) = *primitive
                    && (it == Operation::Error || may_raise(it, operands))
                {
                    self.tags.raised.insert(tag);
                }
                *expr = self.primitive(*primitive, std::mem::take(operands), tag, supply);
            }
            _ => {}
        }
    }

    fn is_copied(&self, name: Name, arguments: &[Expr]) -> bool {
        let divides_safely = || {
            matches!(self.program.functions[&name].body, Expr::Primitive(Primitive::Operation(it), _)
                if it.behaviour() == Behaviour::Raises && !may_raise(it, arguments))
        };
        self.copied.contains(&name) && (self.tags.has_waits || !divides_safely())
    }

    fn copy(&mut self, original: Name, tag: u32) -> Name {
        let name = original.at(self.home.module, tag);
        if !self.program.functions.contains_key(&name) {
            let mut function = Function { name, ..self.program.functions[&original].clone() };
            let (mut supply, mut body) = (VarSupply::after(&function), function.body.take());
            let index = self.program.functions.insert_full(name, function).0;
            self.visit(&mut body, tag, &mut supply);
            self.program.functions[index].body = body;
        }
        name
    }

    fn primitive(
        &self,
        primitive: Primitive,
        mut operands: Vec<Expr>,
        tag: u32,
        supply: &mut VarSupply,
    ) -> Expr {
        let mut fresh = || supply.fresh("value").tagged(tag);
        match primitive {
            Primitive::Operation(Operation::Error) => error(tag, operands.remove(0)),
            Primitive::Operation(Operation::Unreadable) => build::strict_let(
                Mode::Head,
                fresh(),
                Expr::Primitive(primitive, operands),
                Expr::Fail,
            ),
            Primitive::Action(_) | Primitive::Operation(Operation::Throw) => {
                let value = fresh();
                let first = std::mem::replace(&mut operands[0], Expr::Var(value));
                let first = build::operation(Operation::GroundNormalForm, vec![first]);
                build::strict_let(Mode::Head, value, first, Expr::Primitive(primitive, operands))
            }
            Primitive::Operation(it) if self.tags.has_waits || may_raise(it, &operands) => {
                evaluating(it, operands, tag, fresh)
            }
            _ => Expr::Primitive(primitive, operands),
        }
    }
}

/// Evaluates the strict operands by cases, and tests a divisor by one.
fn evaluating(
    operation: Operation,
    mut operands: Vec<Expr>,
    tag: u32,
    mut fresh: impl FnMut() -> Var,
) -> Expr {
    let mode = Mode::Rigid(operation.shown().into());
    let divides = may_raise(operation, &operands) && operands.len() == 2;
    let strict: Vec<_> = (operands[..operation.strict_arguments()].iter_mut())
        .map(|operand| (fresh(), operand))
        .map(|(value, operand)| (value, std::mem::replace(operand, Expr::Var(value))))
        .collect();
    let divisor = operands.last().filter(|_| divides).cloned();
    let mut body = build::operation(operation, operands);
    if let Some(scrutinee) = divisor {
        let arms = vec![division_by_zero(tag)];
        let case = Case { mode, scrutinee, binder: fresh(), arms, default: Some(body) };
        body = Expr::Case(Box::new(case));
    }
    strict.into_iter().rfold(body, |body, (value, it)| build::strict_let(mode, value, it, body))
}

pub(super) fn division_by_zero(tag: u32) -> Arm {
    let body = error(tag, Expr::Literal(Literal::String("division by zero".into())));
    Arm { pattern: Pattern::Literal(zero()), body }
}

fn error(tag: u32, message: Expr) -> Expr {
    let message = Expr::Construct(builtin::cons(), vec![number(tag), message]);
    build::operation(Operation::Error, vec![message])
}

pub(super) fn number(tag: u32) -> Expr {
    Expr::Literal(Literal::Int(tag.into()))
}

fn zero() -> Literal {
    Literal::Int(0.into())
}
