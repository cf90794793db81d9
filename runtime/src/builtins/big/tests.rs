//! Every operation against `num_bigint`, on operands that carry and borrow far.

use num_bigint::BigInt;
use num_integer::Integer;

use super::{LONG_DIVISOR, LONG_FACTOR};
use crate::Machine;
use crate::memory::Value;
use crate::testing::machine;

type Ours = fn(&mut Machine, Value, Value) -> Value;

fn check(m: &mut Machine, a: &BigInt, b: &BigInt) {
    let mut expected: Vec<(&str, Ours, BigInt)> = vec![
        ("+", Machine::int_add, a + b),
        ("-", Machine::int_subtract, a - b),
        ("*", Machine::int_multiply, a * b),
    ];
    let (x, y) = (m.big(a), m.big(b));
    if *b == BigInt::ZERO {
        let divisions = [Machine::int_div, Machine::int_mod, Machine::int_quot, Machine::int_rem];
        assert!(divisions.iter().all(|divide| divide(m, x, y).is_pending()));
    } else {
        expected.push(("div", Machine::int_div, a.div_floor(b)));
        expected.push(("mod", Machine::int_mod, a.mod_floor(b)));
        expected.push(("quot", Machine::int_quot, a / b));
        expected.push(("rem", Machine::int_rem, a % b));
    }
    for (name, ours, expected) in expected {
        let (found, stored) = (ours(m, x, y), m.big(&expected));
        assert_eq!(found.to_big(), expected, "{a} {name} {b}");
        assert!(Machine::int_equal(found, stored), "{a} {name} {b} is not in its one form");
    }
    assert_eq!((Machine::int_less(x, y), Machine::int_equal(x, y)), (a < b, a == b), "{a}, {b}");
    assert_eq!((&x.to_big(), &y.to_big()), (a, b), "an operand has changed");
}

fn number(random: &mut fastrand::Rng, lengths: std::ops::Range<usize>) -> BigInt {
    let mut number = BigInt::ZERO;
    for _ in 0..random.usize(lengths) {
        let limb = match random.u8(..7) {
            0 => 0,
            1 => u64::MAX - random.u64(..2),
            2 => (1 << 63) - random.u64(..2),
            3 => random.u64(..) >> random.u8(..64),
            4 => 1 << random.u8(..64),
            _ => random.u64(..),
        };
        number = (number << 64) + limb;
    }
    if random.bool() { -number } else { number }
}

#[test]
fn arithmetic_is_right_around_the_powers_of_two() {
    let powers = [0, 1, 12, 30, 32, 59, 60, 61, 63, 64, 126, 127, 128, 192];
    let near = |power| [-1, 0, 1].map(|step| (BigInt::from(1) << power) + step);
    let edges: Vec<BigInt> = powers.into_iter().flat_map(near).flat_map(|n| [-&n, n]).collect();
    let mut m = machine();
    edges.iter().for_each(|a| edges.iter().for_each(|b| check(&mut m, a, b)));
}

#[test]
fn arithmetic_is_right_on_random_operands() {
    let mut random = fastrand::Rng::with_seed(1);
    let sizes = [
        (20_000, 0..4),
        (10_000, 0..8),
        (2_000, 0..24),
        (20, LONG_FACTOR - 2..LONG_FACTOR + 3),
        (10, LONG_DIVISOR - 2..LONG_DIVISOR + 3),
    ];
    for (rounds, lengths) in sizes {
        for _ in 0..rounds {
            let mut m = machine();
            let [a, b] = [(); 2].map(|()| number(&mut random, lengths.clone()));
            check(&mut m, &a, &b);
            // Next to a multiple, the leading limbs do not tell the quotient.
            check(&mut m, &(&a * &b + random.i8(-1..=1)), &b);
            check(&mut m, &(number(&mut random, 0..3) * &b + random.i8(-1..=1)), &b);
        }
    }
}
