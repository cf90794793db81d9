use super::transcript;

const MODULES: &[(&str, &str)] = &[
    (
        "Shapes",
        "module Shapes (Shape (Dot), area, lines) where\ndata Shape = Dot | Line\narea _ = secret Line\nsecret _ = 0\nlines = 0",
    ),
    ("Stock", "module Stock (Item (count)) where\ndata Item = Item { count :: Int } | Gap Int"),
    ("Egg", "import Hen"),
    ("Hen", "import Egg"),
    ("Misnamed", "module Other where"),
    ("Broken", "f = missing"),
    ("UsesBroken", "import Broken"),
];

fn errors(programs: &[&str]) -> String {
    transcript(programs, MODULES, false)
}

#[test]
fn loading() {
    assert_snapshot!(errors(&[
        "import Global\nimport Text.Read\nimport Shaeps\nimport Identity\nimport No.Such",
        "import FiniteMap\nimport HTML.Styles\nimport IORef",
        "import Egg",
        "module Test where\nimport Test",
        "module Prelude where",
        "import Misnamed",
        "import Broken\nimport UsesBroken",
    ]));
}

#[test]
fn imports() {
    assert_snapshot!(errors(&[
        "import Shapes (aera, secret, Dot, Shape (Line, Square), area (..))",
        "import Shapes\nf = (lines, secret)",
        "import qualified Shapes as S\nf = (area, Shapes.area, S.aera)",
        "import Shapes hiding (area)\nf = area",
        "{-# LANGUAGE NoImplicitPrelude #-}\nf = not",
    ]));
}

#[test]
fn exports() {
    assert_snapshot!(errors(&[
        "module Test (doubel, T (B), A, U (..), module Data.List) where\ndata T = A\ndouble = 2",
        "module Test (area, module Shapes) where\nimport Shapes\narea = 1",
    ]));
}

#[test]
fn older_names() {
    let programs = [
        "import List\nimport Control.AllValues\nimport Float\nmain = mapIO_ print (nub [1]) >> done\nsame :: a -> Bool\nsame x = x == x",
        "{-# OPTIONS_FRONTEND -Wno-older-modules #-}\nimport List",
    ];
    assert_snapshot!(transcript(&programs[..1], &[], true));
    let quiet = curryc_tests::Scratch::with(&[("A.curry", programs[1])]).curryc("check A.curry");
    assert_eq!((quiet.status, quiet.stderr.as_str()), (Some(0), ""));
}

#[test]
fn constructors_behind_their_fields() {
    let accepted = ["import Stock\nf (Item n) = Item { count = n }", "import Stock (Item (Item))"];
    let refused = ["import Stock\nf = Gap 1", "import Stock hiding (count)\nf = Item 1"];
    assert_snapshot!(transcript(&accepted, MODULES, true) + &errors(&refused));
}
