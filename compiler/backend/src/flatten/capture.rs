//! Closure conversion: makes the locals that a part takes from others its first parameters.
//!
//! Also drops the fields that nothing reads, closes the cycles of recursive bindings, and numbers
//! each function's locals from 0.

use std::collections::BTreeSet;

use curryc_core::{self as core, Heat};
use rustc_hash::{FxHashMap, FxHashSet};

use super::parts::{Definition, Part};
use crate::flat::{
    Atom, Block, Call, Callee, End, Form, Function, FunctionId, Local, LocalInfo, NIL, Role, Step,
};

pub fn close(
    parts: Vec<Part>,
    locals: &[Definition],
    source: &core::Function,
    first_part: FunctionId,
) -> Vec<Function> {
    let captures = Captures::of(&parts, locals, first_part);
    let function = |(index, mut part): (usize, Part)| {
        part.body.walk_mut(&mut |block| {
            captures.pass(block);
            close_cycles(block);
        });
        drop_unread_fields(&mut part.body);
        let mut numbering = Numbering { all: locals, new: FxHashMap::default(), own: Vec::new() };
        for &parameter in captures.sets[index].iter().chain(&part.parameters) {
            numbering.number(parameter);
        }
        let arity = numbering.own.len();
        for parameter in &mut numbering.own {
            // A thunk or a closure holds its floats boxed anyway.
            let is_boxed = matches!(part.role, Role::Thunk | Role::Local(None));
            if parameter.form == Form::Bool || is_boxed {
                parameter.form = Form::Value;
            }
        }
        part.body.walk_mut(&mut |block| {
            block.for_each_local(&mut |local| *local = numbering.number(*local))
        });
        Function {
            source: source.name,
            role: part.role,
            origin: source.origin,
            arity,
            locals: numbering.own,
            body: part.body,
            heat: Heat::Hot,
            polls: false,
            is_repeated: false,
            has_own_entry: false,
            weighs: false,
        }
    };
    parts.into_iter().enumerate().map(function).collect()
}

struct Captures {
    sets: Vec<BTreeSet<Local>>,
    first_part: FunctionId,
}

impl Captures {
    fn of(parts: &[Part], locals: &[Definition], first_part: FunctionId) -> Self {
        let mut captures = Self { sets: vec![BTreeSet::new(); parts.len()], first_part };
        let mut users = vec![Vec::new(); parts.len()];
        for (index, part) in parts.iter().enumerate() {
            let mut foreign = BTreeSet::new();
            let mut note =
                |local: Local| foreign.extend((locals[local].owner != index).then_some(local));
            let mut functions: Vec<_> =
                part.body.objects().iter().filter_map(|o| o.function()).collect();
            part.body.walk(&mut |block| {
                block.steps.iter().for_each(|step| step.for_each_use(&mut note));
                block.end.for_each_use(&mut note);
                functions.extend(block.end.callees());
            });
            captures.sets[index] = foreign;
            for used in functions.into_iter().filter_map(|function| captures.part(function)) {
                users[used].push(index);
            }
        }
        let mut changed: BTreeSet<usize> = (0..parts.len()).collect();
        while let Some(used) = changed.pop_last() {
            let needed: Vec<_> = captures.sets[used].iter().copied().collect();
            for &user in &users[used] {
                for &local in needed.iter().filter(|&&local| locals[local].owner != user) {
                    if captures.sets[user].insert(local) {
                        changed.insert(user);
                    }
                }
            }
        }
        captures
    }

    fn part(&self, function: FunctionId) -> Option<usize> {
        function.checked_sub(self.first_part).map(|offset| offset + 1)
    }

    /// Adds what each part captures to the places in a block that refer to it.
    fn pass(&self, block: &mut Block) {
        let prefix = |function: FunctionId, atoms: &mut Vec<Atom>| {
            if let Some(part) = self.part(function) {
                atoms.splice(..0, self.sets[part].iter().map(|&local| Atom::Local(local)));
            }
        };
        for step in &mut block.steps {
            if let Step::Allocate { object, parts, .. } = step {
                object.function().inspect(|&function| prefix(function, parts));
            }
        }
        if let End::Then { next, live, .. } = &mut block.end {
            prefix(*next, live);
        }
        if let End::Jump(call) | End::Then { call, .. } = &mut block.end
            && let Call { callee: Callee::Function(function), arguments } = call
        {
            prefix(*function, arguments);
        }
    }
}

fn close_cycles(block: &mut Block) {
    let mut undefined: FxHashSet<Local> = block.steps.iter().filter_map(Step::defined).collect();
    let mut patches: FxHashMap<Local, Vec<Step>> = FxHashMap::default();
    for mut step in std::mem::take(&mut block.steps) {
        if let Step::Allocate { to, object, parts } = &mut step {
            for (index, part) in parts.iter_mut().enumerate() {
                if let Some(value) = part.local().filter(|local| undefined.contains(local)) {
                    let patch = Step::Patch { target: *to, object: *object, index, value };
                    patches.entry(value).or_default().push(patch);
                    *part = Atom::Nullary(NIL);
                }
            }
        }
        let defined = step.defined();
        block.steps.push(step);
        if let Some(local) = defined {
            undefined.remove(&local);
            block.steps.extend(patches.remove(&local).unwrap_or_default());
        }
    }
}

fn drop_unread_fields(body: &mut Block) {
    let mut used = FxHashSet::default();
    body.walk(&mut |block| {
        block.steps.iter().for_each(|step| step.for_each_use(|local| used.extend([local])));
        block.end.for_each_use(|local| used.extend([local]));
    });
    body.walk_mut(&mut |block| {
        block.steps.retain(|step| !matches!(step, Step::Field { to, .. } if !used.contains(to)));
    });
}

struct Numbering<'a> {
    all: &'a [Definition],
    new: FxHashMap<Local, Local>,
    own: Vec<LocalInfo>,
}

impl Numbering<'_> {
    fn number(&mut self, old: Local) -> Local {
        *self.new.entry(old).or_insert_with(|| {
            self.own.push(self.all[old].info);
            self.own.len() - 1
        })
    }
}
