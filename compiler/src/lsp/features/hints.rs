//! Inlay hints: the signatures that top-level operations lack.

use std::collections::HashSet;

use curryc_core::Name;
use curryc_frontend::index::{Role, Target};
use curryc_frontend::typed;
use curryc_frontend::types::Scheme;
use curryc_syntax::{Span, ast, prefix_form};
use lsp_types::{InlayHint, InlayHintKind, InlayHintLabel, InlayHintParams};

use super::{Context, edits};
use crate::lsp::protocol::Answer;
use crate::lsp::workspace::Analysis;

pub struct Missing {
    /// The name in the first rule.
    pub name: Span,
    pub signature: String,
    /// What inserts it, unless it names a type that is not in scope.
    pub edit: Option<(Span, String)>,
}

/// Each stands at the end of the operation's first line.
pub fn hints(context: &mut Context, params: InlayHintParams) -> Answer<Vec<InlayHint>> {
    let analysis = context.workspace.document(&params.text_document)?;
    let (file, files) = (analysis.file(), &context.workspace.files);
    let hints = missing(&analysis).into_iter().map(|Missing { name, signature, edit }| InlayHint {
        position: file.position(file.line_at(name.start).end),
        label: InlayHintLabel::String(signature),
        kind: Some(InlayHintKind::TYPE),
        text_edits: edit.map(|(span, text)| vec![files.edit(file, span, &text)]),
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    });
    let lines = params.range.start.line..=params.range.end.line;
    Ok(hints.filter(|hint| lines.contains(&hint.position.line)).collect())
}

/// Without those of operations with errors, whose types are guesses.
pub fn missing(analysis: &Analysis) -> Vec<Missing> {
    let (module, file) = (&analysis.unit.module, analysis.file());
    let signed = analysis.unit.index.mentions.iter().filter(|it| it.role == Role::Signature);
    let signed: HashSet<_> = signed.map(|mention| mention.target).collect();
    let lacks_one = |function: &&typed::Function| {
        function.role == typed::Role::Operation
            && !function.definition.rules.is_empty()
            && !signed.contains(&Target::Value(function.name))
            && !module.interface.doubts.untyped.contains(&function.name)
    };
    let missing = module.tree.functions.iter().filter(lacks_one).map(|function| {
        let typed::Definition { scheme, rules, span, .. } = &function.definition;
        let signature = format!("{} :: {scheme}", prefix_form(&function.name.name));
        let edit = can_be_written(analysis, scheme)
            .then(|| edits::before(file, rules[0].span.start, &signature));
        Missing { name: *span, signature, edit }
    });
    missing.collect()
}

/// Whether each type and class in it is in scope by its bare name.
fn can_be_written(analysis: &Analysis, scheme: &Scheme) -> bool {
    let mut names: Vec<Name> = scheme.context.iter().map(|constraint| constraint.class).collect();
    for ty in scheme.context.iter().flat_map(|it| &it.arguments).chain([&scheme.ty]) {
        ty.walk(&mut |part| names.extend(part.constructor()));
    }
    names.into_iter().filter(|it| !it.name.starts_with(['(', '[', '-'])).all(|name| {
        let path = ast::Path { qualifier: None, name: name.name, span: Span::NOWHERE };
        analysis.environment.types_named(analysis.unit.name(), path) == [name]
    })
}
