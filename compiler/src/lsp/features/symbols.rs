//! The symbols of a document, and the search among those of the workspace.

// The protocol's types have a field `deprecated`, which must be given although it is so itself.
#![allow(deprecated)]

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, SymbolInformation,
    WorkspaceSymbolParams,
};

use super::outline::{self, Entry};
use super::{Context, matches_loosely};
use crate::lsp::protocol::{Answer, refusal};
use crate::lsp::workspace::{File, Files};

const MOST_MATCHES: usize = 2000;

pub fn of_document(
    context: &mut Context,
    params: DocumentSymbolParams,
) -> Answer<DocumentSymbolResponse> {
    let files = &mut context.workspace.files;
    let file = files.get(&files.path(&params.text_document.uri)).map_err(refusal)?;
    Ok(match context.client.nested_symbols {
        true => DocumentSymbolResponse::Nested(nested(&file, outline::of(&file))),
        false => DocumentSymbolResponse::Flat(flat(&file, files, None, "")),
    })
}

/// The closest matches come first.
pub fn of_workspace(
    context: &mut Context,
    params: WorkspaceSymbolParams,
) -> Answer<Vec<SymbolInformation>> {
    context.workspace.forget_listing();
    let (mut symbols, query) = (Vec::new(), params.query.to_lowercase());
    for path in context.workspace.paths().iter() {
        let files = &mut context.workspace.files;
        let Ok(file) = files.get(path) else { continue };
        symbols.extend(flat(&file, files, Some(&file.name()), &query));
    }
    symbols.sort_by_cached_key(|symbol| {
        let name = symbol.name.to_lowercase();
        (name != query, !name.starts_with(&query), !name.contains(&query))
    });
    symbols.truncate(MOST_MATCHES);
    Ok(symbols)
}

fn nested(file: &File, entries: Vec<Entry>) -> Vec<DocumentSymbol> {
    let symbol = |Entry { name, kind, detail, span, selection, children }| DocumentSymbol {
        name,
        detail,
        kind,
        tags: None,
        deprecated: None,
        range: file.range(span.to(selection)),
        selection_range: file.range(selection),
        children: Some(nested(file, children)).filter(|children| !children.is_empty()),
    };
    entries.into_iter().map(symbol).collect()
}

fn flat(file: &File, files: &Files, module: Option<&str>, query: &str) -> Vec<SymbolInformation> {
    let (entries, uri) = (outline::of(file), files.uri(&file.path));
    let all = outline::flattened(&entries, module).into_iter();
    let symbols =
        all.filter(|(entry, _)| matches_loosely(query, &entry.name)).map(|(entry, container)| {
            SymbolInformation {
                name: entry.name.clone(),
                kind: entry.kind,
                tags: None,
                deprecated: None,
                location: lsp_types::Location::new(uri.clone(), file.range(entry.span)),
                container_name: container.map(str::to_owned),
            }
        });
    symbols.collect()
}
