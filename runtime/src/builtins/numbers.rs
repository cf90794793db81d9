//! Arithmetic, and numbers as text.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::FromPrimitive;

use crate::Machine;
use crate::memory::{Value, id};

const LAST_CHARACTER: i64 = 0x10_ffff;

#[inline(always)]
fn both_small(a: Value, b: Value) -> bool {
    a.bits() & b.bits() & 1 != 0
}

#[derive(Clone, Copy)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Quot,
    Rem,
}

/// Divisions by a positive number are the common ones, and cannot overflow.
macro_rules! divisions {
    ($($name:ident $operator:ident |$a:ident, $b:ident| $small:expr;)*) => {$(
        /// Raises an error, and so is `PENDING`, if the divisor is zero.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name(&mut self, a: Value, b: Value) -> Value {
            let ($a, $b) = (a.as_small(), b.as_small());
            if both_small(a, b) && $b > 0 {
                return Value::small($small);
            }
            self.big_operation(a, b, Operator::$operator)
        }
    )*};
}

impl Machine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn int_add(&mut self, a: Value, b: Value) -> Value {
        match (a.bits() as i64).overflowing_add((b.bits() as i64).wrapping_sub(1)) {
            (sum, false) if both_small(a, b) => Value::from_bits(sum as u64),
            _ => self.big_operation(a, b, Operator::Add),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn int_subtract(&mut self, a: Value, b: Value) -> Value {
        match (a.bits() as i64).overflowing_sub((b.bits() as i64).wrapping_sub(1)) {
            (difference, false) if both_small(a, b) => Value::from_bits(difference as u64),
            _ => self.big_operation(a, b, Operator::Subtract),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn int_multiply(&mut self, a: Value, b: Value) -> Value {
        match (a.bits() as i64).wrapping_sub(1).overflowing_mul(b.as_small()) {
            (product, false) if both_small(a, b) => Value::from_bits(product as u64 | 1),
            _ => self.big_operation(a, b, Operator::Multiply),
        }
    }

    divisions! {
        int_div Div |a, b| if a >= 0 { (a as u64 / b as u64) as i64 } else { a.div_euclid(b) };
        int_mod Mod |a, b| if a >= 0 { (a as u64 % b as u64) as i64 } else { a.rem_euclid(b) };
        int_quot Quot |a, b| a / b;
        int_rem Rem |a, b| a % b;
    }

    #[cold]
    #[inline(never)]
    fn big_operation(&mut self, a: Value, b: Value, operator: Operator) -> Value {
        let divides = !matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply);
        if divides && b == Value::small(0) {
            return self.raise(id::USER_ERROR, "division by zero");
        }
        if both_small(a, b) {
            let result = operator.apply(i128::from(a.as_small()), i128::from(b.as_small()));
            return match i64::try_from(result) {
                Ok(result) => self.int(result),
                Err(_) => self.big(&result.into()),
            };
        }
        let words = |n: Value| if n.is_object() { n.header().size() } else { 1 };
        if !self.can_afford(words(a) + words(b)) {
            return Value::small(1);
        }
        self.big(&operator.apply(a.to_big(), b.to_big()))
    }

    /// An operation on this many words needs several times as many beside the heap. If they are not
    /// there, the search stops at its next poll, and before any effect.
    fn can_afford(&mut self, words: usize) -> bool {
        if let Err(complaint) = self.memory.afford(6 * words) {
            self.limits.stop(complaint);
        }
        !self.limits.has_stopped()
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

impl Operator {
    fn apply<N: Integer>(self, a: N, b: N) -> N {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Div => a.div_floor(&b),
            Self::Mod => a.mod_floor(&b),
            Self::Quot => a / b,
            Self::Rem => a % b,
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
        if both_small(a, b) { (a.bits() as i64) < b.bits() as i64 } else { a.compare_ints(b).is_lt() };
    int_at_most(a: Value, b: Value) -> bool = !Self::int_less(b, a);
    int_to_float(n: Value) -> f64 = if n.is_object() { n.big_to_float() } else { n.as_small() as f64 };
    int_to_char(n: Value) -> Value = Value::character(match n.is_object() {
        false => n.as_small().clamp(0, LAST_CHARACTER),
        true if n.record_id() == id::NEGATIVE_BIG => 0,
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
