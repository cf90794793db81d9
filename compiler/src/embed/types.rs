//! Rust's declarations of Curry's types.
//!
//! A type with one constructor is a struct, and any other an enum. If its constructors are not
//! exported, its parts are private. `conversions` and `structural` add the `impl`s.

use curryc_core::Name;
use curryc_frontend::interface::{Constructor, Shape};
use curryc_syntax::ast::Subject;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::catalogue::{Declared, Origin};
use super::docs::Docs;
use super::names::{camel, snake};
use super::rust::Rust;
use super::spelling::Generics;
use super::traits::Traits;
use super::writer::Writer;

impl Writer<'_> {
    pub(super) fn types(&self, traits: &Traits) -> TokenStream {
        let items = |declared: &Declared<'_>| {
            let mut generics = self.generics(&declared.parameters);
            let name = camel(&declared.definition.name.name);
            let is_wrapped = declared.is_abstract && declared.fields.len() != 1;
            let private = is_wrapped.then(|| generics.fresh(&format!("{name}Parts")));
            let (forms, module) = (generics.forms(), generics.fresh("In"));
            Declaration { writer: self, traits, declared, name, private, generics, forms, module }
                .items()
        };
        self.catalogue.declared().map(items).collect()
    }

    /// What belongs in the program's module `forms_`: the form of each own type, and the module's mark.
    pub(super) fn forms(&self) -> TokenStream {
        let own = self.catalogue.declared().filter(|it| it.is_own());
        let mut items: TokenStream = own
            .map(|declared| {
                let (name, generics) =
                    (camel(&declared.definition.name.name), self.generics(&declared.parameters));
                let (list, names) = (generics.list(None), generics.names());
                quote!(pub struct #name #list(::std::marker::PhantomData<(#(#names,)*)>);)
            })
            .collect();
        if !items.is_empty() {
            items.extend(quote!(
                pub mod this {
                    pub enum Module {}
                }
            ));
        }
        let is_nested = |field: &Rust| matches!(field, Rust::Nested(_));
        let needs_serde = |it: &Declared<'_>| {
            self.uses_serde(it.definition.name) && it.fields.iter().flatten().any(is_nested)
        };
        let embed = self.embed();
        items.extend(self.catalogue.declared().any(needs_serde).then(|| quote! {
            pub fn serialize<T: ::serde::Serialize, S: ::serde::Serializer>(
                field: &#embed::Nested<T>,
                to: S,
            ) -> ::std::result::Result<S::Ok, S::Error> {
                T::serialize(field, to)
            }
            pub fn deserialize<'de, T: ::serde::Deserialize<'de>, D: ::serde::Deserializer<'de>>(
                from: D,
            ) -> ::std::result::Result<#embed::Nested<T>, D::Error> {
                T::deserialize(from).map(#embed::Nested::new)
            }
        }));
        items
    }

    fn uses_serde(&self, ty: Name) -> bool {
        let derived = self.catalogue.attributes.derived(ty);
        derived.iter().any(|name| name == "Serialize" || name == "Deserialize")
    }
}

pub(super) struct Declaration<'a> {
    pub writer: &'a Writer<'a>,
    pub traits: &'a Traits,
    pub declared: &'a Declared<'a>,
    pub name: Ident,
    /// The enum inside an abstract type.
    pub private: Option<Ident>,
    pub generics: Generics,
    pub forms: Generics,
    /// A name for the parameter `In` of `Data`.
    pub module: Ident,
}

impl Declaration<'_> {
    fn items(self) -> TokenStream {
        let definition = self.declared.definition;
        if self.declared.is_own() {
            return self.conversions();
        }
        let mut docs = Docs::of(definition.doc.as_deref());
        if docs.is_empty() {
            docs = docs.paragraph(&format!("Curry's `{}`.", definition.name.name));
        }
        if self.declared.origin == Origin::Kept {
            docs =
                docs.paragraph("It stays in Curry. A clone is cheap, and any thread may use it.");
        } else if self.declared.is_abstract {
            docs = docs.paragraph("Its constructors are not exported.");
        }
        let (name, docs, embed) = (&self.name, docs.outer(), self.writer.embed());
        let lints = quote!(#[allow(dead_code, non_camel_case_types, private_interfaces, clippy::style, clippy::large_enum_variant, clippy::type_complexity)]);
        let passed = self.passed(Subject::Type(definition.name.name));
        let arguments = self.generics.list(None);
        if let Shape::Synonym(..) = definition.shape {
            let ty = self.ty(&self.declared.fields[0][0]);
            return quote!(#docs #lints #passed pub type #name #arguments = #ty;);
        }
        let users = self.writer.catalogue.attributes.derived(definition.name);
        let mut traits = self.traits.derives(self.declared);
        traits.retain(|name| !users.contains(name));
        let (derives, by_hand) = match self.traits.may_derive(self.declared) {
            true => (quote!(#[derive(#(#traits),*)]), quote!()),
            false => (quote!(), self.structural(&traits)),
        };
        let (parameters, bounds) = (self.generics.list(Some(quote!('static))), self.bounds());
        let bounds = (!bounds.is_empty()).then(|| quote!(where #(#bounds),*));
        let variants = self.constructors().map(|(constructor, fields)| {
            let (docs, name) = (self.docs(constructor.name), camel(&constructor.name.name));
            let passed = self.passed(Subject::Value(constructor.name.name));
            let fields = self.fields(constructor, fields, &quote!());
            quote!(#docs #passed #name #fields)
        });
        let declaration = match (definition.constructors(), &self.private) {
            _ if self.declared.origin == Origin::Kept => {
                quote!(#passed pub struct #name #parameters(#embed::generated::Kept<Self>);)
            }
            ([only], _) => {
                let visibility = if self.declared.is_abstract { quote!() } else { quote!(pub) };
                let fields = self.fields(only, &self.declared.fields[0], &visibility);
                let body = match only.labels.is_empty() {
                    true => quote!(#fields #bounds;),
                    false => quote!(#bounds #fields),
                };
                let more = self.passed(Subject::Value(only.name.name));
                quote!(#passed #more pub struct #name #parameters #body)
            }
            (_, Some(private)) => {
                let subject = Subject::Type(definition.name.name);
                let all = self.writer.catalogue.attributes.passed(definition.name.module, subject);
                let outer = all.iter().map(|it| &it.0).filter(|it| it.path().is_ident("derive"));
                quote! {
                    #(#[#outer])* pub struct #name #parameters(#private #arguments) #bounds;
                    #derives #lints #passed enum #private #parameters #bounds { #(#variants),* }
                }
            }
            _ => quote!(#passed pub enum #name #parameters #bounds { #(#variants),* }),
        };
        let conversions = self.conversions();
        quote!(#docs #derives #lints #declaration #by_hand #conversions)
    }

    pub fn constructors(&self) -> impl Iterator<Item = (&Constructor, &[Rust])> {
        let fields = self.declared.fields.iter().map(Vec::as_slice);
        self.declared.definition.constructors().iter().zip(fields)
    }

    pub fn ty(&self, ty: &Rust) -> TokenStream {
        self.writer.ty(ty, &self.generics)
    }

    /// What own types ask of its parameters.
    pub fn bounds(&self) -> Vec<TokenStream> {
        let this = self.declared.applied();
        let all = self.declared.fields.iter().flatten().chain([&this]);
        all.flat_map(|ty| self.writer.bounds(ty, &self.generics)).collect()
    }

    fn docs(&self, value: Name) -> TokenStream {
        let value = self.writer.catalogue.environment.value(value);
        Docs::of(value.and_then(|value| value.doc.as_deref())).outer()
    }

    fn passed(&self, subject: Subject) -> TokenStream {
        self.writer.passed(self.declared.definition.name.module, subject)
    }

    fn fields(
        &self,
        constructor: &Constructor,
        types: &[Rust],
        visibility: &TokenStream,
    ) -> TokenStream {
        let fields = types.iter().enumerate().map(|(index, ty)| {
            let label = constructor.labels.get(index);
            let docs = label.map(|&label| self.docs(Name::new(constructor.name.module, label)));
            let label = label.map(|label| snake(label)).map(|label| quote!(#label:));
            let passed = self.passed(Subject::Field(constructor.name.name, index));
            let (serde, ty) = (self.serde_through(ty), self.ty(ty));
            quote!(#docs #passed #serde #visibility #label #ty)
        });
        match (types.len(), constructor.labels.len()) {
            (0, _) => quote!(),
            (_, 0) => quote!((#(#fields),*)),
            _ => quote!({ #(#fields),* }),
        }
    }

    /// `Nested` knows nothing of serde, so serde is told how to look through it.
    fn serde_through(&self, field: &Rust) -> Option<TokenStream> {
        let is_nested = matches!(field, Rust::Nested(_));
        (is_nested && self.writer.uses_serde(self.declared.definition.name)).then(|| {
            let path = format!("{}::forms_", self.writer.setting.program);
            let [serialize, deserialize] = ["Serialize", "Deserialize<'de>"].map(|class| {
                self.generics.names().map(|it| format!("{it}: ::serde::{class},")).collect::<String>()
            });
            quote!(#[serde(with = #path, bound(serialize = #serialize, deserialize = #deserialize))])
        })
    }
}
