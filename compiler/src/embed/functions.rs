//! The Rust function for each operation, and a stand-in for each that Rust cannot call.

use std::rc::Rc;

use curryc_backend::emit;
use curryc_core::Symbol;
use curryc_frontend::interface::Value;
use curryc_syntax::ast::Subject;
use curryc_syntax::{Span, prefix_form};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::docs::Docs;
use super::entries;
use super::exports::{Export, Refusal};
use super::names::{Distinct, snake};
use super::rust::Rust;
use super::signature::{Callable, Parameter, Signature};
use super::spelling::{Generics, applied};
use super::writer::Writer;

/// A function while it is being written.
struct Function<'a> {
    writer: &'a Writer<'a>,
    generics: Generics,
    locals: Distinct,
    type_parameters: Vec<TokenStream>,
    parameters: Vec<TokenStream>,
    /// The methods of `Call` that pass the arguments on.
    steps: Vec<TokenStream>,
}

impl Writer<'_> {
    pub(super) fn function(&self, export: &Export, span: Span) -> TokenStream {
        let (embed, Export { value, signature, tag, .. }) = (self.embed(), export);
        let mut function = Function {
            writer: self,
            generics: self.generics(&signature.generics),
            locals: Distinct::beside(Rc::new([format_ident!("arguments")].into())),
            type_parameters: Vec::new(),
            parameters: Vec::new(),
            steps: Vec::new(),
        };
        function.add_generics(signature);
        function.add_externals(&export.externals);
        for (index, parameter) in signature.parameters.iter().enumerate() {
            function.add_parameter(parameter, export.parameter_names.get(index).copied());
        }
        let result = function.ty(&signature.result.ty);
        let (result, last) = match signature.result.acts {
            true => (quote!(::std::result::Result<#result, #embed::Error>), quote!(perform)),
            false => (quote!(#embed::Search<#result>), quote!(search)),
        };
        let Function { type_parameters, parameters, steps, generics, .. } = function;
        let bounds =
            signature.types().into_iter().filter(|ty| ty.any(|it| matches!(it, Rust::Variable(_))));
        let bounds = bounds.flat_map(|ty| self.bounds(ty, &generics));
        let (name, docs) = (self.function_name(value.name), self.docs(export).outer());
        let name = applied(self.at(span, quote!(#name)), type_parameters);
        let passed = self.passed(value.name.module, Subject::Value(value.name.name));
        let module = self.module();
        let entry = self.layout.info(self.layout.program.exports[&entries::name(value.name)]);
        let (program, entry) = (self.in_program(emit::PROGRAM), self.in_program(&entry));
        quote! {
            #docs
            #[allow(dead_code, private_interfaces, private_bounds, clippy::style, clippy::complexity)]
            #passed
            pub fn #name(#(#parameters),*) -> #result where #(#bounds),* {
                #embed::generated::Call::<#module>::new(&#program, &#entry, #tag) #(#steps)*.#last()
            }
        }
    }

    fn docs(&self, Export { value, externals, .. }: &Export) -> Docs {
        let mut docs = Docs::of(value.doc.as_deref());
        if docs.is_empty() {
            docs = docs.paragraph("An operation of Curry.");
        }
        let declaration =
            |value: &Value| format!("{} :: {}", prefix_form(&value.name.name), value.scheme);
        docs = docs.code(&declaration(value));
        if !externals.is_empty() && !self.setting.is_inline {
            let all = externals.iter().filter_map(|&number| self.externals.get(number));
            let all: Vec<_> = all.map(|(value, _)| declaration(value)).collect();
            docs = docs
                .paragraph("Its first arguments implement these externals:")
                .code(&all.join("\n"));
        }
        docs
    }

    /// Functions whose every call is an error that gives the reason, and the traits that carry the
    /// reasons, which belong in the program's module `unavailable`.
    pub(super) fn stand_ins(
        &self,
        refusals: &[Refusal],
        exports: &[Export],
    ) -> (TokenStream, TokenStream) {
        let (embed, program) = (self.embed(), &self.setting.program);
        let taken = exports.iter().map(|export| &export.value).chain(self.externals.values());
        let mut taken: Vec<_> = taken.map(|value| self.function_name(value.name)).collect();
        let (mut functions, mut reasons) = (TokenStream::new(), TokenStream::new());
        for refusal in refusals {
            let name = self.function_name(refusal.name);
            let Some(arity) = refusal.arity.filter(|_| !taken.contains(&name)) else { continue };
            let message = refusal.message().replace('{', "{{").replace('}', "}}");
            let parameters = std::iter::repeat_n(quote!(_: impl ::std::marker::Sized), arity);
            reasons.extend(quote! {
                #[diagnostic::on_unimplemented(message = #message, label = "only Curry can call this")]
                pub trait #name {}
            });
            functions.extend(quote! {
                #[doc(hidden)]
                #[allow(dead_code, clippy::all)]
                pub fn #name(#(#parameters),*) -> #embed::Search<()>
                where
                    for<'a> &'a (): #program::unavailable::#name,
                {
                    ::std::unreachable!()
                }
            });
            taken.push(name);
        }
        (functions, reasons)
    }
}

impl Function<'_> {
    fn ty(&self, ty: &Rust) -> TokenStream {
        self.writer.ty(ty, &self.generics)
    }

    fn add_generics(&mut self, signature: &Signature) {
        let (embed, module) = (self.writer.embed(), self.writer.module());
        for &variable in &signature.generics {
            let is_under =
                |class: &&str| signature.opaque_variables(Some(class)).any(|own| own == variable);
            let module = self.writer.has_own_types.then(|| quote!(<#module>));
            let classes = ["Eq", "Ord", "Show"].into_iter().filter(is_under);
            let classes = classes.map(|class| format_ident!("{class}"));
            let mut bounds: Vec<_> = classes.map(|it| quote!(#embed::class::#it #module)).collect();
            let is_number = signature.numbers.contains(&variable);
            if bounds.is_empty() && (!is_number || module.is_some()) {
                bounds.push(quote!(#embed::Data #module));
            }
            bounds.extend(is_number.then(|| quote!(#embed::class::Num)));
            let name = self.generics.get(variable);
            self.type_parameters.push(quote!(#name: #(#bounds)+*));
        }
        let numbers = signature.numbers.iter().map(|&variable| self.generics.get(variable));
        self.steps
            .extend(numbers.map(|name| quote!(.value(<#name as #embed::class::Num>::IS_FLOAT))));
        let shown =
            signature.opaque_variables(Some("Show")).map(|variable| self.generics.get(variable));
        self.steps.extend(shown.map(|name| quote!(.shown::<#name>())));
    }

    /// Among the user's items, an external is the function of its name. Elsewhere it is a parameter.
    fn add_externals(&mut self, numbers: &[usize]) {
        let writer = self.writer;
        if numbers.is_empty() {
            return;
        } else if writer.setting.is_inline {
            let table = writer.externals_name();
            return self.steps.push(quote!(.named_externals(&#table)));
        }
        let all = numbers.iter().filter_map(|&number| {
            let (value, callable) = writer.externals.get(number)?;
            let callback = self.add_closure(&writer.function_name(value.name), callable);
            let number = Literal::usize_unsuffixed(number);
            Some(quote!((#number, #callback)))
        });
        let all: Vec<_> = all.collect();
        self.steps.push(quote!(.given_externals(::std::convert::From::from([#(#all),*]))));
    }

    fn add_parameter(&mut self, parameter: &Parameter, written: Option<Symbol>) {
        // Lowering calls a parameter `x` if no rule names it.
        let name = snake(match (written.filter(|name| name != "x"), parameter) {
            (Some(name), _) => name.as_str(),
            (_, Parameter::Function(_)) => "function",
            (_, Parameter::Data(Rust::List(_))) => "list",
            (_, Parameter::Data(Rust::String)) => "text",
            (_, Parameter::Data(Rust::Declared(name, _))) => name.name.as_str(),
            (_, Parameter::Data(_)) => "x",
        });
        let (method, ty) = match parameter {
            Parameter::Function(callable) => {
                let callback = self.add_closure(&name, callable);
                return self.steps.push(quote!(.function(#callback)));
            }
            Parameter::Data(ty @ (Rust::Int | Rust::Float | Rust::Char | Rust::Bool)) => {
                (quote!(value), self.ty(ty))
            }
            Parameter::Data(ty) if self.writer.catalogue.attributes.borrows => self.borrowing(ty),
            Parameter::Data(Rust::List(element)) => {
                let element = self.ty(element);
                (quote!(list), quote!(impl ::std::iter::IntoIterator<Item = #element> + 'static))
            }
            Parameter::Data(ty) => (quote!(value), self.ty(ty)),
        };
        let name = self.locals.claim(&name);
        self.parameters.push(quote!(#name: #ty));
        self.steps.push(quote!(.#method(#name)));
    }

    /// The method of `Call` and the type for a parameter that takes references too.
    fn borrowing(&mut self, ty: &Rust) -> (TokenStream, TokenStream) {
        let (embed, module) = (self.writer.embed(), self.writer.module());
        let kind = matches!(ty, Rust::List(_)).then(|| self.generics.fresh("K"));
        self.type_parameters.extend(kind.iter().map(|kind| quote!(#kind)));
        let (ty, kind) = match ty {
            Rust::List(element) => {
                let element = self.ty(element);
                (quote!([#element]), quote!(#kind))
            }
            _ => (self.ty(ty), quote!(())),
        };
        (quote!(argument::<#ty, #kind>), quote!(impl #embed::Argument<#ty, #kind, #module>))
    }

    /// Adds a parameter that takes a closure, and gives the `Callback` that calls it.
    fn add_closure(&mut self, name: &Ident, callable: &Callable) -> TokenStream {
        let (embed, name) = (self.writer.embed(), self.locals.claim(name));
        let (expected, module) = (self.ty(&callable.result.ty), self.writer.module());
        // If any type will do, an `Option` could be a value as well as a failure.
        let (returned, kind) = if matches!(callable.result.ty, Rust::Variable(_)) {
            (expected, quote!(#embed::generated::Plain))
        } else {
            let (returned, kind) = (self.generics.fresh("R"), self.generics.fresh("K"));
            self.type_parameters.extend([
                quote!(#returned: #embed::Answers<#expected, #kind, #module>),
                quote!(#kind),
            ]);
            (quote!(#returned), quote!(#kind))
        };
        let parameters: Vec<_> = callable.parameters.iter().map(|ty| self.ty(ty)).collect();
        self.parameters
            .push(quote!(#name: impl ::std::ops::Fn(#(#parameters),*) -> #returned + 'static));
        self.writer.closure(&name, callable, &kind, &self.generics)
    }
}
