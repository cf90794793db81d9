//! How a Curry name is spelt in Coq. Only ASCII letters, digits, `_` and `'` come out.

use curryc_core::{Name, builtin};
use curryc_frontend::types::{arrow, tuple_size};

/// The keywords of Coq, Rocq and SSReflect, and what generated text means by a name of Coq's own.
pub const RESERVED: &str = "Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp Set \
    Theorem Type Variable _ as at by cofix else end exists exists2 fix for forall fun if in is \
    isn't let ltac match mod return struct then using where with E bool false fuel nat true tt unit";

/// What a type or a constructor would like to be called.
pub fn of_type(name: Name) -> String {
    match tuple_size(name) {
        _ if name == builtin::nil() => "List".into(),
        _ if name == arrow() => "Function".into(),
        Some(0) => "Unit".into(),
        Some(2) => "Pair".into(),
        Some(size) => format!("Tuple{size}"),
        None => identifier(&name.name),
    }
}

/// A name for a module's file. Several modules may have the same.
pub fn module_name(module: &str) -> String {
    let text: String =
        module.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    let is_usable = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && !RESERVED.split_whitespace().chain(["Coq"]).any(|word| word == text);
    if is_usable { text } else { format!("M_{text}") }
}

/// An identifier of ASCII characters that recalls a Curry name.
pub fn identifier(name: &str) -> String {
    if let Some(word) = operator_word(name) {
        return word.into();
    }
    let mut text = String::new();
    for c in name.chars() {
        match symbol_word(c) {
            _ if c.is_ascii_alphanumeric() || c == '_' || c == '\'' => text.push(c),
            Some(word) => text.extend([if text.is_empty() { "op_" } else { "_" }, word]),
            None => text.push_str(&format!("u{:04X}", u32::from(c))),
        }
    }
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) { text } else { format!("x{text}") }
}

fn operator_word(name: &str) -> Option<&'static str> {
    Some(match name {
        "++" => "append",
        "!!" => "index",
        "." => "compose",
        "&&" => "and_also",
        "||" => "or_else",
        "==" => "equal",
        "/=" => "unequal",
        "===" => "identical",
        "=:=" => "unify",
        "<" => "less",
        "<=" => "at_most",
        ">" => "greater",
        ">=" => "at_least",
        "+" => "add",
        "-" => "subtract",
        "*" => "multiply",
        "/" => "divide",
        "^" => "power",
        ">>=" => "and_then",
        ">>" => "followed_by",
        _ => return None,
    })
}

fn symbol_word(symbol: char) -> Option<&'static str> {
    const WORDS: &str = "!bang #hash $dollar %percent &and *star +plus -minus .dot /slash :colon <lt \
        =eq >gt ?query @at \\backslash ^caret |bar ~tilde";
    WORDS.split_whitespace().find_map(|word| word.strip_prefix(symbol))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_are_ascii_words() {
        let cases = [
            ("go'", "go'"),
            ("++", "append"),
            ("<+>", "op_lt_plus_gt"),
            ("größe", "gru00F6u00DFe"),
            ("_n", "x_n"),
            ("∘", "u2218"),
        ];
        for (name, expected) in cases {
            assert_eq!(identifier(name), expected);
        }
    }

    #[test]
    fn modules_get_names_that_coq_can_require() {
        let cases = [
            ("Data.List", "Data_List"),
            ("my file-2", "my_file_2"),
            ("2048", "M_2048"),
            ("Set", "M_Set"),
        ];
        for (module, expected) in cases {
            assert_eq!(module_name(module), expected);
        }
    }
}
