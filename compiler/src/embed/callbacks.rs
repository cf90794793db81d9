//! The code by which Curry calls a Rust function: a closure, or the function of an external's name.

use curryc_syntax::Span;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::exports::Export;
use super::signature::Callable;
use super::spelling::Generics;
use super::writer::Writer;

impl Writer<'_> {
    /// The name of the table of externals, among the user's items.
    pub(super) fn externals_name(&self) -> Ident {
        format_ident!("{}_externals", self.setting.program)
    }

    /// The table of the externals that some export needs, by their numbers.
    pub(super) fn externals_table(
        &self,
        exports: &[Export],
        spans: &[Span],
    ) -> Option<TokenStream> {
        let is_needed = |number: &usize| exports.iter().any(|it| it.externals.contains(number));
        (self.setting.is_inline && (0..spans.len()).any(|it| is_needed(&it))).then_some(())?;
        let rows = spans.iter().enumerate().map(|(number, &span)| {
            let Some((value, callable)) = self.externals.get(number).filter(|_| is_needed(&number))
            else {
                return quote!(::std::option::Option::None);
            };
            let code = self.at(span, self.external(&self.function_name(value.name), callable));
            quote!(::std::option::Option::Some(#code))
        });
        let (embed, name) = (self.embed(), self.externals_name());
        Some(quote! {
            #[allow(unused, non_upper_case_globals, clippy::all, clippy::pedantic)]
            static #name: #embed::generated::Named = #embed::generated::Named(&[#(#rows),*]);
        })
    }

    /// It lends an argument where the function takes a reference.
    fn external(&self, function: &Ident, callable: &Callable) -> TokenStream {
        let (embed, module, generics) = (self.embed(), self.module(), self.generics(&[]));
        let types: Vec<_> = callable.parameters.iter().map(|ty| self.ty(ty, &generics)).collect();
        let names: Vec<_> =
            (0..types.len()).map(|index| format_ident!("__argument{index}")).collect();
        let result = self.ty(&callable.result.ty, &generics);
        quote!(|__arguments| {
            use #embed::generated::{Exactly as _, Otherwise as _};
            let __function = &#function;
            let __mode = (&#embed::generated::Probe::<_, (#(#types,)*)>::new(__function)).mode();
            #(let #names = &mut ::std::option::Option::Some(__arguments.take::<#types, #module>()?);)*
            let __result = __function(#(__mode.pass(#names)),*);
            ::std::result::Result::Ok(__arguments.answer::<#result, _, #module, _>(__function, __result))
        })
    }

    /// The `Callback` for a parameter that is a closure. `kind` is that of its `Answers`.
    pub(super) fn closure(
        &self,
        function: &Ident,
        callable: &Callable,
        kind: &TokenStream,
        generics: &Generics,
    ) -> TokenStream {
        let (embed, module) = (self.embed(), self.module());
        let result = self.ty(&callable.result.ty, generics);
        let parameters = callable.parameters.iter().map(|ty| self.ty(ty, generics));
        quote!(#embed::generated::Callback::new(move |arguments| {
            let answer = #function(#(arguments.take::<#parameters, #module>()?),*);
            ::std::result::Result::Ok(arguments.answer::<#result, #kind, #module, _>(&(), answer))
        }))
    }
}
