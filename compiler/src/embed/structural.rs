//! Rust's common traits for a generated type that has types of the application's in it.
//!
//! Nobody knows here which traits those have, and `derive` would fail if one lacked any. So each
//! `impl` asks them of those types, under a `for<'a>` that lets it be written even if it never holds.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::catalogue::Origin;
use super::names::{camel, snake};
use super::rust::Rust;
use super::types::Declaration;

impl Declaration<'_> {
    pub(super) fn structural(&self, traits: &[Ident]) -> TokenStream {
        let (this, bounds) = (self.declared.applied(), self.bounds());
        let (mut inside, is_kept) = (Vec::new(), self.declared.origin == Origin::Kept);
        self.declared.fields.iter().flatten().for_each(|it| self.add_declared(it, &mut inside));
        let is_generated = |name| self.writer.catalogue.get(name).origin == Origin::Generated;
        inside.retain(|ty| !matches!(ty, Rust::Declared(name, _) if is_generated(*name)));
        let implementation = |name: &Ident| {
            let (path, method) = self.method(&name.to_string())?;
            let asked = if is_kept { quote!('static) } else { quote!(#path + 'static) };
            let (parameters, ty) = (self.generics.list(Some(asked)), self.ty(&this));
            let inside = inside.iter().map(|ty| self.ty(ty));
            Some(quote! {
                #[automatically_derived]
                #[allow(unused, clippy::all)]
                impl #parameters #path for #ty where #(for<'a> #inside: #path,)* #(#bounds,)* { #method }
            })
        };
        traits.iter().filter_map(implementation).collect()
    }

    /// Adds the declared types in a type, and in the generated ones among those.
    fn add_declared(&self, ty: &Rust, found: &mut Vec<Rust>) {
        let Rust::Declared(name, arguments) = ty else {
            return ty.parts().into_iter().for_each(|part| self.add_declared(part, found));
        };
        let declared = self.writer.catalogue.get(*name);
        if !found.contains(ty) {
            found.push(ty.clone());
            let fields = declared.fields.iter().flatten();
            for field in fields.filter(|_| declared.origin == Origin::Generated) {
                self.add_declared(&field.substitute(&declared.parameters, arguments), found);
            }
        }
    }

    /// The path of a trait, and its method.
    fn method(&self, name: &str) -> Option<(TokenStream, TokenStream)> {
        let is_kept = self.declared.origin == Origin::Kept;
        let field = |index: usize| format_ident!("field{index}").to_token_stream();
        let other = |index: usize| format_ident!("other{index}").to_token_stream();
        let arms = |body: &dyn Fn(usize, std::ops::Range<usize>) -> TokenStream| {
            let arms = self.constructors().enumerate().map(|(number, (_, fields))| {
                let (pattern, body) =
                    (self.constructed(number, &field), body(number, 0..fields.len()));
                quote!(#pattern => #body,)
            });
            quote!(match self { #(#arms)* })
        };
        Some(match name {
            "Debug" => {
                let text = self.name.to_string();
                let body = match is_kept {
                    true => quote!(f.debug_struct(#text).finish_non_exhaustive()),
                    false => arms(&|number, _| self.debug(number, &field)),
                };
                let method = quote!(fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result { #body });
                (quote!(::std::fmt::Debug), method)
            }
            "Clone" => {
                let cloned = |index| {
                    let field = field(index);
                    quote!(::std::clone::Clone::clone(#field))
                };
                let body = match is_kept {
                    true => quote!(Self(::std::clone::Clone::clone(&self.0))),
                    false => arms(&|number, _| self.constructed(number, &cloned)),
                };
                (quote!(::std::clone::Clone), quote!(fn clone(&self) -> Self { #body }))
            }
            "PartialEq" => {
                let body = arms(&|number, all| {
                    let (pattern, own) = (self.constructed(number, &other), all.clone().map(field));
                    let others = all.map(other);
                    quote!(match other { #pattern => #(#own == #others &&)* true, _ => false })
                });
                let method = quote!(fn eq(&self, other: &Self) -> ::std::primitive::bool { #body });
                (quote!(::std::cmp::PartialEq), method)
            }
            "Eq" => (quote!(::std::cmp::Eq), quote!()),
            "Hash" => {
                let body = arms(&|number, all| {
                    let all = all.map(field);
                    quote!({ ::std::hash::Hash::hash(&#number, state); #(::std::hash::Hash::hash(#all, state);)* })
                });
                let method = quote!(fn hash<Hasher_: ::std::hash::Hasher>(&self, state: &mut Hasher_) { #body });
                (quote!(::std::hash::Hash), method)
            }
            _ => return None,
        })
    }

    fn debug(&self, number: usize, field: &dyn Fn(usize) -> TokenStream) -> TokenStream {
        let constructor = &self.declared.definition.constructors()[number];
        let is_struct = self.declared.fields.len() == 1;
        let name = if is_struct { self.name.clone() } else { camel(&constructor.name.name) };
        let (name, fields) = (name.to_string(), (0..constructor.fields.len()).map(field));
        if constructor.labels.is_empty() {
            return quote!(f.debug_tuple(#name) #(.field(#fields))*.finish());
        }
        let labels = constructor.labels.iter().map(|it| snake(it).to_string().replace("r#", ""));
        quote!(f.debug_struct(#name) #(.field(#labels, #fields))*.finish())
    }
}
