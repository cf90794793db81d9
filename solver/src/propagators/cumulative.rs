//! Tasks that share a resource. Each has a duration and a use above zero.

use super::require;
use crate::problem::Task;
use crate::store::{Pruned, Store, Var};

pub fn propagate(tasks: &[Task<Var>], capacity: i64, store: &mut Store) -> Pruned {
    require(tasks.iter().all(|task| task.usage <= capacity))?;
    avoid_peaks(tasks, capacity.into(), store)?;
    order_pairs(tasks, capacity, store)?;
    check_energy(tasks, capacity.into(), store)
}

/// A time in which the load that is certain stays the same.
struct Stretch {
    from: i64,
    to: i64,
    load: i128,
}

/// Whenever it starts, a task runs from its latest start to its earliest end. Others must fit beside that.
fn avoid_peaks(tasks: &[Task<Var>], capacity: i128, store: &mut Store) -> Pruned {
    let certain: Vec<_> =
        tasks.iter().map(|it| store.max(it.start)..store.min(it.start) + it.duration).collect();
    let parts = tasks.iter().zip(&certain).filter(|(_, time)| !time.is_empty());
    let mut changes: Vec<_> =
        parts.flat_map(|(it, time)| [(time.start, it.usage), (time.end, -it.usage)]).collect();
    changes.sort_unstable();
    let (mut profile, mut load) = (Vec::new(), 0);
    for two in changes.windows(2) {
        load += i128::from(two[0].1);
        require(load <= capacity)?;
        profile.extend((two[0].0 < two[1].0).then_some(Stretch {
            from: two[0].0,
            to: two[1].0,
            load,
        }));
    }
    for (task, own) in tasks.iter().zip(&certain) {
        let is_full =
            |it: &&Stretch| !own.contains(&it.from) && it.load + i128::from(task.usage) > capacity;
        let (mut earliest, mut latest) = (store.min(task.start), store.max(task.start));
        for full in profile.iter().filter(is_full) {
            if earliest < full.to && full.from < earliest + task.duration {
                earliest = full.to;
            }
        }
        for full in profile.iter().rev().filter(is_full) {
            if latest < full.to && full.from < latest + task.duration {
                latest = full.from - task.duration;
            }
        }
        store.narrow(task.start, earliest.into(), latest.into())?;
    }
    Ok(())
}

/// Of two tasks that cannot overlap, one that cannot come first comes second.
fn order_pairs(tasks: &[Task<Var>], capacity: i64, store: &mut Store) -> Pruned {
    for (place, a) in tasks.iter().enumerate() {
        for b in tasks[..place].iter().filter(|b| a.usage + b.usage > capacity) {
            for (first, second) in [(a, b), (b, a)] {
                if store.min(second.start) + second.duration > store.max(first.start) {
                    store
                        .at_least(second.start, (store.min(first.start) + first.duration).into())?;
                    store
                        .at_most(first.start, (store.max(second.start) - first.duration).into())?;
                }
            }
        }
    }
    Ok(())
}

/// The tasks that must lie within a time may need no more than it has.
fn check_energy(tasks: &[Task<Var>], capacity: i128, store: &Store) -> Pruned {
    let window = |it: &Task<Var>| {
        let energy = i128::from(it.duration) * i128::from(it.usage);
        (store.max(it.start) + it.duration, store.min(it.start), energy)
    };
    let mut windows: Vec<_> = tasks.iter().map(window).collect();
    windows.sort_unstable();
    for &(_, from, _) in &windows {
        let mut needed = 0;
        for &(to, _, energy) in windows.iter().filter(|it| it.1 >= from) {
            needed += energy;
            require(needed <= capacity * i128::from(to - from))?;
        }
    }
    Ok(())
}
