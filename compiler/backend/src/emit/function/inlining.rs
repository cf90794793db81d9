//! What rustc would not inline by itself, and should.

use curryc_core::OrderedMap;

use crate::emit::survey::Survey;
use crate::flat::{Callee, End, FunctionId, Object, Role, Step};
use crate::references::Aspect;

/// In steps and ends, each counted as often as it is inlined.
const LONGEST_LOOP: usize = 200;
const LONGEST_STREAM: usize = 24;

/// Whether it evaluates something and makes a thunk of itself, as `filter` does. Such thunks force
/// each other in long chains, whose returns the processor predicts only if each link is one native
/// frame. So the function belongs inside the entry of its thunks.
pub fn is_small_stream(id: FunctionId, survey: &Survey<'_>) -> bool {
    let body = &survey.layout.program.functions[id].body;
    let mut steps = Vec::new();
    body.walk(&mut |block| steps.extend(&block.steps));
    steps.len() <= LONGEST_STREAM
        && steps.iter().any(|step| matches!(step, Step::Eval { .. }))
        && body.objects().contains(&Object::Thunk(id))
        && !survey.exported.contains(&(id, Aspect::Code))
}

/// The parts through which a function comes back to itself by tail calls, if there are several.
///
/// With copies of them inlined it is a native loop. Otherwise each part saves its registers, and one
/// with many parameters is not even a jump. The parts themselves stay as they are, for frames to
/// resume: if each had all later ones inlined, the code would be quadratic.
pub fn parts_of_loop(head: FunctionId, survey: &Survey<'_>) -> Vec<FunctionId> {
    let function = &survey.layout.program.functions[head];
    if !function.polls || !function.is_repeated {
        return Vec::new();
    }
    let mut search = Search { head, survey, sizes: OrderedMap::default() };
    let size = search.size(head);
    let parts: Vec<_> = search.sizes.iter().filter(|it| it.1.is_some()).map(|it| *it.0).collect();
    if parts.len() > 1 && size.is_some_and(|size| size <= LONGEST_LOOP) {
        parts
    } else {
        Vec::new()
    }
}

struct Search<'s, 'a> {
    head: FunctionId,
    survey: &'s Survey<'a>,
    sizes: OrderedMap<FunctionId, Option<usize>>,
}

impl Search<'_, '_> {
    /// With the parts of the loop inlined; nothing if it does not lead to the head.
    fn size(&mut self, id: FunctionId) -> Option<usize> {
        let (mut size, mut loops) = (0usize, false);
        self.survey.layout.program.functions[id].body.walk(&mut |block| {
            let rest = match &block.end {
                End::Then { next, .. } => self.size_of_part(*next),
                End::Jump(call) => match call.callee {
                    Callee::Function(next) => self.size_of_part(next),
                    _ => None,
                },
                _ => None,
            };
            size = size.saturating_add(block.steps.len() + 1).saturating_add(rest.unwrap_or(0));
            loops |= rest.is_some();
        });
        loops.then_some(size)
    }

    /// Every cycle has a function that polls, so this comes to an end.
    fn size_of_part(&mut self, id: FunctionId) -> Option<usize> {
        if id == self.head {
            return Some(0);
        }
        if let Some(&size) = self.sizes.get(&id) {
            return size;
        }
        let layout = self.survey.layout;
        let part = &layout.program.functions[id];
        let is_inlinable = matches!(part.role, Role::Continuation(_) | Role::Local(Some(_)))
            && !part.polls
            && layout.section(id).name == layout.section(self.head).name
            && self.sizes.len() < LONGEST_LOOP;
        self.sizes.insert(id, None);
        self.sizes[&id] = if is_inlinable { self.size(id) } else { None };
        self.sizes[&id]
    }
}
