//! The Rust expression for each operation that only computes.

use curryc_core::{Behaviour, Operation};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Whether it calls the machine, `m`, which may then allocate.
pub fn needs_machine(operation: Operation) -> bool {
    operation.behaviour() != Behaviour::Pure
}

/// The operands are in the forms that the operation's row names.
pub fn compute(operation: Operation, operands: &[TokenStream]) -> TokenStream {
    let name = format_ident!("{}", operation.name());
    if needs_machine(operation) {
        quote!(m.#name(#(#operands),*))
    } else {
        quote!(Machine::#name(#(#operands),*))
    }
}

/// Exact, and fit to stand as an operand.
pub fn float(bits: u64) -> TokenStream {
    let number = f64::from_bits(bits);
    if number.is_finite() && number.is_sign_positive() {
        let literal = proc_macro2::Literal::f64_suffixed(number);
        quote!(#literal)
    } else {
        quote!(f64::from_bits(#bits))
    }
}

pub fn number(n: impl TryInto<i128>) -> TokenStream {
    let n = n.try_into().unwrap_or_default();
    let magnitude = proc_macro2::Literal::u128_unsuffixed(n.unsigned_abs());
    if n < 0 { quote!(-#magnitude) } else { quote!(#magnitude) }
}
