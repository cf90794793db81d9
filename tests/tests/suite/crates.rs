//! `curryc build --lib`, and applications that use what it writes.
//!
//! Two tests take long, so they run only on request:
//! `cargo test -p curryc-tests --test suite -- --ignored crates`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use curryc_tests::{Scratch, finish, repository};

const SPLITS: &str = "split :: Data a => [a] -> ([a], [a])\nsplit (xs ++ ys) = (xs, ys)\n";

/// Names and comments that would change the meaning of Rust, Markdown or TOML if they were pasted.
const AWKWARD: &str = "\
--- */ \"]\" <script>alert(1)</script> [link](target) ![image](target) \u{202e} http://example.org
--- # Heading
---
---     panic!(\"indented\")
---
--- ```rust
--- panic!(\"fenced\") ````
--- ```
--- -     panic!(\"in a list\")
module Match.Self' where

--- `code <b>` and `` a stray ` backtick.
--- ~~~
--- panic!(\"tildes\")
data Error = Search | Some { fn :: String, crate :: [Error] } deriving (Eq, Ord, Show)

rate :: String -> Int
rate external

--- @param text - what it \\ costs
cost :: String -> (Int, Error)
cost text = (2 * rate text, Some \"\\\"); panic!(\\\"{}\" [Search])

braces :: Monad m => m () -> Int
braces _ = 0

main :: IO ()
main = putStrLn \"main\"
";

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let files = walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap);
    let read =
        |path: &Path| (path.strip_prefix(folder).unwrap().to_owned(), fs::read(path).unwrap());
    files.filter(|entry| entry.file_type().is_file()).map(|entry| read(entry.path())).collect()
}

#[test]
fn generating_again_gives_the_same_bytes_and_keeps_what_others_wrote() {
    let scratch = Scratch::with(&[("Splits.curry", SPLITS), ("elsewhere/Splits.curry", SPLITS)]);
    scratch.curryc("build Splits.curry").success();
    scratch.curryc("build elsewhere/Splits.curry -o 'other place'").success();
    let mut expected = contents(&scratch.path("other place"));
    assert!(
        expected.contains_key(Path::new("src/lib.rs"))
            && contents(&scratch.path("splits")) == expected
    );

    let list = scratch.read("splits/.curryc-files") + "src/stale.rs\n../Splits.curry\n";
    scratch.write("splits/.curryc-files", list);
    for file in ["src/stale.rs", "src/lib.rs", "NOTES"] {
        scratch.write(&format!("splits/{file}"), "mine");
    }
    scratch.curryc("build Splits.curry").success();
    expected.insert("NOTES".into(), b"mine".into());
    assert!(contents(&scratch.path("splits")) == expected);
    assert_eq!(scratch.read("Splits.curry"), SPLITS);
}

#[test]
fn a_folder_of_somebody_else_is_left_alone() {
    let scratch = Scratch::with(&[("Splits.curry", SPLITS), ("splits/Cargo.toml", "mine")]);
    let before = contents(scratch.folder());
    let refusals = ["", "-o .", "-o Splits.curry"]
        .map(|flag| scratch.curryc(&format!("build Splits.curry {flag}")).failure(1));
    insta::assert_snapshot!(refusals.concat());
    assert!(contents(scratch.folder()) == before);
}

#[test]
fn what_rust_cannot_have_is_named_with_the_reason() {
    let source = "import Data.IORef\n\
        data Handler = Handler (Int -> Int)\n\
        data Doubling a = One a | More (Doubling (a, a))\n\
        class Named a where name :: a -> String\n\
        wrap :: Functor f => f a -> f [a]\nwrap = fmap (: [])\n\
        fresh :: IO (IORef Int)\nfresh = newIORef 0\n\
        twice :: ((Int -> Int) -> Int) -> Int\ntwice f = f id\n\
        anything :: a -> a\nanything external\n\
        user :: Int\nuser = anything 1\n";
    let outcome = Scratch::with(&[("Refused.curry", source)]).curryc("build Refused.curry");
    assert_eq!(outcome.status, Some(0));
    insta::assert_snapshot!(format!("{source}\n{}", outcome.stderr));
}

#[test]
fn comments_stay_text() {
    let scratch = Scratch::with(&[("Awkward.curry", AWKWARD)]);
    let rust = scratch.curryc("build Awkward.curry --lib --emit rust").stdout;
    let interface = rust.split("\nmod program").next().unwrap();
    let docs: Vec<_> = interface.lines().filter(|line| line.starts_with("//")).collect();
    insta::assert_snapshot!(docs.join("\n"));
}

/// An application in the folder `app`, which depends on the crates of three modules.
fn application(dependencies: &str, main: &str) -> Scratch {
    let manifest = format!(
        "[workspace]\n[package]\nname = \"app\"\nedition = \"2021\"\n[dependencies]\n{dependencies}"
    );
    let scratch = Scratch::with(&[
        ("Splits.curry", SPLITS),
        ("Awkward.curry", AWKWARD),
        ("app/Cargo.toml", &manifest),
        ("app/src/main.rs", main),
    ]);
    scratch.write("app/Cargo.lock", fs::read(repository().join("Cargo.lock")).unwrap());
    scratch
}

/// Generates a crate, and moves it into the application.
fn add_crate(scratch: &Scratch, source: &Path, name: &str) {
    finish(scratch.command("build --lib -q").arg(source)).success();
    fs::rename(scratch.path(name), scratch.path("app").join(name)).unwrap();
    let dependency = format!("\n{name}.path = \"{name}\"");
    scratch.write("app/Cargo.toml", scratch.read("app/Cargo.toml") + &dependency);
}

#[track_caller]
fn cargo(scratch: &Scratch, arguments: &str) -> String {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(arguments.split(' '))
        .current_dir(scratch.path("app"))
        .env("RUSTDOCFLAGS", "-D warnings");
    let output = cargo
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("crates"))
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !errors.contains("warning"), "cargo {arguments}\n{errors}");
    String::from_utf8(output.stdout).unwrap()
}

const TWO_CRATES: &str = r#"
#![forbid(unsafe_code)]
use match_self as awkward;

fn crates() -> Result<(), Box<dyn std::error::Error>> {
    println!("{:?}", splits::split(['a']).collect::<Result<Vec<_>, splits::Error>>()?);
    let found: Result<_, awkward::curry::Error> = awkward::cost(|text| text.len() as i64, "abc".into()).first();
    println!("{:?}", found?);
    Ok(awkward::main()?)
}
"#;

const FROM_TWO_CRATES: &str = "[([], ['a']), (['a'], [])]\n\
    (6, Some { fn: \"\\\"); panic!(\\\"{}\", crate_: [Search] })\nmain\n";

#[test]
fn two_crates_link_into_one_application() {
    let scratch = application("", &format!("{TWO_CRATES}fn main() {{ crates().unwrap() }}"));
    add_crate(&scratch, Path::new("Splits.curry"), "splits");
    add_crate(&scratch, Path::new("Awkward.curry"), "match_self");
    assert_eq!(cargo(&scratch, "run --quiet"), FROM_TWO_CRATES);
}

const EVERY_DOOR: &str = r#"
mod coins {
    curry_lang::curry! {
        data Side = Heads | Tails deriving (Eq, Show)

        toss :: Side
        toss = Heads ? Tails
    }
}
mod lists {
    curry_lang::curry! {
        prefix :: [Int] -> [Int]
        prefix (xs ++ _) = xs
    }
}
mod included {
    curry_lang::include_curry!("Answer.curry");
}
mod built {
    curry_lang::include_built!("answer");
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    crates()?;
    println!("{:?}", coins::toss().collect::<Result<Vec<_>, curry_lang::Error>>()?);
    println!("{:?}", lists::prefix(vec![7, 8]).collect::<Result<Vec<_>, _>>()?);
    let disk = alarm::Part { part: "disk".into(), downtime: 0.25 };
    println!("{}", alarm::quiet([disk], alarm::Probe { watches: vec!["disk".into()], noise: 0.0 }).first()?);
    println!("{} {}", included::answer().first()?, built::answer().first()?);
    Ok(())
}
"#;

#[test]
#[ignore = "builds the macros afresh, from the last commit"]
fn an_application_outside_the_checkout_uses_every_door() {
    let git = format!("git = \"file://{}\"", repository().display());
    let dependencies = format!("curry-lang = {{ {git} }}");
    let scratch = application(&dependencies, &format!("{TWO_CRATES}{EVERY_DOOR}"));
    let examples = repository().join("examples/rust");
    add_crate(&scratch, Path::new("Splits.curry"), "splits");
    add_crate(&scratch, Path::new("Awkward.curry"), "match_self");
    add_crate(&scratch, &examples.join("alarm/src/Alarm.curry"), "alarm");
    add_crate(&scratch, &examples.join("timetable/Timetable.curry"), "timetable");
    let helper = format!("\n[build-dependencies]\ncurryc = {{ {git}, default-features = false }}");
    scratch.write("app/Cargo.toml", scratch.read("app/Cargo.toml") + &helper);
    scratch.write("app/build.rs", "fn main() { curryc::build(\"src/Answer.curry\") }");
    scratch.write("app/src/Answer.curry", "import Base\nanswer :: Int\nanswer = 2 * base");
    scratch.write(
        "app/src/bin/conference.rs",
        fs::read(examples.join("timetable/src/main.rs")).unwrap(),
    );
    scratch
        .write("app/conference.txt", fs::read(examples.join("timetable/conference.txt")).unwrap());

    for (base, flags) in [(1, ""), (21, ""), (21, " --release")] {
        scratch.write("app/src/Base.curry", format!("base :: Int\nbase = {base}"));
        let expected = format!(
            "{FROM_TWO_CRATES}[Heads, Tails]\n[[], [7], [7, 8]]\n0.75\n{0} {0}\n",
            2 * base
        );
        assert_eq!(cargo(&scratch, &format!("run --quiet --bin app{flags}")), expected);
    }
    let timetable = cargo(&scratch, "run --quiet --bin conference -- conference.txt");
    assert!(
        timetable.lines().count() == 6 && timetable.contains("2  Hall    Lifetimes (A)"),
        "{timetable}"
    );
    cargo(&scratch, "clippy --quiet --workspace -- -D warnings");
    cargo(&scratch, "doc --quiet --no-deps -p match_self -p splits -p alarm -p timetable");
    assert!(cargo(&scratch, "test --quiet --doc -p match_self").contains("running 0 tests"));
}

#[test]
fn a_crate_brings_the_solver_and_tables() {
    let scratch = application("", "fn main() { println!(\"{:?}\", roots::root(49).first()) }");
    let source = "import CLP.FD\n{-# TABLE root #-}\nroot :: Int -> [Int]\n\
        root n = root n ? let x = head (domain 0 99) in solveFD [] [x] (x * x =# fd n)\n";
    scratch.write("Roots.curry", source);
    add_crate(&scratch, Path::new("Roots.curry"), "roots");
    assert_eq!(cargo(&scratch, "run --quiet"), "Ok([7])\n");
}

#[test]
#[ignore = "builds serde"]
fn a_crate_takes_attributes_with_the_crates_and_the_items_that_they_name() {
    let main = "fn main() {\n\
        let user = rules::User { age: 17, badge: model::Badge(3) };\n\
        println!(\"{}\", serde_json::to_string(&rules::verdict(&user).only().unwrap()).unwrap());\n}";
    let scratch =
        application("serde_json = \"1\"\nmodel.path = \"model\"\nrules.path = \"rules\"", main);
    scratch.write(
        "app/model/Cargo.toml",
        "[package]\nname = \"model\"\nedition = \"2021\"\n[features]\nbadges = []",
    );
    scratch.write("app/model/src/lib.rs", "#[cfg(feature = \"badges\")] pub struct Badge(pub u8);");
    scratch.write("types.rs", "pub struct User { pub age: u32, pub badge: model::Badge }");
    scratch.write(
        "Rules.curry",
        "{-# RUST #[rust(model::Badge)] #-} newtype Badge = Badge Int\n\
        {-# RUST #[rust(crate::User)] #-}\ndata User = User { age :: Int, badge :: Badge }\n\
        {-# RUST #[derive(serde::Serialize)] #-}\ndata Verdict = Allow | Wait Int Verdict\n\
        verdict :: User -> Verdict\nverdict (User years (Badge n)) = Wait (18 - years + n) Allow\n",
    );
    let build = "build Rules.curry --lib -o app/rules";
    let (alone, malformed) =
        (scratch.curryc(build), scratch.curryc(&format!("{build} --dependency 'a\"=b'")));
    insta::assert_snapshot!(alone.stderr + &malformed.failure(2));
    scratch
        .curryc(&format!("{build} -q --include types.rs --dependency model+badges=../model"))
        .success();
    assert_eq!(cargo(&scratch, "run --quiet"), "{\"Wait\":[4,\"Allow\"]}\n");
}
