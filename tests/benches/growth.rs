//! How the time and memory of curryc, and of rustc after it, grow when a program is ten times as large.
//!
//! `cargo bench -p curryc-tests --bench growth -- [PART OF A NAME]` prints a table.

use std::process::Stdio;

use curryc_tests::Scratch;
use curryc_tests::large::SHAPES;
use wait4::Wait4;

const COMMANDS: [&str; 3] =
    ["check Large.curry", "build Large.curry --emit rust", "build Large.curry"];

fn main() {
    let filter = std::env::args().skip(1).find(|it| !it.starts_with('-')).unwrap_or_default();
    println!(
        "| size | `check`: CPU time | memory | `--emit rust`: CPU time | memory | `build`: CPU time | memory |"
    );
    println!("|---|---|---|---|---|---|---|");
    // No program is in this cache yet, but the runtime soon is.
    let cache = Scratch::with(&[]);
    measure("build Large.curry", "main = ()", &cache);
    for shape in SHAPES.iter().filter(|shape| shape.name.contains(&filter)) {
        let cells = COMMANDS.map(|command| {
            let [usual, large] =
                [1, 10].map(|n| measure(command, &(shape.program)(n * shape.usual), &cache));
            let (time, memory) = (large.seconds / usual.seconds, large.megabytes / usual.megabytes);
            format!("{:.2} s, ×{time:.1} | {:.0} MB, ×{memory:.1}", large.seconds, large.megabytes)
        });
        println!("| {} {} | {} |", 10 * shape.usual, shape.name, cells.join(" | "));
    }
}

struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn measure(arguments: &str, program: &str, cache: &Scratch) -> Cost {
    let scratch = Scratch::with(&[("Large.curry", program)]);
    let mut command = scratch.command(arguments);
    command.env("XDG_CACHE_HOME", cache.folder()).env_remove("CURRYC_RUSTFLAGS");
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let ended = child.wait4().unwrap();
    assert!(ended.status.success(), "`curryc {arguments}`: {}", ended.status);
    let usage = ended.rusage;
    Cost {
        seconds: (usage.utime + usage.stime).as_secs_f64(),
        megabytes: usage.maxrss as f64 / f64::from(1 << 20),
    }
}
