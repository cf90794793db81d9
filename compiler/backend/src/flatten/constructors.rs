//! Gives each constructor the ID by which the runtime knows it.
//!
//! A type's IDs follow from its name, so that a new type changes no code but its own.

use curry_abi::constructors::{BUILT_IN, BuiltIn};
use curryc_core::{DataType, Name, OrderedMap, Program, builtin};
use rustc_hash::FxHashSet;

use super::packs::PACKED;
use crate::flat::{Constructor, FIRST_DECLARED, UNIT};

/// Small enough that a constructor without fields is an operand of 32 bits.
const SPREAD: u64 = 1 << 24;

pub fn number(program: &Program) -> OrderedMap<Name, Constructor> {
    let mut table = OrderedMap::default();
    for &BuiltIn { module, first, constructors } in BUILT_IN {
        let members: Vec<_> =
            constructors.iter().map(|&(name, arity)| (Name::new(module, name), arity)).collect();
        // A program may have a module of its own under that name.
        let differs = |declared: &DataType| {
            let own = || declared.constructors.iter().map(|own| (own.name, own.arity));
            own().any(|own| members.iter().any(|member| member.0 == own.0))
                && !own().eq(members.iter().copied())
        };
        if module == "Prelude" || !program.types.values().any(differs) {
            add(&mut table, first, &members);
        }
    }
    add(&mut table, UNIT, &[(builtin::tuple(0), 0)]);
    add(&mut table, UNIT + PACKED as u32, &[(builtin::tuple(PACKED), PACKED)]);
    let mut types: Vec<_> = program.types.values().collect();
    types.sort_by_key(|declared| declared.name);
    let mut taken = FxHashSet::default();
    for declared in types {
        let members: Vec<_> = declared.constructors.iter().map(|c| (c.name, c.arity)).collect();
        match members[..] {
            [(name, _), ..] if table.contains_key(&name) => {}
            [(name, arity)] if name == builtin::tuple(arity) => {
                add(&mut table, UNIT + arity as u32, &members);
            }
            _ => {
                add(&mut table, claim(declared, &mut taken), &members);
                for constructor in &declared.constructors {
                    table[&constructor.name].labels = constructor.labels.clone();
                    table[&constructor.name].infix = constructor.infix.map(|f| f.precedence);
                }
            }
        }
    }
    table
}

/// The first ID of a type: the one that its name leads to, or else the next with room after it.
fn claim(declared: &DataType, taken: &mut FxHashSet<u32>) -> u32 {
    let count = declared.constructors.len() as u32;
    let mut first = FIRST_DECLARED + (declared.name.scatter() % SPREAD) as u32;
    while let Some(last_taken) = (first..first + count).rfind(|id| taken.contains(id)) {
        first = last_taken + 1;
    }
    taken.extend(first..first + count);
    first
}

fn add(table: &mut OrderedMap<Name, Constructor>, first: u32, members: &[(Name, usize)]) {
    let siblings = members.len() as u32;
    let siblings_with_fields = members.iter().filter(|member| member.1 > 0).count() as u32;
    for (&(name, arity), index) in members.iter().zip(0..) {
        let (id, labels) = (first + index, Vec::new());
        let constructor =
            Constructor { id, arity, index, siblings, siblings_with_fields, labels, infix: None };
        table.insert(name, constructor);
    }
}
