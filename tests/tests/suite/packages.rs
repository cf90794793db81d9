//! Packages as CPM lays them out.

use curryc_tests::{Scratch, finish};

const MANIFEST: &str = r#"{
  "name": "app",
  "description": "A line break
                  inside a string",
  "sourceDirs": ["src", "more"],
  "dependencies": { "base": ">= 3.0.0", "time": ">= 3.0.0", "text": ">= 1.0.0, < 2.0.0 || = 0.5.0" },
  "testsuite": [{ "src-dir": "test", "modules": ["TestApp"] }, { "src-dir": "src", "modules": ["App"] }]
}"#;

fn package() -> Scratch {
    let text = r#"{ "name": "text", "dependencies": { "text-core": ">= 0.0.1" } }"#;
    Scratch::with(&[
        ("package.json", MANIFEST),
        ("src/App.curry", "import Extra\nimport Text\ngreeting = extra ++ text"),
        ("more/Extra.curry", "extra = \"a\""),
        (
            "test/TestApp.curry",
            "import App\nimport Test.Prop\nreads = readFile \"data\" `returns` greeting",
        ),
        ("test/data", "abc"),
        ("test/NotInTheSuite.curry", "this is ( not Curry"),
        (".cpm/packages/base-3.0.0/src/Prelude.curry", "nor ( is this"),
        (".cpm/packages/text-1.9.0/package.json", text),
        (".cpm/packages/text-1.10.0/package.json", text),
        (".cpm/packages/text-2.0.0/package.json", text),
        (
            ".cpm/packages/text-1.10.0/src/Text.curry",
            "import Core\ntext = 'b' : core where unused = 'x'",
        ),
        (".cpm/packages/text-core/package.json", r#"{ "name": "text-core" }"#),
        (".cpm/packages/text-core/src/Core.curry", "core = \"c\""),
    ])
}

#[test]
fn sources_and_dependencies_are_found_from_inside_and_outside() {
    let package = package();
    assert_eq!(package.curryc("run --interpret src/App.curry -e greeting").success(), "\"abc\"\n");

    let mut outside = Scratch::with(&[]).command("check");
    outside.current_dir(std::env::temp_dir()).arg(package.path("test/TestApp.curry"));
    let checked = finish(&mut outside);
    assert_eq!(
        (checked.status, checked.stderr.as_str()),
        (Some(0), ""),
        "no warning about a dependency"
    );

    package.curryc("check .cpm/packages/text-1.10.0/src/Text.curry").success();
}

#[test]
fn test_runs_the_testsuite_in_its_folder() {
    let report = package().curryc("test").success();
    assert!(report.contains("test reads (test/TestApp.curry:3) ... ok\n"), "{report}");
    assert!(report.contains("no properties in src/App.curry\n"), "{report}");
}

#[test]
fn a_missing_dependency_is_named_with_its_place() {
    let package = package();
    std::fs::remove_dir_all(package.path(".cpm/packages/text-core")).unwrap();
    insta::assert_snapshot!(package.curryc("check src/App.curry"));
    package.curryc("run --interpret more/Extra.curry -e extra").success();
}

#[test]
fn a_broken_manifest_is_pointed_at() {
    let scratch = Scratch::with(&[
        ("package.json", "{\n  \"name\": \"two\nlines\",\n  \"sourceDirs\": \"src\"\n}"),
        ("A.curry", ""),
    ]);
    insta::assert_snapshot!(scratch.curryc("check A.curry"));
}

#[test]
fn the_manifest_of_a_javascript_project_is_passed_over() {
    let manifest = r#"{ "scripts": {}, "dependencies": { "left-pad": "^1.0.0" } }"#;
    let checked =
        Scratch::with(&[("package.json", manifest), ("A.curry", "")]).curryc("check A.curry");
    assert_eq!((checked.status, checked.stderr.as_str()), (Some(0), ""));
}
