//! Names in Curry text, told by their characters alone: enough for text that is still being typed.

use curryc_syntax::is_symbol;

pub fn is_in_identifier(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// The identifiers and operators of a text, with those in its strings and comments.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let runs =
        |is_in: fn(char) -> bool| text.split(move |c| !is_in(c)).filter(|run| !run.is_empty());
    runs(is_in_identifier).chain(runs(is_symbol))
}

/// A name as it stands between its arguments: an identifier gets backticks.
pub fn as_infix(name: &str) -> String {
    if name.starts_with(is_symbol) { name.to_owned() } else { format!("`{name}`") }
}
