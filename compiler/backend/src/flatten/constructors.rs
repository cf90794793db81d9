//! Gives each constructor the ID by which the runtime knows it.

use curry_abi::constructors::{BUILT_IN, BuiltIn};
use curryc_core::{DataType, Name, OrderedMap, Program, builtin};

use crate::flat::{Constructor, FIRST_DECLARED, UNIT};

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
    let mut next = FIRST_DECLARED;
    add(&mut table, UNIT, &[(builtin::tuple(0), 0)]);
    for declared in program.types.values() {
        let members: Vec<_> = declared.constructors.iter().map(|c| (c.name, c.arity)).collect();
        match members[..] {
            [(name, _), ..] if table.contains_key(&name) => {}
            [(name, arity)] if name == builtin::tuple(arity) => {
                add(&mut table, UNIT + arity as u32, &members);
            }
            _ => {
                add(&mut table, next, &members);
                next += members.len() as u32;
                for constructor in &declared.constructors {
                    table[&constructor.name].labels = constructor.labels.clone();
                    table[&constructor.name].infix = constructor.infix.map(|f| f.precedence);
                }
            }
        }
    }
    table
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
