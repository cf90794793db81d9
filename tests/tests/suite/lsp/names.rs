//! Definition, references and renaming.

use curryc_tests::editor::Editor;
use serde_json::{Value, json};

use super::NONE;

const SHAPES: &str = "\
{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules -Wnone #-}
module Shapes (Shape (Circle, radius), Sized (..), grow, (<+>)) where
infixl 6 <+>, `grow`
data Shape = Circle { radius :: Int } | Dot
class Sized a where size :: a -> Int
instance Sized Shape where size = radius
{-# TABLE grow #-}
-- grow is not renamed here
grow :: Shape -> Int -> Shape
grow s@(Circle {}) n = s { radius = radius s + n }
grow'default s _ = s
grow'pre _ n = n > (0 :: Int)
(<+>) :: Shape -> Shape -> Shape
a <+> b = a `grow` size b
";

const MAIN: &str = "\
import Shapes (Shape (..), grow, size, (<+>))
import qualified Shapes as S
big = S.grow (Circle { radius = 1 }) 2 S.<+> (`grow` 3) (Circle 1)
hidden grow = (grow, \"grow\", size big)
total n = sum' n + m where { sum' :: Int -> Int; sum' k = k + n; m = 1 }
";

fn editor() -> Editor {
    Editor::with(&[("Main.curry", MAIN), ("Shapes.curry", SHAPES), ("Apart.curry", "grow = 1\n")])
}

fn rename(editor: &mut Editor, name: &str, place: &str, new: &str) -> Result<Value, String> {
    let mut params = editor.at(name, place);
    params["newName"] = new.into();
    editor
        .request("textDocument/rename", params)
        .map_err(|error| error["message"].as_str().unwrap().to_owned())
}

#[test]
fn definitions_are_found_in_every_kind_of_module() {
    let mut editor = editor();
    for (place, expected) in [
        ("S.‸grow", "Shapes.curry:10: grow"),
        ("S.‸<+>", "Shapes.curry:14: <+>"),
        ("{ ‸radius", "Shapes.curry:4: radius"),
        ("(‸Shape (", "Shapes.curry:4: Shape"),
        ("as ‸S", "Shapes.curry:2: Shapes"),
        ("(‸grow, \"", "Main.curry:4: grow"),
        ("= sum'‸ n", "Main.curry:5: sum'"),
    ] {
        let location = editor.ask("definition", "Main.curry", place);
        assert_eq!(editor.shown(&location), expected);
    }
    let location = editor.ask("definition", "Main.curry", "n ‸+ m");
    assert!(
        editor.shown(&location).contains("/Prelude.curry:")
            && editor.shown(&location).ends_with(": +")
    );

    // A bundled library is a document like any other.
    editor.set("Main.curry", "import Data.Maybe\nf = fromJust\n");
    let uri =
        editor.ask("definition", "Main.curry", "‸fromJust")["uri"].as_str().unwrap().to_owned();
    editor.open(&uri, &std::fs::read_to_string(&uri["file://".len()..]).unwrap());
    assert_eq!(editor.messages(&uri), NONE);
    assert!(
        editor.ask("definition", &uri, "fromJust :: ‸Maybe")["uri"].to_string().contains("Prelude")
    );
    assert!(
        rename(&mut editor, &uri, "\n‸fromJust ::", "x")
            .unwrap_err()
            .contains("belongs to a library")
    );
}

#[test]
fn references_reach_closed_files_and_pass_over_namesakes() {
    let mut editor = editor();
    editor.close("Main.curry");
    editor.open("Shapes.curry", SHAPES);
    let mut lines = |place: &str, with_declarations: bool| {
        let mut params = editor.at("Shapes.curry", place);
        params["context"] = json!({ "includeDeclaration": with_declarations });
        let found = editor.request("textDocument/references", params).unwrap();
        let shown =
            found.as_array().unwrap().iter().map(|it| editor.shown(it).replace(".curry", ""));
        shown.map(|it| it.rsplit_once(": ").unwrap().0.to_owned()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        lines("‸grow s@", false),
        "Shapes:2 Shapes:3 Shapes:7 Shapes:14 Main:1 Main:3 Main:3"
    );
    assert_eq!(lines("where ‸size ::", true), "Shapes:5 Shapes:6 Shapes:14 Main:1 Main:4");
    assert_eq!(lines("‸s@", true), "Shapes:10 Shapes:10 Shapes:10");
}

#[test]
fn renaming_keeps_the_program() {
    let mut editor = editor();
    for (place, new) in [
        ("S.‸grow", "widen"),
        ("S.‸<+>", "(|+|)"),
        ("{ ‸radius", "r"),
        ("‸Shape (", "Form"),
        ("+ ‸n;", "limit"),
    ] {
        let edit = rename(&mut editor, "Main.curry", place, new).unwrap();
        editor.apply(&edit);
    }
    insta::assert_snapshot!(editor.text("Shapes.curry") + "\n" + &editor.text("Main.curry"));
    assert_eq!(editor.messages("Main.curry"), NONE);
    assert_eq!(editor.text("Apart.curry"), "grow = 1\n");
}

#[test]
fn a_renaming_that_would_change_a_meaning_is_refused() {
    let mut editor = editor();
    for (place, new, why) in [
        ("‸size big", "grow", "`Shapes` defines `grow` already"),
        ("‸size big", "length", "would mean something else"),
        ("\n‸big", "grow", "would mean something else"),
        ("sum' ‸k", "n", "`n` at Main.curry:5 would mean something else"),
        ("sum' ‸k", "Nothing", "would mean something else"),
        ("‸m = 1", "sum'", "would mean something else"),
        ("‸m = 1", "where", "`where` cannot be a name"),
        ("‸m = 1", "a b", "`a b` cannot be a name"),
        ("‸m = 1", "+", "cannot be an operator"),
        ("n ‸+ m", "++++", "belongs to a library"),
        ("import ‸Shapes", "Forms", "moving its file"),
        ("\"‸grow", "x", "there is no name here"),
    ] {
        let refusal = rename(&mut editor, "Main.curry", place, new).expect_err(new);
        assert!(refusal.contains(why), "{place} to {new}: {refusal}");
    }
    editor.set("Main.curry", "one = 1\ntwo = (one +\n");
    let edit = rename(&mut editor, "Main.curry", "‸one =", "first").unwrap();
    editor.apply(&edit);
    assert_eq!(editor.text("Main.curry"), "first = 1\ntwo = (first +\n");
    editor.set("Main.curry", "one = 1\ninfixl 5 one\n");
    assert!(
        rename(&mut editor, "Main.curry", "‸one =", "first")
            .unwrap_err()
            .contains("a syntax error hides")
    );
}

#[test]
fn renaming_moves_the_blocks_that_start_behind_the_name() {
    let text = "\
> main = do let value = 1
>               other = case value of 1 -> 'a'
>                                     _ -> 'b'
>           -- A remark.
>           print other
>  where _unused = main
Prose.
> text = do -- Its lines stay.
>   putStrLn \"a\"
>\t>> main
";
    let mut editor = Editor::with(&[("A.lcurry", text)]);
    for (place, new) in [("‸main =", "m"), ("‸value =", "theValue"), ("‸text =", "longerText")]
    {
        let edit = rename(&mut editor, "A.lcurry", place, new).unwrap();
        editor.apply(&edit);
    }
    let expected = "\
> m = do let theValue = 1
>            other = case theValue of 1 -> 'a'
>                                     _ -> 'b'
>        -- A remark.
>        print other
>  where _unused = m
Prose.
> longerText = do -- Its lines stay.
>   putStrLn \"a\"
>\t>> m
";
    assert_eq!(editor.text("A.lcurry"), expected);
}
