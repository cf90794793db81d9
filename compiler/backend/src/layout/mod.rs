//! Where each function of flat code stands in the Rust, and what it is called there.
//!
//! Each Curry module is a Rust module. A large one is cut into *sections*, and a large executable
//! into *units* of sections, which rustc builds one by one. Neither a name nor a cut depends on a
//! count through the whole program, so an edit changes only the text around it.

mod cuts;
mod groups;
mod share;

use std::ops::Range;

use curryc_core::{Heat, OrderedMap, Symbol};

use self::groups::Group;
use self::share::share;
use crate::flat::{FunctionId, Program, Role};
use crate::names::{Namespace, stem};

/// In steps of flat code. rustc takes about a second for this much.
const LARGEST_UNIT: usize = 4000;
/// rustc does not optimise it, and takes as long for this much.
const LARGEST_COLD_UNIT: usize = 3 * LARGEST_UNIT;
/// Up to here, rustc can inline everywhere, and is called only once.
const LARGEST_UNDIVIDED: usize = 2 * LARGEST_UNIT;
/// What a function costs rustc apart from its steps.
const FUNCTION: usize = 4;

pub struct Layout {
    pub program: Program,
    pub sections: Vec<Section>,
    /// For each function that stands anywhere, its section and its name.
    places: Vec<(usize, String)>,
}

pub struct Section {
    /// The name of its Rust module. Sections in different units may have the same.
    pub name: String,
    pub module: Symbol,
    /// For each function of Core, that and then its parts.
    pub groups: Vec<Vec<FunctionId>>,
    pub unit: usize,
}

impl Layout {
    /// For one crate. Cargo's incremental build compiles again only the sections that change.
    pub fn undivided(mut program: Program) -> Self {
        let mut groups = groups::in_order(&program);
        let mut pieces = Vec::new();
        for module in runs(&groups, 0..groups.len(), Group::module) {
            pieces.extend(cut(&program, &groups, module, LARGEST_UNIT).map(|piece| (0, piece)));
        }
        pieces.iter().for_each(|(_, piece)| share(&mut program, &mut groups[piece.clone()]));
        Self::of(program, groups, pieces)
    }

    /// For as many crates as the program's size calls for. The code in a unit has one heat.
    pub fn in_units(mut program: Program) -> Self {
        if size(&program, 0..program.functions.len()) <= LARGEST_UNDIVIDED {
            return Self::undivided(program);
        }
        let mut groups = groups::in_order(&program);
        let heat = |group: &Group| program.functions[group.functions[0]].heat;
        groups.sort_by_key(heat);
        let units = runs(&groups, 0..groups.len(), heat).into_iter();
        let mut pieces = Vec::new();
        let units: Vec<_> = units
            .flat_map(|run| {
                let is_cold = heat(&groups[run.start]) == Heat::Cold;
                cut(&program, &groups, run, if is_cold { LARGEST_COLD_UNIT } else { LARGEST_UNIT })
            })
            .collect();
        for (unit, piece) in units.into_iter().enumerate() {
            share(&mut program, &mut groups[piece.clone()]);
            pieces.extend(runs(&groups, piece, Group::module).into_iter().map(|run| (unit, run)));
        }
        Self::of(program, groups, pieces)
    }

    /// Each piece is a unit's number, and the groups of a section.
    fn of(program: Program, mut groups: Vec<Group>, pieces: Vec<(usize, Range<usize>)>) -> Self {
        let mut places: Vec<_> = names(&program, &groups).into_iter().map(|it| (0, it)).collect();

        let mut namespace = Namespace::default();
        let mut modules = OrderedMap::default();
        for module in groups.iter().map(Group::module) {
            modules.entry(module).or_insert_with(|| namespace.module(&module));
        }
        let mut sections: Vec<Section> = Vec::new();
        for (unit, piece) in pieces {
            let (module, first) = (groups[piece.start].module(), groups[piece.start].functions[0]);
            let name = match sections.last() {
                Some(last) if (last.unit, last.module) == (unit, module) => {
                    namespace.module(&format!("{}_from_{}", modules[&module], places[first].1))
                }
                _ => modules[&module].clone(),
            };
            let groups = groups[piece].iter_mut().map(|it| std::mem::take(&mut it.functions));
            let groups: Vec<_> = groups.collect();
            groups.iter().flatten().for_each(|&id| places[id].0 = sections.len());
            sections.push(Section { name, module, groups, unit });
        }
        Self { program, sections, places }
    }

    pub fn name(&self, function: FunctionId) -> &str {
        &self.places[function].1
    }

    pub fn section(&self, function: FunctionId) -> &Section {
        &self.sections[self.places[function].0]
    }

    /// The path of a function's `Info`, from the program's root.
    pub fn info(&self, function: FunctionId) -> String {
        format!("{}::info::{}", self.section(function).name, self.name(function))
    }
}

impl Section {
    pub fn functions(&self) -> impl Iterator<Item = FunctionId> {
        self.groups.iter().flatten().copied()
    }
}

/// The ranges within `range` whose groups have the same key.
fn runs<K: Eq>(
    groups: &[Group],
    range: Range<usize>,
    key: impl Fn(&Group) -> K,
) -> Vec<Range<usize>> {
    let mut end = range.start;
    let place = |run: &[Group]| {
        end += run.len();
        end - run.len()..end
    };
    groups[range].chunk_by(|one, next| key(one) == key(next)).map(place).collect()
}

/// Cuts between modules if it can, and else before a function that is no copy.
fn cut(
    program: &Program,
    groups: &[Group],
    range: Range<usize>,
    largest: usize,
) -> impl Iterator<Item = Range<usize>> + use<> {
    let item = |index: usize| {
        let group = &groups[index];
        let rank = match group.owner {
            _ if index == 0 || groups[index - 1].module() != group.module() => {
                (2, group.module().scatter())
            }
            None => (1, Symbol::from(group.source.stem()).scatter()),
            Some(_) => (0, Symbol::from(group.wanted_name()).scatter()),
        };
        (size(program, group.functions.iter().copied()), rank)
    };
    let (start, items) = (range.start, range.map(item).collect::<Vec<_>>());
    let pieces = cuts::cut(&items, largest).into_iter();
    pieces.map(move |piece| start + piece.start..start + piece.end)
}

fn size(program: &Program, functions: impl Iterator<Item = FunctionId>) -> usize {
    functions.map(|id| FUNCTION + program.functions[id].body.size()).sum()
}

/// What the author wrote has the first pick of names, then the rest of Core, then the parts.
fn names(program: &Program, groups: &[Group]) -> Vec<String> {
    let mut names = vec![String::new(); program.functions.len()];
    let mut namespaces: OrderedMap<Symbol, Namespace> = OrderedMap::default();
    let (written, made_up): (Vec<_>, Vec<_>) =
        groups.iter().partition(|it| !it.source.is_made_up());
    for group in written.into_iter().chain(made_up) {
        let namespace = namespaces.entry(group.module()).or_default();
        names[group.functions[0]] = namespace.item(group.wanted_name());
    }
    for group in groups {
        for &id in &group.functions[1..] {
            let part = match program.functions[id].role {
                Role::Local(Some(local)) => stem(&local),
                Role::Whole | Role::Local(None) => "local".to_owned(),
                Role::Shortcut => "base".to_owned(),
                Role::Thunk => "lazy".to_owned(),
                Role::Continuation(_) => "then".to_owned(),
            };
            let wanted = format!("{}_{part}", names[group.functions[0]]);
            names[id] = namespaces[&group.module()].item(wanted);
        }
    }
    names
}
