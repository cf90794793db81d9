//! Hover, completion, signature help, symbols and hints.

use curryc_tests::editor::{Editor, position};
use serde_json::json;

use super::fields;

const A: &str = "A.curry";

fn hover(editor: &mut Editor, place: &str) -> String {
    editor.ask("hover", A, place)["contents"]["value"].as_str().unwrap_or("nothing").to_owned()
}

#[test]
fn hover_shows_types_and_documentation_beside_errors() {
    let text = "\
import qualified Data.List as L
import Absent
--- A point.
data Point = Point { px, py :: Float } -- ^ Its only constructor.
data Broken = Broken Nowhere
lonely :: Int
--- Moves a point.
move d p@(Point x _) = p { px = x + step } where step = d * 2
pairs = (same 'a', (same) True, L.sort \"ab\", v) where { same y = y; v free }
open (Just n) = map (\\k -> k ++ \"!\") (n :
";
    let mut editor = Editor::with(&[(A, text)]);
    let places = [
        "‸Data.List",
        "data ‸Point",
        "(‸Point x",
        "{ ‸px =",
        "‸move",
        "‸p@",
        "Point ‸x",
        "x ‸_",
        "x ‸+",
        "‸step =",
        "d * ‸2",
        "‸same 'a'",
        "(‸same)",
        "‸same y",
        "L.‸sort",
        "‸v free",
        "‸Just",
        "‸map",
        "-> ‸k",
        "(‸n :",
        "‸open",
        "‸where step",
        "A ‸point",
        "‸Nowhere",
    ];
    let shown = places.map(|place| format!("{place}\n{}\n", hover(&mut editor, place)));
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn hover_says_what_may_make_a_choice() {
    let text = "\
import Control.Search.SetFunctions
import Control.Search.AllValues
import Control.Search.Unsafe
import Data.List (sort)
import qualified Data.Map as Map
data Odd = Odd
instance Eq Odd where _ == _ = True ? False
data Pair = Pair Odd Int deriving Eq
coin = 0 ? 1
insert x ys = x : ys
insert x (y : ys) = y : insert x ys
far xs = near xs
near xs = insert 0 xs
final (_ ++ [x]) = x
guess xs | _ ++ [x] =:= xs = x where x free
inner n = go n where { go _ = 1; go 0 = 2 }
either' b = fcase b of { True -> 1; _ -> 2 }
differ = Pair Odd 1 == Pair Odd 1
any' :: Data a => a
any' = aValue
outer n = sortValues (set1 negate (n + coin))
{-# TABLE minimum least #-}
least :: Int
least = coin
fib n | n < 2 = n | otherwise = fib (n - 1) + fib (n - 2)
rank 0 = 'a'
rank 1 = 'b'
main = getLine >>= \\l -> mapM_ print (sort (Map.toList (Map.fromList [(read l + 0.5, l)])))
every xs = allValues $ insert 0 xs
sets xs = sortValues (set2 insert 0 xs)
action = getAllValues coin
unfinished x = x +
";
    let mut editor = Editor::with(&[(A, text)]);
    let names = "coin insert far final guess inner either' differ any' outer least fib rank main every sets action unfinished";
    let places = names.split(' ').map(|name| format!("\n‸{name} ")).chain(["‸go _".to_owned()]);
    let verdicts = places
        .map(|it| format!("{}: {}\n", it.trim(), hover(&mut editor, &it).lines().last().unwrap()));
    insta::assert_snapshot!(verdicts.collect::<String>());
}

/// What is offered at the end of a text, which follows some declarations.
fn offers(editor: &mut Editor, typed: &str) -> Vec<String> {
    let start = if typed.starts_with("import") {
        ""
    } else {
        "import qualified Data.Map as M\ndata Tree = Leaf\n"
    };
    let text = format!("{start}{typed}");
    editor.set(A, &format!("{text}\n\nlater = 1\n"));
    let items = editor.request("textDocument/completion", editor.at_offset(A, text.len())).unwrap();
    fields(&items, "/label").into_iter().map(str::to_owned).collect()
}

#[test]
fn completion_offers_what_fits_an_unfinished_line() {
    let mut editor = Editor::with(&[(A, ""), ("Geo/Path.curry", "")]);
    for (typed, present, absent) in [
        ("f count = map (\\item -> it", "item count map later Leaf M where", "Tree ++ it"),
        ("f count = [pair | pair <- ", "count", "Tree"),
        ("f = do\n  line <- getLine\n  ", "line putStrLn", "Int"),
        ("f x = 1 where helper y = y\ng z = ", "z f", "x y helper"),
        ("f x = case x of\n  Just inner -> 1 +\n    ", "inner x", "Maybe"),
        ("f = M.", "insert empty", "map' Leaf where f"),
        ("f = M.fro", "fromList", "later"),
        ("f xs = xs +", "++ +", "map"),
        ("f :: a -> Tr", "Tree Int Eq a", "map Leaf"),
        ("f :: Int\n  -> M.", "Map", "insert"),
        ("f = g where\n  g :: Int\n  g = le", "length", "Int"),
        ("f = (1 :: Int) + le", "length", "Int"),
        ("import ", "Data.List Geo.Path", "map Curry.Internal.Shape A"),
        ("import Data.", "List Map", "Geo.Path"),
        ("import Data.List (nub, ", "sortBy (\\\\)", "putStrLn"),
        ("-- >>> la", "later", "Tree"),
        ("f = 1 -- a comment on le", "", "length"),
        ("f = \"some ", "", "length"),
    ] {
        let offers = offers(&mut editor, typed);
        let has = |name: &str| offers.iter().any(|offer| offer == name);
        assert!(
            present.split_whitespace().all(has) && !absent.split(' ').any(has),
            "{typed}: {offers:?}"
        );
    }
    editor.set(A, "f :: Char -> Int\nf letter = ord let");
    let first = editor.ask("completion", A, "ord let‸")[0].take();
    assert_eq!((&first["label"], &first["detail"]), (&json!("letter"), &json!("Char")));
    assert_eq!(first["textEdit"]["range"]["start"]["character"], 15);
}

#[test]
fn signature_help_follows_the_arguments() {
    let mut editor = Editor::with(&[(A, "")]);
    for (typed, expected) in [
        ("f = foldr ", "foldr: (a -> b -> b)"),
        ("f = foldr (+) ", "foldr: b"),
        ("f = foldr (+) (1 + ", "foldr: b"),
        ("f = foldr (+) (ord ", "ord: Char"),
        ("f = foldr (+) (ord 'a') ", "foldr: [a]"),
        ("f = map ord ", "map: [a]"),
        ("f = take 3\n  ", "take: [a]"),
        ("f n = let g c = c && n in g ", "g: Bool"),
        ("f = not True ", ""),
        ("f = take 3\n", ""),
    ] {
        editor.set(A, typed);
        let help =
            editor.request("textDocument/signatureHelp", editor.at_offset(A, typed.len())).unwrap();
        let shown = help["activeParameter"].as_u64().map(|active| {
            let (label, parameters) =
                (&help["signatures"][0]["label"], &help["signatures"][0]["parameters"]);
            let [start, end] = [0, 1]
                .map(|it| parameters[active as usize]["label"][it].as_u64().unwrap() as usize);
            let label = label.as_str().unwrap();
            format!("{}: {}", label.split(' ').next().unwrap(), &label[start..end])
        });
        assert_eq!(shown.unwrap_or_default(), expected, "{typed}");
    }
}

#[test]
fn symbols_and_hints_survive_errors() {
    let text = "\
data Shape = Circle { radius :: Float } | Dot
class Sized a where
  size :: a -> Float
instance Sized Shape where size _ = (
area :: Shape -> Float
area (Circle r) = r * r
area Dot = 0
x <+> y = x ++ y
wrong = nothing
";
    let mut editor =
        Editor::with(&[(A, text), ("deep/er/Other.curry", "totalArea = 1\narena = 2\n")]);
    let symbols = editor.ask("documentSymbol", A, "‸data");
    assert_eq!(
        fields(&symbols, "/name"),
        ["Shape", "Sized", "instance Sized Shape", "area", "<+>", "wrong"]
    );
    assert_eq!(symbols[0]["children"][0]["children"][0]["name"], "radius");
    let lines = ["/range/start/line", "/selectionRange/start/line", "/range/end/line"];
    assert_eq!(lines.map(|it| symbols[3].pointer(it).unwrap().as_u64().unwrap()), [4, 5, 6]);
    let found = editor.request("workspace/symbol", json!({ "query": "area" })).unwrap();
    assert_eq!(fields(&found, "/name"), ["area", "totalArea", "arena"]);

    let mut whole = editor.document(A);
    whole["range"] = json!({ "start": position(text, 0), "end": position(text, text.len()) });
    let hints = editor.request("textDocument/inlayHint", whole.clone()).unwrap();
    assert_eq!(fields(&hints, "/label"), ["(<+>) :: [a] -> [a] -> [a]"]);
    editor.apply(&json!({ "changes": { editor.uri(A): hints[0]["textEdits"] } }));
    assert!(editor.text(A).contains("\n(<+>) :: [a] -> [a] -> [a]\nx <+> y"));
    assert_eq!(editor.request("textDocument/inlayHint", whole), Ok(json!([])));
}
