//! Makes a program note a tag just before it fails, raises an error, unifies or calls out.
//!
//! Needs the program with its [tags](super::tags), optimised or not, and leaves code that only the back
//! end may take: a flexible case has a default. `fcase xs of x : _ -> x` with the tag 7 gets
//! `_ -> note 7; fail`. Code without a tag takes that of the function that it has come to be in, or 0.

use curryc_core::places::TAG_SEPARATOR;
use curryc_core::{
    Arm, Behaviour, Case, Expr, Literal, Mode, Operation, Primitive, Program, VarSupply,
};
use curryc_syntax::Sources;
use rustc_hash::FxHashSet;

use super::tags::{Tags, division_by_zero, may_raise, number};
use super::{Siblings, table};
use crate::lower::build;

/// Returns the tags that the code may note.
pub fn write(program: &mut Program, tags: &Tags) -> FxHashSet<u32> {
    let (siblings, supply, used) =
        (Siblings::of(program), VarSupply::default(), tags.raised.clone());
    let mut writer = Writer { siblings, has_waits: tags.has_waits, supply, used, whole: 0 };
    for function in program.functions.values_mut() {
        writer.whole = tags.of(function).unwrap_or(0);
        writer.supply = VarSupply::after(function);
        writer.visit(&mut function.body, writer.whole);
        function.parameters.iter_mut().for_each(|var| *var = var.untagged());
    }
    writer.used
}

impl Tags {
    /// The tag of a function of the user's.
    pub fn of(&self, function: &curryc_core::Function) -> Option<u32> {
        self.functions.get(&(function.name.module, function.origin?)).copied()
    }

    /// The rows of the places with these tags, as a program may carry them.
    pub fn table(&self, wanted: &FxHashSet<u32>, sources: &Sources) -> String {
        let marks = self.marks.iter().filter(|mark| mark.tag != 0 && wanted.contains(&mark.tag));
        table::text(&marks.copied().collect::<Vec<_>>(), sources)
    }
}

struct Writer {
    siblings: Siblings,
    has_waits: bool,
    supply: VarSupply,
    used: FxHashSet<u32>,
    /// The tag of the function.
    whole: u32,
}

impl Writer {
    fn visit(&mut self, expr: &mut Expr, tag: u32) {
        match expr {
            Expr::Case(case) => self.case(case, tag),
            Expr::Lambda(_, body) => self.visit(body, self.whole),
            Expr::Let(_, value, body) => {
                self.lazy(value, self.whole);
                self.visit(body, tag);
            }
            _ => expr.for_each_child_mut(|child| self.lazy(child, tag)),
        }
        expr.for_each_binder_mut(|var| *var = var.untagged());
        if Self::needs_note(expr) {
            *expr = self.noted(tag, expr.take());
        }
    }

    /// A failure as an argument mostly stands for one that nothing uses.
    fn lazy(&mut self, expr: &mut Expr, tag: u32) {
        if !matches!(expr, Expr::Fail) {
            self.visit(expr, tag);
        }
    }

    fn case(&mut self, case: &mut Case, outer: u32) {
        let tag = case.binder.tag().unwrap_or(outer);
        // The division has a test of its own, so this one was only there for its tag.
        if is_test_of_divisor(case) {
            case.arms.clear();
        }
        if let (Mode::Rigid(operation), true) = (case.mode, self.has_waits && tag != 0) {
            self.used.insert(tag);
            case.mode = Mode::Rigid(format!("{operation}{TAG_SEPARATOR}{tag}").into());
        }
        if self.siblings.may_miss(case) {
            case.default = Some(Expr::Fail);
        }
        let divides = matches!(&case.scrutinee, Expr::Primitive(Primitive::Operation(it), operands)
            if may_raise(*it, operands));
        self.visit(&mut case.scrutinee, if divides { outer } else { tag });
        // What follows an inlined call stands inside its cases.
        let (whole, only_evaluates) = (self.whole, case.arms.is_empty());
        let tag_of = |branch: &Expr| match branch {
            Expr::Fail => tag,
            _ if only_evaluates && matches!(first_step(branch), Expr::Primitive(..)) => tag,
            _ => whole,
        };
        for Arm { body, .. } in &mut case.arms {
            self.visit(body, tag_of(body));
        }
        case.default.iter_mut().for_each(|default| self.visit(default, tag_of(default)));
    }

    fn needs_note(expr: &Expr) -> bool {
        use Operation::{Assign, Error, Throw, Write};
        let Expr::Primitive(Primitive::Operation(operation), operands) = expr else {
            return matches!(expr, Expr::Fail | Expr::Primitive(..));
        };
        match (operation, &operands[..]) {
            (Error, [Expr::Construct(_, parts)]) if is_tag(parts.first()) => false,
            (Error | Throw | Write, _) => true,
            (Assign, _) => false,
            _ => operation.behaviour() == Behaviour::Constrains || may_raise(*operation, operands),
        }
    }

    fn noted(&mut self, tag: u32, code: Expr) -> Expr {
        self.used.insert(tag);
        let note = build::operation(Operation::Note, vec![number(tag)]);
        build::strict_let(Mode::Settled, self.supply.fresh("noted"), note, code)
    }
}

fn is_tag(first: Option<&Expr>) -> bool {
    matches!(first, Some(Expr::Literal(Literal::Int(_))))
}

fn first_step(expr: &Expr) -> &Expr {
    if let Expr::Case(case) = expr { &case.scrutinee } else { expr }
}

/// Whether it is the test that the tags have brought, and still comes right before its division.
fn is_test_of_divisor(case: &Case) -> bool {
    let (Some(tag), Some(default)) = (case.binder.tag(), &case.default) else { return false };
    let Expr::Primitive(Primitive::Operation(operation), operands) = first_step(default) else {
        return false;
    };
    let is_tested = |it: &Expr| *it == case.scrutinee || *it == Expr::Var(case.binder);
    may_raise(*operation, operands)
        && matches!(&operands[..], [Expr::Var(_) | Expr::Literal(_), divisor] if is_tested(divisor))
        && case.arms == [division_by_zero(tag)]
}
