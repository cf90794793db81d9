//! Where imports are found.

use curryc_tests::{Scratch, finish};

#[test]
fn the_root_comes_before_flags_and_flags_before_the_environment() {
    let scratch = Scratch::with(&[
        ("app/Main.curry", "import A\nimport B\nimport C\nmain = [a, b, c]"),
        ("app/A.curry", "a = \"root\""),
        ("flag/A.curry", "a = \"flag\""),
        ("flag/B.lcurry", "> b = \"flag\""),
        ("path/B.curry", "b = \"path\""),
        ("path/C.curry", "c = \"path\""),
    ]);
    let mut run = scratch.command("run --interpret -I flag app/Main.curry");
    let path = std::env::join_paths(["nowhere", "path"]).unwrap();
    assert_eq!(finish(run.env("CURRYPATH", path)).success(), "[\"root\",\"flag\",\"path\"]\n");
}

#[test]
fn the_root_of_a_hierarchical_module_lies_above_its_folder() {
    let scratch = Scratch::with(&[
        (
            "src/Geo/Shape/Path.curry",
            "module Geo.Shape.Path where\nimport Geo.Vector\nmain = origin",
        ),
        ("src/Geo/Vector.curry", "module Geo.Vector where\norigin = 'o'"),
    ]);
    assert_eq!(scratch.curryc("run --interpret src/Geo/Shape/Path.curry").success(), "'o'\n");
    let mut inside = scratch.command("run --interpret Path.curry");
    assert_eq!(finish(inside.current_dir(scratch.path("src/Geo/Shape"))).success(), "'o'\n");
}

#[test]
fn modules_that_were_saved_in_different_ways_agree_on_their_names() {
    let main = "\u{feff}import Maße\r\nmain = do\r\n\tputStrLn gro\u{308}ße";
    let scratch = Scratch::with(&[("my folder-2/my file-2.curry", main)]);
    let import = "\u{feff}größe = \"groß\"\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    scratch.write("my folder-2/Maße.curry", import.collect::<Vec<u8>>());
    let outcome = scratch.curryc("run --interpret 'my folder-2/my file-2.curry'");
    assert_eq!((&*outcome.stdout, &*outcome.stderr), ("groß\n", ""));
}

#[test]
fn a_users_module_wins_over_a_bundled_one() {
    let scratch = Scratch::with(&[
        ("Main.curry", "import Data.Maybe\nmain = mine"),
        ("Data/Maybe.curry", "module Data.Maybe where\nmine = True"),
    ]);
    assert_eq!(scratch.curryc("run --interpret Main.curry").success(), "True\n");
}

#[test]
fn a_module_with_another_systems_externals_gives_way() {
    let scratch = Scratch::with(&[
        ("Main.curry", "import System.Directory\nmain = doesFileExist \"Main.curry\" >>= print"),
        (
            "System/Directory.curry",
            "module System.Directory where\ndoesFileExist :: String -> IO Bool\ndoesFileExist external",
        ),
    ]);
    assert_eq!(scratch.curryc("run --interpret Main.curry").success(), "True\n");
}

#[test]
fn a_users_module_with_externals_of_its_own_wins_over_an_older_name() {
    let scratch = Scratch::with(&[
        ("Main.curry", "import Time\nmain = mine"),
        ("Time.curry", "mine = True\nticks :: IO Int\nticks external"),
    ]);
    assert_eq!(scratch.curryc("run --interpret Main.curry").success(), "True\n");
}

#[test]
fn the_older_prelude_comes_with_a_flat_name_and_hides_nothing() {
    let scratch = Scratch::with(&[
        (
            "Main.curry",
            "import List (nub)\nimport Mine\nmain = mapIO_ print (nub [done, empty, Prelude.id done])",
        ),
        ("Mine.curry", "done = 'x'\nempty = 'x'"),
        ("Modern.curry", "import Data.List\nimport Main ()\nf = mapIO_"),
    ]);
    assert_eq!(scratch.curryc("run --interpret Main.curry").success(), "'x'\n");
    assert!(scratch.curryc("check Modern.curry").failure(1).contains("write `mapM_`"));
}

#[test]
fn a_missing_module_is_reported_with_the_folders_that_were_searched() {
    let scratch = Scratch::with(&[("Main.curry", "import Helpres"), ("lib/Helpers.curry", "")]);
    insta::assert_snapshot!(scratch.curryc("check Main.curry -I lib"));
}

#[test]
fn the_prelude_of_another_system_can_be_checked_but_not_run() {
    let prelude = "\
module Prelude where
class Show a where showsPrec :: a -> Bool
data Bool = False | True deriving Show
native :: Bool -> Bool
native external
";
    let scratch = Scratch::with(&[("Prelude.curry", prelude)]);
    scratch.curryc("check Prelude.curry").success();
    let refusal = scratch.curryc("run --interpret Prelude.curry -e True").failure(1);
    assert!(refusal.contains("the Prelude cannot be replaced"), "{refusal}");
    scratch.write("Prelude.curry", format!("{prelude}wrong = native native\n"));
    assert!(scratch.curryc("check Prelude.curry").failure(1).contains("Prelude.curry:6:"));
}
