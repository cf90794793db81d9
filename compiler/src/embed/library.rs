//! The pipeline from a loaded module to its program and its interface.

use std::rc::Rc;

use curryc_backend::{Layout, emit};
use curryc_core::{Name, Program, Symbol};
use curryc_frontend::interface::Value;
use curryc_frontend::lower::{RUST_INSTANCES, Roots};
use curryc_syntax::{Diagnostic, Span};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::catalogue::Catalogue;
use super::clash::clash;
use super::entries;
use super::exports::{Export, Refusal, arity, operations, span_of};
use super::externals::Externals;
use super::names::camel;
use super::signature::Signature;
use super::writer::{Setting, Writer, format, program_lints};
use crate::session::Session;

pub struct Library {
    #[cfg(feature = "cli")]
    pub core: Program,
    /// The name and the text of each module of the program.
    pub modules: Vec<(String, String)>,
    pub interface: TokenStream,
    pub refusals: Vec<Refusal>,
    /// The Rust functions that the interface defines or calls, and where Curry declares them.
    pub origins: Vec<(Ident, Span)>,
}

impl Library {
    /// Compiles the exports of a loaded module. `None` has left an error in the session.
    pub fn new(session: &mut Session, module: Symbol, setting: &Setting) -> Option<Self> {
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

        let layout = Layout::undivided(curryc_backend::flatten(&program));
        let type_names = catalogue.declared().map(|it| camel(&it.definition.name.name));
        let writer = Writer {
            setting,
            catalogue: &catalogue,
            externals: &externals,
            layout: &layout,
            type_names: Rc::new(type_names.collect()),
        };
        if let Some(clash) = clash(&writer, &exports, session) {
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
        let mut modules = writer.modules(&|name| session.signature(name));
        modules.extend((!reasons.is_empty()).then(|| ("unavailable".to_owned(), format(reasons))));
        Some(Self {
            modules,
            #[cfg(feature = "cli")]
            core: program,
            interface,
            refusals,
            origins,
        })
    }

    /// The program, as one item to stand among others.
    pub fn inline_program(&self, setting: &Setting) -> String {
        let (name, modules) = (&setting.program, emit::nested(&self.modules, "pub "));
        format!("#[doc(hidden)]\n#[allow({})]\nmod {name} {{{modules}}}\n", program_lints())
    }

    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.refusals.iter().map(|refusal| Diagnostic::warning(refusal.message()).at(refusal.span))
    }
}

fn link(session: &mut Session, catalogue: &Catalogue<'_>, exports: &[Export]) -> Option<Program> {
    if exports.iter().any(|export| export.signature.has_opaque_variables()) {
        session.frontend.load(RUST_INSTANCES.into())?;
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
