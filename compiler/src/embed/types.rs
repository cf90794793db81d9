//! Rust's declarations of Curry's types, with their conversions.
//!
//! A type with one constructor is a struct, and any other an enum. If its constructors are not
//! exported, its parts are private.

use std::rc::Rc;

use curryc_backend::emit;
use curryc_core::{Name, Symbol};
use curryc_frontend::interface::{Constructor, Shape};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::catalogue::Declared;
use super::docs::Docs;
use super::names::{Distinct, camel, snake};
use super::rust::Rust;
use super::traits::Traits;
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

    /// A name for one more type parameter or type.
    pub fn fresh(&mut self, wanted: &str) -> Ident {
        self.taken.claim(&camel(wanted))
    }

    /// `<A: bound, B: bound>`, or with `None` just `<A, B>`.
    fn list(&self, bound: Option<TokenStream>) -> TokenStream {
        let (names, bound) =
            (self.variables.iter().map(|(_, name)| name), bound.map(|bound| quote!(: #bound)));
        if self.variables.is_empty() { quote!() } else { quote!(<#(#names #bound),*>) }
    }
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

    /// Every path is absolute, since the user's own types may be called `Option` or `Vec`.
    pub(super) fn ty(&self, ty: &Rust, generics: &Generics) -> TokenStream {
        let embed = self.embed();
        let applied = |head: TokenStream, arguments: &mut dyn Iterator<Item = &Rust>| {
            let arguments: Vec<_> = arguments.map(|argument| self.ty(argument, generics)).collect();
            if arguments.is_empty() { head } else { quote!(#head<#(#arguments),*>) }
        };
        // Among the user's items, even `i64` may be another type.
        let primitive =
            |name| if self.setting.is_inline { quote!(::std::primitive::#name) } else { name };
        match ty {
            Rust::Int => primitive(quote!(i64)),
            Rust::BigInt => quote!(#embed::BigInt),
            Rust::Float => primitive(quote!(f64)),
            Rust::Char => primitive(quote!(char)),
            Rust::Bool => primitive(quote!(bool)),
            Rust::String => quote!(::std::string::String),
            Rust::Ordering => quote!(::std::cmp::Ordering),
            Rust::List(element) => applied(quote!(::std::vec::Vec), &mut [&**element].into_iter()),
            Rust::Maybe(content) => {
                applied(quote!(::std::option::Option), &mut [&**content].into_iter())
            }
            Rust::Nested(content) => applied(quote!(#embed::Nested), &mut [&**content].into_iter()),
            Rust::Either(left, right) => {
                applied(quote!(#embed::Either), &mut [&**left, right].into_iter())
            }
            Rust::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.ty(part, generics));
                quote!((#(#parts),*))
            }
            Rust::Declared(name, arguments) => {
                let name = camel(&name.name);
                applied(quote!(#name), &mut arguments.iter())
            }
            Rust::Variable(variable) => {
                let name = generics.get(*variable);
                quote!(#name)
            }
        }
    }

    pub(super) fn types(&self) -> TokenStream {
        let traits = Traits::new(self.catalogue);
        let declaration = |declared: &Declared<'_>| {
            let generics = self.generics(&declared.parameters);
            Declaration {
                writer: self,
                traits: &traits,
                declared,
                name: camel(&declared.definition.name.name),
                generics,
            }
            .items()
        };
        self.catalogue.declared().map(declaration).collect()
    }
}

struct Declaration<'a> {
    writer: &'a Writer<'a>,
    traits: &'a Traits,
    declared: &'a Declared<'a>,
    name: Ident,
    generics: Generics,
}

impl Declaration<'_> {
    fn items(mut self) -> TokenStream {
        let definition = self.declared.definition;
        let mut docs = Docs::of(definition.doc.as_deref());
        if docs.is_empty() {
            docs = docs.paragraph(&format!("Curry's `{}`.", definition.name.name));
        }
        if self.declared.is_abstract {
            docs = docs.paragraph("Its constructors are not exported.");
        }
        let private = self.generics.fresh(&format!("{}Parts", self.name));
        let (name, docs) = (&self.name, docs.outer());
        let lints = quote!(#[allow(dead_code, non_camel_case_types, clippy::style, clippy::large_enum_variant, clippy::type_complexity)]);
        if let Shape::Synonym(..) = definition.shape {
            let (parameters, ty) = (self.generics.list(None), self.ty(&self.declared.fields[0][0]));
            return quote!(#docs #lints pub type #name #parameters = #ty;);
        }
        let derives = self.traits.derives(self.declared);
        let head = quote!(#[derive(#(#derives),*)] #lints);
        let (parameters, arguments) =
            (self.generics.list(Some(quote!('static))), self.generics.list(None));
        let variants = self.constructors().map(|(constructor, fields)| {
            let (docs, name) = (self.docs(constructor.name), camel(&constructor.name.name));
            let fields = self.fields(constructor, fields, &quote!());
            quote!(#docs #name #fields)
        });
        let (declaration, private) = match definition.constructors() {
            [only] => {
                let visibility = if self.declared.is_abstract { quote!() } else { quote!(pub) };
                let fields = self.fields(only, &self.declared.fields[0], &visibility);
                let end = only.labels.is_empty().then(|| quote!(;));
                (quote!(pub struct #name #parameters #fields #end), None)
            }
            _ if self.declared.is_abstract => {
                let parts = quote!(#head enum #private #parameters { #(#variants),* });
                (quote!(pub struct #name #parameters(#private #arguments); #parts), Some(&private))
            }
            _ => (quote!(pub enum #name #parameters { #(#variants),* }), None),
        };
        let (conversion, classes) = (self.conversion(private), self.classes());
        quote!(#docs #head #declaration #conversion #classes)
    }

    fn constructors(&self) -> impl Iterator<Item = (&Constructor, &[Rust])> {
        self.declared
            .definition
            .constructors()
            .iter()
            .zip(self.declared.fields.iter().map(Vec::as_slice))
    }

    fn ty(&self, ty: &Rust) -> TokenStream {
        self.writer.ty(ty, &self.generics)
    }

    fn docs(&self, value: Name) -> TokenStream {
        Docs::of(
            self.writer.catalogue.environment.value(value).and_then(|value| value.doc.as_deref()),
        )
        .outer()
    }

    fn fields(
        &self,
        constructor: &Constructor,
        types: &[Rust],
        visibility: &TokenStream,
    ) -> TokenStream {
        let types = types.iter().map(|ty| self.ty(ty));
        if constructor.labels.is_empty() {
            return if constructor.fields.is_empty() {
                quote!()
            } else {
                quote!((#(#visibility #types),*))
            };
        }
        let docs = constructor
            .labels
            .iter()
            .map(|&label| self.docs(Name::new(constructor.name.module, label)));
        let labels = constructor.labels.iter().map(|label| snake(label));
        quote!({ #(#docs #visibility #labels: #types),* })
    }

    /// `impl Data`. `private` is the enum inside an abstract type.
    fn conversion(&self, private: Option<&Ident>) -> TokenStream {
        let embed = self.writer.embed();
        let is_newtype = self.declared.definition.is_newtype();
        let (mut writes, mut reads) = (Vec::new(), Vec::new());
        for (constructor, fields) in self.constructors() {
            let bindings: Vec<_> =
                (0..fields.len()).map(|index| format_ident!("field{index}")).collect();
            let pattern =
                self.constructed(constructor, private, bindings.iter().map(|field| quote!(#field)));
            let written = bindings.iter().map(|field| quote!(#embed::Data::write(#field, writer)));
            let read = (0..fields.len()).map(Literal::usize_unsuffixed).map(|index| {
                let source = if is_newtype { quote!(value) } else { quote!(fields[#index]) };
                quote!(#embed::Data::read(reader, #source)?)
            });
            let read = self.constructed(constructor, private, read);
            if is_newtype {
                writes.push(quote!(#pattern => #(#written)*));
                reads.push(quote!(::std::result::Result::Ok(#read)));
                continue;
            }
            let id = self.writer.layout.program.constructors[&constructor.name].id;
            let id = Literal::u32_unsuffixed(id);
            writes.push(quote!(#pattern => {
                let fields = [#(#written),*];
                writer.data(#id, &fields)
            }));
            reads.push(quote!(#id => ::std::result::Result::Ok(#read),));
        }
        let this = if writes.is_empty() { quote!(*self) } else { quote!(self) };
        let read = if is_newtype {
            quote!(#(#reads)*)
        } else {
            quote! {
                let (id, fields) = reader.data(value)?;
                match id { #(#reads)* _ => ::std::result::Result::Err(reader.unbound()) }
            }
        };
        let implementation = self.implementation(&quote!(#embed::Data));
        quote! {
            #[allow(unused_variables, clippy::all, clippy::unreadable_literal)]
            #implementation {
                fn write(&self, writer: &mut #embed::generated::Writer<'_>) -> #embed::generated::Value {
                    match #this { #(#writes),* }
                }
                fn read(
                    reader: &mut #embed::generated::Reader<'_>,
                    value: #embed::generated::Value,
                ) -> ::std::result::Result<Self, #embed::Error> {
                    #read
                }
            }
        }
    }

    /// A pattern or an expression for a constructor with its fields.
    fn constructed(
        &self,
        constructor: &Constructor,
        private: Option<&Ident>,
        fields: impl Iterator<Item = TokenStream>,
    ) -> TokenStream {
        let labels = constructor.labels.iter().map(|label| snake(label));
        let fields = match (constructor.fields.len(), constructor.labels.len()) {
            (0, _) => quote!(),
            (_, 0) => quote!((#(#fields),*)),
            _ => quote!({ #(#labels: #fields),* }),
        };
        let variant = camel(&constructor.name.name);
        match private {
            Some(private) => quote!(Self(#private::#variant #fields)),
            None if self.declared.fields.len() == 1 => quote!(Self #fields),
            None => quote!(Self::#variant #fields),
        }
    }

    /// The bounds in `class` that the type meets.
    fn classes(&self) -> TokenStream {
        let embed = self.writer.embed();
        let (traits, name) = (self.traits, self.declared.definition.name);
        let mut items = TokenStream::new();
        for (class, seal, holds) in [
            (quote!(Eq), quote!(only_curryc_implements_eq), traits.has_eq(name)),
            (quote!(Ord), quote!(only_curryc_implements_ord), traits.has_ord(name)),
        ] {
            let implementation = self.implementation(&quote!(#embed::class::#class));
            items.extend(
                holds.then(|| quote!(#implementation { fn #seal(_: #embed::generated::Seal) {} })),
            );
        }
        if !traits.has_show(name) {
            return items;
        }
        let describe = |ty| {
            let ty = self.ty(ty);
            quote!(<#ty as #embed::class::Show>::describe)
        };
        let description = if let Shape::Newtype(only) = &self.declared.definition.shape {
            let (name, labels) =
                (only.name.name.as_str(), only.labels.iter().map(|label| label.as_str()));
            let content = describe(&self.declared.fields[0][0]);
            quote!(types.newtype::<Self>(#name, &[#(#labels),*], #content))
        } else {
            let program = self.writer.in_program(emit::PROGRAM);
            let constructors = self.declared.fields.iter().map(|fields| {
                let fields = fields.iter().map(describe);
                quote!(&[#(#fields),*])
            });
            quote!(types.declared::<Self>(&#program, &[#(#constructors),*]))
        };
        let implementation = self.implementation(&quote!(#embed::class::Show));
        quote! {
            #items
            #implementation {
                fn describe(types: &mut #embed::generated::Types) -> usize { #description }
            }
        }
    }

    /// The head of an `impl` that asks the same of the type's parameters.
    fn implementation(&self, bound: &TokenStream) -> TokenStream {
        let (name, arguments) = (&self.name, self.generics.list(None));
        let parameters = self.generics.list(Some(bound.clone()));
        quote!(impl #parameters #bound for #name #arguments)
    }
}
