//! The pragmas: `LANGUAGE`, `OPTIONS_FRONTEND` and `OPTIONS_CYMAKE` at the head of a file, and `TABLE`.
//!
//! Any other pragma is a comment, and so is an option that only steers another system's tools.

use curryc_core::Symbol;

use crate::ast::Ident;
use crate::attributes::{Attribute, Level};
use crate::lexer::Pragma;
use crate::{Diagnostic, Span};

/// What the pragmas of a file ask for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pragmas {
    /// Whether the module stands in a macro.
    pub is_in_rust: bool,
    /// From `RUST`, and from Rust's attributes in a macro.
    pub attributes: Vec<Attribute>,
    pub levels: Vec<Level>,
    /// From `LANGUAGE` and `-X`.
    pub extensions: Vec<Extension>,
    /// The warnings that `-W` options have turned off.
    pub silenced: Vec<Warning>,
    /// The `-D` options: each name, and what follows its `=`.
    pub definitions: Vec<(Ident, Option<Symbol>)>,
    /// Whether the file asks `currypp` for default rules.
    pub default_rules: bool,
    pub tables: Vec<Table>,
}

/// An operation that a `TABLE` pragma names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Table {
    pub name: Ident,
    pub keeps: Keeps,
}

/// Which values a table keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keeps {
    All,
    Minimum,
    Maximum,
}

impl Pragmas {
    pub fn enables(&self, extension: Extension) -> bool {
        self.extensions.contains(&extension)
    }

    pub fn warns(&self, warning: Warning) -> bool {
        !self.silenced.contains(&warning)
    }
}

/// An enum whose variants a pragma names.
macro_rules! named {
    ($name:ident { $($variant:ident $text:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)*
        }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }
    };
}

named!(Extension {
    AnonFreeVars "AnonFreeVars"
    Cpp "CPP"
    FlexibleContexts "FlexibleContexts"
    FlexibleInstances "FlexibleInstances"
    FunctionalDependencies "FunctionalDependencies"
    FunctionalPatterns "FunctionalPatterns"
    MultiParamTypeClasses "MultiParamTypeClasses"
    NegativeLiterals "NegativeLiterals"
    NoAnonFreeVars "NoAnonFreeVars"
    NoDataDeriving "NoDataDeriving"
    NoFunctionalPatterns "NoFunctionalPatterns"
    NoImplicitPrelude "NoImplicitPrelude"
    TypeSynonymInstances "TypeSynonymInstances"
});

named!(Warning {
    AlignedWhere "aligned-where"
    CaseMode "case-mode"
    DefaultRules "default-rules"
    DisjoinedRules "disjoined-rules"
    Externals "externals"
    HiddenConstructors "hidden-constructors"
    IncompletePatterns "incomplete-patterns"
    MissingMethods "missing-methods"
    OlderModules "older-modules"
    Overlapping "overlapping"
    UnusedBindings "unused-bindings"
    UnusedImports "unused-imports"
});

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
            "TABLE" => tables(*first, rest, &mut pragmas, diagnostics),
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

fn tables(head: Ident, words: &[Ident], pragmas: &mut Pragmas, diagnostics: &mut Vec<Diagnostic>) {
    let (keeps, names) = match words {
        [] => {
            let diagnostic = Diagnostic::error("this `TABLE` names no operation").at(head.span);
            let help = "write `{-# TABLE f #-}`, or `minimum` or `maximum` before the name";
            return diagnostics.push(diagnostic.help(help));
        }
        [first, names @ ..] if first.name == "minimum" && !names.is_empty() => {
            (Keeps::Minimum, names)
        }
        [first, names @ ..] if first.name == "maximum" && !names.is_empty() => {
            (Keeps::Maximum, names)
        }
        names => (Keeps::All, names),
    };
    for &word in names {
        let operator = word.name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let name = operator.map_or(word, |name| {
            let span = Span { start: word.span.start + 1, end: word.span.end - 1, ..word.span };
            Ident { name: name.into(), span }
        });
        pragmas.tables.push(Table { name, keeps });
    }
}

fn enable(extension: Ident, pragmas: &mut Pragmas, diagnostics: &mut Vec<Diagnostic>) {
    match Extension::ALL.iter().find(|known| extension.name == known.name()) {
        Some(&known) => pragmas.extensions.push(known),
        None => {
            let names: Vec<_> = Extension::ALL.iter().map(|known| known.name()).collect();
            diagnostics.push(
                Diagnostic::error(format!("`{extension}` is not an extension of Curry"))
                    .at(extension.span)
                    .help(format!("the extensions are {}", names.join(", "))),
            );
        }
    }
}

/// Obeys what follows a `-W`. It may name a warning that only another system has.
fn switch_warnings(option: &str, silenced: &mut Vec<Warning>) {
    let name = option.strip_prefix("no-").unwrap_or(option);
    let is_meant = |warning: &Warning| matches!(option, "all" | "none") || warning.name() == name;
    silenced.retain(|warning| !is_meant(warning));
    if option == "none" || name != option {
        silenced.extend(Warning::ALL.iter().copied().filter(is_meant));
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
            switch_warnings(&warning.name, &mut pragmas.silenced);
        } else if let Some(definition) = value_of("-D") {
            let split = definition.name.split_once('=');
            let name = split.map_or(definition.name, |(name, _)| name.into());
            let value = split.map(|(_, value)| value.into());
            pragmas.definitions.push((Ident { name, ..definition }, value));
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
