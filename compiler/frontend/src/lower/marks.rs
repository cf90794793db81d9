//! Lowers the user's code again, with marks that say where each piece was written.
//!
//! A mark is `let #place = [number, subjects..] in code`. It holds for all of `code` but what has a
//! mark of its own, and `subjects` are what the code matches. [`crate::places`] takes the marks out.

use std::cell::RefCell;

use curryc_core::places::Kind;
use curryc_core::{Expr, Function, Literal, Name, Symbol, Var, builtin};
use curryc_syntax::Span;
use rustc_hash::FxHashSet;

use super::{Lowerer, build, functions, shown_name, type_keys};
use crate::environment::Code;
use crate::{Environment, Module, typed};

const MARK: &str = "#place";

/// Small enough that a tag is an operand of 32 bits.
const TAGS: u64 = 1 << 27;

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub kind: Kind,
    pub name: Symbol,
    pub span: Span,
    /// See [`curryc_core::places::Place::tag`].
    pub tag: u32,
}

/// The marks of one program, by their numbers.
#[derive(Default)]
pub struct Marks(pub(crate) RefCell<Vec<Mark>>, RefCell<FxHashSet<u32>>);

impl Marks {
    pub(crate) fn add(&self, mark: Mark) -> usize {
        let mut marks = self.0.borrow_mut();
        marks.push(mark);
        marks.len() - 1
    }

    pub(crate) fn into_marks(self) -> Vec<Mark> {
        self.0.into_inner()
    }

    /// Gives the marks from `first` on the tags that a function's name leads to, or the next free ones.
    fn tag(&self, first: usize, function: Name) {
        let (mut taken, mut tag) = (self.1.borrow_mut(), (function.scatter() % TAGS) as u32);
        for mark in &mut self.0.borrow_mut()[first..] {
            tag += 1;
            while !taken.insert(tag) {
                tag += 1;
            }
            mark.tag = tag;
        }
    }
}

/// The functions that were written in a module, to take the place of those without marks.
pub fn marked(environment: &Environment, module: &Module, marks: &Marks) -> Vec<Function> {
    let tree: &typed::Module = &module.tree;
    let with_keys = type_keys::find(environment, &tree.functions, &tree.types);
    let keyed = with_keys.as_ref().map(|own| type_keys::Keyed::new(environment, &tree.types, own));
    let mut code = Code::default();
    let has_rules = |it: &&typed::Function| is_written(it) && !it.definition.rules.is_empty();
    for function in tree.functions.iter().filter(has_rules) {
        let mut lowerer = Lowerer::new(environment, shown_name(function));
        (lowerer.keys, lowerer.marks) = (keyed.map(|it| it.in_function(function)), Some(marks));
        let first = marks.0.borrow().len();
        let lowered = lowerer.keyed_function(function, &mut code);
        let name = lowered.name;
        code.add(lowered);
        functions::applicability_test(&lowerer, function).into_iter().for_each(|it| code.add(it));
        marks.tag(first, name);
    }
    let origin = |name: Name| module.code.functions.get(&name.name)?.origin;
    let whole = |it: &Function| Function { origin: origin(it.name), ..it.clone() };
    code.functions.values().map(|function| whole(function)).collect()
}

/// Whether it is the user's own, and not made for a data type.
pub(super) fn is_written(function: &typed::Function) -> bool {
    !matches!(function.role, typed::Role::Label | typed::Role::InstanceMethod { derived: true, .. })
}

pub(crate) fn is_mark(var: Var) -> bool {
    var.name == MARK
}

pub(crate) fn unmarked(mut expr: &Expr) -> &Expr {
    while let Expr::Let(var, _, code) = expr
        && is_mark(*var)
    {
        expr = code;
    }
    expr
}

/// The number and the subjects in the value of a mark.
pub(crate) fn read(mut list: &Expr) -> Option<(usize, Vec<Expr>)> {
    let mut elements = Vec::new();
    while let Expr::Construct(name, cell) = list
        && *name == builtin::cons()
    {
        elements.push(cell[0].clone());
        list = &cell[1];
    }
    let (Expr::Literal(Literal::Int(number)), subjects) = elements.split_first()? else {
        return None;
    };
    Some((number.try_into().ok()?, subjects.to_vec()))
}

/// Each of these returns `code` as it is, unless marks are wanted.
impl Lowerer<'_> {
    pub(super) fn mark(&mut self, kind: Kind, span: Span, code: Expr) -> Expr {
        self.mark_with(kind, None, span, &[], code)
    }

    pub(super) fn mark_named(&mut self, kind: Kind, name: Symbol, span: Span, code: Expr) -> Expr {
        self.mark_with(kind, Some(name), span, &[], code)
    }

    pub(super) fn mark_with(
        &mut self,
        kind: Kind,
        name: Option<Symbol>,
        span: Span,
        subjects: &[Var],
        code: Expr,
    ) -> Expr {
        let Some(marks) = self.marks.filter(|_| span != Span::NOWHERE) else { return code };
        let name = name.unwrap_or_else(|| "".into());
        let number = marks.add(Mark { kind, name, span, tag: 0 });
        let mut elements = vec![Expr::Literal(Literal::Int(number.into()))];
        elements.extend(build::variables(subjects));
        build::lets([(self.fresh(MARK), build::list(elements))], code)
    }

    /// Marks what has become of the use of a function, unless that is a plain value.
    pub(super) fn mark_use(&mut self, function: &typed::Expr, code: Expr) -> Expr {
        let name = match (&function.kind, &code) {
            (_, Expr::Var(_) | Expr::Literal(_) | Expr::Construct(..)) => return code,
            (_, Expr::Call(name, arguments)) if is_number(*name, arguments) => return code,
            (typed::ExprKind::Global(name, _), _) => name.name,
            (typed::ExprKind::Local(var, _), _) => var.name,
            _ => return code,
        };
        self.mark_named(Kind::Use, name, function.span, code)
    }
}

/// Whether a call was written as a literal.
fn is_number(name: Name, arguments: &[Expr]) -> bool {
    matches!((name.name.as_str(), arguments), ("fromInt" | "fromFloat", [_, Expr::Literal(_)]))
}

/// From the first pattern to the last.
pub(super) fn span_of(patterns: &[typed::Pattern]) -> Option<Span> {
    Some(patterns.first()?.span.to(patterns.last()?.span))
}
