//! Goals: from an expression to the line that shows each of its values, or to an action.

use curryc_core::places::Kind;
use curryc_core::{Expr, Function, GoalKind, Mode, Name, Operation, Symbol, Var, builtin};

use super::{Lowerer, Marks, build, describe, type_keys};
use crate::types::{Constraint, Type};
use crate::{Environment, typed};

/// A goal that is ready to be linked.
#[derive(Clone, Debug)]
pub struct Goal {
    pub(super) entry: curryc_core::Goal,
    pub(super) function: Function,
}

impl Goal {
    pub fn kind(&self) -> GoalKind {
        self.entry.kind
    }
}

/// How the values of a goal are written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// As terms, whatever their `Show` instances say.
    pub is_plain: bool,
    /// How deep a term is written. It needs the module [`ABRIDGE`].
    pub depth: Option<u32>,
}

pub const ABRIDGE: &str = "Curry.Internal.Abridge";

/// What the line of a goal depends on, beside the goal.
#[derive(Clone, Copy)]
struct Setting {
    scope: Symbol,
    style: Style,
}

/// Lowers a goal of the module `scope`. `number` tells it from the other goals of its program, and
/// `text` is what messages call it.
pub fn goal(
    environment: &Environment,
    scope: Symbol,
    goal: &typed::Goal,
    number: usize,
    text: &str,
    style: Style,
    marks: Option<&Marks>,
) -> Goal {
    let setting = Setting { scope, style };
    let with_keys = type_keys::find(environment, &[], &goal.types);
    let keyed = with_keys.as_ref().map(|own| type_keys::Keyed::new(environment, &goal.types, own));
    let mut lowerer = Lowerer::new(environment, "case".into());
    lowerer.marks = marks;
    lowerer.keys = keyed.map(|keyed| keyed.in_goal(goal));
    let result = goal.ty.as_prelude("IO").and_then(<[Type]>::first);
    let body = lowerer.with_locals(&goal.locals, |this| {
        let value = this.expr(&goal.expr);
        match result {
            Some(ty) if ty.constructor() == Some(builtin::tuple(0)) => value,
            Some(ty) => this.print_result(setting, goal, value, ty),
            None => this.line(setting, goal, value, &goal.ty),
        }
    });
    let body = lowerer.mark_named(Kind::Use, text.into(), goal.expr.span, body);
    let function = Name::new(scope, format!("goal#{number}"));
    let kind = if result.is_some() { GoalKind::Action } else { GoalKind::Lines };
    let entry = curryc_core::Goal { text: text.to_owned(), sources: String::new(), function, kind };
    Goal { entry, function: build::function(function, Vec::new(), body) }
}

impl Lowerer<'_> {
    /// Performs an action, and writes the line for its result.
    fn print_result(
        &mut self,
        setting: Setting,
        goal: &typed::Goal,
        action: Expr,
        ty: &Type,
    ) -> Expr {
        let (world, result) = (self.fresh("world"), self.fresh("result"));
        let line = append(self.line(setting, goal, Expr::Var(result), ty), build::string("\n"));
        let output = Expr::Literal(curryc_core::Literal::Int(1.into()));
        let write = build::operation(Operation::Write, vec![output, line, Expr::Var(world)]);
        let arms = vec![build::arm(builtin::io_result(), vec![result], write)];
        let performed = build::apply(action, vec![Expr::Var(world)]);
        let body = self.case(self.rigid(), performed, arms, None);
        build::lambda(vec![world], body)
    }

    /// `{x=1, y=_a} value`. The value is evaluated first, because that is what binds the variables.
    fn line(&mut self, setting: Setting, goal: &typed::Goal, value: Expr, ty: &Type) -> Expr {
        let mut sources = vec![(self.fresh("result"), value)];
        for &(var, _) in &goal.free {
            sources.push((self.fresh(var.name), Expr::Var(self.variable(var))));
        }
        let (result, bindings) = (sources[0].0, sources[1..].iter().map(|&(var, _)| var));
        let all: Vec<_> = bindings.chain([result]).collect();
        let mut line = self.shown_value(setting, result, ty, &all);
        for (index, (var, ty)) in goal.free.iter().enumerate().rev() {
            let before = format!("{}{}=", if index == 0 { "{" } else { ", " }, var.name);
            if index + 1 == goal.free.len() {
                line = append(build::string("} "), line);
            }
            line = append(
                build::string(&before),
                append(self.shown_value(setting, all[index], ty, &all), line),
            );
        }
        sources.into_iter().rfold(line, |line, (var, source)| {
            build::strict_let(
                Mode::Head,
                var,
                build::operation(Operation::NormalForm, vec![source]),
                line,
            )
        })
    }

    fn shown_value(&mut self, setting: Setting, value: Var, ty: &Type, all: &[Var]) -> Expr {
        let text = self.whole_value(setting, value, ty, all);
        let Some(depth) = setting.style.depth else { return text };
        let depth = Expr::Literal(curryc_core::Literal::Int(depth.into()));
        Expr::Call(Name::new(ABRIDGE, "abridge"), vec![depth, text])
    }

    /// A normal form, by its `Show` instance if it has one and is ground. Free variables are named
    /// in the order in which they occur in `all` that the line shows.
    fn whole_value(&mut self, setting: Setting, value: Var, ty: &Type, all: &[Var]) -> Expr {
        let environment = self.environment;
        let description = build::string(&describe::in_context(environment, ty));
        let term = build::tuple(vec![build::list(build::variables(all)), Expr::Var(value)]);
        let displayed = build::operation(Operation::Display, vec![description, term]);
        let constraint = Constraint { class: Name::prelude("Show"), arguments: vec![ty.clone()] };
        let show = environment.dictionary(setting.scope, &constraint);
        let Some(show) = show.filter(|_| !setting.style.is_plain) else { return displayed };
        let shown = build::prelude("show", vec![self.dictionary(&show), Expr::Var(value)]);
        self.branch(build::operation(Operation::IsGround, vec![Expr::Var(value)]), shown, displayed)
    }
}

fn append(front: Expr, back: Expr) -> Expr {
    build::prelude("++", vec![front, back])
}
