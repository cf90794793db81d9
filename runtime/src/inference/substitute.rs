//! Replaces an unknown that is a function of a few others by those, in each of its factors.
//!
//! A lazy program has many such: each weight of a table, their sum, each share of that. They look
//! unrelated to an elimination, which would multiply them out.

use std::rc::Rc;

use super::encode::Problem;
use super::factor::{Choices, Factor};
use super::weight::Weight;

/// A function may have this share of the rows that a factor may have.
const SHARE: u64 = 64;

/// Each factor keeps its place.
pub(super) fn substitute<W: Weight>(
    problem: &Problem<W>,
    factors: &mut [Rc<Factor<W>>],
    limit: u64,
) {
    let mut places = vec![Vec::new(); problem.unknowns.len()];
    for (place, factor) in factors.iter().enumerate() {
        factor.unknowns().for_each(|unknown| places[unknown as usize].push(place));
    }
    for &(own, unknown) in problem.functions.iter().filter(|it| it.1 != problem.result) {
        let function = factors[own].clone();
        if function.rows.len() as u64 > limit / SHARE {
            continue;
        }
        let mut users = std::mem::take(&mut places[unknown as usize]);
        users.retain(|&place| place != own);
        let mut is_needed = users.is_empty();
        for place in users {
            let product = factors[place].times(&function, limit, &mut Choices::default());
            let Some((column, product)) =
                product.ok().and_then(|it| Some((it.column(unknown)?, it)))
            else {
                is_needed = true;
                continue;
            };
            for new in function.unknowns().filter(|&it| factors[place].column(it).is_none()) {
                places[new as usize].push(place);
            }
            factors[place] = Rc::new(product.sum_out(column));
        }
        if !is_needed {
            factors[own] = Rc::new(Factor::one());
        }
    }
}
