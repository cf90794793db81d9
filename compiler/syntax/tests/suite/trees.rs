//! Spellings that must give the same tree, and what trees hold beside code.

use curryc_syntax::ast::{DeclarationKind, Entry};
use curryc_syntax::{RustTokens, Sources, parse_entry};
use proc_macro2::{Span, TokenStream, TokenTree};

use crate::{parse, shape};

#[track_caller]
fn alike(left: &str, right: &str) {
    assert_eq!(shape("A.curry", left), shape("A.curry", right));
}

#[test]
fn layout_is_braces() {
    alike("f = let a = 1\n        b = 2 in a\ng = 1", "{ f = let { a = 1; b = 2 } in a; g = 1 }");
    alike("f = (case x of A -> 1, 2)", "f = (case x of { A -> 1 }, 2)");
    alike("f = do\n  a\n  b\n where c = 1", "f = do { a; b } where { c = 1 }");
    alike("f = do\n  if a\n  then b\n  else c", "f = do { if a; then b; else c }");
    alike("f = a where\ng = b", "f = a; g = b");
    assert_ne!(shape("A.curry", "f = do a\n       b"), shape("A.curry", "f = do a\n        b"));
}

#[test]
fn a_dot_qualifies_unless_it_starts_a_range() {
    alike("f = [a..b] ++ [A..] ++ [A..B]", "f = [a .. b] ++ [A ..] ++ [A .. B]");
    assert!(shape("A.curry", "f = [g P.. h]").contains(r#"qualifier: Some("P"), name: ".""#));
}

#[test]
fn literals() {
    alike(r#"f = ('\'', "\SOH\x41\o101", 0x1F, 1e2)"#, "f = (''', \"\\1A\\\n \\A\", 31, 100.0)");
}

#[test]
fn conditions_know_curryc_and_no_other_system() {
    let text = "{-# LANGUAGE CPP #-}\n#ifdef __PAKCS__\nf = 1\n#elif __KICS2__ > 2 || !defined __CURRYC__\n\
        f = (\n#else\n#if (__CURRYC__ >= 1) && 1\nf = 3\n#endif\n#endif\n";
    alike(text, "f = 3");
}

#[test]
fn comments_document_what_they_stand_at() {
    let text = "--- A module.\nmodule M where\n-----\n-- | A type,\n-- in two lines.\ndata T\n  \
        = A -- ^ The first.\n  --- The second.\n  | B { x :: Int -- ^ A field.\n      }\n-- Nothing.\nf = 1";
    let module = parse("A.curry", text).0.unwrap();
    let DeclarationKind::Data(data) = &module.declarations[0].kind else { panic!("a data type") };
    let [first, second] = &data.constructors[..] else { panic!("two constructors") };
    let docs =
        [&module.doc, &module.declarations[0].doc, &first.doc, &second.doc, &second.fields[0].doc];
    let expected = ["A module.", "A type,\nin two lines.", "The first.", "The second.", "A field."];
    assert_eq!(docs.map(Option::as_deref), expected.map(Some));
    assert_eq!(module.declarations[1].doc, None);
}

#[test]
fn the_prompt_takes_goals_and_declarations() {
    let kind = |text: &str| {
        let mut sources = Sources::default();
        let file = sources.add("<goal>", text);
        parse_entry(&sources, file, &mut Vec::new()).map(|entry| match entry {
            Entry::Goal(goal) => ("goal", goal.locals.len()),
            Entry::Declarations(imports, declarations) => {
                ("declarations", imports.len() + declarations.len())
            }
        })
    };
    assert_eq!(kind("x =:= y where x, y free"), Some(("goal", 1)));
    assert_eq!(kind("let x = 1 in x :: Int"), Some(("goal", 0)));
    assert_eq!(kind("let v free; w = v"), Some(("declarations", 2)));
    assert_eq!(kind("import M\nf :: Int\nf = 1"), Some(("declarations", 3)));
    assert_eq!(kind("f = "), None);
}

const IN_RUST: &str = "f xs = M.map (|x y| x . y) xs where { a = 'c'; b = [1 .. 2] }; g = -1.5";

#[test]
fn rust_tokens_keep_their_layout_and_their_places() {
    let tokens = RustTokens::new(
        "/// Doc.\nf = case x of\n  A -> 1 // a\n  B -> |y| y\ng = 2".parse().unwrap(),
    );
    assert_eq!(
        shape("a.rs", tokens.text()),
        shape("A.curry", "--- Doc.\nf = case x of { A -> 1; B -> \\y -> y }; g = 2")
    );
    let start = tokens.text().find("B ->").unwrap();
    let (first, last) = tokens.origin(start..start + 4).unwrap();
    assert_eq!((first.start().line, first.start().column, last.end().column), (4, 2, 6));
}

#[test]
fn rust_tokens_without_places_go_by_their_braces() {
    fn unplaced(tokens: TokenStream) -> TokenStream {
        let forget = |mut token: TokenTree| {
            if let TokenTree::Group(group) = &mut token {
                *group = proc_macro2::Group::new(group.delimiter(), unplaced(group.stream()));
            }
            token.set_span(Span::call_site());
            token
        };
        tokens.into_iter().map(forget).collect()
    }
    let tokens = RustTokens::new(unplaced(IN_RUST.parse().unwrap()));
    assert_eq!(shape("a.rs", tokens.text()), shape("a.rs", IN_RUST));
    assert!(parse("A.curry", IN_RUST).0.is_none());
}
