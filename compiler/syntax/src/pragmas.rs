//! The pragmas at the head of a file: `LANGUAGE`, `OPTIONS_FRONTEND` and `OPTIONS_CYMAKE`.
//!
//! Any other pragma is a comment, and so is an option that only steers another system's tools.

use crate::ast::{Ident, Pragmas};
use crate::lexer::Pragma;
use crate::{Diagnostic, Span};

const EXTENSIONS: &[&str] = &[
    "AnonFreeVars",
    "CPP",
    "FlexibleContexts",
    "FlexibleInstances",
    "FunctionalDependencies",
    "FunctionalPatterns",
    "MultiParamTypeClasses",
    "NegativeLiterals",
    "NoAnonFreeVars",
    "NoDataDeriving",
    "NoFunctionalPatterns",
    "NoImplicitPrelude",
    "TypeSynonymInstances",
];

pub(crate) fn read(text: &str, found: &[Pragma], diagnostics: &mut Vec<Diagnostic>) -> Pragmas {
    let mut pragmas = Pragmas::default();
    for pragma in found {
        let words = words(text, pragma.span);
        let Some((first, rest)) = words.split_first() else { continue };
        match first.name.to_ascii_uppercase().as_str() {
            "LANGUAGE" | "OPTIONS_FRONTEND" | "OPTIONS_CYMAKE" if !pragma.leads => diagnostics
                .push(
                    Diagnostic::warning("this pragma has no effect here")
                        .at(first.span)
                        .help("move it to the top of the file, before `module`"),
                ),
            "LANGUAGE" => rest.iter().for_each(|&name| enable(name, &mut pragmas, diagnostics)),
            "OPTIONS_FRONTEND" | "OPTIONS_CYMAKE" => options(rest, &mut pragmas, diagnostics),
            _ => {}
        }
    }
    pragmas
}

fn words(text: &str, span: Span) -> Vec<Ident> {
    let mut start = span.start as usize;
    let mut words = Vec::new();
    for word in text[span.range()].split([' ', '\t', '\r', '\n', ',']) {
        if !word.is_empty() {
            let span = Span::new(span.file, start..start + word.len());
            words.push(Ident { name: word.into(), span });
        }
        start += word.len() + 1;
    }
    words
}

fn enable(extension: Ident, pragmas: &mut Pragmas, diagnostics: &mut Vec<Diagnostic>) {
    if EXTENSIONS.contains(&extension.name.as_str()) {
        pragmas.extensions.push(extension);
    } else {
        diagnostics.push(
            Diagnostic::error(format!("`{extension}` is not an extension of Curry"))
                .at(extension.span)
                .help(format!("the extensions are {}", EXTENSIONS.join(", "))),
        );
    }
}

fn options(words: &[Ident], pragmas: &mut Pragmas, diagnostics: &mut Vec<Diagnostic>) {
    let mut words = words.iter();
    let mut preprocessor = None;
    let mut has_task = false;
    while let Some(word) = words.next() {
        // The value of an option, in the same word or in the next.
        let mut value_of = |option: &str| match word.name.strip_prefix(option)? {
            "" => words.next().copied(),
            value => Some(Ident { name: value.trim_start_matches('=').into(), span: word.span }),
        };
        if let Some(warning) = value_of("-W") {
            pragmas.warnings.push(warning.name);
        } else if let Some(extension) = value_of("-X") {
            enable(extension, pragmas, diagnostics);
        } else if let Some(program) = value_of("--pgmF") {
            preprocessor = Some(program);
        } else if let Some(task) = value_of("--optF") {
            match task.name.as_str() {
                "defaultrules" => pragmas.default_rules = true,
                option if option.starts_with('-') => continue,
                _ => {
                    diagnostics.push(unsupported(format!("the preprocessor's `{task}`"), task.span))
                }
            }
            has_task = true;
        }
    }
    if let Some(program) = preprocessor
        && !(has_task && program.name.ends_with("currypp"))
    {
        diagnostics.push(unsupported(format!("this use of `{program}`"), program.span));
    }
}

fn unsupported(what: String, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} is not supported"))
        .at(span)
        .note(
            "curryc runs no preprocessor; of what `currypp` offers, it has `defaultrules` built in",
        )
        .help("compile the preprocessor's output instead")
}
