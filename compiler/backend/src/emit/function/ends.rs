//! The ends of blocks: returns, calls, switches and joins.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{MOST_ARGUMENTS, Writer};
use crate::emit::operations::number;
use crate::emit::tables;
use crate::flat::{Atom, Block, Call, Callee, End, Form, FunctionId, Test};

impl Writer<'_> {
    pub(super) fn end(&mut self, end: &End, allocated: usize) -> TokenStream {
        let mut code = TokenStream::new();
        let value = match end {
            End::Return(atom) => {
                let value = self.operand(*atom, Form::Value, 0, &mut code);
                let is_evaluated =
                    atom.local().is_none_or(|l| self.function.locals[l].is_evaluated);
                if is_evaluated || !self.function.is_repeated {
                    value
                } else {
                    quote!(#value.shortened())
                }
            }
            End::Join(join) => {
                let (label, rest) = (label(join.label), self.block(&join.rest, allocated));
                let body = self.block(&join.body, self.allocates);
                return match &join.parameters[..] {
                    [] => quote!(#label: { #rest } #body),
                    parameters => {
                        let parameters = parameters.iter().map(|&local| &self.locals[local]);
                        quote!(let (#(#parameters,)*) = #label: { #rest }; #body)
                    }
                };
            }
            End::Goto { label: target, arguments } => {
                let forms =
                    self.joins[target].iter().map(|&local| self.function.locals[local].form);
                let arguments = self.in_forms(arguments, forms.collect(), &mut code);
                let (label, values) =
                    (label(*target), (!arguments.is_empty()).then(|| quote!((#(#arguments,)*))));
                return quote!(#code break #label #values;);
            }
            End::Fail => {
                self.uses_machine = true;
                quote!(m.fail())
            }
            End::Jump(call) if call.callee == Callee::Function(self.id) => {
                return self.next_round(call);
            }
            End::Jump(call) => self.call(call, &mut code),
            End::Then { call, next, live } => {
                let (call, slow_path) =
                    (self.call(call, &mut code), self.slow_path("then", live, *next));
                let demand = self.program.functions[*next].demand().unwrap_or_default();
                let demand = tables::demand_name(self.program, demand);
                code.extend(quote! {
                    let mut result = #call;
                    if result.is_special() {
                        result = m.settle(result, &demand::#demand);
                        if result.is_pending() { return #slow_path; }
                    }
                });
                let (arguments, next) =
                    (self.arguments(*next, live, &mut code), self.names.function(*next));
                quote!(#next(m, #(#arguments,)* result))
            }
            End::Switch { on, arms, default } => {
                return self.switch(*on, arms, default.as_deref(), allocated);
            }
        };
        let is_nested = self.retries || !self.joins.is_empty();
        if is_nested { quote!(#code return #value;) } else { quote!(#code #value) }
    }

    fn next_round(&mut self, call: &Call) -> TokenStream {
        let mut code = TokenStream::new();
        let arguments = self.arguments(self.id, &call.arguments, &mut code);
        let changes = |&(local, _): &(usize, _)| call.arguments[local] != Atom::Local(local);
        let (changed, values): (Vec<_>, Vec<_>) =
            arguments.iter().enumerate().filter(changes).unzip();
        changed.iter().for_each(|&local| self.is_assigned[local] = true);
        let changed: Vec<_> = changed.iter().map(|&local| &self.locals[local]).collect();
        match changed[..] {
            [] => quote!(#code continue 'retry;),
            [one] => quote!(#code #one = #(#values)*; continue 'retry;),
            _ => quote!(#code (#(#changed),*) = (#(#values),*); continue 'retry;),
        }
    }

    fn call(&mut self, call: &Call, code: &mut TokenStream) -> TokenStream {
        self.uses_machine = true;
        let arguments = match call.callee {
            Callee::Function(function) => self.arguments(function, &call.arguments, code),
            _ => self.values(&call.arguments, code),
        };
        match call.callee {
            Callee::Function(function) => {
                let function = self.names.function(function);
                quote!(#function(m, #(#arguments),*))
            }
            Callee::Apply if arguments.len() <= 4 => {
                let apply = format_ident!("apply{}", arguments.len() - 1);
                quote!(m.#apply(#(#arguments),*))
            }
            Callee::Apply => {
                let (function, arguments) = (&arguments[0], &arguments[1..]);
                quote!(m.apply(#function, &[#(#arguments),*]))
            }
            Callee::Identity => quote!(#(#arguments)*),
            Callee::Operation(operation) => {
                let method = format_ident!("{}", operation.name());
                quote!(m.#method(#(#arguments),*))
            }
            Callee::Action(name) => {
                match (name.strip_prefix(curryc_core::Primitive::EXTRA_ACTION), name.as_str()) {
                    (Some(name), _) => quote!(m.extra_action(#name, #(#arguments),*)),
                    (None, name) => quote!(m.action(#name, #(#arguments),*)),
                }
            }
            Callee::Foreign(name) => (self.surroundings.foreign)(name, &arguments),
        }
    }

    pub(super) fn slow_path(
        &mut self,
        kind: &str,
        atoms: &[Atom],
        function: FunctionId,
    ) -> TokenStream {
        self.uses_machine = true;
        let mut code = TokenStream::new();
        let (arguments, info) = (self.values(atoms, &mut code), self.names.function(function));
        let call = if arguments.len() <= MOST_ARGUMENTS {
            let method = format_ident!("{kind}{}", arguments.len());
            quote!(m.#method(#(#arguments,)* &info::#info))
        } else {
            let method = format_ident!("{kind}_many");
            quote!(m.#method(&[#(#arguments),*], &info::#info))
        };
        match kind {
            _ if code.is_empty() => call,
            "retry" => quote!(#code #call),
            _ => quote!({ #code #call }),
        }
    }

    fn switch(
        &mut self,
        on: Atom,
        arms: &[(Test, Block)],
        default: Option<&Block>,
        allocated: usize,
    ) -> TokenStream {
        let mut bodies: Vec<_> = arms.iter().map(|(_, arm)| self.block(arm, allocated)).collect();
        let otherwise = match default {
            Some(default) => self.block(default, allocated),
            None => bodies.pop().unwrap_or_default(),
        };
        if let [body] = &bodies[..] {
            let condition = self.condition(on, arms[0].0, true);
            return quote!(if #condition { #body } else { #otherwise });
        }
        let value = self.plain(on);
        let subject = match arms[0].0 {
            Test::Constructor(id) => match self.constructor(id) {
                c if c.siblings_with_fields == 0 => quote!(#value.immediate_id()),
                c if c.siblings_with_fields == c.siblings => quote!(#value.record_id()),
                _ => quote!(#value.constructor_id()),
            },
            Test::Immediate(Atom::Char(_)) => quote!(#value.immediate_id()),
            Test::Immediate(_) => quote!(#value.small_or_least()),
        };
        let patterns = arms.iter().take(bodies.len()).map(|(test, _)| match *test {
            Test::Constructor(id) => {
                let name = self.names.constructor(id);
                quote!(con::#name)
            }
            Test::Immediate(Atom::Small(n)) => number(n),
            Test::Immediate(Atom::Char(code)) => number(code),
            Test::Immediate(_) => quote!(_),
        });
        quote!(match #subject { #(#patterns => { #bodies })* _ => { #otherwise } })
    }
}

fn label(label: usize) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'join{label}"), proc_macro2::Span::call_site())
}
