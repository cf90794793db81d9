//! What a file declares, from its syntax tree alone.

use std::collections::HashMap;

use curryc_core::Symbol;
use curryc_frontend::index::defined_by;
use curryc_syntax::Span;
use curryc_syntax::ast::{Data, Declaration, DeclarationKind, Ident, Path};
use lsp_types::SymbolKind;

use crate::lsp::workspace::File;

pub struct Entry {
    pub name: String,
    pub kind: SymbolKind,
    /// The signature, as it is written.
    pub detail: Option<String>,
    pub span: Span,
    /// Its name, within `span`.
    pub selection: Span,
    pub children: Vec<Entry>,
}

impl Entry {
    fn new(name: Ident, kind: SymbolKind, span: Span, children: Vec<Self>) -> Self {
        let (span, selection) = (span.to(name.span), name.span);
        Self { name: name.to_string(), kind, detail: None, span, selection, children }
    }
}

pub fn of(file: &File) -> Vec<Entry> {
    entries(file, &file.module().declarations, SymbolKind::FUNCTION)
}

/// `kind` is that of the operations among them.
fn entries(file: &File, declarations: &[Declaration], kind: SymbolKind) -> Vec<Entry> {
    // Without the imports, an operator is taken for a constructor by its first character.
    let is_constructor = |path: Path| path.name.starts_with(':');
    let (mut entries, mut operations) =
        (Vec::<Entry>::new(), HashMap::<Symbol, (usize, bool)>::new());
    for &Declaration { kind: ref declared, span, .. } in declarations {
        let (names, detail) = match declared {
            DeclarationKind::Rule(rule) => {
                (Vec::from_iter(defined_by(&rule.left, &is_constructor)), None)
            }
            DeclarationKind::External(names) => (names.clone(), None),
            DeclarationKind::Signature(names, ty) => {
                (names.clone(), Some(one_line(file.slice(ty.span))))
            }
            other => {
                entries.extend(of_type(file, other, span));
                continue;
            }
        };
        for name in names {
            let (position, has_rule) = operations.entry(name.name).or_insert_with(|| {
                entries.push(Entry::new(name, kind, span, Vec::new()));
                (entries.len() - 1, false)
            });
            let is_adjacent = *position + 1 == entries.len();
            let entry = &mut entries[*position];
            let is_first_rule = detail.is_none() && !std::mem::replace(has_rule, true);
            if is_first_rule {
                entry.selection = name.span;
            }
            if is_adjacent || is_first_rule {
                entry.span = if is_adjacent { entry.span.to(span) } else { span };
            }
            entry.detail = detail.clone().or(entry.detail.take());
        }
    }
    entries.sort_by_key(|entry| entry.span.start);
    entries
}

fn of_type(file: &File, declared: &DeclarationKind, span: Span) -> Option<Entry> {
    let methods = |members| entries(file, members, SymbolKind::METHOD);
    Some(match declared {
        DeclarationKind::Data(data) => {
            let kind =
                if data.constructors.len() > 1 { SymbolKind::ENUM } else { SymbolKind::STRUCT };
            Entry::new(data.name, kind, span, constructors(file, data))
        }
        DeclarationKind::Synonym(synonym) => Entry {
            detail: Some(one_line(file.slice(synonym.ty.span))),
            ..Entry::new(synonym.name, SymbolKind::STRUCT, span, Vec::new())
        },
        DeclarationKind::Class(class) => {
            Entry::new(class.name, SymbolKind::INTERFACE, span, methods(&class.members))
        }
        DeclarationKind::Instance(instance) => Entry {
            name: format!("instance {}", one_line(file.slice(instance.head.span))),
            kind: SymbolKind::CLASS,
            detail: None,
            span,
            selection: instance.head.span,
            children: methods(&instance.members),
        },
        _ => return None,
    })
}

fn constructors(file: &File, data: &Data) -> Vec<Entry> {
    let all = data.constructors.iter().map(|constructor| {
        let fields = constructor.fields.iter().filter_map(|field| {
            let entry = Entry::new(field.label?, SymbolKind::FIELD, field.ty.span, Vec::new());
            Some(Entry { detail: Some(one_line(file.slice(field.ty.span))), ..entry })
        });
        Entry::new(constructor.name, SymbolKind::CONSTRUCTOR, constructor.span, fields.collect())
    });
    all.collect()
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Each entry and then those inside it, with the name of the one around it.
pub fn flattened<'a>(
    entries: &'a [Entry],
    container: Option<&'a str>,
) -> Vec<(&'a Entry, Option<&'a str>)> {
    let with_children = |entry: &'a Entry| {
        [vec![(entry, container)], flattened(&entry.children, Some(&entry.name))].concat()
    };
    entries.iter().flat_map(with_children).collect()
}
