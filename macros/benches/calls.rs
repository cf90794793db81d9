//! What it costs to call Curry, and to get one more value, beside the allocation of 1 KB.
//!
//! `cargo bench -p curry-lang --bench calls`

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};

curry_lang::curry! {
    successor :: Int -> Int
    successor n = n + 1

    from :: Int -> Int
    from n = n ? (from $! n + 1)

    total :: [Int] -> Int
    total = foldl (+) 0

    totalOf :: (Int -> Int) -> Int -> Int
    totalOf f n = total (map f [1 .. n])
}

fn calls(criterion: &mut Criterion) {
    criterion.bench_function("baseline: a Vec of 1 KB", |bencher| {
        bencher.iter(|| black_box(Vec::<u8>::with_capacity(black_box(1024))));
    });
    criterion.bench_function("a trivial call", |bencher| {
        bencher.iter(|| successor(black_box(1)).first().unwrap());
    });
    criterion.bench_function("one more value", |bencher| {
        let mut search = from(0);
        bencher.iter(|| search.next().unwrap().unwrap());
    });
    criterion.bench_function("a Vec of 1000 numbers as an argument", |bencher| {
        bencher.iter(|| total(black_box(vec![1; 1000])).first().unwrap());
    });
    criterion.bench_function("an iterator of 1000 numbers as an argument", |bencher| {
        bencher.iter(|| total(black_box(0..1000)).first().unwrap());
    });
    criterion.bench_function("1000 calls of a closure", |bencher| {
        bencher.iter(|| total_of(black_box, 1000).first().unwrap());
    });
}

criterion_group!(benches, calls);
criterion_main!(benches);
