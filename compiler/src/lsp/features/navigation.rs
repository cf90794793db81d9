//! From a name to its definition, and to its other mentions.

use curryc_frontend::index::{Role, Target};
use curryc_frontend::interface::Place;
use curryc_syntax::{Position, Span};
use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams, GotoDefinitionParams,
    Location, ReferenceParams,
};

use super::Context;
use crate::lsp::protocol::{Answer, refusal};
use crate::lsp::workspace::{Analysis, Entity, File, Files};

pub fn definition(context: &mut Context, params: GotoDefinitionParams) -> Answer<Option<Location>> {
    let (analysis, offset) = context.workspace.at(&params.text_document_position_params)?;
    let Some(mention) = analysis.unit.index.at(offset) else { return Ok(None) };
    location(&analysis, mention.target, &context.workspace.files)
}

fn location(analysis: &Analysis, target: Target, files: &Files) -> Answer<Option<Location>> {
    // A `configModule` has no file.
    let Some((file, span)) = place(analysis, target).filter(|it| it.0.path.is_absolute()) else {
        return Ok(None);
    };
    let trouble = |cause| refusal(format!("cannot write `{}`: {cause}", file.path.display()));
    files.materialise(file).map_err(trouble)?;
    Ok(Some(files.location(file, span)))
}

/// Where something is defined, unless it is built in.
fn place(analysis: &Analysis, target: Target) -> Option<(&File, Span)> {
    let environment = &analysis.environment;
    let (name, Place { line, column }) = match target {
        Target::Value(name) => (name, environment.value(name)?.place),
        Target::Type(name) => (name, environment.type_definition(name)?.place),
        Target::Module(module) => {
            let file = &analysis.units.get(&module)?.file;
            return Some((file, file.module().name.map_or(file.span(0..0), |name| name.span)));
        }
        Target::Local(local) => {
            let mut mentions = analysis.unit.index.mentions.iter();
            let written = analysis.unit.index.locals[local].span;
            return Some((analysis.file(), mentions.find(|it| written.contains(it.span))?.span));
        }
        Target::Unknown => return None,
    };
    let file = &analysis.units.get(&name.module)?.file;
    let start = file.sources.locate(&file.path.to_string_lossy(), Position { line, column })?.start;
    // A parenthesis or a backtick may come first.
    let rest = file.slice(Span { start, ..file.line_at(start) });
    let range = rest.find(&*name.name).map_or(0..0, |skipped| skipped..skipped + name.name.len());
    Some((file, file.span(start as usize + range.start..start as usize + range.end)))
}

pub fn references(context: &mut Context, params: ReferenceParams) -> Answer<Option<Vec<Location>>> {
    let (analysis, offset) = context.workspace.at(&params.text_document_position)?;
    let Some(&mention) = analysis.unit.index.at(offset) else { return Ok(None) };
    let Some(entity) = analysis.entity(mention.target) else { return Ok(None) };
    let with_declarations = params.context.include_declaration;
    let definition =
        with_declarations.then(|| location(&analysis, mention.target, &context.workspace.files));
    let word = match (&entity, mention.target) {
        (Entity::Module(_), Target::Module(module)) => module,
        _ => mention.name,
    };
    let (users, mut locations) = (context.workspace.users(analysis, &entity, &[&word]), Vec::new());
    // Of the mentions in a library, only its definition is given.
    if users.iter().all(|user| user.file().path != *entity.home()) {
        locations.extend(definition.transpose()?.flatten());
    }
    for user in users {
        let mentions =
            user.mentions_of(&entity).filter(|it| with_declarations || it.role == Role::Use);
        locations.extend(mentions.map(|it| context.workspace.files.location(user.file(), it.span)));
    }
    Ok(Some(locations))
}

pub fn highlights(
    context: &mut Context,
    params: DocumentHighlightParams,
) -> Answer<Option<Vec<DocumentHighlight>>> {
    let (analysis, offset) = context.workspace.at(&params.text_document_position_params)?;
    let entity = analysis.unit.index.at(offset).and_then(|it| analysis.entity(it.target));
    Ok(entity.map(|entity| {
        let highlights = analysis.mentions_of(&entity).map(|mention| DocumentHighlight {
            range: analysis.file().range(mention.span),
            kind: Some(match mention.role {
                Role::Definition => DocumentHighlightKind::WRITE,
                Role::Signature | Role::Use => DocumentHighlightKind::READ,
            }),
        });
        highlights.collect()
    }))
}
