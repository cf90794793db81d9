//! Code actions: the fixes of the messages at a place, and the signature of an operation.

use std::rc::Rc;
use std::sync::Arc;

use curryc_core::{OrderedSet, Symbol};
use curryc_frontend::interface::ValueKind;
use curryc_frontend::{Interface, Module, Provider, is_advisable};
use curryc_syntax::{Diagnostic, Fix, Span, ast, prefix_form};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, Range,
};
use serde_json::json;

use super::edits::{self, Edit};
use super::{Context, hints, outline, workspace_edit};
use crate::bundled;
use crate::lsp::protocol::Answer;
use crate::lsp::protocol::client::APPLY_EDIT;
use crate::lsp::publisher;
use crate::lsp::workspace::{Analysis, File, Workspace, closure, real};
use crate::project::find_module;

pub fn actions(
    context: &mut Context,
    params: CodeActionParams,
) -> Answer<Vec<CodeActionOrCommand>> {
    let analysis = context.workspace.document(&params.text_document)?;
    let file = analysis.file();
    let touches = |range: Range| range.start <= params.range.end && params.range.start <= range.end;
    let mut found = Vec::new();
    for diagnostic in at_cursor(&analysis, &params, touches) {
        let shown = publisher::convert(diagnostic, file, &context.workspace.files, context.client);
        let place = diagnostic.span().unwrap_or_default();
        for fix in &diagnostic.fixes {
            let all = ways(context.workspace, &analysis, place, fix).into_iter();
            found.extend(all.map(|(title, edit)| (title, edit, Some(shown.clone()))));
        }
    }
    for missing in hints::missing(&analysis).into_iter().filter(|it| touches(file.range(it.name))) {
        let title = format!("Add the signature `{}`", missing.signature);
        found.extend(missing.edit.map(|edit| (title, edit, None)));
    }
    let (files, mut seen, mut actions) =
        (&context.workspace.files, OrderedSet::default(), Vec::new());
    for (title, (span, text), diagnostic) in found {
        let kind = if diagnostic.is_some() {
            CodeActionKind::QUICKFIX
        } else {
            CodeActionKind::REFACTOR_REWRITE
        };
        let is_wanted = |only: &Vec<CodeActionKind>| {
            only.iter().any(|it| kind.as_str().starts_with(it.as_str()))
        };
        if !params.context.only.as_ref().is_none_or(is_wanted) || !seen.insert((span, text.clone()))
        {
            continue;
        }
        let edit = workspace_edit([(files.uri(&file.path), vec![files.edit(file, span, &text)])]);
        actions.push(match context.client.needs_commands {
            true => Command::new(title, APPLY_EDIT.to_owned(), Some(vec![json!(edit)])).into(),
            false => {
                let (kind, diagnostics, edit) =
                    (Some(kind), diagnostic.map(|it| vec![it]), Some(edit));
                CodeAction { title, kind, diagnostics, edit, ..Default::default() }.into()
            }
        });
    }
    Ok(actions)
}

/// The messages that the range touches or the client names, or else those in the range's lines.
fn at_cursor<'a>(
    analysis: &'a Analysis,
    params: &CodeActionParams,
    touches: impl Fn(Range) -> bool,
) -> Vec<&'a Diagnostic> {
    let those = |test: &dyn Fn(Range) -> bool| {
        let range = |it: &Diagnostic| it.span().map(|span| analysis.file().range(span));
        analysis
            .unit
            .diagnostics
            .iter()
            .filter(|it| range(it).is_some_and(test))
            .collect::<Vec<_>>()
    };
    let is_named = |range| params.context.diagnostics.iter().any(|it| it.range == range);
    let lines = params.range.start.line..=params.range.end.line;
    Some(those(&|range| touches(range) || is_named(range)))
        .filter(|found| !found.is_empty())
        .unwrap_or_else(|| those(&|range| lines.contains(&range.start.line)))
}

/// The edits that a fix stands for, each with its title.
fn ways(
    workspace: &mut Workspace,
    analysis: &Analysis,
    place: Span,
    fix: &Fix,
) -> Vec<(String, Edit)> {
    let file = analysis.file();
    match fix {
        Fix::Replace { old, new } => Vec::from_iter(file.slice(place).rfind(old).map(|start| {
            let start = place.start as usize + start;
            let title = match new.trim() {
                "" if new.is_empty() => "Delete this character".to_owned(),
                "" => "Change to a space".to_owned(),
                new => format!("Change to `{new}`"),
            };
            (title, (file.span(start..start + old.len()), new.clone()))
        })),
        Fix::DeclareFree(name) => {
            let title = format!("Declare `{name}` free: `where {name} free`");
            Vec::from_iter(edits::free(file, place, *name).map(|edit| (title, edit)))
        }
        Fix::Import { name, modules } => {
            let mention = analysis.unit.index.at(place.start).filter(|it| it.name == *name);
            let written =
                mention.map_or("", |it| file.slice(Span { end: it.span.start, ..it.written }));
            let qualifier = written.trim_start_matches(['(', '`', ' ']).strip_suffix('.');
            let exporters = exporters(workspace, analysis, *name, modules, qualifier);
            exporters
                .iter()
                .filter_map(|module| import(file, &module.interface, *name, qualifier))
                .collect()
        }
    }
}

/// An edit that brings a name from a module, to be written with that qualifier.
fn import(
    file: &File,
    module: &Interface,
    name: Symbol,
    qualifier: Option<&str>,
) -> Option<(String, Edit)> {
    let serves = |it: &&ast::Import| {
        it.module.name == module.name
            && qualifier
                .map_or(!it.qualified, |qualifier| it.alias.unwrap_or(it.module).name == qualifier)
    };
    if let Some(import) = file.module().imports.iter().find(serves) {
        let item = match module.values.get(&name).map(|value| value.kind) {
            Some(ValueKind::Constructor { data_type, .. }) => format!("{} (..)", data_type.name),
            _ => prefix_form(&name),
        };
        let title = format!("Add `{item}` to the import of `{}`", module.name);
        return Some((title, edits::list(file, import, &item)?));
    }
    let line = match qualifier {
        None => format!("import {}", module.name),
        Some(qualifier) if module.name == qualifier => format!("import qualified {qualifier}"),
        Some(alias) => format!("import qualified {} as {alias}", module.name),
    };
    Some((format!("Add `{line}`"), edits::import(file, &line)?))
}

/// The modules that export a name: among those `suggested`, the project's own, and the bundled ones.
fn exporters(
    workspace: &mut Workspace,
    analysis: &Analysis,
    name: Symbol,
    suggested: &[Symbol],
    qualifier: Option<&str>,
) -> Vec<Arc<Module>> {
    let finder = workspace.project(analysis.file()).finder.clone();
    let (folders, mut found) = (finder.folders(), Vec::new());
    let known = finder.known_modules();
    let fits = |module: &Symbol| {
        let by_qualifier = qualifier.is_none_or(|it| {
            module.rsplit('.').next().is_some_and(|last| last.starts_with(it)) || *module == it
        });
        is_advisable(module) && by_qualifier
    };
    let candidates: OrderedSet<_> =
        suggested.iter().copied().chain(known.into_iter().filter(fits)).collect();
    for module in candidates {
        let file =
            find_module(&folders, &module).and_then(|path| workspace.files.get(&real(&path)).ok());
        // Only a file that declares the name is worth a check.
        let declares = |file: &Rc<File>| {
            file.text().contains(&*name)
                && outline::flattened(&outline::of(file), None)
                    .iter()
                    .any(|(it, _)| name == *it.name)
        };
        let checked = match (analysis.environment.module(module), file) {
            (Some(loaded), _) => Some(loaded.clone()),
            (None, Some(file)) => Some(file).filter(declares).and_then(|file| {
                let node = workspace.check(file, &|| false).ok()?;
                let would_cycle =
                    closure([&node]).iter().any(|it| it.file.path == analysis.file().path);
                (!would_cycle && node.unit.name() == module).then(|| node.unit.module.clone())
            }),
            (None, None) => bundled::find(&module).and_then(|it| it.checked()),
        };
        found.extend(checked.filter(|it| {
            let exports = &it.interface.exports;
            let home = exports.values.get(&name).or(exports.types.get(&name));
            module != analysis.unit.name()
                && home.is_some_and(|home| *home == module || suggested.contains(&module))
        }));
    }
    found
}
