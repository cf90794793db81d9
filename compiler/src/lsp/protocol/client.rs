//! What the client can do, and what the server offers it.

use lsp_types::{
    CodeActionKind, CodeActionOptions, CodeLensOptions, CompletionOptions, ExecuteCommandOptions,
    MarkupContent, MarkupKind, OneOf, PositionEncodingKind, RenameOptions, ServerCapabilities,
    SignatureHelpOptions, TextDocumentSyncKind, TextDocumentSyncOptions,
    WorkspaceFoldersServerCapabilities, WorkspaceServerCapabilities,
};
use serde_json::Value;

pub const RUN_GOAL: &str = "curryc.runGoal";
pub const CHECK_PROPERTY: &str = "curryc.checkProperty";
/// For a client that takes code actions only as commands.
pub const APPLY_EDIT: &str = "curryc.applyEdit";

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub markdown_in_hover: bool,
    pub markdown_in_completion: bool,
    pub markdown_in_signatures: bool,
    pub parameter_offsets: bool,
    pub nested_symbols: bool,
    pub related_information: bool,
    pub needs_commands: bool,
    pub watches_files: bool,
    pub refreshes_lenses: bool,
    pub refreshes_hints: bool,
    prepares_renaming: bool,
}

impl Client {
    /// Looks up only what it needs, so that no other field can be of a wrong type.
    pub fn new(capabilities: &Value) -> Self {
        let get = |path: &str| capabilities.pointer(path).unwrap_or(&Value::Null);
        let has = |path| *get(path) == true;
        let markdown =
            |path| get(path).as_array().is_some_and(|it| it.contains(&"markdown".into()));
        let signatures = "/textDocument/signatureHelp/signatureInformation";
        let offsets = format!("{signatures}/parameterInformation/labelOffsetSupport");
        let documentation = format!("{signatures}/documentationFormat");
        Self {
            markdown_in_hover: markdown("/textDocument/hover/contentFormat"),
            markdown_in_completion: markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            markdown_in_signatures: markdown(&documentation),
            parameter_offsets: has(&offsets),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            needs_commands: get("/textDocument/codeAction/codeActionLiteralSupport").is_null()
                && has("/workspace/applyEdit"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            prepares_renaming: has("/textDocument/rename/prepareSupport"),
        }
    }

    pub fn offer(self) -> ServerCapabilities {
        let strings = |all: &[&str]| all.iter().map(|&it| it.to_owned()).collect::<Vec<_>>();
        let synchronisation = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let renaming = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let kinds = vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE];
        let actions = CodeActionOptions { code_action_kinds: Some(kinds), ..Default::default() };
        let folders = WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        };
        ServerCapabilities {
            position_encoding: Some(PositionEncodingKind::UTF16),
            text_document_sync: Some(synchronisation.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(match self.prepares_renaming {
                true => OneOf::Right(renaming),
                false => OneOf::Left(true),
            }),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(strings(&["."])),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: Some(strings(&[" ", "("])),
                ..Default::default()
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(actions.into()),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: strings(&[RUN_GOAL, CHECK_PROPERTY, APPLY_EDIT]),
                ..Default::default()
            }),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(folders),
                file_operations: None,
            }),
            ..Default::default()
        }
    }
}

pub fn markup(value: String, is_markdown: bool) -> MarkupContent {
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    MarkupContent { kind, value }
}

pub fn documentation(doc: &Option<String>, is_markdown: bool) -> Option<lsp_types::Documentation> {
    Some(match (doc.clone()?, is_markdown) {
        (doc, true) => lsp_types::Documentation::MarkupContent(markup(doc, true)),
        (doc, false) => lsp_types::Documentation::String(doc),
    })
}
