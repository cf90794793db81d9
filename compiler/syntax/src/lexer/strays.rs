//! Messages for characters that belong to no token, most of them pasted from a typeset page.

use unicode_normalization::UnicodeNormalization;

use crate::{Diagnostic, Fix, Span};

/// Whether a reader would take it for a space, or not see it at all.
pub(super) fn looks_blank(c: char) -> bool {
    !c.is_ascii()
        && (c.is_whitespace()
            || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}'))
}

/// A warning if a name holds a character that counts as a letter, but only looks like what was typed.
pub fn typeset_letter(name: &str) -> Option<Diagnostic> {
    let (c, what, typed) = name.chars().find_map(|c| match c {
        '\u{fb00}'..='\u{fb06}' => Some((c, "a ligature", c.nfkc().collect())),
        '\u{2c6}' => Some((c, "an accent", "^".to_owned())),
        _ => None,
    })?;
    let warning =
        Diagnostic::warning(format!("this name holds {what} (`{c}`, U+{:04X})", u32::from(c)));
    Some(warning.help(format!("write `{typed}` instead, throughout")))
}

pub(super) fn stray(c: char, span: Span) -> Diagnostic {
    let code = format!("U+{:04X}", u32::from(c));
    let (name, replacement) = match c {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a non-breaking space", Some(" ")),
        '\u{ad}' => ("a soft hyphen", None),
        '\u{feff}' => ("a byte-order mark", None),
        '\u{200b}'..='\u{200f}' | '\u{2060}' => ("a character without width", None),
        '\u{85}' | '\u{2028}' | '\u{2029}' => ("a Unicode line separator", None),
        c if c.is_whitespace() => ("a typographic space", Some(" ")),
        '“' | '”' | '„' | '‟' => ("a curly quote", Some("\"")),
        '‘' | '’' | '‚' | '‛' => ("a curly quote", Some("'")),
        '′' | '´' => ("a prime or an accent", Some("'")),
        '−' => ("a typographic minus sign", Some("-")),
        '‐' | '‑' | '‒' | '–' | '—' => ("a dash", Some("-")),
        '˜' | '∼' => ("a tilde", Some("~")),
        '…' => ("an ellipsis", Some("..")),
        '→' => ("an arrow", Some("->")),
        '←' => ("an arrow", Some("<-")),
        '⇒' => ("an arrow", Some("=>")),
        '∷' => ("a double colon", Some("::")),
        '∘' | '◦' => ("a ring", Some(".")),
        '×' | '∗' => ("a multiplication sign", Some("*")),
        '≤' | '⩽' => ("a comparison sign", Some("<=")),
        '≥' | '⩾' => ("a comparison sign", Some(">=")),
        '≠' => ("a comparison sign", Some("/=")),
        '≡' => ("a comparison sign", Some("==")),
        '∧' => ("a logical sign", Some("&&")),
        '∨' => ("a logical sign", Some("||")),
        c if c.is_control() => ("a control character", None),
        _ => ("a character", None),
    };
    let invisible = c.is_control() || looks_blank(c) || c.escape_debug().len() > 1;
    let shown = if invisible { code } else { format!("`{c}`, {code}") };
    let help = match replacement {
        Some(" ") => "replace it with an ordinary space".to_owned(),
        Some(text) => format!("write `{text}` instead"),
        None if invisible => "delete it".to_owned(),
        None => "it may stand only in a string, a character literal or a comment".to_owned(),
    };
    Diagnostic::error(format!("found {name} ({shown}) that is not part of Curry"))
        .at(span)
        .help(help)
        .fixes(replacement.or(invisible.then_some("")).map(|text| Fix::replace(c, text)))
}
