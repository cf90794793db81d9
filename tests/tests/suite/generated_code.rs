//! The Rust that `--emit rust` prints. That it has no warnings is checked wherever a test builds.

use curryc_tests::Scratch;

fn emitted(file: &str, source: &str, flags: &str) -> String {
    let scratch = Scratch::with(&[(file, source)]);
    let mut build = scratch.command(&format!("build --emit rust {flags}"));
    curryc_tests::finish(build.arg(file)).success()
}

#[test]
fn functions_keep_their_names_and_tell_their_lines() {
    let source = "\
data Shape = Dot | Pair Shape Shape

countDots :: Shape -> Int
countDots Dot = 1
countDots (Pair left right) = countDots left <+> countDots right

a <+> b = a + b :: Int
";
    let rust = emitted("Shapes.curry", source, "-O0 -e 'countDots (Pair Dot Dot)'");
    for expected in [
        "/// `Shapes.countDots`, from `Shapes.curry:4`.\nfn countDots(",
        "/// `Shapes.<+>`, from `Shapes.curry:7`.\nfn lt_plus_gt(",
        "let left_",
        "con::Pair",
    ] {
        assert!(rust.contains(expected), "{expected:?} is missing from\n{rust}");
    }
}

#[cfg(unix)]
#[test]
fn names_and_strings_stay_text() {
    let file = "a`*\\\nfn evil() {}\u{202e}.curry";
    let source = r#"
data Text = Text { größe :: Int } | (:*/) Int
fn = "\"); panic!(\"" ++ "\8238"
main = putStrLn (take 11 fn) >> print (größe (Text 1))
"#;
    assert!(!emitted(file, source, "-O0").contains("\nfn evil"));
    let scratch = Scratch::with(&[(file, source)]);
    let outcome = curryc_tests::finish(scratch.command("run -O0").arg(file));
    assert_eq!(outcome.success(), "\"); panic!(\n1\n");
}
