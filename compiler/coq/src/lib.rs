//! Translates a Curry module to Coq, for proofs about it.
//!
//! | pass | leaves |
//! |---|---|
//! | `meaning` | plain rules in place of PFLP's own |
//! | `gather`, `prepare` | typed functions without local ones, and the reasons for what is left out |
//! | `saturate` | calls with exactly as many arguments as the callee takes |
//! | `recursion` | each recursion either structural or with fuel |
//! | `model` | the effects of each definition, and whether call-time choice changes it |
//! | `write` | the text |
//!
//! Coq must accept whatever is written. So a pass that is not sure takes the weaker way: fuel
//! instead of structural recursion, a warning instead of a definition.
//!
//! This crate is an internal part of `curryc`, with no stable interface. It reads no file, prints
//! nothing, and needs a thread with a large stack.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod blocks;
mod builtin;
mod catalogue;
mod gather;
mod kinds;
mod library;
mod meaning;
mod model;
mod names;
mod needs;
mod obstacle;
mod prepare;
mod recursion;
mod saturate;
mod sets;
mod spelling;
mod survey;
mod term;
mod types;
mod unfolding;
mod warnings;
mod write;

use curryc_core::Symbol;
use curryc_frontend::Environment;
use curryc_syntax::{Diagnostic, Sources};

/// What Coq calls the folder of a project.
pub const LOGICAL_ROOT: &str = "Curry";

pub struct Project {
    /// Each comes after those that it requires.
    pub files: Vec<File>,
    /// One for each definition of the module that is left out.
    pub warnings: Vec<Diagnostic>,
}

pub struct File {
    /// The folder inside the project.
    pub folder: &'static str,
    /// Letters, digits and underscores, without `.v`.
    pub name: String,
    pub text: String,
}

/// Gives the text that an earlier translation has left in a folder of the project under a name.
pub type Earlier<'a> = dyn Fn(&str, &str) -> Option<String> + 'a;

/// Models a module that was checked from one of `sources`, and what it uses of other modules.
/// Its files get names that no other module's have.
pub fn translate(
    environment: &Environment,
    module: Symbol,
    sources: &Sources,
    earlier: &Earlier,
) -> Result<Project, Diagnostic> {
    let missing = || Diagnostic::error(format!("the module `{module}` is not loaded"));
    let module = environment.module(module).ok_or_else(missing)?;
    let mut environment = environment.clone();
    let meaning = meaning::Meaning::install(&mut environment, module.interface.name);
    let catalogue = catalogue::Catalogue::new(&environment, meaning);
    let gathered = gather::gather(catalogue, module);
    let warnings = warnings::warnings(&gathered, sources, &module.interface.file);
    let model = model::Model::new(gathered);
    let files = library::files().chain(write::files(&model, &module.interface, earlier)).collect();
    Ok(Project { files, warnings })
}
