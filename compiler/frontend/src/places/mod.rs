//! Makes a linked program know its places, for the runtime to say where and why it goes wrong.
//!
//! Needs the user's functions [with marks](crate::lower::marked). Leaves plain Core with the same values
//! in the same order. Each other function has a new first parameter: the place in the user's code that
//! it works for. A method gets that in place of the `()` that its dictionary's field takes.
//!
//! Such a program is slow. [`tags`] and [`notes`] tell less, at nearly no cost.

pub mod notes;
mod rewrite;
mod table;
pub mod tags;

use curryc_core::places::Kind;
use curryc_core::{
    Case, Expr, Function, FunctionKind, Name, Operation, OrderedMap, Pattern, Primitive, Program,
    Symbol,
};
use curryc_syntax::{Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lower::Marks;
use crate::lower::marks::{self, Mark};

/// What a program is to tell beside the places of what goes wrong.
#[derive(Clone, Debug, Default)]
pub struct Detail {
    /// Whether it counts calls and allocation.
    pub counts: bool,
    /// The operations to trace, each perhaps after its module's name.
    pub traced: Vec<String>,
}

impl Detail {
    /// As a name to trace, it stands for all of the user's operations.
    pub const ALL_OWN: &str = "_";

    /// The optimiser would remove calls, and evaluate arguments early.
    pub fn allows_optimiser(&self) -> bool {
        !self.counts && self.traced.is_empty()
    }
}

/// Returns the names to trace that no operation of the program has.
pub fn add(program: &mut Program, marks: Marks, sources: &Sources, detail: &Detail) -> Vec<String> {
    let mut whole = Whole {
        takes_place: program
            .functions
            .values()
            .filter(|it| takes_place(it))
            .map(|it| it.name)
            .collect(),
        siblings: Siblings::of(program),
        has_variables: has(program, |expr| matches!(expr, Expr::Free)),
        has_set_functions: has(program, |expr| {
            matches!(expr, Expr::Primitive(Primitive::Operation(Operation::Outside), _))
        }),
        unification: marks.add(nowhere(Kind::Unification, "=:=".into())),
        library: FxHashMap::default(),
        traced: detail.traced.iter().map(|name| (name.clone(), false)).collect(),
        counts: detail.counts,
        marks,
    };
    program.goals.iter().for_each(|goal| _ = whole.takes_place.remove(&goal.function));
    for function in program.functions.values_mut() {
        rewrite::function(&mut whole, function);
    }
    program.places = table::text(&whole.marks.0.borrow(), sources);
    whole.traced.into_iter().filter(|(_, is_found)| !is_found).map(|(name, _)| name).collect()
}

/// What the rewriting of each function knows of the whole program.
struct Whole {
    marks: Marks,
    takes_place: FxHashSet<Name>,
    siblings: Siblings,
    has_variables: bool,
    has_set_functions: bool,
    unification: usize,
    /// The marks that name functions of libraries.
    library: FxHashMap<Symbol, usize>,
    /// Each with whether it has been found.
    traced: OrderedMap<String, bool>,
    counts: bool,
}

impl Whole {
    fn mark(&self, number: usize) -> Mark {
        self.marks.0.borrow()[number]
    }

    fn library_mark(&mut self, name: Symbol) -> usize {
        *self.library.entry(name).or_insert_with(|| self.marks.add(nowhere(Kind::Library, name)))
    }

    fn is_traced(&mut self, module: Symbol, name: Symbol, is_own: bool) -> bool {
        let mut is_traced = false;
        for (wanted, is_found) in &mut self.traced {
            let bare = wanted.strip_prefix(module.as_str()).and_then(|it| it.strip_prefix('.'));
            if wanted == Detail::ALL_OWN {
                (*is_found, is_traced) = (true, is_traced || is_own);
            } else if name == wanted.as_str() || bare == Some(name.as_str()) {
                (*is_found, is_traced) = (true, true);
            }
        }
        is_traced
    }
}

/// For each constructor, how many its type has.
struct Siblings(FxHashMap<Name, usize>);

impl Siblings {
    fn of(program: &Program) -> Self {
        let types = program.types.values().map(|ty| &ty.constructors);
        Self(types.flat_map(|all| all.iter().map(|it| (it.name, all.len()))).collect())
    }

    /// Whether some value has neither an arm nor a default.
    fn may_miss(&self, case: &Case) -> bool {
        let siblings = match case.arms.first().map(|arm| &arm.pattern) {
            Some(Pattern::Constructor(name, _)) => self.0.get(name),
            _ => None,
        };
        case.default.is_none() && siblings != Some(&case.arms.len())
    }
}

fn nowhere(kind: Kind, name: Symbol) -> Mark {
    Mark { kind, name, span: Span::NOWHERE, tag: 0 }
}

fn takes_place(function: &Function) -> bool {
    let is_marked = matches!(function.body, Expr::Let(var, ..) if marks::is_mark(var));
    !is_marked && function.kind != FunctionKind::Instance
}

fn has(program: &Program, is_wanted: fn(&Expr) -> bool) -> bool {
    let mut found = false;
    program.functions.values().for_each(|it| it.body.walk(|expr| found |= is_wanted(expr)));
    found
}
