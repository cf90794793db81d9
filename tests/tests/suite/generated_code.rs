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
    let rust = rust.replace("#[inline(always)] ", "");
    for expected in [
        "\nmod Shapes {\n",
        "// countDots :: Shape -> Int\n    // Shapes.curry:4\n    pub fn countDots(",
        "// (<+>) :: Int -> Int -> Int\n    // Shapes.curry:7\n    pub fn lt_plus_gt(",
        "let left_",
        "con::Pair",
    ] {
        assert!(rust.contains(expected), "{expected:?} is missing from\n{rust}");
    }
}

#[test]
fn optimised_code_keeps_a_function_with_its_parts_and_names_its_constants() {
    let rust = emitted("Queens.curry", include_str!("../../../examples/Queens.curry"), "");
    let module = rust.split("\nmod ").find(|module| module.starts_with("Queens {")).unwrap();
    let group = module.split("\n\n").find(|group| group.contains("// queens :: Int -> [Int]"));
    let names = group.unwrap().split("pub fn ").skip(1).filter_map(|rest| rest.split('(').next());
    assert_eq!(names.collect::<Vec<_>>(), ["queens", "queens_then", "queens_then2"]);
    assert!(module.contains("constant(&constant::text_solutions_such_as)"), "{module}");
}

#[test]
fn a_loop_has_one_inlined_copy_of_each_part() {
    let calls: String = (1..=6).map(|n| format!("putStr (show (n + {n})) >> ")).collect();
    let source = format!("go n = if n == 0 then return () else {calls}go (n - 1 :: Int)");
    let rust = emitted("Loop.curry", &source, "-e 'getLine >>= go . length'");
    let count = |start: &str| rust.matches(start).count();
    assert_eq!((count("#[inline(always)] fn go_then"), count("pub fn go_then")), (6, 6), "{rust}");
}

#[test]
fn no_name_of_a_module_clashes() {
    let names = ["Self", "Value", "Program", "Mod", "A.B", "A_B", "AB", "Ab", "Description"];
    let imports: String = names.iter().map(|name| format!("import qualified {name}\n")).collect();
    let values = names.map(|name| format!("{name}.info 1")).join(", ");
    let scratch = Scratch::with(&[("std.curry", &format!("{imports}main = print [{values}]"))]);
    for (number, name) in names.iter().enumerate() {
        // Two files whose names differ only in case can stand in two folders anywhere.
        let folder = if *name == "Ab" { "other/" } else { "" };
        let file = format!("{folder}{}.curry", name.replace('.', "/"));
        scratch.write(&file, format!("module {name} where\ninfo m = m + {number} :: Int"));
    }
    assert_eq!(scratch.curryc("run std.curry -O0 -I other").success(), "[1,2,3,4,5,6,7,8,9]\n");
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
