//! Rust identifiers for Curry's names: recognisable, in ASCII, and all different.

use curryc_core::Name;
use proc_macro2::{Ident, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flat::{FunctionId, Local, LocalInfo, Program, Role};

/// Rust's keywords, and the values that generated code has in scope.
const RESERVED: &[&str] = &[
    "Self",
    "abstract",
    "as",
    "async",
    "await",
    "become",
    "box",
    "break",
    "const",
    "continue",
    "crate",
    "do",
    "dyn",
    "else",
    "enum",
    "extern",
    "false",
    "final",
    "fn",
    "for",
    "gen",
    "if",
    "impl",
    "in",
    "let",
    "loop",
    "macro",
    "match",
    "mod",
    "move",
    "mut",
    "override",
    "priv",
    "pub",
    "ref",
    "return",
    "self",
    "static",
    "struct",
    "super",
    "trait",
    "true",
    "try",
    "type",
    "typeof",
    "unsafe",
    "unsized",
    "use",
    "virtual",
    "where",
    "while",
    "yield",
    "_",
    "m",
    "_m",
    "main",
    "result",
    "cell",
    "wanted",
    "arguments",
    "PENDING",
    "PROGRAM",
];

const LONGEST_STEM: usize = 60;

pub struct Names {
    functions: Vec<Ident>,
    /// By ID, each with its place in the program's table.
    constructors: FxHashMap<u32, (usize, Ident)>,
}

impl Names {
    pub fn new(program: &Program) -> Self {
        let mut taken = Taken::default();
        let mut functions = vec![None; program.functions.len()];
        for wholes in [true, false] {
            for (function, name) in program.functions.iter().zip(&mut functions) {
                let stem =
                    || stem(if function.is_shared { "shared" } else { &function.source.name });
                let wanted = match function.role {
                    role if (role == Role::Whole) != wholes => continue,
                    Role::Whole => stem(),
                    Role::Local(Some(local)) => format!("{}_{}", stem(), self::stem(&local)),
                    Role::Local(None) => stem() + "_local",
                    Role::Shortcut => stem() + "_base",
                    Role::Thunk => stem() + "_lazy",
                    Role::Continuation(_) => stem() + "_then",
                };
                *name = Some(taken.claim(wanted));
            }
        }
        let mut taken = Taken::default();
        let constructors = (program.constructors.iter().enumerate())
            .map(|(place, (name, c))| (c.id, (place, taken.claim(constructor_stem(name)))))
            .collect();
        Self { functions: functions.into_iter().flatten().collect(), constructors }
    }

    pub fn function(&self, id: FunctionId) -> &Ident {
        &self.functions[id]
    }

    pub fn constructor(&self, id: u32) -> &Ident {
        &self.constructors[&id].1
    }

    pub(super) fn place_of_constructor(&self, id: u32) -> usize {
        self.constructors[&id].0
    }
}

/// Only a local's name ends in `_` and digits.
pub fn local(local: Local, info: &LocalInfo, is_used: bool) -> Ident {
    let unused = if is_used { "" } else { "_" };
    let stem = stem(info.name.trim_start_matches(['#', '_']));
    Ident::new(&format!("{unused}{stem}_{local}"), Span::call_site())
}

#[derive(Default)]
struct Taken {
    names: FxHashSet<String>,
    /// For each stem, how many names have been made from it.
    counts: FxHashMap<String, usize>,
}

impl Taken {
    fn claim(&mut self, mut stem: String) -> Ident {
        let bare = stem.trim_end_matches(|c: char| c.is_ascii_digit());
        if RESERVED.contains(&&*stem) || bare.ends_with('_') && bare.len() < stem.len() {
            stem.push('_');
        }
        let count = self.counts.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { stem.clone() } else { format!("{stem}_v{count}") };
            if self.names.insert(name.clone()) {
                return Ident::new(&name, Span::call_site());
            }
        }
    }
}

fn constructor_stem(name: &Name) -> String {
    match &*name.name {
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
