//! The state of a session, and which part takes which message.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{
    ApplyWorkspaceEditParams, ExecuteCommandParams, InitializeResult, LogMessageParams,
    MessageType, NumberOrString, Registration, RegistrationParams, ServerInfo, ShowMessageParams,
    Uri,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::Event;
use super::features::{self, Context};
use super::protocol::client::{APPLY_EDIT, CHECK_PROPERTY, Client, RUN_GOAL};
use super::protocol::transport::Output;
use super::protocol::{Answer, error, uri};
use super::publisher::Publisher;
use super::run::{Report, Runner};
use super::workspace::{Stop, Workspace, real};

/// How long a request waits for the diagnostics of documents that have not changed themselves.
const PATIENCE: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub struct Server {
    phase: Phase,
    client: Client,
    output: Output,
    workspace: Workspace,
    publisher: Publisher,
    runner: Runner,
}

impl Server {
    pub fn new(output: Output, import_folders: Vec<PathBuf>, events: Sender<Event>) -> Self {
        Self {
            phase: Phase::Starting,
            client: Client::default(),
            output,
            workspace: Workspace::new(import_folders),
            publisher: Publisher::default(),
            runner: Runner::new(events),
        }
    }

    /// When there is something to do without a message.
    pub fn next_work(&self) -> Option<Instant> {
        self.publisher.next_work().filter(|_| self.phase == Phase::Running)
    }

    pub fn work(&mut self, stop: Stop) {
        let _ =
            self.guarded(|this| this.publisher.work(&mut this.workspace, &mut this.output, stop));
    }

    /// If that ends the session, tells whether it has ended in order.
    pub fn handle(&mut self, event: Event) -> Option<bool> {
        let mut has_ended = false;
        match event {
            Event::Message(Message::Request(request)) => self.request(request),
            Event::Message(Message::Notification(it)) if it.method == told::Exit::METHOD => {
                has_ended = true;
            }
            Event::Message(Message::Notification(it)) if self.phase == Phase::Running => {
                let method = it.method.clone();
                if let Err(fault) = self.guarded(|this| this.notification(it)).flatten() {
                    self.log(format!("{method}: {}", fault.message));
                }
            }
            Event::Message(_) => {}
            Event::Malformed(malformed) => self.output.reject(malformed),
            Event::Ran(report) => self.ran(report),
            Event::EndOfInput => {
                self.catch_up(&|| false);
                has_ended = true;
            }
        }
        (has_ended || self.output.is_broken).then_some(self.phase == Phase::ShutDown)
    }

    /// A fault of ours costs one answer, and not the session.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Answer<T> {
        catch_unwind(AssertUnwindSafe(|| work(self))).map_err(|_| {
            self.workspace.files.trial.clear();
            self.workspace.start_round();
            error(ErrorCode::InternalError, "internal error in curryc; standard error has more")
        })
    }

    fn log(&mut self, message: String) {
        let params = LogMessageParams { typ: MessageType::ERROR, message };
        self.output.notify::<told::LogMessage>(params);
    }

    fn catch_up(&mut self, stop: Stop) {
        let _ = self
            .guarded(|this| this.publisher.catch_up(&mut this.workspace, &mut this.output, stop));
    }

    fn request(&mut self, Request { id, method, mut params }: Request) {
        uri::tidy(&mut params);
        let answer = self.guarded(|this| match (this.phase, method.as_str()) {
            (Phase::Starting, asked::Initialize::METHOD) => this.initialize(&params).map(Some),
            (Phase::Starting, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Phase::ShutDown, _) => {
                Err(error(ErrorCode::InvalidRequest, "only `exit` follows `shutdown`"))
            }
            (_, asked::Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidRequest, "`initialize` comes only once"))
            }
            (_, asked::Shutdown::METHOD) => {
                this.catch_up(&|| false);
                this.phase = Phase::ShutDown;
                Ok(Some(Value::Null))
            }
            (_, method) => {
                let deadline = Instant::now() + PATIENCE;
                this.catch_up(&|| Instant::now() > deadline);
                // A file may have changed on disk without notice.
                this.workspace.start_round();
                match method {
                    asked::ExecuteCommand::METHOD => this.command(&id, parse(params)?),
                    _ => this.question(method, params).map(Some),
                }
            }
        });
        if let Some(response_result) = answer.flatten().transpose() {
            self.output.send(Response { id, response_result });
        }
    }

    fn initialize(&mut self, params: &Value) -> Answer<Value> {
        if !params.is_object() {
            return Err(error(ErrorCode::InvalidParams, "the parameters are no object"));
        }
        self.client = Client::new(&params["capabilities"]);
        self.publisher.client = self.client;
        let listed = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = listed.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let paths = uris.filter_map(|it| uri::to_path(&it.as_str()?.parse().ok()?));
        for folder in paths.chain(params["rootPath"].as_str().map(PathBuf::from)) {
            self.add_folder(folder);
        }
        if let Err(message) = self.runner.configure(&params["initializationOptions"]) {
            let params = ShowMessageParams { typ: MessageType::WARNING, message };
            self.output.notify::<told::ShowMessage>(params);
        }
        self.phase = Phase::Running;
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "curryc".to_owned(), version });
        Ok(json!(InitializeResult { capabilities: self.client.offer(), server_info }))
    }

    fn add_folder(&mut self, folder: PathBuf) {
        let (folders, real) = (&mut self.workspace.files.folders, real(&folder));
        if folder.is_absolute() && folders.iter().all(|(known, _)| *known != real) {
            folders.push((real, folder));
        }
    }

    fn question(&mut self, method: &str, params: Value) -> Answer<Value> {
        let context = &mut Context { workspace: &mut self.workspace, client: self.client };
        macro_rules! answer {
            ($($request:ident => $feature:expr,)*) => {
                match method {
                    $(asked::$request::METHOD => Ok(json!($feature(context, parse(params)?)?)),)*
                    _ => Err(error(ErrorCode::MethodNotFound, format!("there is no request `{method}`"))),
                }
            };
        }
        answer! {
            HoverRequest => features::hover::hover,
            GotoDefinition => features::navigation::definition,
            References => features::navigation::references,
            DocumentHighlightRequest => features::navigation::highlights,
            PrepareRenameRequest => features::rename::prepare,
            Rename => features::rename::rename,
            Completion => features::completion::completion,
            SignatureHelpRequest => features::signature::help,
            DocumentSymbolRequest => features::symbols::of_document,
            WorkspaceSymbolRequest => features::symbols::of_workspace,
            InlayHintRequest => features::hints::hints,
            CodeActionRequest => features::actions::actions,
            CodeLensRequest => |context, params| features::lenses::lenses(context, params, &self.runner),
        }
    }

    /// `None` if a run will give the answer.
    fn command(&mut self, id: &RequestId, params: ExecuteCommandParams) -> Answer<Option<Value>> {
        let arguments = Value::from(params.arguments);
        match params.command.as_str() {
            APPLY_EDIT => {
                let (edit,) = parse(arguments)?;
                self.output.ask::<asked::ApplyWorkspaceEdit>(ApplyWorkspaceEditParams {
                    label: None,
                    edit,
                });
                Ok(Some(Value::Null))
            }
            command @ (RUN_GOAL | CHECK_PROPERTY) => {
                let (uri, text, line): (Uri, String, u32) = parse(arguments)?;
                let analysis = self.workspace.analyse(&self.workspace.files.path(&uri))?;
                let task = features::lenses::find(&analysis, command, &text, line)?;
                self.runner.start(id.clone(), &analysis, task).map(|()| None)
            }
            other => Err(error(ErrorCode::InvalidParams, format!("there is no command `{other}`"))),
        }
    }

    fn ran(&mut self, report: Report) {
        let answer = self.runner.finish(&report);
        if answer.is_ok() {
            let typ = if report.has_succeeded { MessageType::INFO } else { MessageType::WARNING };
            let message = format!("{}\n{}", report.task.text, report.output);
            self.output.notify::<told::ShowMessage>(ShowMessageParams { typ, message });
        }
        self.output.send(Response { id: report.id, response_result: answer });
        if self.client.refreshes_lenses {
            self.output.ask::<asked::CodeLensRefresh>(());
        }
    }

    fn notification(&mut self, Notification { method, mut params }: Notification) -> Answer<()> {
        uri::tidy(&mut params);
        let files = &mut self.workspace.files;
        match method.as_str() {
            told::DidChangeTextDocument::METHOD => return self.change(params),
            told::DidOpenTextDocument::METHOD => {
                let item = parse::<lsp_types::DidOpenTextDocumentParams>(params)?.text_document;
                let path = files.open(item.uri, item.version, item.text);
                self.publisher.note_version(path, false, files);
            }
            told::DidCloseTextDocument::METHOD => {
                let uri = parse::<lsp_types::DidCloseTextDocumentParams>(params)?.text_document.uri;
                let path = files.path(&uri);
                files.open.remove(&path);
                files.forget(&path);
                self.runner.forget(&path);
                self.publisher.note_closing(&path, uri, &mut self.output);
            }
            told::DidSaveTextDocument::METHOD => self.refresh_views(),
            told::DidChangeWatchedFiles::METHOD => {
                let changes = parse::<lsp_types::DidChangeWatchedFilesParams>(params)?.changes;
                changes.iter().for_each(|change| files.forget(&files.path(&change.uri)));
                self.refresh_views();
            }
            told::DidChangeWorkspaceFolders::METHOD => {
                let event = parse::<lsp_types::DidChangeWorkspaceFoldersParams>(params)?.event;
                let removed: Vec<_> = event.removed.iter().map(|it| files.path(&it.uri)).collect();
                files.folders.retain(|(folder, _)| !removed.contains(folder));
                event
                    .added
                    .iter()
                    .filter_map(|it| uri::to_path(&it.uri))
                    .for_each(|it| self.add_folder(it));
            }
            told::Cancel::METHOD => {
                self.runner.cancel(&match parse::<lsp_types::CancelParams>(params)?.id {
                    NumberOrString::Number(number) => number.into(),
                    NumberOrString::String(text) => text.into(),
                });
                return Ok(());
            }
            told::Initialized::METHOD if self.client.watches_files => self.watch_files(),
            _ => return Ok(()),
        }
        self.workspace.rescan();
        self.publisher.doubt_all(&self.workspace.files);
        Ok(())
    }

    fn change(&mut self, mut params: Value) -> Answer<()> {
        // Some clients count no versions.
        if let Some(document) = params.get_mut("textDocument").and_then(Value::as_object_mut)
            && document.get("version").is_none_or(Value::is_null)
        {
            document.insert("version".to_owned(), 0.into());
        }
        let lsp_types::DidChangeTextDocumentParams { text_document: document, content_changes } =
            parse(params)?;
        let path = self.workspace.files.change(&document.uri, document.version, content_changes);
        let is_closed = || format!("`{}` is not open", document.uri.as_str());
        let path = path.ok_or_else(|| error(ErrorCode::InvalidParams, is_closed()))?;
        self.runner.forget(&path);
        self.workspace.start_round();
        self.publisher.note_version(path, true, &self.workspace.files);
        Ok(())
    }

    /// The hints of a document depend on other files.
    fn refresh_views(&mut self) {
        if self.client.refreshes_hints {
            self.output.ask::<asked::InlayHintRefreshRequest>(());
        }
    }

    fn watch_files(&mut self) {
        let patterns = ["**/*.curry", "**/*.lcurry", "**/package.json"];
        let watchers = patterns.map(|pattern| json!({ "globPattern": pattern }));
        let registrations = vec![Registration {
            id: "files".to_owned(),
            method: told::DidChangeWatchedFiles::METHOD.to_owned(),
            register_options: Some(json!({ "watchers": watchers })),
        }];
        self.output.ask::<asked::RegisterCapability>(RegistrationParams { registrations });
    }
}

fn parse<T: DeserializeOwned>(params: Value) -> Answer<T> {
    serde_json::from_value(params)
        .map_err(|cause| error(ErrorCode::InvalidParams, format!("wrong parameters: {cause}")))
}
