//! What Curry costs an application. In each group, compare the times with the first.
//!
//! `cargo bench -p policy --features bench`

#[path = "../../tests/by_hand/mod.rs"]
mod by_hand;
mod cpu_time;
mod debug_build;
mod kept;
mod reachability;

use std::hint::black_box;
use std::sync::Arc;
use std::time::Duration;

use cpu_time::{CpuTime, Criterion};
use criterion::{criterion_group, criterion_main};
use policy::facts::{self, Facts, Request};
use policy::rules::reason;

curry_lang::curry! {
    successor :: Int -> Int
    successor n = n + 1
}

fn policy(criterion: &mut Criterion) {
    let sample = facts::sample();
    let index = kept::index(&sample).only().unwrap();
    let facts = Arc::new(Facts::from_iter(sample));
    let requests: Vec<_> = by_hand::requests(10_000).collect();
    let mut group = criterion.benchmark_group("a policy query over 100,000 facts");
    let mut measure = |name, is_allowed: &dyn Fn(Request) -> bool| {
        assert!(requests.iter().all(|&it| is_allowed(it) == by_hand::is_allowed(&facts, it)));
        let mut requests = requests.iter().cycle();
        group
            .bench_function(name, |bencher| bencher.iter(|| is_allowed(*requests.next().unwrap())));
    };
    measure("by hand", &|request| by_hand::is_allowed(&facts, request));
    measure("external data", &|request| reason(&facts, request).exists().unwrap());
    measure("a kept index", &|request| kept::allows(&index, request).exists().unwrap());
}

fn timeout(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("a trivial call");
    group.bench_function("plain", |bencher| bencher.iter(|| successor(black_box(1)).first()));
    group.bench_function("with a timeout", |bencher| {
        bencher.iter(|| successor(black_box(1)).timeout(Duration::from_millis(100)).first());
    });
}

criterion_group! {
    name = benches;
    config = criterion::Criterion::default().with_measurement(CpuTime);
    targets = policy, timeout, reachability::measure, debug_build::measure
}
criterion_main!(benches);
