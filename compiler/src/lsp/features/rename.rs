//! Renaming, in every module that sees the name.
//!
//! The new texts are checked before they are handed out. If any name in them would mean something
//! else than before, nothing is changed.

use curryc_core::Symbol;
use curryc_frontend::index::{Mention, Target};
use curryc_syntax::{Span, is_name, is_operator, is_symbol};
use lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use super::edits::{Edit, applied};
use super::realign::realigned;
use super::{Context, workspace_edit};
use crate::describe::words::is_in_identifier;
use crate::lsp::protocol::{Answer, refusal};
use crate::lsp::workspace::{Analysis, Entity, File, Files, Workspace};

/// What ties another operation to one by its name.
const COMPANIONS: [&str; 5] = ["'default", "'pre", "'post", "'spec", "'spec'pre"];

/// Entities, each with its new name.
type Renaming = Vec<(Entity, String)>;

pub fn prepare(
    context: &mut Context,
    params: TextDocumentPositionParams,
) -> Answer<Option<PrepareRenameResponse>> {
    let (analysis, offset) = context.workspace.at(&params)?;
    let Some(mention) = analysis.unit.index.at(offset) else { return Ok(None) };
    subject(&analysis, mention, &context.workspace.files)?;
    Ok(Some(PrepareRenameResponse::Range(analysis.file().range(mention.span))))
}

pub fn rename(context: &mut Context, params: RenameParams) -> Answer<WorkspaceEdit> {
    let workspace = &mut *context.workspace;
    let (analysis, offset) = workspace.at(&params.text_document_position)?;
    let mention =
        *analysis.unit.index.at(offset).ok_or_else(|| refusal("there is no name here"))?;
    let entity = subject(&analysis, &mention, &workspace.files)?;
    let (old, new) = (mention.name, new_name(mention.name, &params.new_name)?);
    if old == new {
        return Ok(workspace_edit([]));
    }
    let renaming = renaming(&analysis, mention.target, &entity, new)?;
    let users = workspace.users(analysis, &entity, &[&old, new]);
    let edits: Vec<_> = users.iter().map(|user| edits(user, &renaming)).collect();
    for (user, edits) in users.iter().zip(&edits) {
        if !edits.is_empty() && !workspace.files.is_users_own(&user.file().path) {
            return Err(refusal(format!("the library `{}` uses `{old}`", user.unit.name())));
        }
        spare_damage(user, old)?;
    }
    let texts = users.iter().zip(&edits).map(|(user, edits)| edited(user.file(), edits)).collect();
    workspace.with_texts(texts, |workspace| {
        users.iter().try_for_each(|user| verify(workspace, user, &renaming, (old, new)))
    })?;
    let files = &workspace.files;
    let changed = users.iter().zip(edits).filter(|(_, edits)| !edits.is_empty());
    Ok(workspace_edit(changed.map(|(user, edits)| {
        let edits = edits.into_iter().map(|(span, text)| files.edit(user.file(), span, &text));
        (files.uri(&user.file().path), edits.collect())
    })))
}

/// What a name means, if that may be renamed.
fn subject(analysis: &Analysis, mention: &Mention, files: &Files) -> Answer<Entity> {
    let name = mention.name;
    let why = match analysis.entity(mention.target) {
        None => format!("`{name}` is not defined, or is ambiguous"),
        Some(Entity::Module(_)) => "a module is renamed by moving its file".to_owned(),
        Some(entity) if files.is_users_own(entity.home()) && entity.home().is_absolute() => {
            return Ok(entity);
        }
        Some(_) => format!("`{name}` belongs to a library, and cannot be renamed"),
    };
    Err(refusal(why))
}

fn new_name(old: Symbol, typed: &str) -> Answer<&str> {
    let typed = typed.trim();
    let bare =
        typed.strip_prefix('(').and_then(|it| it.strip_suffix(')')).filter(|it| is_operator(it));
    match bare.unwrap_or(typed) {
        new if !is_name(new) || new == ":" => Err(refusal(format!("`{new}` cannot be a name"))),
        new if is_operator(new) == is_operator(&old) => Ok(new),
        _ if is_operator(&old) => {
            Err(refusal(format!("the new name of `{old}` must be an operator too")))
        }
        _ => Err(refusal(format!("the new name of `{old}` cannot be an operator"))),
    }
}

/// The entity, and an operation's contracts with it. Rules of the same name would join it in silence.
fn renaming(analysis: &Analysis, target: Target, entity: &Entity, new: &str) -> Answer<Renaming> {
    let mut renaming = vec![(entity.clone(), new.to_owned())];
    let (Target::Value(name) | Target::Type(name)) = target else { return Ok(renaming) };
    let Some(home) = analysis.environment.interface(name.module) else { return Ok(renaming) };
    let is_value = matches!(target, Target::Value(_));
    for suffix in COMPANIONS.iter().filter(|_| is_value && !is_operator(new)) {
        let companion = Symbol::from(format!("{}{suffix}", name.name));
        if home.values.contains_key(&companion) {
            renaming
                .push((Entity::Value(entity.home().clone(), companion), format!("{new}{suffix}")));
        }
    }
    for new in renaming.iter().map(|(_, new)| Symbol::from(new)) {
        if if is_value { home.values.contains_key(&new) } else { home.types.contains_key(&new) } {
            return Err(refusal(format!("`{}` defines `{new}` already", home.name)));
        }
    }
    Ok(renaming)
}

/// In the order of the text.
fn edits(user: &Analysis, renaming: &Renaming) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (entity, new) in renaming {
        edits.extend(user.mentions_of(entity).map(|mention| (mention.span, new.clone())));
    }
    edits.sort();
    realigned(user.file(), edits)
}

fn edited(file: &File, edits: &[Edit]) -> File {
    File::of_text(&file.path, &applied(file, file.span(0..file.text().len()), edits))
}

/// Refuses if a syntax error hides a mention.
fn spare_damage(user: &Analysis, old: Symbol) -> Answer<()> {
    let (file, mended) = (user.file(), &user.file().syntax().0);
    if mended.damage.spans.is_empty() {
        return Ok(());
    }
    let is_in = if is_operator(&old) { is_symbol } else { is_in_identifier };
    let is_hidden = |&token: &Span| {
        let has_name = file.slice(token).split(|c| !is_in(c)).any(|word| old == word);
        let is_known =
            || user.unit.index.at(token.start).is_some_and(|it| it.written.contains(token));
        has_name && mended.damage.covers(token) && !is_known()
    };
    match curryc_syntax::code_spans(&file.sources, file.id).into_iter().find(is_hidden) {
        Some(token) => {
            Err(refusal(format!("a syntax error hides the `{old}` at {}", place(file, token))))
        }
        None => Ok(()),
    }
}

fn place(file: &File, span: Span) -> String {
    format!(
        "{}:{}",
        file.path.file_name().unwrap_or_default().display(),
        file.range(span).start.line + 1
    )
}

/// Compares what each name means in the new text with what it meant.
fn verify(
    workspace: &mut Workspace,
    before: &Analysis,
    renaming: &Renaming,
    (old, new): (Symbol, &str),
) -> Answer<()> {
    let after = workspace.analyse(&before.file().path)?;
    let renamed = |entity: Entity| match (renaming.iter().find(|(it, _)| *it == entity), entity) {
        (Some((_, new)), Entity::Value(home, _)) => Entity::Value(home, new.into()),
        (Some((_, new)), Entity::Type(home, _)) => Entity::Type(home, new.into()),
        (_, entity) => entity,
    };
    let mut present = after.unit.index.mentions.iter().map(|it| after.entity(it.target));
    let has_changed = |mention: &&Mention| {
        let (meant, means) = (before.entity(mention.target).map(renamed), present.next().flatten());
        meant.is_some() && meant != means
    };
    let why = if let Some(mention) = before.unit.index.mentions.iter().find(has_changed) {
        format!(
            "`{}` at {} would mean something else",
            mention.name,
            place(before.file(), mention.span)
        )
    } else if let Some(error) = after.unit.errors().nth(before.unit.errors().count()) {
        format!("{}: {}", place(after.file(), error.span().unwrap_or_default()), error.message)
    } else {
        return Ok(());
    };
    Err(refusal(format!("cannot rename `{old}` to `{new}`: {why}")))
}
