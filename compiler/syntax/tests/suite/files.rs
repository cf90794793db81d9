//! Files as people save them, files that are cut short, and files that are too much.

use curryc_syntax::limits;

use crate::{parse, shape};

const TEXT: &str = "größe x = case x of\n        0 -> \"é€\"\n\t_ -> \"\"\n";

#[test]
fn every_encoding_and_line_end_gives_the_same_tree() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{feff}{TEXT}");
    let variants: [Vec<u8>; 11] = [
        TEXT.replace('ö', "o\u{308}").into(),
        marked.clone().into(),
        TEXT.replace('\n', "\r\n").into(),
        TEXT.replace('\n', "\r").into(),
        TEXT.trim_end().into(),
        format!("#!/usr/bin/env curryc\n{TEXT}\x1a").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        utf16(TEXT, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
    ];
    for bytes in variants {
        assert_eq!(parse("A.curry", &bytes).1, "");
        assert_eq!(shape("A.curry", bytes), shape("A.curry", TEXT));
    }
}

#[test]
fn latin_1_is_read_with_a_warning() {
    let bytes: Vec<_> = TEXT.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect();
    assert_eq!(shape("A.curry", &bytes), shape("A.curry", TEXT));
    assert!(parse("A.curry", bytes).1.starts_with("warning: this file is not UTF-8"));
}

#[test]
fn a_stray_byte_spoils_no_other_character() {
    let bytes = [b"\r\n\r\n", TEXT.as_bytes(), b"-- caf\xe9"].concat();
    assert_eq!(shape("A.curry", &bytes), shape("A.curry", TEXT));
    let warning = parse("A.curry", bytes).1;
    assert!(warning.starts_with("warning: this file is UTF-8 but for some bytes"), "{warning}");
    assert!(warning.contains("A.curry:6:7") && warning.contains("read as `é`"), "{warning}");
    assert_eq!(shape("A.curry", b"f = \"\x84Gru\xdf\x93\""), shape("A.curry", "f = \"„Gruß“\""));
}

#[test]
fn a_string_keeps_its_accents_as_they_were_saved() {
    assert_ne!(shape("A.curry", "f = \"o\u{308}\""), shape("A.curry", "f = \"ö\""));
}

#[test]
fn a_literate_file_may_be_named_in_capitals() {
    assert_eq!(shape("A.LCURRY", "Prose.\n\n> f = 1"), shape("A.curry", "f = 1"));
}

#[test]
fn what_is_no_text_is_refused() {
    assert!(parse("A.curry", b"\xff\xfef\x00=").1.starts_with("error: this file starts as UTF-16"));
    assert!(
        parse("A.curry", b"\x7fELF\x02\x01\x01\x00 and more")
            .1
            .starts_with("error: this is not a text file")
    );
}

#[test]
fn a_file_that_is_cut_anywhere_gives_a_tree_or_an_error() {
    let text = "{-# LANGUAGE CPP #-}\nmodule M (f, T (..)) where\n#if 1\nimport qualified N as O\n#endif\n\
        data T a = A { x :: [a] } | a `B` () deriving Eq\nclass C a | a -> a where { infixl 1 + }\n\
        f ~(x@_) | 'é' = do { [\"\\SO\\ \\\" | let y free] {- ö -} } where _ = (`f` 1e1)";
    let accepted =
        (0..=text.len()).filter(|&end| parse("A.curry", &text.as_bytes()[..end]).0.is_some());
    assert_eq!(accepted.max(), Some(text.len()));
}

/// Parses on a stack that is large enough for the limit, and too small to follow a long chain.
fn messages(text: String) -> String {
    let thread =
        std::thread::Builder::new().stack_size(64 << 20).spawn(move || parse("A.curry", text).1);
    thread.unwrap().join().unwrap()
}

#[test]
fn nesting_has_a_limit() {
    let forms = [
        ("(", ")"),
        ("[", "]"),
        ("\\x -> ", ""),
        ("~ ", ""),
        ("if a then b else ", ""),
        ("", " {}"),
    ];
    for (open, close) in forms {
        let nest = |depth| messages(format!("f = {}x{}", open.repeat(depth), close.repeat(depth)));
        assert_eq!(nest(limits::NESTING - 10), "", "{open}");
        assert!(
            nest(limits::NESTING + 10).starts_with("error: this is nested deeper than the limit"),
            "{open}"
        );
    }
    for text in [format!("f :: {}a", "a -> ".repeat(50_000)), "f = a where ".repeat(50_000)] {
        assert!(messages(text).starts_with("error: this is nested deeper than the limit"));
    }
}

#[test]
fn length_is_no_nesting() {
    let long = |start: &str, part: &str, end: &str| {
        messages(format!("{start}{}{end}", part.repeat(10_000)))
    };
    assert_eq!(
        long("f = [", "1, ", "1]") + &long("f = ", "1 + ", "1") + &long("f = do\n", " a\n", ""),
        ""
    );
}

#[test]
fn sizes_have_limits() {
    assert!(
        messages(" ".repeat(limits::FILE_SIZE + 1))
            .starts_with("error: this file is larger than the limit")
    );
    assert!(
        messages(format!("f = 1{}", "0".repeat(limits::DIGITS)))
            .starts_with("error: this number has more than")
    );
    assert_eq!(messages("f = )\n".repeat(1000)).matches("error: ").count(), limits::ERRORS);
}

#[test]
fn fenced_and_marked_code_line_up_however_each_is_indented() {
    let plain = shape("A.curry", "f = 1\ng = x\n  where x = 2");
    for (fenced, mark) in [("", "> "), (" ", "> "), ("  ", "> "), ("", ">")] {
        let text = format!(
            "Prose.\n\\begin{{code}}\n{fenced}f = 1\n\\end{{code}}\n\n{mark}g = x\n{mark}  where x = 2"
        );
        assert_eq!(shape("A.lcurry", text), plain);
    }
    let marked_inside = "\\begin{code}\n> f = 1\n> g = x\n>   where x = 2\n\\end{code}";
    assert_eq!(shape("A.lcurry", marked_inside), plain);
}
