//! The Coq library that every project holds.

use crate::File;

macro_rules! library {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../library/", $name, ".v")))),*]
    };
}

/// No name of a model hides one that these define.
const RESERVED: [(&str, &str); 6] =
    library!["Free", "Effects", "Search", "Data", "Primitives", "Property"];

/// A model may hide their names, so they can gain one without renaming what users' proofs mention.
const UNRESERVED: [(&str, &str); 7] =
    library!["Worlds", "Tactics", "Capsules", "Approximation", "Fuel", "Monotonicity", "All"];

pub fn files() -> impl Iterator<Item = File> {
    RESERVED.iter().chain(&UNRESERVED).map(|&(name, text)| File {
        folder: "Library",
        name: name.into(),
        text: text.into(),
    })
}

/// The names that a model must not hide.
pub fn reserved_names() -> Vec<&'static str> {
    RESERVED.iter().flat_map(|(_, text)| defined_in(text)).collect()
}

pub fn unreserved_names() -> impl Iterator<Item = &'static str> {
    UNRESERVED.iter().flat_map(|(_, text)| defined_in(text))
}

/// A name for a definition of the library that nothing can hide.
pub fn qualified(name: &str) -> String {
    let file = UNRESERVED.iter().find(|(_, text)| defined_in(text).any(|own| own == name));
    file.map_or_else(|| name.into(), |(file, _)| format!("Curry.Library.{file}.{name}"))
}

fn defined_in(text: &str) -> impl Iterator<Item = &str> {
    sentences(text).flat_map(names_in)
}

/// The sentences of a file, without the comments before them.
fn sentences(text: &str) -> impl Iterator<Item = &str> {
    text.split(".\n").map(|sentence| sentence.rsplit("*)").next().unwrap_or(sentence))
}

fn names_in(sentence: &str) -> Vec<&str> {
    let sentence = sentence.trim_start().trim_start_matches("#[export] ");
    let Some((keyword, rest)) = sentence.split_once(' ') else { return Vec::new() };
    let body = rest.split_once(":=").map_or("", |(_, body)| body).trim_start();
    let members: Vec<&str> = match keyword {
        "Inductive" | "Variant" => body.split('|').collect(),
        "Class" | "Record" => body.trim_start_matches('{').split(';').collect(),
        "Definition" | "Fixpoint" | "Instance" | "Lemma" | "Notation" | "Theorem" => Vec::new(),
        _ => return Vec::new(),
    };
    let first_word =
        |text| str::trim_start(text).split(|c| c != '_' && !char::is_alphanumeric(c)).next();
    members
        .into_iter()
        .chain([rest])
        .filter_map(first_word)
        .filter(|word| !word.is_empty())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_definitions_constructors_and_fields() {
        let names = reserved_names();
        for name in
            ["Free", "pure", "impure", "bind", "Position", "fork", "Int", "int_add", "OutOfFuel"]
        {
            assert!(names.contains(&name), "{name} is missing");
        }
        for word in ["x", "value", "Proof", "Definition"] {
            assert!(!names.contains(&word), "{word} is no definition");
        }
    }

    #[test]
    fn qualifies_what_is_not_reserved() {
        assert_eq!(qualified("Below"), "Curry.Library.Approximation.Below");
        assert_eq!(qualified("seq"), "seq");
    }
}
