//! The pipeline from a loaded module to its program and its interface.

use std::rc::Rc;

use curryc_backend::{Layout, emit};
use curryc_core::{Name, Symbol};
use curryc_frontend::interface::Value;
use curryc_frontend::lower::{RUST_INSTANCES, Roots};
use curryc_frontend::places::notes;
use curryc_syntax::Diagnostic;
use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::Attributes;
use super::catalogue::{Catalogue, Declared, tree_type};
use super::clash::clash;
use super::entries;
use super::exports::{Export, Refusal, arity, operations, span_of};
use super::externals::Externals;
use super::names::camel;
use super::rust::Rust;
use super::signature::Signature;
use super::traits::Traits;
use super::writer::{Setting, Writer, format, program_lints};
use crate::session::{Session, Tagged, carried};

pub struct Library {
    #[cfg(feature = "cli")]
    pub core: curryc_core::Program,
    /// The name and the text of each module of the program.
    pub modules: Vec<(String, String)>,
    pub interface: TokenStream,
    pub refusals: Vec<Refusal>,
    #[cfg(feature = "cli")]
    pub attributes: Attributes,
}

impl Library {
    /// Compiles the exports of a loaded module. `None` has left an error in the session.
    pub fn new(session: &mut Session, module: Symbol, setting: &Setting) -> Option<Self> {
        let environment = session.environment().clone();
        let attributes = Attributes::of(&environment, module);
        let attributes = attributes.map_err(|all| session.frontend.diagnostics.extend(all)).ok()?;
        let mut catalogue = Catalogue::new(&environment, &attributes);
        let mut refusals = Vec::new();
        let mut refuse = |session: &Session, name, place, arity, reason| {
            refusals.push(Refusal { name, arity, reason, span: span_of(session, name, place) });
        };
        for (&name, &home) in &environment.interface(module)?.exports.types {
            let definition = environment.type_definition(Name::new(home, name))?;
            let Err(reason) = catalogue.export(definition) else { continue };
            if let Some(own) = catalogue.own(definition.name) {
                let message = format!("`{name}` cannot be a type of Rust's: {reason}");
                session.frontend.diagnostics.push(Diagnostic::error(message).at(own.span));
                return None;
            }
            refuse(session, definition.name, definition.place, None, reason);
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
                        tag: 0,
                    });
                }
                Err(reason) => refuse(session, value.name, value.place, Some(arity(value)), reason),
            }
        }

        let mut tagged = link(session, &catalogue, &exports)?;
        let program = &tagged.program;
        let externals = Externals::of(program, &mut catalogue);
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
            tagged = link(session, &catalogue, &exports)?;
        }
        let Tagged { mut program, tags } = tagged;
        for Export { value, tag, .. } in &mut exports {
            *tag = program.functions.get(&value.name).and_then(|it| tags.of(it)).unwrap_or(0);
        }
        if setting.optimise {
            let types = program.types.clone();
            curryc_optimiser::optimise(&mut program);
            program.types.extend(types);
        }
        let mut noted = notes::write(&mut program, &tags);
        noted.extend(exports.iter().map(|export| export.tag));
        program.places = carried(&tags.table(&noted, session.sources()), setting.has_folders);

        let layout = Layout::undivided(curryc_backend::flatten(&program));
        let type_names = catalogue.declared().map(|it| camel(&it.definition.name.name));
        let own_names = attributes.own.values().filter_map(|own| match &own.ty {
            syn::Type::Path(it) => Some(it.path.segments.first()?.ident.clone()),
            _ => None,
        });
        let writer = Writer {
            setting,
            catalogue: &catalogue,
            externals: &externals,
            layout: &layout,
            type_names: Rc::new(type_names.chain(own_names).collect()),
            has_own_types: catalogue.declared().any(Declared::is_own),
        };
        let traits = Traits::new(&catalogue);
        let error = clash(&writer, &exports, session).or_else(|| unordered(&catalogue, &traits));
        if let Some(error) = error {
            session.frontend.diagnostics.push(error);
            return None;
        }
        let span = |value: &Value| span_of(session, value.name, value.place);
        let table = writer.externals_table(&exports, &Vec::from_iter(externals.values().map(span)));
        let types = writer.types(&traits);
        let functions = exports.iter().map(|export| writer.function(export, span(&export.value)));
        let (stand_ins, reasons) = writer.stand_ins(&refusals, &exports);
        let interface = quote!(#types #(#functions)* #stand_ins #table);
        let mut modules = writer.modules(&|name| session.signature(name));
        let more = [("unavailable", reasons), ("forms_", writer.forms())].into_iter();
        let more = more.filter(|(_, items)| !items.is_empty());
        modules.extend(more.map(|(name, items)| (name.to_owned(), format(items))));
        Some(Self {
            modules,
            #[cfg(feature = "cli")]
            core: program,
            interface,
            refusals,
            #[cfg(feature = "cli")]
            attributes,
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

/// An error for the first `Map` in an own type whose keys the runtime could not sort as Curry does.
fn unordered(catalogue: &Catalogue<'_>, traits: &Traits) -> Option<Diagnostic> {
    let is_unordered =
        |ty: &Rust| matches!(ty, Rust::Tree(key, _) if !traits.has_derived_order(key));
    catalogue.declared().find_map(|declared| {
        let spans = catalogue.own(declared.definition.name)?.parts.iter().flat_map(|it| &it[1..]);
        let (_, &span) =
            declared.fields.iter().flatten().zip(spans).find(|it| it.0.any(is_unordered))?;
        let error = Diagnostic::error("the keys of this field need a type that derives `Ord`");
        Some(error.at(span).help("derive it, or declare the field as a list"))
    })
}

fn link(session: &mut Session, catalogue: &Catalogue<'_>, exports: &[Export]) -> Option<Tagged> {
    if exports.iter().any(|export| export.signature.has_opaque_variables()) {
        session.frontend.load(RUST_INSTANCES.into())?;
    }
    let functions: Vec<_> =
        exports.iter().map(|export| entries::entry(session.environment(), export)).collect();
    let mut fields = catalogue.declared().flat_map(|declared| declared.fields.iter().flatten());
    let trees = fields.any(|field| field.any(|it| matches!(it, Rust::Tree(..)))).then(tree_type);
    let roots = Roots {
        exports: functions.iter().map(|function| function.name).collect(),
        functions,
        types: catalogue.declared().map(|it| it.definition.name).chain(trees).collect(),
        allows_externals: true,
        ..Roots::default()
    };
    session.tag_roots(roots)
}
