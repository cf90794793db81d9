//! An edit costs only what it touched, and never leaves a stale program.
//!
//! The mock's "program" prints a checksum of all its Rust, since that names each unit by its key.
//! `CURRYC_EDITS` says how many random edits to make, and `CURRYC_SEED` which.

use std::fs::{self, File};
use std::process::Command;

use curryc_tests::oracle::setting;
use curryc_tests::{Scratch, finish};

use super::cache::Setup;

const PART: &str = include_str!("../../benches/large/Part.template");
const SHARED: &str = include_str!("../../benches/large/Shared.curry");
const RUN: &str = "run Main.curry -q -- 7";

/// Enough modules to make a large program, of several units.
fn write_large_program(scratch: &Scratch) {
    const PARTS: usize = 16;
    let (mut imports, mut commands) = (String::new(), Vec::new());
    for number in 1..=PARTS {
        scratch.write(&format!("Part{number}.curry"), PART.replace("@N", &number.to_string()));
        imports += &format!("import qualified Part{number}\n");
        commands.push(format!("Part{number}.command"));
    }
    scratch.write("Shared.curry", SHARED);
    let main = format!("main = getArgs >>= \\args -> mapM_ ($ args) [{}]", commands.join(", "));
    scratch.write("Main.curry", format!("import System.Environment\n{imports}{main}\n"));
}

fn edit(scratch: &Scratch, file: &str, old: &str, new: &str) {
    let text = scratch.read(file);
    assert!(text.contains(old), "{file} has no {old:?}");
    scratch.write(file, text.replacen(old, new, 1));
}

#[test]
fn an_edit_builds_only_the_units_that_it_touches() {
    let setup = Setup::new();
    write_large_program(&setup.0);
    let units_built = || {
        finish(&mut setup.command(RUN)).success();
        let calls = setup.calls();
        calls
            .contains(&"program".into())
            .then(|| calls.iter().filter(|it| it.starts_with("unit_")).count())
    };
    let killed = finish(setup.command(RUN).env("MOCK_FAULT", "kill program"));
    let all = setup.calls().iter().filter(|call| call.starts_with("unit_")).count();
    assert!(killed.status.is_none() && all >= 5, "{all} units: {killed}");
    assert_eq!(units_built(), Some(0), "the units of a killed build are kept");

    edit(&setup.0, "Part1.curry", "\nfile ::", "\n-- Moves every line below.\n\nfile ::");
    assert_eq!(units_built(), None);
    edit(&setup.0, "Part7.curry", "days > 40", "days > 60");
    assert_eq!(units_built(), Some(1));
    // A new type, new constants and a new copy of a library function shift no other's name.
    let extra = "data Extra = Some | More deriving Show\ncommand ::";
    edit(&setup.0, "Part3.curry", "command ::", extra);
    let line = "show (foldr (\\t e -> if null (title t) then e else More) Some open) ++ \" open";
    edit(&setup.0, "Part3.curry", "\" open", line);
    // They touch a cold unit and a hot one, which may outgrow its bound and spill into the next.
    assert!(matches!(units_built(), Some(1..=3)));
}

#[test]
fn units_link_into_the_program_that_the_interpreter_runs() {
    let scratch = Scratch::with(&[]);
    write_large_program(&scratch);
    let before = scratch.curryc(RUN).success();
    edit(&scratch, "Part7.curry", "days > 40", "days > 4");
    let after = finish(scratch.command(RUN).env("CURRY_STRESS", "1")).success();
    assert_ne!(before, after);
    assert_eq!(after, scratch.curryc("run Main.curry -O0 --interpret -- 7").success());
}

#[test]
fn an_unchanged_program_is_not_compiled_but_still_gets_its_warnings() {
    let setup = Setup::new();
    setup.0.write("Main.curry", "missing :: Int\nmissing external\nmain = True ? missing > 0");
    let first = finish(&mut setup.command(RUN));
    assert!(first.stderr.contains("`missing`"), "{first}");
    // A build would leave a receipt again, in a new file.
    let receipt = || fs::metadata(&setup.cached("note")[0]).unwrap().modified().unwrap();
    let written = receipt();
    setup.0.write("Main.curry", setup.0.read("Main.curry"));
    assert_eq!(finish(&mut setup.command(RUN)), first);
    assert_eq!(receipt(), written);
}

const SHAPES: &str = "\
data Shape = Dot | Box Int deriving Show
class Sized a where size :: a -> Int
instance Sized Shape where size _ = 1 {- instance -}
shape = Box 1 {- body -}
";

fn facade(source: &str) -> String {
    format!("module Facade ({source}.pick) where\nimport qualified One\nimport qualified Two")
}

/// A program of which each part can be changed.
struct Project {
    setup: Setup,
    random: fastrand::Rng,
    flags: &'static str,
    rustflags: &'static str,
    /// Each file as it was before each edit, with its date.
    history: Vec<(&'static str, String, std::time::SystemTime)>,
}

impl Project {
    fn new(seed: u64) -> Self {
        let setup = Setup::new();
        let main = "import Data.Maybe (fromJust)\nimport Facade\nimport Shapes\n\
                    main = print (fromJust (Just (size shape + pick)), shape)\nother = shape";
        setup.0.write("Main.curry", main);
        setup.0.write("lib/One.curry", "pick :: Int\npick = 1");
        setup.0.write("lib/Two.curry", "pick :: Int\npick = 2");
        setup.0.write("Facade.curry", facade("One"));
        setup.0.write("Shapes.curry", SHAPES);
        let random = fastrand::Rng::with_seed(seed);
        Self { setup, random, flags: "", rustflags: "", history: Vec::new() }
    }

    /// Makes an edit, and tells its kind.
    fn edit(&mut self) -> &'static str {
        let digit = self.random.digit(10);
        let before_mark = |text: String, mark: &str| {
            let place = text.find(mark).unwrap() - 2;
            format!("{}{digit}{}", &text[..place], &text[place + 1..])
        };
        let shapes = self.setup.0.read("Shapes.curry");
        let (kind, file, text) = match self.random.usize(..8) {
            0 => ("a body", "Shapes.curry", before_mark(shapes, "{- body")),
            1 => ("an instance", "Shapes.curry", before_mark(shapes, "{- instance")),
            2 => (
                "a type",
                "Shapes.curry",
                shapes.replacen("= ", &format!("= New{} | ", shapes.len()), 1),
            ),
            3 => ("an export", "Facade.curry", facade(self.random.choice(["One", "Two"]).unwrap())),
            4 => {
                self.flags = self.random.choice(["", "-O0", "-e other", "-e main"]).unwrap();
                self.rustflags = self.random.choice(["", "", "-Coverflow-checks"]).unwrap();
                return "a flag";
            }
            5 if !self.history.is_empty() => {
                let (file, text, date) = &self.history[self.random.usize(..self.history.len())];
                self.setup.0.write(file, text);
                self.set_date(file, *date);
                return "an old file with its old date";
            }
            _ => {
                let hiders = [
                    ("One.curry", format!("pick :: Int\npick = {digit}")),
                    ("Two.lcurry", format!("> pick :: Int\n> pick = {digit}")),
                    ("Data/Maybe.curry", format!("module Data.Maybe where\nfromJust _ = {digit}")),
                ];
                let (file, text) = self.random.choice(hiders).unwrap();
                if fs::remove_file(self.setup.0.path(file)).is_err() {
                    self.setup.0.write(file, text);
                }
                return "a file that hides an import";
            }
        };
        let date = fs::metadata(self.setup.0.path(file)).unwrap().modified().unwrap();
        self.history.push((file, self.setup.0.read(file), date));
        self.setup.0.write(file, text);
        if self.random.bool() {
            self.set_date(file, date);
        }
        kind
    }

    fn set_date(&self, file: &str, date: std::time::SystemTime) {
        let file = File::options().write(true).open(self.setup.0.path(file)).unwrap();
        file.set_modified(date).unwrap();
    }

    fn run(&self) -> Command {
        let mut command = self.setup.command(&format!("run Main.curry -q -I lib {}", self.flags));
        command.env("CURRYC_RUSTFLAGS", self.rustflags);
        command
    }
}

#[test]
fn after_random_edits_a_build_is_what_a_clean_one_would_be() {
    let mut project = Project::new(setting("CURRYC_SEED", 0));
    let mut programs = std::collections::HashSet::new();
    let mut kinds = Vec::new();
    for _ in 0..setting("CURRYC_EDITS", 30) {
        kinds.push(project.edit());
        let incremental = finish(&mut project.run()).success();
        let empty = Scratch::with(&[]);
        let clean = finish(project.run().env("XDG_CACHE_HOME", empty.folder())).success();
        assert_eq!(incremental, clean, "after {kinds:#?}");
        programs.insert(clean);
    }
    assert!(programs.len() > kinds.len() / 3, "only {} programs differ", programs.len());
}
