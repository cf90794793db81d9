//! The operations that are not linear.

use crate::store::{Conflict, Pruned, Store, Var};

/// A domain with more values is compared by its bounds alone.
const MOST_VALUES: u64 = 512;

/// `a = b + offset`
pub fn shift(a: Var, b: Var, offset: i64, store: &mut Store) -> Pruned {
    for (a, b, offset) in [(a, b, offset), (b, a, -offset)] {
        let (min, max) = store.bounds(b);
        store.narrow(a, min + i128::from(offset), max + i128::from(offset))?;
        let has_holes = store.size(b) <= (max - min) as u64;
        let mut next = (has_holes && store.size(a) <= MOST_VALUES).then(|| store.min(a));
        while let Some(value) = next {
            if !store.contains(b, value - offset) {
                store.remove(a, value)?;
            }
            next = store.next(a, value + 1);
        }
    }
    Ok(())
}

pub fn product(a: Var, b: Var, result: Var, store: &mut Store) -> Pruned {
    let (low, high) = product_bounds(a, b, store);
    store.narrow(result, low, high)?;
    if a == b {
        let (least, most) = store.bounds(result);
        store.narrow(a, -most.isqrt(), most.isqrt())?;
        let below = if least > 0 { (least - 1).isqrt() as i64 } else { -1 };
        return if below < 0 { Ok(()) } else { store.remove_range(a, -below, below) };
    }
    divide(result, a, b, store)?;
    divide(result, b, a, store)
}

pub fn product_bounds(a: Var, b: Var, store: &Store) -> (i128, i128) {
    let ((a_min, a_max), (b_min, b_max)) = (store.bounds(a), store.bounds(b));
    let corners = [a_min * b_min, a_min * b_max, a_max * b_min, a_max * b_max];
    let (low, high) =
        corners.iter().fold((i128::MAX, i128::MIN), |(low, high), &it| (low.min(it), high.max(it)));
    (if a == b { low.max(0) } else { low }, high)
}

/// Narrows `other`, where `known * other = result`.
fn divide(result: Var, known: Var, other: Var, store: &mut Store) -> Pruned {
    if !store.contains(result, 0) {
        store.remove(known, 0)?;
    } else if store.contains(known, 0) {
        return Ok(());
    }
    let ((min, max), (least, most)) = (store.bounds(known), store.bounds(result));
    // The positive factors, and the negative ones with the signs turned.
    let sides = [(min.max(1), max, least, most), ((-max).max(1), -min, -most, -least)];
    let ranges =
        sides.into_iter().filter(|side| side.0 <= side.1).map(|(near, far, least, most)| {
            let low = -(-least).div_euclid(if least > 0 { far } else { near });
            (low, most.div_euclid(if most > 0 { near } else { far }))
        });
    let (low, high) = ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).ok_or(Conflict)?;
    store.narrow(other, low, high)
}

pub fn maximum(a: Var, b: Var, result: Var, store: &mut Store) -> Pruned {
    let ((a_min, a_max), (b_min, b_max)) = (store.bounds(a), store.bounds(b));
    store.narrow(result, a_min.max(b_min), a_max.max(b_max))?;
    let (least, most) = store.bounds(result);
    store.narrow(a, if b_max < least { least } else { a_min }, most)?;
    store.narrow(b, if a_max < least { least } else { b_min }, most)
}

pub fn remainder(remainder: Var, divisor: Var, store: &mut Store) -> Pruned {
    store.remove(divisor, 0)?;
    let (min, max) = store.bounds(divisor);
    store.narrow(remainder, (min + 1).min(0), (max - 1).max(0))?;
    match store.bounds(remainder) {
        (least @ 1.., _) => store.at_least(divisor, least + 1),
        (_, most @ ..0) => store.at_most(divisor, most - 1),
        _ => Ok(()),
    }
}
