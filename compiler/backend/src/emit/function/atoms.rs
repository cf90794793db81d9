//! Atoms as Rust expressions, in the form that their place wants.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Writer;
use crate::emit::operations::{self, number};
use crate::flat::{Atom, Constructor, Form, FunctionId, TRUE, Test};

impl Writer<'_> {
    /// Whether the test has that outcome.
    pub(super) fn condition(&self, on: Atom, test: Test, outcome: bool) -> TokenStream {
        let not = |holds: bool| (holds != outcome).then(|| quote!(!));
        let (value, is) = (self.plain(on), not(true));
        let constructor = match test {
            Test::Constructor(id) => self.constructor(id),
            Test::Immediate(atom) => {
                let atom = self.plain(atom);
                return quote!(#is #value.is(#atom));
            }
        };
        let id = self.names.constructor(constructor.id);
        match on {
            Atom::Local(local) if self.form(on) == Form::Bool => {
                let (local, is) = (&self.locals[local], not(constructor.id == TRUE));
                quote!(#is #local)
            }
            _ if constructor.arity == 0 => quote!(#is #value.is(Value::nullary(con::#id))),
            _ if constructor.siblings_with_fields == 1 => quote!(#is #value.is_object()),
            _ if constructor.siblings_with_fields == constructor.siblings => {
                quote!(#is #value.has_id(con::#id))
            }
            _ => quote!(#is #value.is_record(con::#id)),
        }
    }

    pub(super) fn constructor(&self, id: u32) -> &Constructor {
        &self.program.constructors[self.names.place_of_constructor(id)]
    }

    pub(super) fn is_sole(&self, constructor: &u32) -> bool {
        self.constructor(*constructor).siblings == 1
    }

    pub(super) fn arguments(
        &mut self,
        of: FunctionId,
        atoms: &[Atom],
        code: &mut TokenStream,
    ) -> Vec<TokenStream> {
        let parameters = &self.program.functions[of].locals[..atoms.len()];
        self.in_forms(atoms, parameters.iter().map(|parameter| parameter.form).collect(), code)
    }

    pub(super) fn in_forms(
        &mut self,
        atoms: &[Atom],
        forms: Vec<Form>,
        code: &mut TokenStream,
    ) -> Vec<TokenStream> {
        let atoms = atoms.iter().zip(forms).enumerate();
        atoms.map(|(index, (&atom, form))| self.operand(atom, form, index, code)).collect()
    }

    pub(super) fn values(&mut self, atoms: &[Atom], code: &mut TokenStream) -> Vec<TokenStream> {
        atoms
            .iter()
            .enumerate()
            .map(|(i, &atom)| self.operand(atom, Form::Value, i, code))
            .collect()
    }

    pub(super) fn operand(
        &mut self,
        atom: Atom,
        wanted: Form,
        index: usize,
        code: &mut TokenStream,
    ) -> TokenStream {
        self.converted(atom, wanted, index, &quote!(float), code)
    }

    /// The atom in the wanted form. Boxing a float is a statement of its own, added to `code`.
    pub(super) fn converted(
        &mut self,
        atom: Atom,
        wanted: Form,
        index: usize,
        boxing: &TokenStream,
        code: &mut TokenStream,
    ) -> TokenStream {
        let plain = self.plain(atom);
        match (self.form(atom) == Form::Float, wanted == Form::Float) {
            (false, true) => quote!(#plain.as_float()),
            (true, false) => {
                self.uses_machine = true;
                let boxed = format_ident!("__boxed_{index}");
                code.extend(quote!(let #boxed = m.#boxing(#plain);));
                quote!(#boxed)
            }
            _ => plain,
        }
    }

    /// An `f64` if it is a float, and else a `Value`.
    pub(super) fn plain(&self, atom: Atom) -> TokenStream {
        match atom {
            Atom::Local(local) => {
                let name = &self.locals[local];
                if self.form(atom) == Form::Bool {
                    quote!(Value::boolean(#name))
                } else {
                    quote!(#name)
                }
            }
            Atom::Small(n) => {
                let n = number(n);
                quote!(Value::small(#n))
            }
            Atom::Char(code) => {
                let code = number(code);
                quote!(Value::character(#code))
            }
            Atom::Nullary(id) => {
                let name = self.names.constructor(id);
                quote!(Value::nullary(con::#name))
            }
            Atom::Float(bits) => operations::float(bits),
        }
    }

    pub(super) fn form(&self, atom: Atom) -> Form {
        match atom {
            Atom::Local(local) => self.function.locals[local].form,
            Atom::Float(_) => Form::Float,
            _ => Form::Value,
        }
    }
}
