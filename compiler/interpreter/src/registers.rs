//! Gives each local of a function a register, by a linear scan.
//!
//! The blocks are numbered so that control only moves forwards, and a local holds its register from
//! its first mention to its last. The parameters keep theirs, since a retry needs them. A step reads
//! its operands before it writes its result, so the two may share one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use curryc_backend::flat::{End, Function, Local};

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub register: usize,
    pub reads: usize,
    last: usize,
}

/// By local.
pub fn allocate(function: &Function) -> Vec<Usage> {
    let mut locals = vec![Usage::default(); function.locals.len()];
    let mut mentions: Vec<(Local, bool)> = Vec::new();
    function.body.walk(&mut |block| {
        for step in &block.steps {
            step.for_each_use(|local| mentions.push((local, true)));
            mentions.extend(step.defined().map(|local| (local, false)));
        }
        block.end.for_each_use(|local| mentions.push((local, true)));
        if let End::Join(join) = &block.end {
            mentions.extend(join.parameters.iter().map(|&local| (local, false)));
        }
    });
    for (time, &(local, is_read)) in mentions.iter().enumerate() {
        locals[local].last = time;
        locals[local].reads += usize::from(is_read);
    }

    (0..function.arity).for_each(|parameter| locals[parameter].register = parameter);
    let (mut free, mut unused) = (BinaryHeap::new(), function.arity);
    let mut is_placed = vec![false; locals.len()];
    for (time, &(local, _)) in mentions.iter().enumerate().filter(|it| it.1.0 >= function.arity) {
        if !std::mem::replace(&mut is_placed[local], true) {
            let Reverse(register) = free.pop().unwrap_or(Reverse(unused));
            (locals[local].register, unused) = (register, unused.max(register + 1));
        }
        if locals[local].last == time {
            free.push(Reverse(locals[local].register));
        }
    }
    locals
}
