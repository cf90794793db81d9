//! Type inference: Hindley-Milner with classes, which turns overloading into dictionaries.
//!
//! Needs the resolved tree, and every instance. Leaves the typed tree, and the scheme of each
//! operation in the interface. `double x = x + x` becomes `double d x = (+) d x x`.
//!
//! A local variable is shared, so it is generalised only if it is a value, and never over a class.
//! Otherwise `let x = unknown` could be bound at two types, and `let c = 0 ? 1` would choose twice.

mod bindings;
mod defaults;
mod expr;
mod finish;
mod generalise;
mod instances;
mod mismatch;
mod older;
mod pattern;
mod tables;
mod unsolved;
mod values;

use std::rc::Rc;

use curryc_core::{Name, Symbol, Var, VarSupply};
use curryc_syntax::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use self::finish::Finisher;
use self::generalise::{Member, Promise};
use self::mismatch::{Expected, Why};
use crate::Environment;
use crate::declare::{Signature, any_type};
use crate::limits::type_too_large;
use crate::report::Report;
use crate::resolve::tree::{self, TopLevel};
use crate::scope::Scope;
use crate::solve::instances::Instances;
use crate::solve::table::{Level, Predicate, Ty};
use crate::solve::{Reason, Slot, Solver, Wanted};
use crate::typed::{self, Dictionary, Role, Types};
use crate::types::{Scheme, Type};

/// The level of a top-level definition, and of a goal.
const TOP: Level = 1;

/// What all inference in one module, or of one goal, shares.
pub struct Context<'a> {
    instances: &'a Instances,
    variables: &'a mut VarSupply,
    report: &'a mut Report,
    /// The functions that have errors, or whose inferred types rest on one that has.
    broken: FxHashSet<Name>,
}

impl<'a> Context<'a> {
    pub fn new(
        instances: &'a Instances,
        variables: &'a mut VarSupply,
        report: &'a mut Report,
    ) -> Self {
        Self { instances, variables, report, broken: FxHashSet::default() }
    }
}

/// Infers the stages in order, and checks the open module's instances, each at its span.
///
/// The `broken` functions have had an error already. They get what types can be found, in silence.
pub fn module(
    stages: Vec<Vec<TopLevel>>,
    broken: Vec<TopLevel>,
    instances: &[(Name, Span)],
    environment: &mut Environment,
    context: &mut Context,
) -> typed::Module {
    let module = environment.own().name;
    let defaults =
        Scope::new(environment, module).defaults().map_or_else(standard_defaults, <[_]>::to_vec);
    let (mut functions, mut types) = (Vec::new(), Types::default());
    context.broken.extend(broken.iter().map(|top| top.name));
    context.broken.extend(environment.modules().flat_map(|it| &it.interface.doubts.untyped));
    let all = stages.iter().flatten().chain(&broken);
    let unsigned: FxHashSet<Name> =
        all.filter(|top| is_inferred(std::slice::from_ref(top))).map(|top| top.name).collect();
    for stage in stages {
        let inferred = is_inferred(&stage);
        let mut inference = Inference::new(environment, context, &defaults);
        let (checked, correct) = inference.stage(&stage, &mut types);
        for function in checked {
            if !correct {
                context.broken.extend(inferred.then_some(function.name));
            } else if inferred
                && let Some(value) = environment.own().values.get_mut(&function.name.name)
            {
                value.scheme = function.definition.scheme.clone();
            }
            functions.push(function);
        }
    }
    for top in broken {
        let report = &mut Report::default();
        let mut inference = Inference {
            report,
            earlier_errors: 0,
            ..Inference::new(environment, context, &defaults)
        };
        functions.extend(inference.stage(&[top], &mut types).0);
    }
    functions.sort_by_key(|function| function.definition.span);
    let is_untyped = |name: &Name| context.broken.contains(name) && unsigned.contains(name);
    environment.own().doubts.untyped =
        functions.iter().map(|function| function.name).filter(is_untyped).collect();
    let names = functions.iter().map(|function| function.name).collect();
    let instances = instances.iter().filter_map(|&(name, span)| {
        Inference::new(environment, context, &defaults).instance(name, span, &names)
    });
    typed::Module {
        instances: instances.collect(),
        functions,
        types,
        variables: context.variables.bound() as u32,
    }
}

fn is_inferred(stage: &[TopLevel]) -> bool {
    stage.iter().all(|top| top.role == Role::Operation && top.function.signature.is_none())
}

/// Checks a goal, and defaults every type that it leaves open.
pub fn goal(goal: &tree::Goal, environment: &Environment, context: &mut Context) -> typed::Goal {
    let defaults = standard_defaults();
    let mut inference =
        Inference { in_goal: true, ..Inference::new(environment, context, &defaults) };
    let (mut locals, mut expr, ty) = inference.goal(goal);
    let wanted = std::mem::take(&mut inference.wanted);
    inference.wanted = inference.settle(wanted, &[]);
    let mut types = Types::default();
    let mut finisher = Finisher::new(&inference, &[], &mut types);
    finisher.groups(&mut locals);
    finisher.expr(&mut expr);
    let ty = finisher.ty(ty);
    inference.conclude(goal.expr.span);
    let bindings = locals.iter().flat_map(|group| &group.bindings);
    let free = bindings.filter_map(|binding| match binding {
        typed::Binding::Free(var, ty, _) => Some((*var, ty.clone())),
        _ => None,
    });
    let mut free: Vec<_> = free.collect();
    free.sort_by_key(|(var, _)| var.id);
    typed::Goal { locals, expr, ty, free, types, variables: context.variables.bound() as u32 }
}

/// The most general type of a goal.
pub fn type_of(goal: &tree::Goal, environment: &Environment, context: &mut Context) -> Scheme {
    let defaults = standard_defaults();
    let mut inference =
        Inference { in_goal: true, ..Inference::new(environment, context, &defaults) };
    let (_, _, ty) = inference.goal(goal);
    let member = Member {
        binder: None,
        ty,
        wanted: std::mem::take(&mut inference.wanted),
        uses: Vec::new(),
    };
    let general = inference.generalise(vec![member], true);
    let scheme = Finisher::new(&inference, &[], &mut Types::default()).scheme(&general[0].0);
    inference.conclude(goal.expr.span);
    scheme
}

fn standard_defaults() -> Vec<Type> {
    vec![Type::prelude("Int"), Type::prelude("Float")]
}

/// Infers one stage of the top level, one instance or one goal, in a table of its own.
struct Inference<'a> {
    solver: Solver<'a>,
    variables: &'a mut VarSupply,
    report: &'a mut Report,
    broken: &'a FxHashSet<Name>,
    /// The types to try for an ambiguous number.
    defaults: &'a [Type],
    in_goal: bool,
    assumptions: FxHashMap<Binder, Assumption>,
    /// The types of local bindings, for the typed tree.
    local_types: FxHashMap<Var, Rc<Polytype>>,
    /// Inside one of several functions that are inferred together, what stands for the variables
    /// that only the others quantify, where a default has decided that.
    defaulted: FxHashMap<Binder, FxHashMap<Ty, Ty>>,
    /// The number of patterns of each local function.
    arities: FxHashMap<Var, usize>,
    /// The local variables that would have been polymorphic as functions.
    restricted: FxHashSet<Var>,
    /// The constraints of the innermost binding so far.
    wanted: Vec<Wanted>,
    recursive_uses: Vec<RecursiveUse>,
    /// A `Num` for each whole number in a pattern whose type is not known yet.
    number_patterns: Vec<Wanted>,
    /// How many errors the module had before.
    earlier_errors: usize,
    /// Whether types have clashed, here or in what is used here. Unsolved constraints are then more
    /// likely effects than causes.
    clashed: bool,
    /// Where a type first grew beyond the limit.
    overflow: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Binder {
    Local(Var),
    Global(Name),
}

#[derive(Clone)]
enum Assumption {
    Monomorphic(Ty),
    /// It is being inferred, so its dictionaries are not known yet.
    Recursive(Ty),
    Inferred(Rc<Polytype>),
    Declared(Rc<Signature>),
}

/// A scheme in the table.
struct Polytype {
    variables: Vec<Ty>,
    context: Vec<Predicate>,
    ty: Ty,
}

struct RecursiveUse {
    target: Binder,
    name: Symbol,
    /// Will stand for all of its dictionaries.
    slot: Slot,
    span: Span,
}

impl<'a> Inference<'a> {
    fn new(environment: &'a Environment, context: &'a mut Context, defaults: &'a [Type]) -> Self {
        Self {
            solver: Solver::new(environment, context.instances),
            variables: context.variables,
            earlier_errors: context.report.errors(),
            report: context.report,
            broken: &context.broken,
            defaults,
            in_goal: false,
            assumptions: FxHashMap::default(),
            local_types: FxHashMap::default(),
            defaulted: FxHashMap::default(),
            arities: FxHashMap::default(),
            restricted: FxHashSet::default(),
            wanted: Vec::new(),
            recursive_uses: Vec::new(),
            number_patterns: Vec::new(),
            clashed: false,
            overflow: None,
        }
    }

    /// The typed functions, and whether they are free of errors.
    fn stage(&mut self, stage: &[TopLevel], types: &mut Types) -> (Vec<typed::Function>, bool) {
        let definitions = if is_inferred(stage) {
            let functions = stage.iter().map(|top| (Binder::Global(top.name), &top.function));
            self.infer_functions(&functions.collect::<Vec<_>>())
        } else {
            stage.iter().map(|top| self.declared(top)).collect()
        };
        self.solve_rest_by_terms();
        let functions = stage.iter().zip(definitions).map(|(top, (mut definition, polytype))| {
            let mut finisher = Finisher::new(self, &polytype.variables, types);
            finisher.definition(Binder::Global(top.name), &mut definition, &polytype);
            typed::Function { name: top.name, role: top.role, definition }
        });
        let functions: Vec<_> = functions.collect();
        functions.iter().for_each(|function| self.check_table(function));
        (functions, self.conclude(stage[0].function.span))
    }

    /// Checks a top-level function whose type is known.
    fn declared(&mut self, top: &TopLevel) -> (typed::Definition, Rc<Polytype>) {
        let environment = self.solver.environment;
        let scheme_of =
            |name| environment.value(name).map_or_else(any_type, |value| value.scheme.clone());
        let signature =
            top.function.signature.as_ref().map_or(top.function.span, |written| written.span);
        let (scheme, promise) = match top.role {
            Role::Operation | Role::Label => {
                (scheme_of(top.name), Promise::Signature(top.name.name, signature))
            }
            Role::DefaultMethod { method } => {
                (scheme_of(method), Promise::DefaultMethod(method.name))
            }
            Role::InstanceMethod { method, instance, .. } => {
                let scheme = environment
                    .instance(instance)
                    .and_then(|it| it.method_scheme(&scheme_of(method)));
                (scheme.unwrap_or_else(any_type), Promise::Instance(instance))
            }
        };
        self.check_function(&top.function, &scheme, promise)
    }

    fn goal(&mut self, goal: &tree::Goal) -> (Vec<typed::Group>, typed::Expr, Ty) {
        self.solver.level = TOP;
        let (locals, ty) = (self.groups(&goal.locals), self.solver.fresh());
        (locals, self.check(&goal.expr, Expected { ty, why: Why::Plain }), ty)
    }

    /// Reports what is still unsolved, and tells whether all went without errors.
    fn conclude(&mut self, span: Span) -> bool {
        for wanted in std::mem::take(&mut self.wanted) {
            self.unsolved(&wanted, None);
        }
        if self.solver.table.is_overflown() {
            self.report.error(type_too_large(self.overflow.unwrap_or(span)));
        }
        self.report.errors() == self.earlier_errors && !self.clashed
    }

    /// Reports an error, unless the types that it rests on mean nothing.
    fn error(&mut self, diagnostic: impl FnOnce(&mut Self) -> Diagnostic) {
        if self.report.is_full() {
            return self.report.count_error();
        }
        let diagnostic = diagnostic(self);
        if !self.solver.table.is_overflown() {
            self.report.error(diagnostic);
        }
    }

    /// Wants a constraint, and gives what stands for its dictionary until the tree is finished.
    fn want(&mut self, predicate: Predicate, span: Span, reason: Reason) -> Dictionary {
        let wanted = self.solver.wanted(predicate, span, reason);
        let dictionary = finish::placeholder(wanted.slot);
        self.wanted.push(wanted);
        dictionary
    }

    /// Wants a class of the Prelude.
    fn want_class(&mut self, class: &str, ty: Ty, span: Span, reason: Reason) -> Dictionary {
        self.want(Predicate { class: Name::prelude(class), arguments: vec![ty] }, span, reason)
    }

    /// The type of a scheme at new unknowns, and its dictionaries.
    fn instantiate(
        &mut self,
        scheme: &Scheme,
        span: Span,
        reason: Reason,
    ) -> (Ty, Vec<Dictionary>) {
        let unknowns = self.solver.unknowns(scheme.variables.len());
        self.instantiate_at(scheme, &unknowns, span, reason)
    }

    fn instantiate_at(
        &mut self,
        scheme: &Scheme,
        types: &[Ty],
        span: Span,
        reason: Reason,
    ) -> (Ty, Vec<Dictionary>) {
        let dictionaries = scheme.context.iter().map(|constraint| {
            let predicate = self.solver.predicate(constraint, &scheme.variables, types);
            self.want(predicate, span, reason)
        });
        let dictionaries = dictionaries.collect();
        (self.solver.table.import(&scheme.ty, &scheme.variables, types), dictionaries)
    }

    /// The type of a name at one use, and its dictionaries.
    fn use_of(&mut self, binder: Binder, span: Span) -> (Ty, Vec<Dictionary>) {
        let (Binder::Local(Var { name, .. }) | Binder::Global(Name { name, .. })) = binder;
        let value = match binder {
            Binder::Global(global) => {
                self.clashed |= self.broken.contains(&global);
                self.solver.environment.value(global)
            }
            Binder::Local(_) => None,
        };
        match (self.assumptions.get(&binder).cloned(), value) {
            (Some(Assumption::Monomorphic(ty)), _) => (ty, Vec::new()),
            (Some(Assumption::Declared(signature)), _) => {
                self.instantiate(&signature.scheme, span, Reason::Use(name))
            }
            (Some(Assumption::Recursive(ty)), _) => {
                let slot = self.solver.slot();
                self.recursive_uses.push(RecursiveUse { target: binder, name, slot, span });
                (ty, vec![finish::placeholder(slot)])
            }
            (Some(Assumption::Inferred(polytype)), _) => {
                let unknowns = polytype
                    .variables
                    .iter()
                    .map(|&variable| (variable, self.solver.fresh()))
                    .collect();
                let dictionaries = polytype.context.iter().map(|predicate| {
                    let predicate = self.solver.copy(predicate, &unknowns);
                    self.want(predicate, span, Reason::Use(name))
                });
                let dictionaries = dictionaries.collect();
                (self.solver.table.copy(polytype.ty, &unknowns), dictionaries)
            }
            (None, Some(value)) => self.instantiate(&value.scheme, span, Reason::Use(name)),
            (None, None) => {
                self.error(|_| {
                    Diagnostic::error(format!("this needs `{name}`, which the Prelude lacks"))
                        .at(span)
                });
                (self.solver.fresh(), Vec::new())
            }
        }
    }
}
