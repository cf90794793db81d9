//! Makes a local function a labelled block of the one part that jumps to it.
//!
//! That spares rustc a function, and keeps a loop that passes through it in one piece. It is not
//! done if the block would evaluate something that the part has allocated, since the part could
//! then no longer be called again from its start.

use rustc_hash::{FxHashMap, FxHashSet};

use super::parts::{Definition, LARGEST_PART, Part};
use crate::flat::{Atom, Block, Call, Callee, End, FunctionId, Join, Local, Role, Step};

pub fn inline_joins(parts: &mut [Part], locals: &mut [Definition], first_part: FunctionId) {
    let part_of = |id: FunctionId| id.checked_sub(first_part).map(|offset| offset + 1);
    // For each part, those that jump to it, or nothing if it has another use.
    let mut jumpers: Vec<Option<Vec<usize>>> = vec![Some(Vec::new()); parts.len()];
    for (index, part) in parts.iter().enumerate() {
        let mut others: Vec<_> = part.body.objects().iter().filter_map(|o| o.function()).collect();
        part.body.walk(&mut |block| match &block.end {
            End::Jump(Call { callee: Callee::Function(id), .. }) => {
                if let Some(all) = part_of(*id).and_then(|target| jumpers[target].as_mut()) {
                    all.push(index);
                }
            }
            end => others.extend(end.callees()),
        });
        others.into_iter().filter_map(part_of).for_each(|target| jumpers[target] = None);
    }

    let mut sizes: Vec<usize> = parts.iter().map(|part| part.body.size()).collect();
    let mut host_of: Vec<usize> = (0..parts.len()).collect();
    let current = |host_of: &[usize], mut part: usize| {
        while host_of[part] != part {
            part = host_of[part];
        }
        part
    };
    for join in (1..parts.len()).rev() {
        let mut hosts = jumpers[join].iter().flatten().map(|&part| current(&host_of, part));
        let Some(host) = hosts.next().filter(|&host| host != join && hosts.all(|h| h == host))
        else {
            continue;
        };
        if sizes[host] + sizes[join] > LARGEST_PART {
            continue;
        }
        let label = first_part + join - 1;
        let jumps = jumps_to(&parts[host].body, label);
        let is_fresh =
            |local: Local| locals[local].is_fresh && current(&host_of, locals[local].owner) == host;
        let Some(fresh) = fresh_inside(&parts[join], &jumps, is_fresh) else { continue };
        fresh.into_iter().for_each(|local| locals[local].is_fresh = true);
        let empty = Part {
            parent: host,
            role: Role::Thunk,
            parameters: Vec::new(),
            body: Block::default(),
        };
        let part = std::mem::replace(&mut parts[join], empty);
        enclose(&mut parts[host].body, label, part);
        host_of[join] = host;
        sizes[host] += sizes[join];
    }
    locals.iter_mut().for_each(|local| local.owner = current(&host_of, local.owner));
}

/// The arguments of each jump.
fn jumps_to(body: &Block, label: FunctionId) -> Vec<Vec<Atom>> {
    let mut jumps = Vec::new();
    body.walk(&mut |block| {
        if let End::Jump(Call { callee: Callee::Function(id), arguments }) = &block.end
            && *id == label
        {
            jumps.push(arguments.clone());
        }
    });
    jumps
}

/// The locals of the join that may reach what its host has allocated, unless it evaluates one.
fn fresh_inside(
    join: &Part,
    jumps: &[Vec<Atom>],
    is_fresh: impl Fn(Local) -> bool,
) -> Option<FxHashSet<Local>> {
    let gets_fresh =
        |index: usize| jumps.iter().any(|atoms| atoms[index].local().is_some_and(&is_fresh));
    let parameters = join.parameters.iter().enumerate();
    let mut fresh: FxHashSet<Local> =
        parameters.filter(|p| gets_fresh(p.0)).map(|p| *p.1).collect();
    let (mut is_safe, mut labels) = (true, FxHashMap::default());
    join.body.walk(&mut |block| {
        for step in &block.steps {
            let mut reaches_fresh = false;
            step.for_each_use(|local| reaches_fresh |= fresh.contains(&local) || is_fresh(local));
            match step {
                Step::Eval { .. } => is_safe &= !reaches_fresh,
                _ => fresh.extend(step.defined().filter(|_| reaches_fresh)),
            }
        }
        // The blocks that jump to an inner label are visited before its body.
        match &block.end {
            End::Join(inner) => labels.extend([(inner.label, &inner.parameters)]),
            End::Goto { label, arguments } => {
                for (argument, &parameter) in arguments.iter().zip(labels[label]) {
                    if argument
                        .local()
                        .is_some_and(|local| fresh.contains(&local) || is_fresh(local))
                    {
                        fresh.insert(parameter);
                    }
                }
            }
            _ => {}
        }
    });
    is_safe.then_some(fresh)
}

/// Puts the join around the innermost block that holds all jumps to it.
fn enclose(block: &mut Block, label: FunctionId, join: Part) {
    let mut inside = block.end.blocks_mut();
    inside.retain(|inner| !jumps_to(inner, label).is_empty());
    if let [only] = &mut inside[..] {
        return enclose(only, label, join);
    }
    let mut rest = Block { steps: Vec::new(), end: std::mem::take(&mut block.end) };
    rest.walk_mut(&mut |block| {
        if let End::Jump(Call { callee: Callee::Function(id), arguments }) = &mut block.end
            && *id == label
        {
            block.end = End::Goto { label, arguments: std::mem::take(arguments) };
        }
    });
    block.end =
        End::Join(Box::new(Join { label, rest, parameters: join.parameters, body: join.body }));
}
