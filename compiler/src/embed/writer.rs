//! What all parts of a library's Rust code are written from. The modules that write it add methods.

use std::collections::HashSet;
use std::rc::Rc;

use curryc_backend::Layout;
use curryc_backend::emit::{self, Signatures, Surroundings};
use curryc_core::{Name, Symbol};
use curryc_syntax::ast::Subject;
use curryc_syntax::{FileId, Span};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::catalogue::Catalogue;
use super::externals::Externals;
use super::inline::MARK;
use super::names::snake;

/// Where the code will stand.
pub struct Setting {
    /// The path of the runtime's crate.
    pub runtime: &'static str,
    /// The name of the module that holds the program.
    pub program: Ident,
    /// Whether it stands among the user's own items, and not in a crate of its own. Then an external
    /// is the Rust function of its name, and `main` is taken.
    pub is_inline: bool,
    pub optimise: bool,
    /// The text of a macro, at whose tokens parts of the code can be placed.
    pub marked: Option<FileId>,
    /// Whether a place names the folder of its file. A crate is the same wherever its source was.
    pub has_folders: bool,
}

pub struct Writer<'a> {
    pub setting: &'a Setting,
    pub catalogue: &'a Catalogue<'a>,
    pub externals: &'a Externals,
    pub layout: &'a Layout,
    /// What no type parameter may be called.
    pub type_names: Rc<HashSet<Ident>>,
    pub has_own_types: bool,
}

impl Writer<'_> {
    /// The name and the text of each module of the program.
    pub fn modules(&self, signatures: Signatures<'_>) -> Vec<(String, String)> {
        let runtime = self.setting.runtime;
        let foreign = |name, arguments: &[String]| self.externals.call(runtime, name, arguments);
        let signatures = (!self.setting.is_inline).then_some(signatures);
        emit::modules(self.layout, Surroundings { runtime, foreign: &foreign, signatures })
    }

    /// The path of something in the program.
    pub fn in_program(&self, path: &str) -> TokenStream {
        tokens(&format!("{}::{path}", self.setting.program))
    }

    pub fn function_name(&self, operation: Name) -> Ident {
        let name = snake(&operation.name);
        if self.setting.is_inline && name == "main" { format_ident!("main_") } else { name }
    }

    /// Has Rust's messages about some code point at a place in the Curry.
    pub fn at(&self, span: Span, code: TokenStream) -> TokenStream {
        if Some(span.file) != self.setting.marked {
            return code;
        }
        let mark = format_ident!("{MARK}{}", span.start);
        quote!(#mark(#code))
    }

    /// The user's attributes for an item.
    pub fn passed(&self, module: Symbol, subject: Subject) -> TokenStream {
        let all = self.catalogue.attributes.passed(module, subject).iter();
        all.map(|(attribute, span)| self.at(*span, quote!(#[#attribute]))).collect()
    }

    /// What stands for this module as the parameter `In` of the runtime's traits.
    pub fn module(&self) -> TokenStream {
        if self.has_own_types { self.in_program("forms_::this::Module") } else { quote!(()) }
    }

    /// The path of what users see of the runtime.
    pub fn embed(&self) -> TokenStream {
        tokens(&format!("{}::embed", self.setting.runtime))
    }
}

/// An absolute path, or one from the current module.
fn tokens(path: &str) -> TokenStream {
    let names = path.split("::").map(|name| (!name.is_empty()).then(|| format_ident!("{name}")));
    quote!(#(#names)::*)
}

/// What the module with the program has to allow, whatever lints its user has turned on.
pub fn program_lints() -> String {
    let lints = emit::ALLOWED_LINTS;
    format!(
        "{lints}, unused, unreachable_pub, non_camel_case_types, unused_qualifications, clippy::pedantic, clippy::nursery, clippy::restriction"
    )
}

/// Formatted Rust.
pub fn format(file: TokenStream) -> String {
    match syn::parse2(file.clone()) {
        Ok(file) => prettyplease::unparse(&file),
        // rustc will say what is wrong with it.
        Err(_) => file.to_string(),
    }
}
