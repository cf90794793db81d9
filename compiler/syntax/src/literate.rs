//! Literate files, in which only the lines that start with `>` are code.

/// The text with spaces for all but its code, so that every offset stays.
pub(crate) fn code(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        match line.strip_prefix('>') {
            Some(rest) => code.extend([" ", rest]),
            None => push_blank(&mut code, line),
        }
    }
    code
}

/// Appends a space for each byte of the line, and its line break.
pub(crate) fn push_blank(text: &mut String, line: &str) {
    text.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
}
