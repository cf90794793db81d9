//! Hands the locals of a very long function on in tuples.
//!
//! Each part takes as parameters all that the parts inside it need. If the last statement of a long
//! `do` block uses what each earlier one has bound, the code would grow with the square of the block.
//! So a part that is given too many locals packs the oldest, and those inside it read the fields.
//! Packs are packed in turn. A value then lives as long as any other in its pack.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::parts::{Definition, Part};
use crate::flat::{Atom, Form, Local, LocalInfo, Object, Step, UNIT};

/// The locals in one pack.
pub const PACKED: usize = 16;
const MOST_HANDED_ON: usize = 40;

pub fn pack(parts: &mut [Part], locals: &mut Vec<Definition>) {
    if locals.len() <= MOST_HANDED_ON {
        return;
    }
    let mut children = vec![Vec::new(); parts.len()];
    (1..parts.len()).for_each(|part| children[parts[part].parent].push(part));
    let mut own = vec![Vec::new(); parts.len()];
    locals.iter().enumerate().for_each(|(local, definition)| own[definition.owner].push(local));
    let (ranks, uses) = (vec![0..0; parts.len()], vec![Vec::new(); locals.len()]);
    let mut packer =
        Packer { parts, locals, children, own, ranks, uses, places: FxHashMap::default() };
    packer.number(0, 0);
    packer.visit(0, VecDeque::new());
}

struct Packer<'a> {
    parts: &'a mut [Part],
    locals: &'a mut Vec<Definition>,
    children: Vec<Vec<usize>>,
    /// The locals that each part defines.
    own: Vec<Vec<Local>>,
    /// A part has the first of its ranks, and those inside it the others.
    ranks: Vec<std::ops::Range<usize>>,
    /// For each local, the ranks of the other parts that use it, in order.
    uses: Vec<Vec<usize>>,
    /// The pack and the index of each local that is packed here.
    places: FxHashMap<Local, (Local, usize)>,
}

impl Packer<'_> {
    /// Returns the next rank.
    fn number(&mut self, part: usize, rank: usize) -> usize {
        self.parts[part].body.walk_mut(&mut |block| {
            block.for_each_local(&mut |&mut local| {
                if self.locals[local].owner != part && self.uses[local].last() != Some(&rank) {
                    self.uses[local].push(rank);
                }
            });
        });
        let end = self.children[part]
            .clone()
            .into_iter()
            .fold(rank + 1, |next, child| self.number(child, next));
        self.ranks[part] = rank..end;
        end
    }

    /// The uses of a local in the parts that have these ranks.
    fn uses_in(&self, local: Local, ranks: std::ops::Range<usize>) -> &[usize] {
        let uses = &self.uses[local];
        &uses[uses.partition_point(|&it| it < ranks.start)
            ..uses.partition_point(|&it| it < ranks.end)]
    }

    /// `given` is what the part and those inside it need, oldest first.
    fn visit(&mut self, part: usize, mut given: VecDeque<Local>) {
        let mut prologue = self.unpack(part);
        let inside = self.ranks[part].start + 1..self.ranks[part].end;
        given.retain(|&local| !self.uses_in(local, inside.clone()).is_empty());
        let mut packed = Vec::new();
        while given.len() > MOST_HANDED_ON {
            let members: Vec<_> = given.drain(..PACKED).collect();
            let pack = self.local(
                part,
                LocalInfo {
                    name: "pack".into(),
                    is_evaluated: true,
                    form: Form::Value,
                    may_fork: false,
                },
                true,
            );
            let mut uses: Vec<_> =
                members.iter().flat_map(|&it| self.uses_in(it, inside.clone())).copied().collect();
            uses.sort_unstable();
            self.uses[pack] = uses;
            self.places.extend(members.iter().enumerate().map(|(index, &it)| (it, (pack, index))));
            let (object, parts) =
                (Object::Data(UNIT + PACKED as u32), members.iter().copied().map(Atom::Local));
            prologue.push(Step::Allocate { to: pack, object, parts: parts.collect() });
            packed.extend(members);
            given.push_back(pack);
        }
        self.parts[part].body.steps.splice(..0, prologue);

        let children = std::mem::take(&mut self.children[part]);
        let mut needs = vec![VecDeque::new(); children.len()];
        for local in given.into_iter().chain(std::mem::take(&mut self.own[part])) {
            let mut uses = self.uses_in(local, inside.clone());
            while let [first, ..] = uses {
                let child = children.partition_point(|&it| self.ranks[it].end <= *first);
                needs[child].push_back(local);
                uses = &uses[uses.partition_point(|&it| it < self.ranks[children[child]].end)..];
            }
        }
        children.into_iter().zip(needs).for_each(|(child, needs)| self.visit(child, needs));
        packed.iter().for_each(|local| _ = self.places.remove(local));
    }

    /// Gives the part locals of its own for the packed ones that it uses, and returns their steps.
    fn unpack(&mut self, part: usize) -> Vec<Step> {
        let (mut steps, mut read) = (Vec::new(), FxHashMap::default());
        if !self.places.is_empty() {
            let mut body = std::mem::take(&mut self.parts[part].body);
            body.walk_mut(&mut |block| {
                block.for_each_local(&mut |local| {
                    *local = self.read(*local, part, &mut read, &mut steps)
                });
            });
            self.parts[part].body = body;
        }
        steps
    }

    fn read(
        &mut self,
        local: Local,
        part: usize,
        read: &mut FxHashMap<Local, Local>,
        steps: &mut Vec<Step>,
    ) -> Local {
        let Some(&(pack, index)) = self.places.get(&local) else { return local };
        if let Some(&field) = read.get(&local) {
            return field;
        }
        let of = self.read(pack, part, read, steps);
        let to =
            self.local(part, LocalInfo { form: Form::Value, ..self.locals[local].info }, false);
        steps.push(Step::Field { to, of, index });
        read.insert(local, to);
        to
    }

    fn local(&mut self, owner: usize, info: LocalInfo, is_fresh: bool) -> Local {
        self.locals.push(Definition { info, owner, is_fresh });
        self.uses.push(Vec::new());
        self.locals.len() - 1
    }
}
