//! Rust identifiers for Curry's names: recognisable, in ASCII, and never in each other's way.
//!
//! Each sort of name has a shape or a namespace of its own, so no list of the runtime's exports or
//! of Rust's prelude is needed:
//!
//! | sort | namespace | shape |
//! |---|---|---|
//! | a Curry module | types, at the program's root, which imports nothing | starts with a capital |
//! | the emitter's own modules | types | starts with a small letter |
//! | what the runtime exports | types, inside the modules, by `use ...::*` | |
//! | a local | values | `m`, or ends in `_` and digits |
//! | a function, a static, a constructor's ID | values | any other |
//!
//! A plain `use` would import a name into both namespaces, so generated code has none.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::flat::{Local, LocalInfo};

const LONGEST_STEM: usize = 60;

/// Hands out the names of one namespace.
#[derive(Default)]
pub struct Namespace {
    taken: FxHashSet<String>,
    /// For each stem, how many names have been made from it.
    counts: FxHashMap<String, usize>,
}

impl Namespace {
    /// `stem`, or else that with a number.
    pub fn item(&mut self, stem: String) -> String {
        self.claim(stem, str::to_owned)
    }

    /// A module may become a file, so its name differs from the others in more than case.
    pub fn module(&mut self, curry: &str) -> String {
        let mut stem = stem(&curry.replace('.', "_"));
        if stem.starts_with('_') {
            stem.insert(0, 'M');
        }
        stem[..1].make_ascii_uppercase();
        // That is the file which lists the others.
        if stem.eq_ignore_ascii_case("mod") {
            stem.push('_');
        }
        self.claim(stem, str::to_ascii_lowercase)
    }

    fn claim(&mut self, stem: String, key: fn(&str) -> String) -> String {
        let count = self.counts.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let mut name = if *count == 1 { stem.clone() } else { format!("{stem}{count}") };
            if is_keyword(&name) || is_like_local(&name) {
                name.push('_');
            }
            if self.taken.insert(key(&name)) {
                return name;
            }
        }
    }
}

pub fn local(local: Local, info: &LocalInfo, is_used: bool) -> String {
    let unused = if is_used { "" } else { "_" };
    format!("{unused}{}_{local}", stem(info.name.trim_start_matches(['#', '_'])))
}

fn is_like_local(name: &str) -> bool {
    let bare = name.trim_end_matches(|c: char| c.is_ascii_digit());
    name == "m" || (bare.ends_with('_') && bare.len() < name.len())
}

/// In any edition.
pub fn is_keyword(name: &str) -> bool {
    const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate \
        do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
        override priv pub ref return self static struct super trait true try type typeof unsafe \
        unsized use virtual where while yield";
    name.len() <= 8 && KEYWORDS.split(' ').any(|keyword| keyword == name)
}

pub fn constructor_stem(name: &str) -> String {
    match name {
        "[]" => "Nil".into(),
        ":" => "Cons".into(),
        "()" => "Unit".into(),
        tuple if tuple.starts_with("(,") => format!("Tuple{}", tuple.len() - 1),
        other => stem(other),
    }
}

/// A name in ASCII letters, digits and `_`, with words for its symbols.
pub fn stem(name: &str) -> String {
    let is_word = name.chars().any(char::is_alphanumeric);
    let mut stem = String::new();
    let mut after_symbol = false;
    for c in name.chars() {
        if stem.len() > LONGEST_STEM {
            break;
        }
        let is_plain = c.is_ascii_alphanumeric() || c == '_';
        let is_separator = is_word && c == '#';
        let needs_gap = is_separator || !is_plain || after_symbol && !c.is_ascii_digit();
        if needs_gap && !stem.is_empty() && !stem.ends_with('_') {
            stem.push('_');
        }
        after_symbol = !is_plain && !is_separator;
        match spelling(c) {
            _ if is_plain => stem.push(c),
            _ if is_separator => {}
            Some(word) => stem.push_str(word),
            None => stem.push_str(&format!("u{:x}", u32::from(c))),
        }
    }
    if !stem.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        stem.insert(0, 'v');
    }
    stem
}

fn spelling(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '\'' => "prime",
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '\\' => "backslash",
        '=' => "eq",
        '<' => "lt",
        '>' => "gt",
        '!' => "bang",
        '?' => "query",
        '&' => "amp",
        '|' => "bar",
        '.' => "dot",
        ':' => "colon",
        '$' => "dollar",
        '#' => "hash",
        '%' => "percent",
        '^' => "caret",
        '~' => "tilde",
        '@' => "at",
        ',' => "comma",
        '(' => "open",
        ')' => "close",
        '[' => "list",
        ']' => "of",
        _ => return None,
    })
}
