//! Lowering: from the typed tree to Core.
//!
//! Needs a module without errors. Leaves one Core function for each of its functions, instances,
//! methods and superclasses, with patterns compiled to cases and newtypes erased.
//!
//! A module's code knows nothing of the program that it will be part of. What depends on that, such
//! as whether `==` must be able to bind a variable, is left to [`link`].

mod bindings;
pub(crate) mod build;
mod classes;
mod coverage;
mod describe;
mod equality;
mod expressions;
mod externals;
mod functions;
mod goal;
mod intent;
mod link;
mod literally;
pub(crate) mod marks;
mod matching;
mod outline;
mod patterns;
mod shapes;
mod statements;
mod tables;
mod type_keys;
mod unimplemented;

use curryc_core::{Function, Name, Origin, Symbol, Var};
use curryc_syntax::ast::{Pragmas, Warning};
use curryc_syntax::{Diagnostic, Sources, Span};
use rustc_hash::FxHashMap;

pub use classes::{RUST_INSTANCES, dictionary, dictionary_constructor, superclass_selector};
pub(crate) use coverage::overlap;
pub(crate) use externals::{External, built_in, is_primitive};
pub use goal::{ABRIDGE, Goal, Style, goal};
pub use link::{Roots, link};
pub use literally::{Note, Notes, literally};
pub use marks::{Marks, marked};
pub use shapes::SHAPES;
pub use unimplemented::{has_unimplemented, replace_unimplemented};

use crate::environment::Code;
use crate::{Environment, Interface, typed};

/// Lowers a module whose interface is in the environment, and warns of overlapping rules and of missing cases.
pub(crate) fn module(
    tree: &typed::Module,
    interface: &Interface,
    environment: &Environment,
    pragmas: &Pragmas,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Code {
    let mut code = Code::default();
    let origin = |span: Span| {
        let file = sources.get(span.file)?;
        Some(Origin { file: file.base_name().into(), line: file.line(span.start) })
    };
    let with_keys = type_keys::find(environment, &tree.functions, &tree.types);
    let keyed = with_keys.as_ref().map(|own| type_keys::Keyed::new(environment, &tree.types, own));
    for function in &tree.functions {
        let (name, span) = (function.name, function.definition.span);
        let written = marks::is_written(function) && !interface.bundled;
        let mut lowerer = Lowerer::new(environment, shown_name(function));
        lowerer.coverage = written.then(|| coverage::Coverage::new(environment, pragmas));
        lowerer.keys = keyed.map(|keyed| keyed.in_function(function));
        let lowered = lowerer.keyed_function(function, &mut code);
        code.add(Function { origin: origin(span), ..lowered });
        if let Some(test) = functions::applicability_test(&lowerer, function) {
            code.add(Function { origin: origin(span), ..test });
        }
        diagnostics.extend(lowerer.coverage.into_iter().flat_map(|coverage| coverage.warnings));
        if function.definition.rules.is_empty()
            && !interface.bundled
            && pragmas.warns(Warning::Externals)
        {
            code.externals.insert(name.name, span);
        }
    }
    for instance in &tree.instances {
        let function = classes::instance(environment, instance);
        code.add(Function { origin: origin(instance.span), ..function });
    }
    for definition in interface.types.values() {
        classes::class(definition, &mut code);
    }
    code
}

/// What a user calls a function.
fn shown_name(function: &typed::Function) -> Symbol {
    match function.role {
        typed::Role::Operation | typed::Role::Label => function.name.name,
        typed::Role::DefaultMethod { method } | typed::Role::InstanceMethod { method, .. } => {
            method.name
        }
    }
}

/// The state of lowering one top-level function.
struct Lowerer<'a> {
    environment: &'a Environment,
    /// What a message calls the function when one of its cases waits.
    shown: Symbol,
    /// See [`literally`].
    literal: Option<literally::Notebook<'a>>,
    /// Empty unless newtypes are kept.
    contents: matching::Contents,
    next_id: u32,
    /// The Core variable that each variable of the typed tree stands for.
    variables: FxHashMap<Var, Var>,
    /// Absent where nobody could act on a warning.
    coverage: Option<coverage::Coverage<'a>>,
    /// Absent where no named reference can be reached.
    keys: Option<type_keys::Keys<'a>>,
    /// Absent unless the code is to say where it was written.
    marks: Option<&'a Marks>,
    /// How many choices between rules were made so far.
    rule_choices: usize,
}

impl<'a> Lowerer<'a> {
    fn new(environment: &'a Environment, shown: Symbol) -> Self {
        let (contents, variables) = Default::default();
        Self {
            environment,
            shown,
            literal: None,
            contents,
            next_id: 0,
            variables,
            coverage: None,
            keys: None,
            marks: None,
            rule_choices: 0,
        }
    }

    fn fresh(&mut self, name: impl Into<Symbol>) -> Var {
        self.next_id += 1;
        Var { id: self.next_id - 1, name: name.into() }
    }

    /// The Core variable to bind for a variable of the typed tree.
    fn declare(&mut self, var: Var) -> Var {
        let own = if self.literal.is_some() { var } else { self.fresh(var.name) };
        self.variables.insert(var, own);
        own
    }

    fn declare_all(&mut self, vars: &[Var]) -> Vec<Var> {
        vars.iter().map(|&var| self.declare(var)).collect()
    }

    fn variable(&self, var: Var) -> Var {
        self.variables.get(&var).copied().unwrap_or(var)
    }

    fn is_newtype(&self, constructor: Name) -> bool {
        self.environment.constructor(constructor).is_some_and(|(_, ty)| ty.is_newtype())
    }
}
