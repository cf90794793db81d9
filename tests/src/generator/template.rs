//! Reads `expressions.txt` and `declarations.txt`, whose first lines explain their format.

use std::sync::LazyLock;

use super::types::Type;

pub static EXPRESSIONS: LazyLock<Vec<Template<Type>>> =
    LazyLock::new(|| read(include_str!("expressions.txt"), Type::parse));

pub static DECLARATIONS: LazyLock<Vec<Template<Vec<Entry>>>> =
    LazyLock::new(|| read(include_str!("declarations.txt"), entries));

pub struct Template<Head> {
    pub section: &'static str,
    pub weight: usize,
    /// The type of an expression, or what a declaration puts in scope.
    pub head: Head,
    pub parts: Vec<Part>,
}

pub enum Part {
    Text(&'static str),
    Type(Type),
    /// A term of this type, which may also use these.
    Hole(Type, Vec<Entry>),
}

/// An expression that may be used like a variable, and its type.
pub type Entry = (&'static str, Type);

fn read<Head>(text: &'static str, head: fn(&'static str) -> Head) -> Vec<Template<Head>> {
    let mut section = "";
    let mut templates = Vec::new();
    for item in items(text) {
        if let Some(name) = item.strip_prefix('[') {
            section = name.trim_end_matches(']');
        } else if !item.starts_with('#') {
            let (start, body) =
                item.split_once("::=").unwrap_or_else(|| panic!("no body in {item}"));
            let (weight, declared) = start.split_once(' ').unwrap_or_default();
            let weight = weight.parse().unwrap_or_else(|_| panic!("no weight in {item}"));
            templates.push(Template {
                section,
                weight,
                head: head(declared),
                parts: parts(body.trim()),
            });
        }
    }
    templates
}

/// An item goes on until a line starts with a digit, `#` or `[`.
fn items(text: &'static str) -> Vec<&'static str> {
    let starts_item =
        |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit() || "#[".contains(c));
    let mut bounds = vec![0];
    bounds.extend(
        text.match_indices('\n').map(|(at, _)| at + 1).filter(|at| starts_item(&text[*at..])),
    );
    bounds.push(text.len());
    bounds.windows(2).map(|bound| text[bound[0]..bound[1]].trim()).collect()
}

fn parts(body: &'static str) -> Vec<Part> {
    let part = |(index, piece): (usize, &'static str)| {
        if index % 2 == 0 {
            return Part::Text(piece);
        }
        if let Some(written) = piece.strip_prefix(':') {
            return Part::Type(Type::parse(written));
        }
        let (wanted, scope) = piece.split_once('|').unwrap_or((piece, ""));
        Part::Hole(Type::parse(wanted), entries(scope))
    };
    body.split('`').enumerate().map(part).collect()
}

fn entries(text: &'static str) -> Vec<Entry> {
    let entries = text.split(';').filter_map(|entry| entry.rsplit_once(':'));
    entries.map(|(term, written)| (term.trim(), Type::parse(written))).collect()
}
