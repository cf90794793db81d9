//! The build cache. A mock stands in for rustc, so that each test can start from an empty cache.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use curryc_tests::{Scratch, finish, repository};

const RUN: &str = "run Main.curry -O0";

pub struct Setup(pub Scratch);

impl Setup {
    pub fn new() -> Self {
        Self(Scratch::with(&[
            ("Main.curry", "import Answer\nmain = answer"),
            ("Answer.curry", "answer = True"),
            ("toolchain/bin/rustc", "1.200.0"),
            ("calls", ""),
        ]))
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.0.command(arguments);
        command.env("RUSTC", repository().join("tests/tests/suite/mock-rustc.sh"));
        command.env("MOCK", self.0.folder()).env("XDG_CACHE_HOME", self.0.path("home"));
        command.env("TMPDIR", self.0.folder());
        command
    }

    #[track_caller]
    fn run(&self) -> String {
        let output = finish(&mut self.command(RUN)).success();
        assert!(output.starts_with("ran "), "{output}");
        output
    }

    /// What rustc was asked since the last look: `version`, or the name of a crate.
    pub fn calls(&self) -> Vec<String> {
        let calls = self.0.read("calls").lines().map(str::to_owned).collect();
        self.0.write("calls", "");
        calls
    }

    pub fn cached(&self, name: &str) -> Vec<PathBuf> {
        files_named(&self.0.path("home"), name)
    }
}

fn files_named(folder: &Path, name: &str) -> Vec<PathBuf> {
    let walk = walkdir::WalkDir::new(folder).into_iter().flatten();
    walk.filter(|child| child.file_name() == name).map(|child| child.into_path()).collect()
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

#[test]
fn the_first_build_says_what_it_does_and_a_second_run_calls_no_rustc() {
    let setup = Setup::new();
    let first = finish(&mut setup.command(RUN));
    assert!(first.stderr.contains("Building the runtime"), "{first}");
    assert!(setup.calls().ends_with(&["curry_runtime".into(), "program".into()]));

    let second = finish(setup.command(RUN).args(["--search", "bfs"]));
    assert_eq!((second.stdout, second.stderr), (first.stdout, String::new()));
    assert_eq!(setup.calls(), [""; 0]);
}

#[test]
fn a_changed_import_builds_the_program_again_but_not_the_runtime() {
    let setup = Setup::new();
    let before = setup.run();
    setup.calls();
    setup.0.write("Answer.curry", "answer = False");
    assert_ne!(setup.run(), before);
    assert_eq!(setup.calls(), ["version", "program"]);
}

#[test]
fn an_updated_rustc_builds_everything_again() {
    let setup = Setup::new();
    setup.run();
    let everything = setup.calls();
    setup.0.write("toolchain/bin/rustc", "1.1000.0");
    setup.run();
    assert_eq!(setup.calls(), everything);
}

#[test]
fn eight_runs_at_once_build_each_thing_once() {
    let setup = Setup::new();
    let outputs = std::thread::scope(|scope| {
        [(); 8].map(|()| scope.spawn(|| setup.run())).map(|run| run.join().unwrap())
    });
    assert!(outputs.iter().all(|output| *output == outputs[0]));
    let mut built = setup.calls();
    built.retain(|call| call != "version");
    built.sort();
    assert!(
        built.contains(&"program".to_owned()) && built.windows(2).all(|two| two[0] != two[1]),
        "{built:?}"
    );
}

#[test]
fn runs_survive_a_cache_that_is_emptied_meanwhile() {
    let setup = Setup::new();
    std::thread::scope(|scope| {
        let runs = [(); 3].map(|()| scope.spawn(|| setup.run()));
        while !runs.iter().all(|run| run.is_finished()) {
            finish(&mut setup.command("clean")).success();
        }
    });
}

#[test]
fn a_damaged_entry_is_built_again() {
    let setup = Setup::new();
    let sound = setup.run();
    let [program] = &setup.cached("program")[..] else { panic!("one program is cached") };
    let entry = program.parent().unwrap();
    let damages: [&dyn Fn() -> std::io::Result<()>; 6] = [
        &|| fs::write(program, "#!/bin/sh\necho wrong\n"),
        &|| fs::remove_file(program),
        &|| fs::set_permissions(program, fs::Permissions::from_mode(0o600)),
        &|| fs::remove_file(program).and_then(|()| fs::create_dir(program)),
        &|| fs::write(entry.join("seal"), [0xff, 0]),
        &|| fs::remove_dir_all(entry).and_then(|()| fs::write(entry, "")),
    ];
    for damage in damages {
        setup.calls();
        damage().unwrap();
        assert_eq!(setup.run(), sound);
        assert_eq!(setup.calls(), ["version", "program"]);
    }

    fs::write(&setup.cached("libcurry_runtime.rlib")[0], "").unwrap();
    fs::remove_file(program).unwrap();
    assert_eq!(setup.run(), sound);
    assert_eq!(setup.calls(), ["version", "curry_runtime", "program"]);
}

#[test]
fn a_killed_build_leaves_nothing_that_is_taken_for_finished() {
    let setup = Setup::new();
    for name in ["curry_runtime", "program"] {
        let killed = finish(setup.command(RUN).env("MOCK_FAULT", format!("kill {name}")));
        assert_eq!(killed.status, None, "{killed}");
    }
    setup.run();
    assert_eq!(setup.cached("program").len(), 1, "the half-written one is gone");
}

#[cfg(target_os = "linux")]
#[test]
fn rustc_ends_with_curryc() {
    use std::time::{Duration, Instant};

    let setup = Setup::new();
    finish(Command::new("mkfifo").arg(setup.0.path("alive"))).success();
    let mut command = setup.command(RUN);
    command.env("MOCK_FAULT", "hang program").stderr(std::process::Stdio::null());
    let mut curryc = command.spawn().unwrap();
    // The mock holds the other end of the pipe open, for a minute or until it is ended.
    let mut alive = fs::File::open(setup.0.path("alive")).unwrap();
    finish(Command::new("sh").args(["-c", &format!("kill -TERM {}", curryc.id())])).success();
    assert_eq!(curryc.wait().unwrap().code(), None);
    let since = Instant::now();
    std::io::copy(&mut alive, &mut std::io::sink()).unwrap();
    assert!(since.elapsed() < Duration::from_secs(50), "the mock ran to its end");
}

#[test]
fn a_full_disk_is_named_and_spares_the_old_output() {
    let setup = Setup::new();
    setup.0.write("out", "the old program");
    let mut build = setup.command("build Main.curry -O0 -o out");
    let message = finish(build.env("MOCK_FAULT", "full program")).failure(1);
    assert!(message.contains("No space left") && message.contains("`curryc clean`"), "{message}");
    assert_eq!(setup.0.read("out"), "the old program");
    setup.run();
}

#[test]
fn the_cache_is_private() {
    let setup = Setup::new();
    setup.run();
    let cache = setup.0.path("home/curryc");
    assert_eq!(mode(&cache), 0o700);
    fs::set_permissions(&cache, fs::Permissions::from_mode(0o777)).unwrap();
    setup.run();
    assert_eq!(mode(&cache), 0o700);
}

#[test]
fn a_home_that_cannot_be_written_moves_the_cache_to_the_temporary_files() {
    let setup = Setup::new();
    // Permissions would not stop root; a file in the way does.
    setup.0.write("home", "");
    setup.run();
    let [program] = &files_named(setup.0.folder(), "program")[..] else {
        panic!("one program is cached")
    };
    assert_eq!(mode(program.ancestors().nth(2).unwrap()), 0o700);

    let nowhere = finish(setup.command(RUN).env("TMPDIR", setup.0.path("home"))).failure(1);
    assert!(
        nowhere.contains("no place for the build cache") && nowhere.contains("XDG_CACHE_HOME"),
        "{nowhere}"
    );
}

#[test]
fn beyond_its_bound_the_cache_drops_what_was_used_longest_ago() {
    let setup = Setup::new();
    let run = |goal: &str| {
        finish(setup.command(RUN).args(["-e", goal]).env("CURRYC_CACHE_MEGABYTES", "1")).success();
    };
    run("'a'");
    run("'b'");
    for program in setup.cached("program") {
        fs::write(program.with_file_name("ballast"), vec![0; 600 << 10]).unwrap();
    }
    run("'a'");
    run("'c'");
    setup.calls();
    run("'a'");
    assert_eq!(setup.calls(), [""; 0]);
    run("'b'");
    assert_eq!(setup.calls(), ["version", "program"]);
}

#[test]
fn clean_removes_the_entries_and_nothing_else() {
    let setup = Setup::new();
    setup.run();
    setup.0.write("home/curryc/notes/mine", "kept");
    let cleaned = finish(&mut setup.command("clean"));
    assert!(cleaned.stderr.starts_with("Removed "), "{cleaned}");
    assert!(setup.cached("seal").is_empty());
    assert_eq!(setup.0.read("home/curryc/notes/mine"), "kept");
}

#[test]
fn a_missing_or_old_rustc_gets_advice() {
    let setup = Setup::new();
    let missing =
        finish(setup.command(RUN).env_remove("RUSTC").env("PATH", setup.0.path("nothing")));
    insta::assert_snapshot!(missing);

    setup.0.write("toolchain/bin/rustc", "1.70.0");
    let old = finish(&mut setup.command(RUN)).failure(1);
    assert!(old.contains("too old: it is rustc 1.70.0") && old.contains("rustup update"), "{old}");
    assert_eq!(setup.calls(), ["version"]);

    assert_eq!(finish(setup.command(RUN).arg("--interpret")).success(), "True\n");
    assert_eq!(setup.calls(), [""; 0]);
}
