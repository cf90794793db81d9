//! Puts the functions of flat code in the order in which a reader looks for them.
//!
//! A function stands in its module, at its place in the source, and its parts follow it. The
//! optimiser's copies have only numbers, which any edit may shift. So each copy is named after the
//! first function that leads to it, its *owner*, and stands behind that.

use curryc_core::{Name, OrderedMap, Symbol};
use rustc_hash::FxHashMap;

use crate::flat::{FunctionId, Program};
use crate::names::stem;

/// One function of Core.
pub struct Group {
    pub source: Name,
    /// For a copy.
    pub owner: Option<Name>,
    /// The function itself, and then its parts.
    pub functions: Vec<FunctionId>,
}

pub fn in_order(program: &Program) -> Vec<Group> {
    let mut parts: OrderedMap<Name, Vec<FunctionId>> = OrderedMap::default();
    for (id, function) in program.functions.iter().enumerate() {
        parts.entry(function.source).or_default().push(id);
    }
    let mut relatives: FxHashMap<(Symbol, &str), usize> = FxHashMap::default();
    parts.keys().for_each(|name| *relatives.entry((name.module, name.stem())).or_default() += 1);
    // The only one of its kind keeps its place, unless it is the Prelude's: that soon gets company.
    let prelude = Name::prelude("").module;
    let is_copy = |name: Name| {
        (name.is_made_up() && relatives[&(name.module, name.stem())] > 1)
            || (name.module == prelude && name.name != name.stem())
    };

    // A copy comes last, and so owns something only if no other function leads to it.
    let mut owners: Vec<Name> = parts.keys().copied().collect();
    owners.sort_by_cached_key(|&name| (is_copy(name), name.module.as_str(), name.stem()));
    let mut families: Vec<Vec<Group>> = Vec::new();
    for owner in owners {
        let (mut family, mut pending) = (Vec::new(), vec![owner]);
        while let Some(source) = pending.pop() {
            let functions = std::mem::take(&mut parts[&source]);
            let first = pending.len();
            for &id in &functions {
                program.for_each_reference(&program.functions[id], &mut |target, _| {
                    let target = program.functions[target].source;
                    pending.extend((target != source && is_copy(target)).then_some(target));
                });
            }
            pending[first..].reverse();
            if !functions.is_empty() {
                family.push(Group { source, owner: (source != owner).then_some(owner), functions });
            }
        }
        families.extend((!family.is_empty()).then_some(family));
    }
    families.sort_by_cached_key(|family| {
        let origin = program.functions[family[0].functions[0]].origin;
        (family[0].source.module.as_str(), origin.map_or(u32::MAX, |origin| origin.line))
    });
    families.into_iter().flatten().collect()
}

impl Group {
    pub fn module(&self) -> Symbol {
        self.owner.unwrap_or(self.source).module
    }

    /// `map_for_queens` for a copy of `map` that `queens` owns.
    pub fn wanted_name(&self) -> String {
        let own = stem(self.source.stem());
        match self.owner.map(|owner| stem(owner.stem())) {
            Some(owner) if !own.starts_with(&owner) => format!("{own}_for_{owner}"),
            _ => own,
        }
    }
}
