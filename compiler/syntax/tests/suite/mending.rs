//! What is kept of a module with syntax errors.

use curryc_syntax::{Mended, Sources, mend_module, parse_module};

fn mend(text: &str) -> Mended {
    let (mut sources, mut strictly, mut mending) = (Sources::default(), Vec::new(), Vec::new());
    let file = sources.add("A.curry", text);
    let tree = parse_module(&sources, file, &mut strictly);
    let mended = mend_module(&sources, file, &mut mending);
    assert_eq!(strictly, mending, "{text}");
    assert!(tree.is_none_or(|tree| tree == mended.module), "{text}");
    mended
}

/// The text of each declaration that is kept, and whether the damage is wide.
fn kept(text: &str) -> (Vec<&str>, bool) {
    let Mended { module, damage } = mend(text);
    (module.declarations.iter().map(|it| &text[it.span.range()]).collect(), damage.is_wide)
}

#[test]
fn an_unfinished_rule_is_kept_whole() {
    let rules = [
        "f x = g (x +",
        "f x",
        "f (x :",
        "f x | x > 0",
        "f = [a | a <-",
        "f = \\x",
        "f x = case x",
        "f x = if x then",
        "f x = let y = x",
        "f = do\n  a <- g (b\n  h a",
        "f = do\n  a <- g",
        "f = r { a =",
        "f = g \"open",
        "f = g ) x",
        "f = g (a = 1) b",
        "f :: Int ->",
        "instance C T where\n  m x =\n  n = 1",
    ];
    for rule in rules {
        let text = format!("a = 1\n{rule}\nb = 2");
        assert_eq!(kept(&text), (vec!["a = 1", rule, "b = 2"], false));
    }
}

#[test]
fn damage_to_types_imports_and_the_header_is_wide() {
    assert_eq!(kept("data T = A |\nf = A"), (vec!["data T = A", "f = A"], true));
    assert_eq!(kept("import\nf = 1"), (vec!["f = 1"], true));
    assert_eq!(kept("f = 1 {- open\ng = 2"), (vec!["f = 1"], true));
    let Mended { module, .. } = mend("module M (f,\nimport N\n--- One.\nf = 1");
    assert_eq!((module.name.unwrap().name.as_str(), module.imports.len()), ("M", 1));
    assert_eq!(module.declarations[0].doc.as_deref(), Some("One."));
}

#[test]
fn every_prefix_of_a_module_is_mended() {
    let text = "module M (T (..), f) where\nimport qualified N as O hiding (a)\ninfixl 3 `f`\n\
        data T a = A { x, y :: [a] } | a :+ Int deriving (Eq)\n\
        class C a where { m :: a -> (a, b) }\n\
        f x@(A {}) | True = do { y <- [z | z <- [1 ..]]; if y then 'c' else (+ 1) } where z free";
    let whole = kept(text).0.len();
    assert_eq!(whole, 4);
    for end in 0..text.len() {
        let lines = text[..end].matches('\n').count();
        assert!(kept(&text[..end]).0.len() >= lines.saturating_sub(2), "{}", &text[..end]);
    }
}
