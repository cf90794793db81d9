//! Finds what each of Rust's attributes stands before.
//!
//! Those that allow or deny a warning of ours, as `#[allow(curry::overlapping)]` does, become
//! [`Level`]s. The others stay text, for whoever writes Rust.

use curryc_core::Symbol;
use serde::{Deserialize, Serialize};

use crate::ast::{
    Constructor, Declaration, DeclarationKind, Expr, ExprKind, Module, Pragmas, Warning,
};
use crate::lexer::Lexed;
use crate::token::Kind;
use crate::{Diagnostic, Severity, SourceFile, Span};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attribute {
    pub subject: Subject,
    /// What is between its square brackets.
    pub text: String,
    pub span: Span,
    /// Before a data type: for each constructor, its name and then its fields.
    pub parts: Vec<Vec<Span>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Subject {
    Module,
    Type(Symbol),
    /// An operation or a constructor.
    Value(Symbol),
    /// A constructor, and the index of its field.
    Field(Symbol, usize),
}

/// How grave a warning is in a part of the text. `None` turns it off.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub warning: Warning,
    pub part: Span,
    pub severity: Option<Severity>,
}

pub(crate) fn attach(
    lexed: &Lexed,
    source: &SourceFile,
    module: &Module,
    pragmas: &mut Pragmas,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for written in &lexed.attributes {
        let (span, text) = (written.span, &source.text()[written.span.range()]);
        let mut tokens = lexed.tokens.iter().skip(written.next);
        let next =
            tokens.find(|token| !matches!(token.kind, Kind::Bar | Kind::Equals | Kind::Comma));
        let found = match written.is_inner {
            true => Some((vec![Subject::Module], Span::new(span.file, 0..source.text().len()))),
            false => next.and_then(|next| subjects(&module.declarations, next.span.start)),
        };
        let Some((subjects, part)) = found else {
            let severity = if source.is_in_rust() { Severity::Error } else { Severity::Hazard };
            let misplaced = Diagnostic::error("this attribute has no effect here").at(span).help(
                "put it before a declaration at the top level, a constructor or a named field",
            );
            diagnostics.push(Diagnostic { severity, ..misplaced });
            continue;
        };
        if let Some(text) = take_levels(text, span, part, pragmas, diagnostics) {
            let parts = parts(&module.declarations, part);
            let attribute =
                |subject| Attribute { subject, text: text.clone(), span, parts: parts.clone() };
            pragmas.attributes.extend(subjects.into_iter().map(attribute));
        }
    }
}

/// What starts at an offset, and the text that belongs to it. An operation has all of its rules.
fn subjects(declarations: &[Declaration], start: u32) -> Option<(Vec<Subject>, Span)> {
    let index = declarations.partition_point(|it| it.span.start <= start).checked_sub(1)?;
    let (own, later) = (&declarations[index], &declarations[index + 1..]);
    if own.span.start < start {
        let DeclarationKind::Data(data) = &own.kind else { return None };
        let constructor = data.constructors.iter().rfind(|it| it.span.start <= start)?;
        let (name, mut labels) =
            (constructor.name.name, constructor.fields.iter().map(|it| it.label));
        let subject = match constructor.span.start == start {
            true => Subject::Value(name),
            false => Subject::Field(
                name,
                labels.position(|label| label.is_some_and(|it| it.span.start == start))?,
            ),
        };
        return Some((vec![subject], constructor.span));
    }
    let names = match &own.kind {
        DeclarationKind::Data(data) => {
            return Some((vec![Subject::Type(data.name.name)], own.span));
        }
        DeclarationKind::Synonym(it) => return Some((vec![Subject::Type(it.name.name)], own.span)),
        DeclarationKind::Class(it) => return Some((vec![Subject::Type(it.name.name)], own.span)),
        DeclarationKind::Instance(it) => {
            return Some((vec![Subject::Type(it.head.class.name)], own.span));
        }
        _ => defined(own),
    };
    let continues = |next: &&Declaration| defined(next).iter().any(|name| names.contains(name));
    let last = later.iter().take_while(continues).last().unwrap_or(own);
    let subjects: Vec<_> = names.iter().copied().map(Subject::Value).collect();
    (!subjects.is_empty()).then(|| (subjects, own.span.to(last.span)))
}

fn parts(declarations: &[Declaration], own: Span) -> Vec<Vec<Span>> {
    let own =
        declarations.binary_search_by_key(&own, |it| it.span).map(|it| &declarations[it].kind);
    let Ok(DeclarationKind::Data(data)) = own else { return Vec::new() };
    let spans = |constructor: &Constructor| {
        let fields = constructor.fields.iter().map(|it| it.label.map_or(it.ty.span, |it| it.span));
        [constructor.name.span].into_iter().chain(fields).collect()
    };
    data.constructors.iter().map(spans).collect()
}

fn defined(declaration: &Declaration) -> Vec<Symbol> {
    fn head(left: &Expr) -> Option<Symbol> {
        match &left.kind {
            ExprKind::Name(path) => Some(path.name),
            ExprKind::Apply(inner, _) | ExprKind::Parenthesised(inner) => head(inner),
            ExprKind::Operators(all) => {
                all.rest.iter().map(|it| it.0.name).find(|name| !name.starts_with(':'))
            }
            _ => None,
        }
    }
    match &declaration.kind {
        DeclarationKind::Signature(names, _) | DeclarationKind::External(names) => {
            names.iter().map(|it| it.name).collect()
        }
        DeclarationKind::Rule(rule) => head(&rule.left).into_iter().collect(),
        _ => Vec::new(),
    }
}

/// Obeys what an attribute says of our warnings, and returns what else it says.
fn take_levels(
    text: &str,
    span: Span,
    part: Span,
    pragmas: &mut Pragmas,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    let bare: String = text.split_whitespace().collect();
    let call = bare.strip_suffix(')').and_then(|call| call.split_once('('));
    let (level, lints, severity) = match call.filter(|(_, lints)| lints.contains("curry::")) {
        Some((level @ ("allow" | "expect"), lints)) => (level, lints, None),
        Some((level @ "warn", lints)) => (level, lints, Some(Severity::Warning)),
        Some((level @ ("deny" | "forbid"), lints)) => (level, lints, Some(Severity::Error)),
        _ => return Some(text.to_owned()),
    };
    let mut others = Vec::new();
    for lint in lints.split(',').take_while(|lint| !lint.contains('=')).filter(|it| !it.is_empty())
    {
        let Some(name) = lint.strip_prefix("curry::") else {
            others.push(lint);
            continue;
        };
        let meant = Warning::ALL.iter().filter(|it| name == "all" || it.lint() == name);
        let before = pragmas.levels.len();
        pragmas.levels.extend(meant.map(|&warning| Level { warning, part, severity }));
        if pragmas.levels.len() == before {
            let all: Vec<_> = Warning::ALL.iter().map(|it| it.lint()).collect();
            diagnostics.push(
                Diagnostic::warning(format!("there is no warning `{lint}`"))
                    .at(span)
                    .help(format!("after `curry::` stands `all`, or one of {}", all.join(", "))),
            );
        }
    }
    (!others.is_empty()).then(|| format!("{level}({})", others.join(", ")))
}

impl Warning {
    /// Its name in an attribute, after `curry::`.
    fn lint(self) -> String {
        self.name().replace('-', "_")
    }
}

impl Pragmas {
    /// A warning as the module wants it at its place, if it wants it at all.
    pub fn judge(&self, warning: Warning, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let start = diagnostic.span().map_or(0, |span| span.start as usize);
        let levels = self.levels.iter().rev().filter(|level| level.warning == warning);
        let around = levels.filter(|level| level.part.range().contains(&start));
        let severity = match around.min_by_key(|level| level.part.range().len()) {
            Some(level) => level.severity?.max(diagnostic.severity),
            None => self.warns(warning).then_some(diagnostic.severity)?,
        };
        let switch = match warning {
            _ if self.is_in_rust => Some(format!("`#[allow(curry::{})]`", warning.lint())),
            Warning::Overlapping | Warning::IncompletePatterns => {
                Some(format!("`{{-# OPTIONS_FRONTEND -Wno-{} #-}}`", warning.name()))
            }
            _ => None,
        };
        let meant = if warning == Warning::IncompletePatterns { " to fail there" } else { "" };
        let help = switch.map(|switch| format!("if it is meant{meant}, add {switch}"));
        Some(help.into_iter().fold(Diagnostic { severity, ..diagnostic }, Diagnostic::help))
    }
}
