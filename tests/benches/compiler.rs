//! The time of each stage of the compiler, on generated programs of two sizes.
//!
//! Throughput is in bytes of source, so a stage is linear if its two figures agree.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use curryc::session::{Session, on_large_stack};
use curryc_core::Program;
use curryc_syntax::Sources;
use curryc_tests::large::SHAPES;

fn main() {
    on_large_stack(|| {
        let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
        let mut criterion = quick.measurement_time(Duration::from_secs(1)).configure_from_args();
        for shape in SHAPES {
            for size in [shape.usual / 10, shape.usual] {
                stages(&mut criterion, shape.name, size, &(shape.program)(size));
            }
        }
        criterion.final_summary();
    });
}

fn stages(criterion: &mut Criterion, name: &str, size: usize, source: &str) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Bytes(source.len() as u64));
    let id = |stage| BenchmarkId::new(stage, size);

    group.bench_function(id("parse"), |bencher| {
        let mut sources = Sources::default();
        let file = sources.add("Large.curry", source);
        bencher.iter(|| curryc_syntax::parse_module(&sources, file, &mut Vec::new()));
    });
    group.bench_function(id("parse, check and link"), |bencher| bencher.iter(|| linked(source)));
    let mut program = linked(source);
    group.bench_function(id("optimise"), |bencher| {
        bencher.iter_batched_ref(
            || program.clone(),
            curryc_optimiser::optimise,
            BatchSize::PerIteration,
        );
    });
    curryc_optimiser::optimise(&mut program);
    group.bench_function(id("emit"), |bencher| {
        bencher.iter(|| curryc_backend::emit::executable::crates(black_box(&program)));
    });
}

fn linked(source: &str) -> Program {
    let mut session = Session::new(Vec::new());
    let scope = session.load_text("Large.curry", source).expect("it is accepted").interface.name;
    let goal = session.goal(scope, "main").expect("it has a `main`");
    session.link(scope, &[goal], false).expect("it reaches no external")
}
