//! Arithmetic, and numbers as text.

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::big::Operator;
use crate::Machine;
use crate::memory::{Value, id};

const LAST_CHARACTER: i64 = 0x10_ffff;

impl Value {
    /// For two evaluated values: whether neither is a pointer.
    #[inline(always)]
    pub fn are_immediate(self, other: Self) -> bool {
        self.bits() & other.bits() & 1 != 0
    }
}

/// Each operation has a function of `Value` for the common case, which needs no machine: operands
/// and result are immediate, and a divisor is positive.
macro_rules! arithmetic {
    ($($name:ident $operator:ident $quick:ident |$a:ident, $b:ident| $small:expr;)*) => {
        impl Value {$(
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $quick(self, other: Self) -> Option<Self> {
                let ($a, $b) = (self.bits() as i64, other.bits() as i64);
                if self.are_immediate(other) { Some(Self::from_bits($small? as u64)) } else { None }
            }
        )*}

        impl Machine {$(
            /// A division by zero raises an error, and so is `PENDING`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $name(&mut self, a: Value, b: Value) -> Value {
                match a.$quick(b) {
                    Some(result) => result,
                    None => self.big_operation(a, b, Operator::$operator),
                }
            }
        )*}
    };
}

// These work on the words, each of which is eight times its integer, and one.
arithmetic! {
    int_add Add quick_add |a, b| a.checked_add(b.wrapping_sub(1));
    int_subtract Subtract quick_subtract |a, b| a.checked_sub(b.wrapping_sub(1));
    int_multiply Multiply quick_multiply |a, b| a.wrapping_sub(1).checked_mul(b >> 3).map(|n| n | 1);
    int_div Div quick_div |a, b| divide(a, b, |a, b| (a / b) << 3 | 1, i64::div_euclid);
    int_mod Mod quick_mod |a, b| divide(a, b, |a, b| a % b, i64::rem_euclid);
    int_quot Quot quick_quot |a, b| divide(a, b, |a, b| (a / b) << 3 | 1, |a, b| a / b);
    int_rem Rem quick_rem |a, b| divide(a, b, |a, b| a % b, |a, b| a % b);
}

/// Without signs, a division by a constant needs no correction, and by a power of two is a shift.
/// `unsigned` gets the dividend's word and eight times the divisor, and `signed` the integers.
#[inline(always)]
fn divide(
    a: i64,
    b: i64,
    unsigned: impl Fn(u64, u64) -> u64,
    signed: impl Fn(i64, i64) -> i64,
) -> Option<i64> {
    match (a, b) {
        (_, ..8) => None,
        (0.., _) => Some(unsigned(a as u64, b as u64 - 1) as i64),
        _ => {
            is_rare();
            Some(signed(a >> 3, b >> 3) << 3 | 1)
        }
    }
}

#[cold]
#[inline]
fn is_rare() {}

impl Machine {
    #[cold]
    #[inline(never)]
    fn big_operation(&mut self, a: Value, b: Value, operator: Operator) -> Value {
        self.compute(a, b, operator)
    }

    pub fn int_shows(&mut self, number: Value, mut rest: Value) -> Value {
        if number.is_object() {
            let affordable = self.can_afford(10 * number.header().size());
            return if affordable { self.string(&number.to_big().to_string(), rest) } else { rest };
        }
        let mut digits = number.as_small().unsigned_abs();
        loop {
            rest = self.cons(Value::character(u32::from(b'0') + (digits % 10) as u32), rest);
            digits /= 10;
            if digits == 0 {
                break;
            }
        }
        if number.as_small() < 0 { self.cons(Value::character('-'.into()), rest) } else { rest }
    }

    pub fn float_shows(&mut self, number: f64, rest: Value) -> Value {
        self.string(&show_float(number), rest)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn float_truncate(&mut self, number: f64) -> Value {
        if number.abs() < 1e18 { Value::small(number as i64) } else { self.huge_integer(number) }
    }

    pub fn float_round(&mut self, number: f64) -> Value {
        self.float_truncate(number.round_ties_even())
    }

    #[cold]
    fn huge_integer(&mut self, number: f64) -> Value {
        match BigInt::from_f64(number) {
            Some(number) => self.big(&number),
            None => {
                self.raise(id::USER_ERROR, &format!("{} is not an integer", show_float(number)))
            }
        }
    }
}

macro_rules! pure {
    ($($name:ident($($operand:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {
        impl Machine {$(
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $name($($operand: $type),*) -> $result {
                $body
            }
        )*}
    };
}

pure! {
    int_equal(a: Value, b: Value) -> bool =
        a == b || (a.bits() | b.bits()) & 1 == 0 && a.compare_ints(b).is_eq();
    int_less(a: Value, b: Value) -> bool =
        if a.are_immediate(b) { (a.bits() as i64) < b.bits() as i64 } else { a.compare_ints(b).is_lt() };
    int_at_most(a: Value, b: Value) -> bool = !Self::int_less(b, a);
    int_to_float(n: Value) -> f64 = if n.is_object() { n.big_to_float() } else { n.as_small() as f64 };
    int_to_char(n: Value) -> Value = Value::character(match n.is_object() {
        false => n.as_small().clamp(0, LAST_CHARACTER),
        true if n.is_negative() => 0,
        true => LAST_CHARACTER,
    } as u32);
    char_to_int(c: Value) -> Value = Value::small(c.immediate_id().into());
    char_equal(a: Value, b: Value) -> bool = a == b;
    char_less(a: Value, b: Value) -> bool = a.bits() < b.bits();
    char_at_most(a: Value, b: Value) -> bool = a.bits() <= b.bits();
    float_add(x: f64, y: f64) -> f64 = x + y;
    float_subtract(x: f64, y: f64) -> f64 = x - y;
    float_multiply(x: f64, y: f64) -> f64 = x * y;
    float_divide(x: f64, y: f64) -> f64 = x / y;
    float_power(x: f64, y: f64) -> f64 = x.powf(y);
    float_equal(x: f64, y: f64) -> bool = x == y;
    float_less(x: f64, y: f64) -> bool = x < y;
    float_at_most(x: f64, y: f64) -> bool = x <= y;
    float_negate(x: f64) -> f64 = -x;
    float_log(x: f64) -> f64 = x.ln();
    float_sqrt(x: f64) -> f64 = x.sqrt();
    float_exp(x: f64) -> f64 = x.exp();
    float_sin(x: f64) -> f64 = x.sin();
    float_cos(x: f64) -> f64 = x.cos();
    float_tan(x: f64) -> f64 = x.tan();
    float_asin(x: f64) -> f64 = x.asin();
    float_acos(x: f64) -> f64 = x.acos();
    float_atan(x: f64) -> f64 = x.atan();
    float_sinh(x: f64) -> f64 = x.sinh();
    float_cosh(x: f64) -> f64 = x.cosh();
    float_tanh(x: f64) -> f64 = x.tanh();
    float_asinh(x: f64) -> f64 = x.asinh();
    float_acosh(x: f64) -> f64 = x.acosh();
    float_atanh(x: f64) -> f64 = x.atanh();
}

impl Machine {
    pub fn float_from_decimal(mantissa: Value, exponent: Value) -> f64 {
        let exponent = Self::int_to_float(exponent).clamp(-1e9, 1e9) as i64;
        format!("{}e{exponent}", mantissa.to_big()).parse().unwrap_or(f64::NAN)
    }
}

/// As Haskell does: the shortest digits that read back, with an exponent below 0.1 and from 10^7.
pub(crate) fn show_float(number: f64) -> String {
    if !number.is_finite() {
        return number.to_string().replace("inf", "Infinity");
    }
    let is_plain = number == 0.0 || (0.1..1e7).contains(&number.abs());
    let mut text = if is_plain { number.to_string() } else { format!("{number:e}") };
    if !text.contains('.') {
        text.insert_str(text.find('e').unwrap_or(text.len()), ".0");
    }
    text
}
