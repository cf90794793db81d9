//! The Rust expression for each operation that only computes.

use curryc_core::Operation::{self, *};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::flat::{Form, forms};

/// Whether it calls the machine, `m`, which may then allocate.
pub fn needs_machine(operation: Operation) -> bool {
    forms(operation).1 == Form::Value && !matches!(operation, IntToChar | CharToInt)
}

/// The operands are in the forms that [`forms`] names, and need no parentheses.
pub fn compute(operation: Operation, operands: &[TokenStream]) -> TokenStream {
    let name = format_ident!("{}", operation.name());
    if needs_machine(operation) {
        return quote!(m.#name(#(#operands),*));
    }
    let (a, rest) = (&operands[0], &operands[1..]);
    let infix = |operator: TokenStream| quote!(#a #operator #(#rest)*);
    match operation {
        FloatAdd => infix(quote!(+)),
        FloatSubtract => infix(quote!(-)),
        FloatMultiply => infix(quote!(*)),
        FloatDivide => infix(quote!(/)),
        FloatEqual => infix(quote!(==)),
        FloatLess => infix(quote!(<)),
        FloatAtMost => infix(quote!(<=)),
        FloatNegate => quote!(-#a),
        FloatPower => quote!(f64::powf(#(#operands),*)),
        FloatLog => quote!(f64::ln(#a)),
        _ if forms(operation).0 == Form::Float => {
            let method = format_ident!("{}", operation.name().trim_start_matches("float_"));
            quote!(f64::#method(#a))
        }
        _ => quote!(#a.#name(#(#rest),*)),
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
