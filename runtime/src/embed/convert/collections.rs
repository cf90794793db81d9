//! Curry's lists as Rust's sequences, sets and maps.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use super::form::List;
use super::plain::conversions;
use super::{Convert, Reader, Writer, misfit};
use crate::embed::Error;
use crate::memory::{Value, id};

/// What a `HashMap` or a `HashSet` needs to be built and shared.
pub(super) trait Hashing: BuildHasher + Default + Send + Sync + 'static {}

impl<S: BuildHasher + Default + Send + Sync + 'static> Hashing for S {}

macro_rules! sequences {
    ($($type:ty),*) => {
        conversions!($([F, T: Convert<F>] $type as List<F>:
            |all, w| w.list(all.iter(), T::write), |r, value| r.list::<F, T, _>(value);
        )*);
    };
}

sequences!(Vec<T>, VecDeque<T>, Box<[T]>, Arc<[T]>);

conversions! {
    [F, T: Convert<F>, const N: usize] [T; N] as List<F>:
        |all, w| w.list(all, T::write),
        |r, value| Self::try_from(r.list::<F, T, Vec<T>>(value)?).map_err(|all| {
            misfit(format!("a list of length {} does not fit an array of length {N}", all.len()))
        });
    [F, T: Convert<F> + Ord] BTreeSet<T> as List<F>:
        |all, w| w.list(all, T::write), |r, value| keyed::<F, T, _>(r, value);
    [F, T: Convert<F> + Eq + Hash, S: Hashing] HashSet<T, S> as List<F>:
        |all, w| w.list(all, T::write), |r, value| keyed::<F, T, _>(r, value);
    [FK, FV, K: Convert<FK> + Ord, V: Convert<FV>] BTreeMap<K, V> as List<(FK, FV)>:
        |all, w| w.list(all, pair::<FK, FV, K, V>), |r, value| keyed::<(FK, FV), (K, V), _>(r, value);
    [FK, FV, K: Convert<FK> + Eq + Hash, V: Convert<FV>, S: Hashing] HashMap<K, V, S> as List<(FK, FV)>:
        |all, w| w.list(all, pair::<FK, FV, K, V>), |r, value| keyed::<(FK, FV), (K, V), _>(r, value);
}

fn pair<FK, FV, K: Convert<FK>, V: Convert<FV>>(
    (key, value): (&K, &V),
    writer: &mut Writer<'_>,
) -> Value {
    let fields = [key.write(writer), value.write(writer)];
    writer.data(id::UNIT + 2, &fields)
}

/// A set or a map. Of two equal keys the first counts, as it does for `lookup`.
fn keyed<F, T: Convert<F>, C: Default + Extend<T>>(
    reader: &mut Reader<'_>,
    list: Value,
) -> Result<C, Error> {
    let entries: Vec<T> = reader.list::<F, T, _>(list)?;
    // Keys have to be complete before they are compared.
    reader.catch_up()?;
    let mut all = C::default();
    all.extend(entries.into_iter().rev());
    Ok(all)
}
