//! Each syntax error, beside the source that causes it.

use crate::parse;

fn shown(sources: &[&str]) -> String {
    let one = |source: &&str| format!("{source}\n\n{}", parse("A.curry", source).1);
    sources.iter().map(one).collect::<Vec<_>>().join("\n========\n")
}

#[test]
fn tokens() {
    insta::assert_snapshot!(shown(&[
        "f =\u{a0}1",
        "f = “text”",
        "f = 2 − 1",
        "f = 'ab'",
        "f = \"a\\qb\"",
        "f = '\\1114112'",
        "f = \"no end\ng = 1",
        "f = 1_000",
        "f = a `+` b",
        "f = {- {- -} 1",
    ]));
}

#[test]
fn layout() {
    insta::assert_snapshot!(shown(&[
        "f = (1 + 2\ng = 3",
        "f = [\n  1\n]",
        "f = a\n  where\n    a = 1\n     b = 2",
        "  f = 1\ng = 2",
        "f = case x of\ng = 1",
        "f = do\n  x = 1\n  g x",
        "f = do\n  x <- g",
    ]));
}

#[test]
fn other_languages() {
    insta::assert_snapshot!(shown(&[
        "f free = 1",
        "f x = if x then 1",
        "f x = case x of A = 1",
        "f = g \\x -> x",
        "f :: forall a. a",
        "data T = T !Int",
        "data T = (Int, Int)",
        "newtype T = T Int Int",
        "x free",
        "f = 1\nimport M",
        "#ifdef A\nf = 1",
        "infixl 10 +",
        "f = [a, b | c]",
    ]));
}

#[test]
fn slips() {
    insta::assert_snapshot!(shown(&[
        "Import Data.List\nf = 1",
        "Module M where",
        "class Shape a\n  area :: a -> Int",
        "instance Show T\n  show _ = \"T\"",
        "f = x where free x",
        "f = let free x in x",
        "f eval rigid\nf x = x",
        "f x | x > 0 = 1\n    | else = 2",
        "f x =\n  | x > 0 = 1",
        "f x | x > 0, x < 5 = 1",
        "f x | Just y <- x = y",
        "data T = A deriving Eq, Show",
        "data T = A, B",
        "data T = T { size : Int }",
        "type T = Int deriving Show",
        "f :: Eq a, Show a => a",
        "f = [1, 2,]",
        "f = (, 1)\ng = (1,)",
        "f = x where x, y = 1",
        "f x = case x\n  1 -> 2",
        "f = λx -> x",
        "f = \\x => x",
        "f = let x = 1\n    x + 1",
        "f = do\n  if a then b\n  c",
        "f = do\n    a\n  b",
    ]));
}

#[test]
fn typeset_letters() {
    insta::assert_snapshot!(shown(&["f = ﬁlter even (ﬂip take [] 1)", "f x = xˆ2"]));
}

#[test]
fn pragmas() {
    insta::assert_snapshot!(shown(&[
        "{-# LANGUAGE GADTs #-}",
        "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=foreigncode #-}",
        "{-# OPTIONS_CYMAKE -F --pgmF=other #-}",
        "f = 1\n{-# LANGUAGE CPP #-}",
        "{-# LANGUAGE CPP #-}\n#if A +\n#else\n#else\n#include \"a.h\"",
    ]));
}

#[test]
fn each_declaration_has_its_own_error() {
    insta::assert_snapshot!(shown(&["f = 1 +\ng = 2\nh = (]\ndata = A\ni = \"\\q\" )\nj = 3)"]));
}

#[test]
fn fences_and_definitions() {
    let sources = [
        "\\begin{code}\nf = 1",
        "> f = 1\ng = 2\n\\end{code}",
        "> {-# LANGUAGE CPP #-}\n> {-# OPTIONS_FRONTEND -DMODE=fast #-}",
    ];
    let one = |source| format!("{source}\n\n{}", parse("A.lcurry", source).1);
    insta::assert_snapshot!(sources.map(one).join("\n========\n"));
}
