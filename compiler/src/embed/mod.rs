//! Curry as a Rust library: what the macros, `build.rs` and `curryc build --lib` share.
//!
//! A module becomes two parts. The *program* is a private Rust module with the compiled code. The
//! *interface* has a Rust type for each data type and a function for each exported operation, which
//! hands its arguments to an *entry*: a Core function that adds dictionaries and wraps closures.

mod build_script;
mod catalogue;
mod docs;
mod entries;
mod externals;
mod functions;
pub mod inline;
mod names;
#[cfg(feature = "cli")]
pub(crate) mod package;
mod signature;
mod types;

use curryc_backend::emit::{self, Names, Surroundings};
use curryc_core::{Name, Program, Symbol};
use curryc_frontend::Environment;
use curryc_frontend::interface::{Place, Value, ValueKind};
use curryc_frontend::lower::{GUESTS, Roots};
use curryc_syntax::{Diagnostic, Position, Span};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub use build_script::build;
use catalogue::Catalogue;
use externals::Externals;
use signature::Signature;

use crate::session::Session;

/// Where the code will stand.
struct Setting {
    /// The path of the runtime's crate.
    runtime: TokenStream,
    /// The name of the module that holds the program.
    program: Ident,
    /// Whether it stands among the user's own items, and not in a crate of its own. Then an external
    /// is the Rust function of its name, and `main` is taken.
    is_inline: bool,
    optimise: bool,
}

struct Library {
    #[cfg(feature = "cli")]
    core: Program,
    program: TokenStream,
    interface: TokenStream,
    refusals: Vec<Refusal>,
    /// The Rust functions that the interface defines or calls, and where Curry declares them.
    origins: Vec<(Ident, Span)>,
}

/// An operation that Rust can call.
struct Export {
    value: Value,
    signature: Signature,
    /// What its rules call its parameters, as far as they do.
    parameter_names: Vec<Symbol>,
    /// The numbers of the externals that it may reach.
    externals: Vec<usize>,
}

/// An exported operation or type that Rust cannot have.
struct Refusal {
    name: Name,
    /// How many arguments it takes, if it is an operation.
    arity: Option<usize>,
    reason: String,
    span: Span,
}

impl Refusal {
    fn message(&self) -> String {
        format!("`{}` is not available from Rust: {}", self.name.name, self.reason)
    }
}

impl Library {
    /// Compiles the exports of a loaded module. `None` has left an error in the session.
    fn new(session: &mut Session, module: Symbol, setting: &Setting) -> Option<Self> {
        let environment = session.environment().clone();
        let mut catalogue = Catalogue::new(&environment);
        let mut refusals = Vec::new();
        let mut refuse = |session: &Session, name, place, arity, reason| {
            refusals.push(Refusal { name, arity, reason, span: span_of(session, name, place) });
        };
        for (&name, &home) in &environment.interface(module)?.exports.types {
            let definition = environment.type_definition(Name::new(home, name))?;
            if let Err(reason) = catalogue.export(definition) {
                refuse(session, definition.name, definition.place, None, reason);
            }
        }
        let mut exports = Vec::new();
        for value in operations(&environment, module) {
            match Signature::of(&mut catalogue, module, &value.scheme) {
                Ok(signature) => {
                    let (parameter_names, externals) = Default::default();
                    exports.push(Export {
                        value: value.clone(),
                        signature,
                        parameter_names,
                        externals,
                    });
                }
                Err(reason) => refuse(session, value.name, value.place, Some(arity(value)), reason),
            }
        }

        let mut program = link(session, &catalogue, &exports)?;
        let externals = Externals::of(&program, &mut catalogue);
        exports.retain_mut(|export| {
            let Export { value, parameter_names, externals: numbers, .. } = export;
            if let Some(function) = program.functions.get(&value.name) {
                parameter_names.extend(
                    function.parameters[function.dictionaries..].iter().map(|var| var.name),
                );
            }
            let reached = externals.reached_by(entries::name(value.name));
            let refused =
                |reason| refuse(session, value.name, value.place, Some(arity(value)), reason);
            reached.map(|reached| *numbers = reached).map_err(refused).is_ok()
        });
        if externals.are_mentioned() {
            program = link(session, &catalogue, &exports)?;
        }
        if setting.optimise {
            let types = program.types.clone();
            curryc_optimiser::optimise(&mut program);
            program.types.extend(types);
        }

        let flat = curryc_backend::flatten(&program);
        let names = Names::new(&flat);
        let writer = Writer {
            setting,
            catalogue: &catalogue,
            externals: &externals,
            flat: &flat,
            names: &names,
        };
        if let Some(clash) = names::clash(&writer, &exports, session) {
            session.frontend.diagnostics.push(clash);
            return None;
        }
        let called = exports.iter().map(|export| &export.value).chain(externals.values());
        let origin = |value: &Value| {
            (writer.function_name(value.name), span_of(session, value.name, value.place))
        };
        let origins = called.map(origin).collect();
        let (types, functions) =
            (writer.types(), exports.iter().map(|export| writer.function(export)));
        let (stand_ins, reasons) = writer.stand_ins(&refusals, &exports);
        let interface = quote!(#types #(#functions)* #stand_ins);
        Some(Self {
            program: writer.program(&reasons),
            #[cfg(feature = "cli")]
            core: program,
            interface,
            refusals,
            origins,
        })
    }

    /// Both parts, as items to stand among others.
    fn inline(&self, setting: &Setting) -> (TokenStream, TokenStream) {
        let (name, program, lints) = (&setting.program, &self.program, program_lints());
        (quote!(#[doc(hidden)] #[allow(#lints)] mod #name { #program }), self.interface.clone())
    }

    fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.refusals.iter().map(|refusal| Diagnostic::warning(refusal.message()).at(refusal.span))
    }
}

/// What writes the Rust code.
struct Writer<'a> {
    setting: &'a Setting,
    catalogue: &'a Catalogue<'a>,
    externals: &'a Externals,
    flat: &'a curryc_backend::flat::Program,
    names: &'a Names,
}

impl Writer<'_> {
    fn program(&self, more: &TokenStream) -> TokenStream {
        let runtime = &self.setting.runtime;
        let foreign =
            |name, arguments: &[TokenStream]| self.externals.call(runtime, name, arguments);
        let surroundings = Surroundings { runtime: runtime.clone(), foreign: &foreign };
        let items = emit::emit_items(self.flat, self.names, &surroundings);
        quote!(#items #more)
    }

    /// The path of what users see of the runtime.
    fn embed(&self) -> TokenStream {
        let runtime = &self.setting.runtime;
        quote!(#runtime::embed)
    }
}

/// What the module with the program has to allow, whatever lints its user has turned on.
fn program_lints() -> TokenStream {
    let lints = emit::allowed_lints();
    quote!(#lints, unused, unreachable_pub, non_camel_case_types, clippy::pedantic, clippy::nursery)
}

/// The exported operations and methods, in the order of the text. Externals are Rust's own.
fn operations(environment: &Environment, module: Symbol) -> Vec<&Value> {
    let exports = environment.interface(module).into_iter().flat_map(|own| &own.exports.values);
    let mut values: Vec<_> = exports
        .filter_map(|(&name, &home)| environment.value(Name::new(home, name)))
        .filter(|value| {
            matches!(
                value.kind,
                ValueKind::Operation { external: false, .. } | ValueKind::Method { .. }
            )
        })
        .collect();
    values.sort_by_key(|value| (value.name.module != module, value.name.module, value.place));
    values
}

fn arity(value: &Value) -> usize {
    value.scheme.ty.parameters_and_result().0.len()
}

fn link(session: &mut Session, catalogue: &Catalogue<'_>, exports: &[Export]) -> Option<Program> {
    if exports.iter().any(|export| export.signature.has_guests()) {
        session.frontend.load(GUESTS.into())?;
    }
    let functions: Vec<_> =
        exports.iter().map(|export| entries::entry(session.environment(), export)).collect();
    let roots = Roots {
        exports: functions.iter().map(|function| function.name).collect(),
        functions,
        types: catalogue.declared().map(|declared| declared.definition.name).collect(),
        allows_externals: true,
        ..Roots::default()
    };
    session.link_roots(&roots, false)
}

/// The name in a definition, if this run has read its source.
fn span_of(session: &Session, name: Name, Place { line, column }: Place) -> Span {
    let file = session.environment().interface(name.module).map(|interface| interface.file);
    let found = file.and_then(|file| session.sources().locate(&file, Position { line, column }));
    found.map_or(Span::NOWHERE, |span| Span { end: span.start + name.name.len() as u32, ..span })
}
