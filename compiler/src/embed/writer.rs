//! What all parts of a library's Rust code are written from. `types` and `functions` add methods.

use std::collections::HashSet;
use std::rc::Rc;

use curryc_backend::emit::{self, Names, Surroundings};
use curryc_core::Name;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::catalogue::Catalogue;
use super::externals::Externals;
use super::names::snake;

/// Where the code will stand.
pub struct Setting {
    /// The path of the runtime's crate.
    pub runtime: TokenStream,
    /// The name of the module that holds the program.
    pub program: Ident,
    /// Whether it stands among the user's own items, and not in a crate of its own. Then an external
    /// is the Rust function of its name, and `main` is taken.
    pub is_inline: bool,
    pub optimise: bool,
}

pub struct Writer<'a> {
    pub setting: &'a Setting,
    pub catalogue: &'a Catalogue<'a>,
    pub externals: &'a Externals,
    pub flat: &'a curryc_backend::flat::Program,
    pub names: &'a Names,
    /// What no type parameter may be called.
    pub type_names: Rc<HashSet<Ident>>,
}

impl Writer<'_> {
    pub fn program(&self, more: &TokenStream) -> TokenStream {
        let runtime = &self.setting.runtime;
        let foreign =
            |name, arguments: &[TokenStream]| self.externals.call(runtime, name, arguments);
        let surroundings = Surroundings { runtime: runtime.clone(), foreign: &foreign };
        let items = emit::emit_items(self.flat, self.names, &surroundings);
        quote!(#items #more)
    }

    pub fn function_name(&self, operation: Name) -> Ident {
        let name = snake(&operation.name);
        if self.setting.is_inline && name == "main" { format_ident!("main_") } else { name }
    }

    /// The path of what users see of the runtime.
    pub fn embed(&self) -> TokenStream {
        let runtime = &self.setting.runtime;
        quote!(#runtime::embed)
    }
}

/// What the module with the program has to allow, whatever lints its user has turned on.
pub fn program_lints() -> TokenStream {
    let lints = emit::allowed_lints();
    quote!(#lints, unused, unreachable_pub, non_camel_case_types, clippy::pedantic, clippy::nursery)
}
