//! The Coq library that every project holds.

use crate::File;

macro_rules! library {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../library/", $name, ".v")))),*]
    };
}

const FILES: [(&str, &str); 7] =
    library!["Free", "Effects", "Search", "Data", "Primitives", "Property", "All"];

pub fn files() -> impl Iterator<Item = File> {
    FILES.iter().map(|&(name, text)| File {
        folder: "Library",
        name: name.into(),
        text: text.into(),
    })
}

/// Each name that the library defines at the top level. A model must not hide one.
pub fn defined_names() -> Vec<&'static str> {
    FILES.iter().flat_map(|(_, text)| sentences(text)).flat_map(names_in).collect()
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
        let names = defined_names();
        for name in
            ["Free", "pure", "impure", "bind", "Position", "fork", "Int", "int_add", "OutOfFuel"]
        {
            assert!(names.contains(&name), "{name} is missing");
        }
        for word in ["x", "value", "Proof", "Definition"] {
            assert!(!names.contains(&word), "{word} is no definition");
        }
    }
}
