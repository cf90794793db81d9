//! What passes need to know of a program besides its code: its constructors, and unused names.

use curryc_core::{Arm, Case, Constructor, DataType, Name, Pattern, Program};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::terms::KNOWN;

pub struct Constructors {
    types: Vec<Vec<(Name, usize)>>,
    /// The type of each constructor, and its position there.
    places: FxHashMap<Name, (usize, usize)>,
}

impl Constructors {
    /// Also declares the types that rewrites bring in, where the program does not have them.
    pub fn of(program: &mut Program) -> Self {
        let builtin: [(Name, &[(Name, usize)]); 3] = [
            (KNOWN.unit, &[(KNOWN.unit, 0)]),
            (Name::prelude("Bool"), &[(KNOWN.falsity, 0), (KNOWN.truth, 0)]),
            (KNOWN.nil, &[(KNOWN.nil, 0), (KNOWN.cons, 2)]),
        ];
        for (name, constructors) in builtin {
            let declare =
                |&(name, arity)| Constructor { name, arity, labels: Vec::new(), infix: None };
            let constructors = constructors.iter().map(declare).collect();
            program.types.entry(name).or_insert(DataType { name, constructors });
        }
        let mut table = Self { types: Vec::new(), places: FxHashMap::default() };
        for (index, data_type) in program.types.values().enumerate() {
            let constructors = data_type.constructors.iter();
            let places = constructors.clone().enumerate();
            table.places.extend(places.map(|(position, each)| (each.name, (index, position))));
            table.types.push(constructors.map(|each| (each.name, each.arity)).collect());
        }
        table
    }

    /// The names and arities of all constructors of the type of `constructor`.
    pub fn siblings(&self, constructor: Name) -> &[(Name, usize)] {
        self.places.get(&constructor).map_or(&[], |&(index, _)| &self.types[index])
    }

    pub fn arity(&self, constructor: Name) -> usize {
        self.places.get(&constructor).map_or(0, |&(index, position)| self.types[index][position].1)
    }

    /// Whether every value matches one of `arms`.
    pub fn are_covered_by(&self, arms: &[Arm]) -> bool {
        matches!(arms.first(), Some(Arm { pattern: Pattern::Constructor(name, _), .. })
            if self.siblings(*name).len() == arms.len())
    }

    pub fn is_exhaustive(&self, case: &Case) -> bool {
        case.default.is_some() || self.are_covered_by(&case.arms)
    }
}

/// A source of names for new functions.
pub struct Names {
    taken: FxHashSet<Name>,
    counts: FxHashMap<Name, usize>,
}

impl Names {
    pub fn of(program: &Program) -> Self {
        Self { taken: program.functions.keys().copied().collect(), counts: FxHashMap::default() }
    }

    /// `map#2` for `map`, and `map#3` for that.
    pub fn copy_of(&mut self, original: Name) -> Name {
        self.numbered(Name::new(original.module, original.stem()))
    }

    /// `tak#worker` for `tak` and `worker`.
    pub fn part_of(&mut self, whole: Name, part: &str) -> Name {
        const LONGEST: usize = 60;
        let stem = whole.stem();
        if stem.len() + part.len() > LONGEST {
            return self.copy_of(whole);
        }
        let name = Name::new(whole.module, format!("{stem}#{part}"));
        if self.taken.insert(name) { name } else { self.numbered(name) }
    }

    fn numbered(&mut self, stem: Name) -> Name {
        let count = self.counts.entry(stem).or_insert(1);
        loop {
            *count += 1;
            let name = Name::new(stem.module, format!("{}#{count}", stem.name));
            if self.taken.insert(name) {
                return name;
            }
        }
    }
}
