//! A search in a release build, and in a debug build with the profile lines of the manual.

use std::path::Path;
use std::process::Command;

use wait4::Wait4;

use crate::cpu_time::Criterion;

const MANUAL: &str = include_str!("../../../../../docs/embedding.md");

/// It searches as often as its argument says.
const PROGRAM: &str = include_str!("queens.rs");

pub fn measure(criterion: &mut Criterion) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("queens");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..");
    let profile = MANUAL.split("```toml\n").find(|block| block.starts_with("[profile"));
    let profile = profile.and_then(|block| block.split("```").next()).expect("the manual has them");
    let manifest = format!(
        "[workspace]\n[package]\nname = \"queens\"\nedition = \"2024\"\n\
         [dependencies]\ncurry-lang.path = {:?}\n{profile}",
        root.join("macros")
    );
    std::fs::create_dir_all(folder.join("src")).unwrap();
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(folder.join("src/main.rs"), PROGRAM).unwrap();
    std::fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let mut group = criterion.benchmark_group("a search for all ways to place 8 queens");
    group.sample_size(10);
    for (name, profile) in [("release", "release"), ("debug", "dev")] {
        let mut is_built = false;
        group.bench_function(name, |bencher| {
            if !std::mem::replace(&mut is_built, true) {
                let mut cargo = Command::new(env!("CARGO"));
                cargo.args(["build", "--quiet", "--target-dir", "target", "--profile", profile]);
                assert!(cargo.current_dir(&folder).status().unwrap().success());
            }
            bencher.iter_custom(|times| {
                let mut queens = Command::new(folder.join("target").join(name).join("queens"));
                let run = queens.arg(times.to_string()).spawn().unwrap().wait4().unwrap();
                assert!(run.status.success());
                run.rusage.utime + run.rusage.stime
            });
        });
    }
}
