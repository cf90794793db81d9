//! For each type, how it is converted, and which bounds it meets.
//!
//! An own type may belong to any crate, and other modules may name it too. So each `impl` for it
//! mentions a type of this module: its form, or the module's mark.

use curryc_backend::emit;
use curryc_frontend::interface::{Constructor, Shape};
use curryc_syntax::Span;
use curryc_syntax::ast::Subject;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::catalogue::Origin;
use super::names::{camel, snake};
use super::rust::Rust;
use super::spelling::applied;
use super::types::Declaration;

impl Declaration<'_> {
    pub(super) fn conversions(&self) -> TokenStream {
        let (embed, this) = (self.writer.embed(), self.declared.applied());
        let (ty, form) = (self.ty(&this), self.writer.form(&this, &self.forms));
        let (write, read) = match self.declared.origin {
            Origin::External => (quote!(writer.foreign(self)), quote!(reader.foreign(value))),
            Origin::Kept => (
                quote!(self.0.write::<#form>(writer)),
                quote!(#embed::generated::Kept::read::<#form>(reader, value).map(Self)),
            ),
            Origin::Own { is_recursive: true } => {
                let (write, read) = (self.write(), self.read());
                (quote!(writer.deeper(|writer| #write)), quote!(reader.deeper(|reader| { #read })))
            }
            _ => (self.write(), self.read()),
        };
        let parameters = self.generics.names().zip(self.forms.names());
        let parameters = parameters
            .map(|(it, form)| quote!(#form: 'static, #it: #embed::generated::Convert<#form>));
        let (head, bounds) = (applied(quote!(impl), parameters), self.bounds());
        let module = self.module();
        let forms = self.generics.names().map(|it| quote!(<#it as #embed::Data<#module>>::Form));
        let head_of_form = Rust::Declared(self.declared.definition.name, Vec::new());
        let own_form = applied(self.writer.form(&head_of_form, &self.forms), forms);
        let (data, classes) = (self.implementation(&quote!(Data)), self.classes());
        let items = quote! {
            #[allow(unused, non_local_definitions, clippy::all, clippy::unreadable_literal)]
            #head #embed::generated::Convert<#form> for #ty where #(#bounds),* {
                fn write(&self, writer: &mut #embed::generated::Writer<'_>) -> #embed::generated::Value {
                    #write
                }
                fn read(
                    reader: &mut #embed::generated::Reader<'_>,
                    value: #embed::generated::Value,
                ) -> ::std::result::Result<Self, #embed::Error> {
                    #read
                }
            }
            #data { type Form = #own_form; }
            #classes
        };
        let own = self.writer.catalogue.own(self.declared.definition.name);
        self.writer.at(own.map_or(Span::NOWHERE, |own| own.span), items)
    }

    fn write(&self) -> TokenStream {
        let arms = self.constructors().enumerate().map(|(number, (constructor, fields))| {
            let field = |index| format_ident!("field{index}").to_token_stream();
            // A field that Curry lacks is reported once, where the value is built.
            let pattern = self.with_rest(number, &field, &quote!(..));
            let written = fields.iter().enumerate().map(|(index, ty)| {
                let (convert, field) = (self.convert(ty), format_ident!("field{index}"));
                self.at(number, 1 + index, quote!(#convert::write(#field, writer)))
            });
            match self.id(constructor) {
                None => quote!(#pattern => #(#written)*),
                Some(id) => quote!(#pattern => {
                    let fields = [#(#written),*];
                    writer.data(#id, &fields)
                }),
            }
        });
        let this = if self.declared.fields.is_empty() { quote!(*self) } else { quote!(self) };
        quote!(match #this { #(#arms),* })
    }

    fn read(&self) -> TokenStream {
        let is_newtype = self.declared.definition.is_newtype();
        let arms = self.constructors().enumerate().map(|(number, (constructor, fields))| {
            let read = self.constructed(number, &|index| {
                let (convert, literal) =
                    (self.convert(&fields[index]), Literal::usize_unsuffixed(index));
                let source = if is_newtype { quote!(value) } else { quote!(fields[#literal]) };
                let label = constructor.labels.get(index);
                let label =
                    label.map_or(format!("field {}", index + 1), |it| format!("the field `{it}`"));
                let place = format!("{label} of `{}`", constructor.name.name);
                let located = (self.declared.is_own())
                    .then(|| quote!(.map_err(|error| reader.located(error, #place))));
                quote!(#convert::read(reader, #source) #located?)
            });
            let read = quote!(::std::result::Result::Ok(#read));
            self.id(constructor).map_or(read.clone(), |id| quote!(#id => #read,))
        });
        if is_newtype {
            return arms.collect();
        }
        quote! {
            let (id, fields) = reader.data(value)?;
            match id { #(#arms)* _ => ::std::result::Result::Err(reader.unbound()) }
        }
    }

    fn convert(&self, field: &Rust) -> TokenStream {
        let (embed, form) = (self.writer.embed(), self.writer.form(field, &self.forms));
        quote!(<_ as #embed::generated::Convert<#form>>)
    }

    /// A newtype's constructor has none.
    fn id(&self, constructor: &Constructor) -> Option<Literal> {
        let id = || self.writer.layout.program.constructors[&constructor.name].id;
        (!self.declared.definition.is_newtype()).then(|| Literal::u32_unsuffixed(id()))
    }

    /// Of an own type, places tokens at a constructor's name, which is part 0, or at a field.
    fn at(&self, constructor: usize, part: usize, tokens: TokenStream) -> TokenStream {
        let own = self.writer.catalogue.own(self.declared.definition.name);
        let span = own.and_then(|own| own.parts.get(constructor)?.get(part).copied());
        self.writer.at(span.unwrap_or(Span::NOWHERE), tokens)
    }

    /// A pattern or an expression for the constructor of that number, with its fields.
    pub(super) fn constructed(
        &self,
        number: usize,
        field: &dyn Fn(usize) -> TokenStream,
    ) -> TokenStream {
        self.with_rest(number, field, &quote!())
    }

    fn with_rest(
        &self,
        number: usize,
        field: &dyn Fn(usize) -> TokenStream,
        rest: &TokenStream,
    ) -> TokenStream {
        let constructor = &self.declared.definition.constructors()[number];
        let name = constructor.name;
        let renamed = |subject| {
            self.writer
                .catalogue
                .attributes
                .name(name.module, subject)
                .map(ToTokens::to_token_stream)
        };
        let fields = (0..constructor.fields.len()).map(|index| {
            let label = constructor.labels.get(index).map(|label| snake(label).to_token_stream());
            let member = renamed(Subject::Field(name.name, index)).or(label);
            let member =
                member.unwrap_or_else(|| Literal::usize_unsuffixed(index).to_token_stream());
            let field = field(index);
            self.at(number, 1 + index, quote!(#member: #field))
        });
        let (variant, fields) = (camel(&name.name), quote!({ #(#fields,)* #rest }));
        let whole = match (&self.private, renamed(Subject::Value(name.name))) {
            (Some(private), _) => quote!(Self(#private::#variant #fields)),
            (_, Some(variant)) => quote!(Self::#variant #fields),
            _ if self.declared.fields.len() == 1 => quote!(Self #fields),
            _ => quote!(Self::#variant #fields),
        };
        self.at(number, 0, whole)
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
            let implementation = self.implementation(&quote!(class::#class));
            items.extend(
                holds.then(|| quote!(#implementation { fn #seal(_: #embed::generated::Seal) {} })),
            );
        }
        if !traits.has_show(name) {
            return items;
        }
        let describe = |ty| {
            let (ty, module) = (self.ty(ty), self.module());
            quote!(<#ty as #embed::class::Show<#module>>::describe)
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
        let implementation = self.implementation(&quote!(class::Show));
        quote! {
            #items
            #implementation {
                fn describe(types: &mut #embed::generated::Types) -> usize { #description }
            }
        }
    }

    /// For which modules it meets a bound: for any, unless there is an own type in it.
    fn module(&self) -> TokenStream {
        match self.traits.holds_own(self.declared.definition.name) {
            true => self.writer.module(),
            false => self.module.to_token_stream(),
        }
    }

    /// The head of an `impl` that asks the same of the type's parameters.
    fn implementation(&self, bound: &TokenStream) -> TokenStream {
        let (embed, module, bounds) = (self.writer.embed(), self.module(), self.bounds());
        let any = (!self.traits.holds_own(self.declared.definition.name)).then(|| module.clone());
        let parameters = self.generics.names().map(|name| quote!(#name: #embed::#bound<#module>));
        let head = applied(quote!(impl), any.into_iter().chain(parameters));
        let ty = self.ty(&self.declared.applied());
        quote! {
            #[allow(non_local_definitions)]
            #head #embed::#bound<#module> for #ty where #(#bounds),*
        }
    }
}
