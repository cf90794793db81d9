//! Gives each constructor the ID by which the runtime knows it.

use curryc_core::{DataType, Name, OrderedMap, Program, builtin};

use crate::flat::{Constructor, FIRST_DECLARED, UNIT};

type Declaration = (&'static str, &'static [(&'static str, usize)]);

/// The types that the runtime builds values of, in the order of their IDs.
const BUILT_IN: &[Declaration] = &[
    ("Prelude", &[("False", 0), ("True", 0)]),
    ("Prelude", &[("[]", 0), (":", 2)]),
    ("Prelude", &[("LT", 0), ("EQ", 0), ("GT", 0)]),
    ("Prelude", &[("Nothing", 0), ("Just", 1)]),
    ("Prelude", &[("Left", 1), ("Right", 1)]),
    ("Prelude", &[("IOResult", 1)]),
    ("Prelude", &[("IOError", 1), ("UserError", 1), ("FailError", 1), ("NondetError", 1)]),
    ("Control.Search.SearchTree", &[("Value", 1), ("Fail", 1), ("Or", 2)]),
];

pub fn number(program: &Program) -> OrderedMap<Name, Constructor> {
    let mut table = OrderedMap::default();
    for &(module, members) in BUILT_IN {
        let members: Vec<_> =
            members.iter().map(|&(name, arity)| (Name::new(module, name), arity)).collect();
        // A program may have a module of its own under that name.
        let differs = |declared: &DataType| {
            let own = || declared.constructors.iter().map(|own| (own.name, own.arity));
            own().any(|own| members.iter().any(|member| member.0 == own.0))
                && !own().eq(members.iter().copied())
        };
        if module == "Prelude" || !program.types.values().any(differs) {
            let first = table.len() as u32;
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
