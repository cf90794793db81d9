//! Telling an entry that is still being typed from one that is complete, right or wrong.

/// Whether the user plainly means to go on. Once an entry has several lines, an empty one ends it,
/// unless it was only a bracket that kept it open.
pub fn is_unfinished(lines: &[String]) -> bool {
    const OPENERS: [&str; 9] = ["=", "->", "where", "do", "of", "let", "in", "then", "else"];
    let opens =
        |line: &String| line.split_whitespace().last().is_some_and(|it| OPENERS.contains(&it));
    match (lines.first(), lines.last()) {
        (Some(first), Some(last))
            if !first.trim_start().starts_with(':') && !last.trim().is_empty() =>
        {
            lines.iter().any(opens) || open_brackets(&lines.join("\n")) > 0
        }
        _ => false,
    }
}

/// Passes over strings, characters and comments.
fn open_brackets(mut text: &str) -> i32 {
    let mut open = 0;
    while let Some(first) = text.chars().next() {
        let skipped = match (first, text.as_bytes()) {
            ('"', _) => string_length(text),
            (_, [b'\'', b'\\', _, b'\'', ..]) => 4,
            (_, [b'\'', _, b'\'', ..]) => 3,
            (_, [b'-', b'-', ..]) => text.find('\n').unwrap_or(text.len()),
            _ => {
                open += i32::from("([{".contains(first)) - i32::from(")]}".contains(first));
                first.len_utf8()
            }
        };
        text = &text[skipped..];
    }
    open
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let end = text.find(|c| {
        let is_end = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    });
    end.map_or(text.len(), |quote| quote + 1)
}
