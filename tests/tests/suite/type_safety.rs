//! No program can bring a value to a type that it does not have.

use std::fs;

use curryc_tests::{Scratch, repository};

/// The source of a bundled module, with one text in place of another.
fn edited(file: &str, old: &str, new: &str) -> String {
    let source = fs::read_to_string(repository().join("compiler/lib").join(file)).unwrap();
    assert!(source.contains(old), "{file} does not hold {old:?}");
    source.replacen(old, new, 1)
}

/// The first line of the error that refuses a program which imports `import`, beside the file.
fn refusal(import: &str, file: &str, text: &str) -> String {
    let scratch = Scratch::with(&[("Main.curry", &format!("import {import}")), (file, text)]);
    let message = scratch.curryc("check Main.curry").failure(1);
    message.lines().find_map(|line| line.strip_prefix("error: ")).unwrap().to_owned()
}

#[test]
fn a_copy_of_a_bundled_module_has_a_primitive_only_at_its_type() {
    let copy = |ty| {
        format!(
            "module Data.Maybe where\nprim_int_add :: {ty}\nprim_int_add external\nadd = prim_int_add"
        )
    };
    let wrong = copy("Int -> Int -> String");
    let expected = "the primitive `prim_int_add` does not have the type `Int -> Int -> String`";
    assert_eq!(refusal("Data.Maybe", "Data/Maybe.curry", &wrong), expected);
    let scratch = Scratch::with(&[("Data/Maybe.curry", &wrong)]);
    assert!(scratch.curryc("check Data/Maybe.curry").failure(1).contains(expected));

    scratch.write("Data/Maybe.curry", copy("Int -> Int -> Int"));
    assert_eq!(scratch.curryc("run --interpret Data/Maybe.curry -e 'add 1 2'").success(), "3\n");
}

#[test]
fn actions_and_the_forms_of_core_are_primitives_too() {
    let beside = "module Data.Maybe where\nprim_error :: String -> Int\nprim_error external\n";
    let refused =
        ["action_read_file :: Int -> IO String", "seq :: a -> b -> c", "action_new :: Int"].map(
            |signature| {
                let name = signature.split(' ').next().unwrap();
                refusal(
                    "Data.Maybe",
                    "Data/Maybe.curry",
                    &format!("{beside}{signature}\n{name} external"),
                )
            },
        );
    assert_eq!(
        refused,
        [
            "the primitive `action_read_file` does not have the type `Int -> IO String`",
            "the primitive `seq` does not have the type `a -> b -> c`",
            "curryc has no primitive `action_new`"
        ]
    );
}

#[test]
fn a_primitive_needs_its_data_types_as_they_are_bundled() {
    let copy = edited("Data/IORef.curry", "external data IORef a", "data IORef a = IORef Int");
    assert_eq!(
        refusal("Data.IORef", "Data/IORef.curry", &copy),
        "the primitive `prim_new_reference` needs `IORef` as the bundled `Data.IORef` defines it"
    );
    // Here the primitive is the library's, and the user's module has none.
    let own = "module System.IO where\ndata Handle = Handle String\nhClose :: Handle -> IO ()\nhClose _ = return ()";
    let message = refusal("System.IOExts", "System/IO.curry", own);
    assert!(message.ends_with("needs `Handle` as the bundled `System.IO` defines it"), "{message}");
}

#[test]
fn a_copy_keeps_what_the_compiler_calls_unchecked() {
    let copy = edited("Prelude.curry", "data Bool = False | True", "data Bool = True | False");
    assert_eq!(
        refusal("Prelude", "Prelude.curry", &copy),
        "this copy of `Prelude` changes the definition of `Bool`"
    );
    let own = "module Curry.Internal.Rust where\ndata Opaque a = Opaque Int deriving Eq";
    assert_eq!(
        refusal("Curry.Internal.Rust", "Curry/Internal/Rust.curry", own),
        "this copy of `Curry.Internal.Rust` changes the definition of `Opaque`"
    );
}

#[test]
fn the_libraries_of_the_checkout_pass_as_copies() {
    let imports = "import System.IOExts\nimport Curry.Internal.Rust\nimport Data.Global";
    let scratch = Scratch::with(&[("Main.curry", imports)]);
    let mut command = scratch.command("check Main.curry -I");
    curryc_tests::finish(command.arg(repository().join("compiler/lib"))).success();
}
