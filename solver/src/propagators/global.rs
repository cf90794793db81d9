//! Constraints on lists of variables.

use super::{arithmetic, require};
use crate::store::{Conflict, Pruned, Store, Var};

pub fn element(index: Var, list: &[Var], result: Var, store: &mut Store) -> Pruned {
    store.narrow(index, 0, list.len() as i128 - 1)?;
    let (mut bounds, mut are_fixed) = (Vec::new(), true);
    for place in store.values(index).collect::<Vec<_>>() {
        let (min, max) = (store.min(list[place as usize]), store.max(list[place as usize]));
        let shared = store.next(result, min).filter(|&value| value <= max);
        if shared.is_none()
            || store.value(result).is_some_and(|it| !store.contains(list[place as usize], it))
        {
            store.remove(index, place)?;
        } else {
            bounds.extend([min, max]);
            are_fixed &= min == max;
        }
    }
    if let Some(place) = store.value(index) {
        return arithmetic::shift(result, list[place as usize], 0, store);
    } else if are_fixed {
        return store.keep_only(result, &mut bounds);
    }
    let (low, high) = bounds.iter().min().zip(bounds.iter().max()).ok_or(Conflict)?;
    store.narrow(result, (*low).into(), (*high).into())
}

pub fn all_different(all: &[Var], store: &mut Store) -> Pruned {
    for (place, &var) in all.iter().enumerate() {
        if let Some(value) = store.value(var) {
            let mut others = all[..place].iter().chain(&all[place + 1..]);
            others.try_for_each(|&other| store.remove(other, value))?;
        }
    }
    Ok(())
}

/// Keeps the values that some row which is still possible has.
pub fn allowed(all: &[Var], rows: &[Vec<i64>], store: &mut Store) -> Pruned {
    let is_possible =
        |row: &&Vec<i64>| all.iter().zip(*row).all(|(&var, &value)| store.contains(var, value));
    let possible: Vec<_> = rows.iter().filter(is_possible).collect();
    require(!possible.is_empty())?;
    let mut values = Vec::new();
    for (column, &var) in all.iter().enumerate() {
        if store.value(var).is_none() {
            values.clear();
            values.extend(possible.iter().map(|row| row[column]));
            store.keep_only(var, &mut values)?;
        }
    }
    Ok(())
}

/// Keeps each chain of fixed successors from closing before it has every node.
pub fn circuit(successors: &[Var], store: &mut Store) -> Pruned {
    let count = successors.len();
    successors.iter().try_for_each(|&var| store.narrow(var, 0, count as i128 - 1))?;
    let next: Vec<_> =
        successors.iter().map(|&var| store.value(var).map(|it| it as usize)).collect();
    let mut is_entered = vec![false; count];
    for &node in next.iter().flatten() {
        require(!std::mem::replace(&mut is_entered[node], true))?;
    }
    let mut in_chains = 0;
    for first in (0..count).filter(|&node| !is_entered[node]) {
        let chain = std::iter::successors(Some(first), |&node| next[node]);
        let (length, last) = chain.fold((0, first), |(length, _), node| (length + 1, node));
        in_chains += length;
        match length < count {
            true => store.remove(successors[last], first as i64)?,
            false => store.fix(successors[last], first as i64)?,
        }
    }
    // What is in no chain lies on a cycle, which must be the whole.
    let cycle = || std::iter::successors(next[0], |&node| next[node]).position(|node| node == 0);
    require(in_chains == count || in_chains == 0 && cycle() == Some(count - 1))
}
