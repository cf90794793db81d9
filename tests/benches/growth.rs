//! How the compiler's time and memory grow when a program is ten times as large.
//!
//! `cargo bench -p curryc-tests --bench growth -- [PART OF A NAME]` prints a table. Each
//! measurement is a process of its own, so that it has its own peak of memory.

use std::process::Command;

use curryc::session::{Session, on_large_stack};
use curryc_tests::large::SHAPES;

const MEASURE: &str = "--measure";
const STAGES: [&str; 2] = ["check", "rust"];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    match &arguments[..] {
        [flag, shape, size, stage] if flag == MEASURE => {
            let program = (SHAPES[shape.parse::<usize>().unwrap()].program)(size.parse().unwrap());
            let before = cpu_seconds();
            on_large_stack(|| compile(&program, stage));
            println!("{} {}", cpu_seconds() - before, peak_megabytes().unwrap_or(f64::NAN));
        }
        filter => table(filter.first().map_or("", String::as_str)),
    }
}

fn table(filter: &str) {
    println!("| size | `check`: time | memory | to Rust: time | memory |\n|---|---|---|---|---|");
    for (index, shape) in SHAPES.iter().enumerate().filter(|(_, it)| it.name.contains(filter)) {
        let cells = STAGES.map(|stage| {
            let [usual, large] = [1, 10].map(|times| measure(index, times * shape.usual, stage));
            let (time, memory) = (large[0] / usual[0], large[1] / usual[1]);
            format!("{:.2} s, ×{time:.0} | {:.0} MB, ×{memory:.1}", large[0], large[1])
        });
        println!("| {} {} | {} |", 10 * shape.usual, shape.name, cells.join(" | "));
    }
}

/// Seconds and megabytes.
fn measure(shape: usize, size: usize, stage: &str) -> Vec<f64> {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args([MEASURE, &shape.to_string(), &size.to_string(), stage]);
    let figures = curryc_tests::finish(&mut command).success();
    figures.split_whitespace().map(|figure| figure.parse().unwrap()).collect()
}

fn compile(program: &str, stage: &str) {
    let mut session = Session::new(Vec::new());
    let scope = session.load_text("Large.curry", program).expect("it is correct").interface.name;
    if stage == "rust" {
        let goal = session.goal(scope, "main").expect("it has a `main`");
        let program = session.link(scope, &[goal], true).expect("it has no externals");
        std::hint::black_box(curryc_backend::emit_executable(&program));
    }
}

#[cfg(unix)]
fn cpu_seconds() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// The time of day has to do.
#[cfg(not(unix))]
fn cpu_seconds() -> f64 {
    std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
}

/// Only Linux tells.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}
