//! Packages as CPM lays them out.

use std::process::Command;

use curryc_tests::{Outcome, Scratch, finish};

const MANIFEST: &str = r#"{
  "name": "app",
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
    for manifest in [
        r#"{ "scripts": {}, "dependencies": { "left-pad": "^1.0.0" } }"#,
        r#"{ "name": "site", "version": "1.0.0", "dependencies": { "left-pad": "^1.0.0" } }"#,
        r#"{ "dependencies": [] }"#,
    ] {
        let checked =
            Scratch::with(&[("package.json", manifest), ("A.curry", "")]).curryc("check A.curry");
        assert_eq!((checked.status, checked.stderr.as_str()), (Some(0), ""), "{manifest}");
    }
}

/// `app` needs `left` and `shared`, and `left` needs `shared` too. Gives the version of `shared`.
fn shared_version(by_app: &str, by_left: &str) -> Outcome {
    let needs = |name: &str, dependencies: String| {
        format!(r#"{{ "name": "{name}", "dependencies": {{ {dependencies} }} }}"#)
    };
    let scratch = Scratch::with(&[
        ("package.json", &needs("app", format!(r#""left": ">= 1.0.0", "shared": "{by_app}""#))),
        ("src/Main.curry", "import Shared\nmain = putStr version"),
        (
            ".cpm/packages/left-1.0.0/package.json",
            &needs("left", format!(r#""shared": "{by_left}""#)),
        ),
        (
            ".cpm/packages/left-2.0.0/package.json",
            &needs("left", r#""shared": "9.0.0""#.to_owned()),
        ),
    ]);
    for version in ["1.0.0", "1.1.0", "2.0.0"] {
        let file = format!(".cpm/packages/shared-{version}/src/Shared.curry");
        scratch.write(&file, format!("version = {version:?}"));
    }
    let checked = scratch.curryc("check src/Main.curry");
    Outcome { stderr: checked.stderr, ..scratch.curryc("run --interpret src/Main.curry") }
}

#[test]
fn a_shared_dependency_suits_all_its_users() {
    for (by_app, by_left, expected) in
        [("1.0.0", ">= 1.0.0", "1.0.0"), (">= 1.0.0", "< 2.0.0", "1.1.0")]
    {
        let outcome = shared_version(by_app, by_left);
        assert_eq!((&*outcome.stdout, &*outcome.stderr), (expected, ""));
    }
    let conflict = shared_version("2.0.0", "1.0.0");
    assert!(conflict.stderr.contains("`left` needs `shared` 9.0.0, but gets 2.0.0"), "{conflict}");
}

#[test]
fn installed_copies_do_not_hide_what_other_bundled_modules_rely_on() {
    let manifest = |name: &str| format!(r#"{{ "name": "{name}", "synopsis": "" }}"#);
    let scratch = Scratch::with(&[
        (
            "package.json",
            r#"{ "dependencies": { "easycheck": ">= 1.0.0", "pflp": ">= 1.0.0", "containers": ">= 1.0.0" } }"#,
        ),
        (".cpm/packages/easycheck/package.json", &manifest("easycheck")),
        (".cpm/packages/easycheck/src/Test/Prop.curry", "module Test.Prop where"),
        (".cpm/packages/pflp/package.json", &manifest("pflp")),
        (".cpm/packages/pflp/src/PFLP.curry", "module PFLP where"),
        (".cpm/packages/containers/package.json", &manifest("containers")),
        (".cpm/packages/containers/src/Data/Map.curry", "module Data.Map where\ntheirs = True"),
        (
            "src/A.curry",
            "import Data.Map\nimport PFLP (certainly)\nimport PFLP.Inference\nimport Test.Prop\nfine = always theirs",
        ),
    ]);
    assert!(scratch.curryc("test src/A.curry").success().contains(" 1 passed"));
}

const TOOL: &str = r#"{ "name": "tool", "version": "1.2.3-\"x", "configModule": "Tool.Config",
                       "executable": { "name": "the-tool", "main": "Tool.Main" } }"#;

#[test]
fn a_bare_build_writes_the_executable_with_its_configuration() {
    let main = "module Tool.Main where\nimport Tool.Config\n\
        main = getPackagePath >>= \\path -> mapM_ putStrLn [packageVersion, path, packageExecutable]";
    let scratch = Scratch::with(&[("é \"/package.json", TOOL), ("é \"/src/Tool/Main.curry", main)]);
    let folder = scratch.path("é \"").canonicalize().unwrap();
    finish(scratch.command("build").current_dir(folder.join("src"))).success();
    let tool = folder.join("the-tool");
    let expected = format!("1.2.3-\"x\n{}\n{}\n", folder.display(), tool.display());
    assert_eq!(finish(&mut Command::new(tool)).success(), expected);
    assert!(!folder.join("src/Tool/Config.curry").exists());
}

#[test]
fn a_bare_build_says_what_it_lacks() {
    for (manifest, status, cause) in [
        (r#"{ "synopsis": "" }"#, 2, "has no `executable`"),
        (TOOL, 1, "has no module `Tool.Main`"),
        (r#"{ "executables": [{ "name": "../out" }] }"#, 1, "cannot be called \"../out\""),
    ] {
        let refusal = Scratch::with(&[("package.json", manifest)]).curryc("build").failure(status);
        assert!(refusal.contains(cause), "{refusal}");
    }
}
