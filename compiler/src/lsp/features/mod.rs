//! The answers to requests. Each takes the protocol's parameters, and gives its result.

pub mod actions;
pub mod completion;
mod edits;
pub mod hints;
pub mod hover;
pub mod lenses;
pub mod navigation;
mod outline;
mod realign;
pub mod rename;
pub mod signature;
pub mod symbols;

use lsp_types::{TextEdit, Uri, WorkspaceEdit};

use super::protocol::client::Client;
use super::workspace::Workspace;

pub struct Context<'a> {
    pub workspace: &'a mut Workspace,
    pub client: Client,
}

fn workspace_edit(changes: impl IntoIterator<Item = (Uri, Vec<TextEdit>)>) -> WorkspaceEdit {
    WorkspaceEdit::new(changes.into_iter().collect())
}

/// Whether the characters of a query occur in a name in their order, in either case.
fn matches_loosely(query: &str, name: &str) -> bool {
    let mut rest = name.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| rest.any(|c| c == wanted))
}
