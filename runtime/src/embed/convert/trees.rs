//! The trees of `Data.Map` and `Data.Set` as Rust's maps and sets.
//!
//! A tree is `Tip`, or `Bin` of a key, a value, its size, and its two sides. Keys are sorted as Curry
//! terms, since the order of their Rust type may be another.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::Hash;

use super::collections::Hashing;
use super::form::Map;
use super::plain::conversions;
use super::{Convert, Reader, Writer};
use crate::embed::Error;
use crate::memory::{Value, id};

conversions! {
    [FK, FV, K: Convert<FK> + Ord, V: Convert<FV>, const TIP: u32] BTreeMap<K, V> as Map<FK, FV, TIP>:
        |all, w| write::<FK, FV, K, V>(all.iter(), TIP, w),
        |r, value| Ok(read::<FK, FV, K, V>(r, value)?.collect());
    [FK, FV, K: Convert<FK> + Eq + Hash, V: Convert<FV>, S: Hashing, const TIP: u32] HashMap<K, V, S> as Map<FK, FV, TIP>:
        |all, w| write::<FK, FV, K, V>(all.iter(), TIP, w),
        |r, value| Ok(read::<FK, FV, K, V>(r, value)?.collect());
    [F, T: Convert<F> + Ord, const TIP: u32] BTreeSet<T> as Map<F, (), TIP>:
        |all, w| write::<F, (), T, ()>(all.iter().map(|key| (key, &())), TIP, w),
        |r, value| Ok(read::<F, (), T, ()>(r, value)?.map(|(key, ())| key).collect());
    [F, T: Convert<F> + Eq + Hash, S: Hashing, const TIP: u32] HashSet<T, S> as Map<F, (), TIP>:
        |all, w| write::<F, (), T, ()>(all.iter().map(|key| (key, &())), TIP, w),
        |r, value| Ok(read::<F, (), T, ()>(r, value)?.map(|(key, ())| key).collect());
}

fn write<'a, FK, FV, K: Convert<FK>, V: Convert<FV>>(
    entries: impl Iterator<Item = (&'a K, &'a V)>,
    tip: u32,
    writer: &mut Writer<'_>,
) -> Value {
    let was_eager = std::mem::replace(&mut writer.is_eager, true);
    let mut entries: Vec<_> = entries.map(|(k, v)| (k.write(writer), v.write(writer))).collect();
    writer.is_eager = was_eager;
    let mut pending = Vec::new();
    entries.sort_by(|a, b| compare(a.0, b.0, &mut pending));
    balanced(&entries, tip, writer)
}

fn balanced(entries: &[(Value, Value)], tip: u32, writer: &mut Writer<'_>) -> Value {
    let (left, rest) = entries.split_at(entries.len() / 2);
    let Some((&(key, value), right)) = rest.split_first() else { return Value::nullary(tip) };
    let [left, right] = [left, right].map(|side| balanced(side, tip, writer));
    writer.data(tip + 1, &[key, value, Value::index(entries.len()), left, right])
}

/// The derived order of two evaluated terms of one type.
fn compare(a: Value, b: Value, pending: &mut Vec<(Value, Value)>) -> Ordering {
    pending.clear();
    pending.push((a, b));
    while let Some((a, b)) = pending.pop() {
        let order = if a.is_small() && b.is_small() {
            a.as_small().cmp(&b.as_small())
        } else if a.is_record(id::FLOAT) {
            a.as_float().total_cmp(&b.as_float())
        } else if a.is_small() || a.is_object() && !a.is_data() {
            a.compare_ints(b)
        } else {
            a.constructor_id().cmp(&b.constructor_id())
        };
        if order.is_ne() {
            return order;
        }
        if a.is_data() {
            pending.extend(a.fields().iter().copied().zip(b.fields().iter().copied()).rev());
        }
    }
    Ordering::Equal
}

fn read<FK, FV, K: Convert<FK>, V: Convert<FV>>(
    reader: &mut Reader<'_>,
    tree: Value,
) -> Result<std::vec::IntoIter<(K, V)>, Error> {
    let (mut entries, mut pending) = (Vec::new(), vec![tree]);
    while let Some(tree) = pending.pop() {
        if let (_, &[key, value, _, left, right]) = reader.data(tree)? {
            entries.push((K::read(reader, key)?, V::read(reader, value)?));
            pending.extend([right, left]);
        }
    }
    reader.catch_up()?;
    Ok(entries.into_iter())
}
