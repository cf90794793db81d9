//! Small random changes to a Curry program. Some leave it correct, and many almost correct.
//!
//! Comments stay as they are, except that the goals of a case change like code.

use std::ops::Range;

use fastrand::Rng;

const GOAL: &str = "-- >>> ";

/// What may take the place of a word. `$` stands for that word.
#[rustfmt::skip]
const TEMPLATES: &[&str] = &[
    "_", "[]", "()", "0", "1.5", "'c'", "\"s\"", "(-1)", "failed", "unknown", "[$]", "($, $)", "(Just $)",
    "($ ? $)", "($ $)", "(~$)", "whole@$", "($ : _)", "(_ ++ [$])", "(id $)", "(\\_ -> $)", "(\\v -> v)",
    "(let v free in v)", "(let v = $ in v)", "(let f v = (v, $) in snd (f ()))", "(let (v, _) = ($, 0) in v)",
    "(case $ of v -> v)", "(fcase $ of { v -> v; _ -> $ })", "(if $ == $ then $ else $)", "($ + 1)",
    "(read (show $))", "(head [v | v <- [$]])", "(do { v <- $; return v })", "($ :: Int)", "($ =:= _ &> $)",
    "Int", "a", "(a -> $)", "(IO $)", "newtype", "fcase",
];

/// The text after one change, and the place of that change.
pub fn mutate(text: &str, random: &mut Rng) -> (String, usize) {
    let tokens = tokens(text);
    if tokens.is_empty() {
        return (format!("{text}\nf = 1\n"), text.len());
    }
    let index = random.usize(..tokens.len());
    let token = tokens[index].clone();
    let word = &text[token.clone()];
    let line = line_around(text, token.start);
    let reach = if random.bool() { 30 } else { tokens.len() };
    let near = &tokens[index.saturating_sub(reach)..tokens.len().min(index + reach)];
    let alike: Vec<&str> =
        near.iter().map(|it| &text[it.clone()]).filter(|it| class(it) == class(word)).collect();
    let other = near[random.usize(..near.len())].clone();
    let (range, replacement) = match random.u8(..16) {
        0..=4 => (token, alike[random.usize(..alike.len())].to_owned()),
        5..=9 => (token, TEMPLATES[random.usize(..TEMPLATES.len())].replace('$', word)),
        10 => (token, String::new()),
        11 => (token, format!("{word} {}", &text[other])),
        12 | 13 => (line, String::new()),
        14 => (line.clone(), text[line].repeat(2)),
        _ => (line.start..line.start, text[line_around(text, other.start)].to_owned()),
    };
    ([&text[..range.start], &replacement, &text[range.end..]].concat(), range.start)
}

/// The goals in the text of a case.
pub fn goals(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.strip_prefix(GOAL))
}

#[derive(PartialEq)]
enum Class {
    Lower,
    Upper,
    Number,
    Symbol,
    Punctuation,
}

fn class(token: &str) -> Class {
    match token.chars().next() {
        Some(first) if first.is_uppercase() => Class::Upper,
        Some(first) if first.is_ascii_digit() => Class::Number,
        Some(first) if is_in_word(first) => Class::Lower,
        Some(first) if is_in_operator(first) => Class::Symbol,
        _ => Class::Punctuation,
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'".contains(character)
}

fn is_in_operator(character: char) -> bool {
    "~!@#$%^&*+-=<>?./|\\:".contains(character)
}

/// Words, operators and punctuation, roughly: a string counts as what is in it.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let run = |test: fn(char) -> bool| rest.find(|next| !test(next)).unwrap_or(rest.len());
        let (length, counts) = match first {
            _ if rest.starts_with(GOAL) => (GOAL.len(), false),
            _ if rest.starts_with("--") => (run(|next| next != '\n'), false),
            _ if is_in_word(first) => (run(is_in_word), true),
            _ if is_in_operator(first) => (run(is_in_operator), true),
            _ => (first.len_utf8(), !first.is_whitespace()),
        };
        tokens.extend(counts.then_some(start..start + length));
        start += length;
    }
    tokens
}

/// With its line break.
fn line_around(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    start..text[offset..].find('\n').map_or(text.len(), |end| offset + end + 1)
}
