//! How Rust writes a type, and the form by which it is converted.
//!
//! Every path is absolute, since the user's own types may be called `Option` or `Vec`.

use std::rc::Rc;

use curryc_core::{Name, Symbol};
use proc_macro2::{Group, Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::catalogue::{Origin, tree_type};
use super::names::{Distinct, camel};
use super::rust::Rust;
use super::writer::Writer;

/// The Rust names of some type variables.
pub struct Generics {
    variables: Vec<(Symbol, Ident)>,
    taken: Distinct,
}

impl Generics {
    pub fn get(&self, variable: Symbol) -> Option<&Ident> {
        self.variables.iter().find(|(own, _)| *own == variable).map(|(_, name)| name)
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.variables.iter().map(|(_, name)| name)
    }

    /// A name for one more type parameter or type.
    pub fn fresh(&mut self, wanted: &str) -> Ident {
        self.taken.claim(&camel(wanted))
    }

    /// Other names for the same variables, to stand for their forms.
    pub fn forms(&mut self) -> Self {
        let own = self.variables.clone().into_iter();
        let variables = own.map(|(it, name)| (it, self.fresh(&format!("{name}Form")))).collect();
        Self { variables, taken: Distinct::beside(Rc::default()) }
    }

    /// `<A: bound, B: bound>`, or with `None` just `<A, B>`.
    pub fn list(&self, bound: Option<TokenStream>) -> TokenStream {
        let bound = bound.map(|bound| quote!(: #bound));
        applied(quote!(), self.names().map(|name| quote!(#name #bound)))
    }
}

/// `head<A, B>`, or without arguments `head`.
pub fn applied(head: TokenStream, arguments: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let arguments: Vec<_> = arguments.into_iter().collect();
    if arguments.is_empty() { head } else { quote!(#head<#(#arguments),*>) }
}

impl Writer<'_> {
    pub(super) fn generics(&self, variables: &[Symbol]) -> Generics {
        let mut taken = Distinct::beside(Rc::clone(&self.type_names));
        // A variable that was written `_` has no name to go by.
        let name = |variable: Symbol| {
            camel(if variable.starts_with('_') { "T" } else { variable.as_str() })
        };
        let variables =
            variables.iter().map(|&variable| (variable, taken.claim(&name(variable)))).collect();
        Generics { variables, taken }
    }

    pub(super) fn ty(&self, ty: &Rust, generics: &Generics) -> TokenStream {
        let (embed, parts) = (self.embed(), ty.parts().into_iter().map(|it| self.ty(it, generics)));
        // Among the user's items, even `i64` may be another type.
        let primitive =
            |name| if self.setting.is_inline { quote!(::std::primitive::#name) } else { name };
        let head = match ty {
            Rust::Int => primitive(quote!(i64)),
            Rust::BigInt => quote!(#embed::BigInt),
            Rust::Float => primitive(quote!(f64)),
            Rust::Char => primitive(quote!(char)),
            Rust::Bool => primitive(quote!(bool)),
            Rust::String => quote!(::std::string::String),
            Rust::Ordering => quote!(::std::cmp::Ordering),
            Rust::List(_) => quote!(::std::vec::Vec),
            Rust::Maybe(_) => quote!(::std::option::Option),
            Rust::Nested(_) => quote!(#embed::Nested),
            Rust::Either(..) => quote!(#embed::Either),
            Rust::Tree(..) => quote!(::std::collections::BTreeMap),
            Rust::Tuple(_) => return quote!((#(#parts),*)),
            Rust::Declared(name, _) => return self.declared_type(*name, parts.collect()),
            Rust::Variable(variable) => generics.get(*variable).to_token_stream(),
        };
        applied(head, parts)
    }

    /// `forms` has the names for the forms of type variables.
    pub(super) fn form(&self, ty: &Rust, forms: &Generics) -> TokenStream {
        let (embed, program) = (self.embed(), &self.setting.program);
        let mut parts: Vec<_> = ty.parts().into_iter().map(|it| self.form(it, forms)).collect();
        let head = match ty {
            Rust::Int | Rust::BigInt => quote!(#embed::generated::form::Int),
            Rust::Float => quote!(#embed::generated::form::Float),
            Rust::List(_) => quote!(#embed::generated::form::List),
            Rust::Maybe(_) => quote!(#embed::generated::form::Maybe),
            Rust::Either(..) => quote!(#embed::Either),
            Rust::Tree(..) => {
                let tip =
                    self.layout.program.constructors[&Name::new(tree_type().module, "Tip")].id;
                parts.push(Literal::u32_unsuffixed(tip).to_token_stream());
                quote!(#embed::generated::form::Map)
            }
            Rust::Nested(_) => return parts.remove(0),
            Rust::Tuple(_) => return quote!((#(#parts),*)),
            Rust::Declared(name, _) => match (camel(&name.name), self.catalogue.own(*name)) {
                (name, Some(_)) => quote!(#program::forms_::#name),
                (name, None) => quote!(#name),
            },
            _ => return self.ty(ty, forms),
        };
        applied(head, parts)
    }

    /// What the `where` of each own type inside a type asks of type variables.
    pub(super) fn bounds(&self, ty: &Rust, generics: &Generics) -> Vec<TokenStream> {
        let mut bounds = Vec::new();
        ty.walk(&mut |part| {
            let Rust::Declared(name, arguments) = part else { return };
            let own = self.catalogue.own(*name).and_then(|own| own.bounds.as_ref());
            let arguments: Vec<_> = arguments.iter().map(|it| self.ty(it, generics)).collect();
            let all = own.into_iter().flat_map(|clause| &clause.predicates);
            bounds.extend(all.map(|it| self.substitute(it.to_token_stream(), *name, &arguments)));
        });
        bounds
    }

    fn declared_type(&self, name: Name, arguments: Vec<TokenStream>) -> TokenStream {
        let Some(own) = self.catalogue.own(name) else {
            return applied(camel(&name.name).to_token_stream(), arguments);
        };
        let is_bare = |it: &syn::TypePath| it.path.segments.iter().all(|it| it.arguments.is_none());
        let path = self.at(own.span, own.ty.to_token_stream());
        let ty = match &own.ty {
            syn::Type::Path(bare) if is_bare(bare) => applied(path, arguments),
            _ => self.substitute(path, name, &arguments),
        };
        match self.catalogue.get(name).origin {
            Origin::External => quote!(::std::sync::Arc<#ty>),
            _ => ty,
        }
    }

    /// Puts arguments for the parameters of a type, spelt as in Curry or as in Rust.
    fn substitute(&self, tokens: TokenStream, ty: Name, arguments: &[TokenStream]) -> TokenStream {
        let parameters = &self.catalogue.get(ty).parameters;
        let replace = |token: TokenTree| match &token {
            TokenTree::Group(group) => {
                let inside = self.substitute(group.stream(), ty, arguments);
                Group::new(group.delimiter(), inside).to_token_stream()
            }
            TokenTree::Ident(name) => {
                let found =
                    parameters.iter().position(|it| name == it.as_str() || *name == camel(it));
                found.map_or_else(|| token.to_token_stream(), |index| arguments[index].clone())
            }
            _ => token.into(),
        };
        tokens.into_iter().map(replace).collect()
    }
}
