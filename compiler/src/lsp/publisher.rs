//! Keeps the client's diagnostics up to date.
//!
//! An edited document comes first, and then the other open ones. After a pause come the errors of
//! closed files: of those that open ones import, and of those that import what was edited.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use curryc_core::OrderedSet;
use curryc_syntax::{Diagnostic, Severity};
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Uri};

use super::protocol::client::Client;
use super::protocol::transport::Output;
use super::workspace::{File, Files, Interrupted, Node, Stop, Unit, Workspace, closure};

const PAUSE: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Publisher {
    pub client: Client,
    /// The open documents whose new version has had no diagnostics yet, the latest last.
    changed: OrderedSet<PathBuf>,
    /// The other open documents that may be out of date.
    doubtful: BTreeSet<PathBuf>,
    /// When the closed files are due.
    closed: Option<Instant>,
    /// Every file that was edited.
    edited: BTreeSet<PathBuf>,
    shown: HashMap<PathBuf, (Uri, Vec<lsp_types::Diagnostic>)>,
}

impl Publisher {
    /// Notes that a document has a new version, which `is_edit` unless it was opened.
    pub fn note_version(&mut self, path: PathBuf, is_edit: bool, files: &Files) {
        self.edited.extend(is_edit.then(|| path.clone()));
        self.changed.shift_remove(&path);
        self.changed.insert(path);
        self.doubt_all(files);
    }

    pub fn note_closing(&mut self, path: &Path, uri: Uri, output: &mut Output) {
        self.changed.shift_remove(path);
        self.shown.remove(path);
        output.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }

    pub fn doubt_all(&mut self, files: &Files) {
        self.doubtful = files.open.keys().cloned().collect();
        self.closed = Some(Instant::now() + PAUSE);
    }

    pub fn next_work(&self) -> Option<Instant> {
        if self.changed.is_empty() && self.doubtful.is_empty() {
            self.closed
        } else {
            Some(Instant::now())
        }
    }

    /// Does one piece of what is due. One that is interrupted stays due, and keeps what it has checked.
    pub fn work(&mut self, workspace: &mut Workspace, output: &mut Output, stop: Stop) {
        if let Some(path) = self.changed.pop() {
            self.doubtful.remove(&path);
            let _ = self.open_document(&path, true, workspace, output, &|| false);
        } else if let Some(path) = self.doubtful.pop_first() {
            if self.open_document(&path, false, workspace, output, stop).is_err() {
                self.doubtful.insert(path);
            }
        } else if self.closed.take().is_some()
            && self.closed_files(workspace, output, stop).is_err()
        {
            self.closed = Some(Instant::now());
        }
    }

    /// Does the changed documents, and as many of the other open ones as fit before `stop`.
    pub fn catch_up(&mut self, workspace: &mut Workspace, output: &mut Output, stop: Stop) {
        while !self.changed.is_empty() || !self.doubtful.is_empty() && !stop() {
            self.work(workspace, output, stop);
        }
    }

    fn open_document(
        &mut self,
        path: &Path,
        is_new: bool,
        workspace: &mut Workspace,
        output: &mut Output,
        stop: Stop,
    ) -> Result<(), Interrupted> {
        let Ok(file) = workspace.files.get(path) else { return Ok(()) };
        let node = workspace.check(file.clone(), stop)?;
        let problems = workspace.project(&file).problems.clone();
        let files = &workspace.files;
        let least = if files.is_users_own(path) { Severity::Warning } else { Severity::Hazard };
        let own = problems.iter().chain(&node.unit.diagnostics).filter(|it| it.severity >= least);
        let own = own.map(|diagnostic| convert(diagnostic, &file, files, self.client));
        let diagnostics = self.of_imports(&node, files).into_iter().chain(own).collect();
        self.show(path, diagnostics, is_new, files, output);
        Ok(())
    }

    /// An error at each import that brings one.
    fn of_imports(&self, node: &Node, files: &Files) -> Vec<lsp_types::Diagnostic> {
        let file = &node.unit.file;
        let blame = |import: &curryc_syntax::ast::Import| {
            let imported = node.imports.iter().find(|it| it.unit.name() == import.module.name)?;
            let culprit = imported.culprit.as_ref()?;
            let first = culprit.errors().next()?;
            let message = format!("the module `{}` has errors", culprit.name());
            let error = Diagnostic::error(message).at(import.module.span).note(&first.message);
            let location = files.location(&culprit.file, first.span().unwrap_or_default());
            let related = DiagnosticRelatedInformation { location, message: first.message.clone() };
            let related_information = self.client.related_information.then(|| vec![related]);
            Some(lsp_types::Diagnostic {
                related_information,
                ..convert(&error, file, files, self.client)
            })
        };
        file.module().imports.iter().filter_map(blame).collect()
    }

    fn closed_files(
        &mut self,
        workspace: &mut Workspace,
        output: &mut Output,
        stop: Stop,
    ) -> Result<(), Interrupted> {
        let mut units: Vec<Rc<Unit>> = Vec::new();
        for path in Vec::from_iter(workspace.files.open.keys().cloned()) {
            let Ok(file) = workspace.files.get(&path) else { continue };
            let node = workspace.check(file, stop)?;
            units.extend(closure(node.culprit.as_ref().map(|_| &node)));
        }
        if !self.edited.is_empty() && !workspace.files.open.is_empty() {
            for file in workspace.importers(&Vec::from_iter(self.edited.iter().cloned()), stop)? {
                let node = workspace.check(file, stop)?;
                let is_edited = |unit: &Rc<Unit>| self.edited.contains(&unit.file.path);
                if node.unit.errors().next().is_some()
                    && closure(&node.imports).iter().any(is_edited)
                {
                    units.push(node.unit.clone());
                }
            }
        }
        let files = &workspace.files;
        let mut errors: BTreeMap<_, _> =
            self.shown.keys().map(|it| (it.clone(), Vec::new())).collect();
        for Unit { file, diagnostics, .. } in
            units.iter().map(|it| &**it).filter(|it| it.file.path.is_file())
        {
            let own = diagnostics.iter().filter(|it| it.is_error());
            errors.insert(
                file.path.clone(),
                own.map(|it| convert(it, file, files, self.client)).collect(),
            );
        }
        for (path, errors) in errors.into_iter().filter(|(path, _)| !files.open.contains_key(path))
        {
            self.show(&path, errors, false, files, output);
        }
        Ok(())
    }

    /// Sends them if they differ from what the client has, or are for a new version.
    fn show(
        &mut self,
        path: &Path,
        diagnostics: Vec<lsp_types::Diagnostic>,
        is_new: bool,
        files: &Files,
        output: &mut Output,
    ) {
        let (uri, before) =
            self.shown.remove(path).unwrap_or_else(|| (files.uri(path), Vec::new()));
        let present = files.uri(path);
        if uri != present {
            output.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                uri,
                Vec::new(),
                None,
            ));
        }
        if is_new || before != diagnostics {
            let version = files.open.get(path).map(|document| document.version);
            let params =
                PublishDiagnosticsParams::new(present.clone(), diagnostics.clone(), version);
            output.notify::<PublishDiagnostics>(params);
        }
        if !diagnostics.is_empty() {
            self.shown.insert(path.to_owned(), (present, diagnostics));
        }
    }
}

pub fn convert(
    diagnostic: &Diagnostic,
    file: &File,
    files: &Files,
    client: Client,
) -> lsp_types::Diagnostic {
    let mut lines = vec![diagnostic.message.clone()];
    let (first, others) = diagnostic.labels.split_at(diagnostic.labels.len().min(1));
    lines.extend(first.iter().map(|label| label.text.clone()).filter(|text| !text.is_empty()));
    let mut related = Vec::new();
    for label in others.iter().filter(|label| label.span.file == file.id) {
        let location = files.location(file, label.span);
        let message = if label.text.is_empty() { "also here" } else { &label.text }.to_owned();
        match client.related_information {
            true => related.push(DiagnosticRelatedInformation { location, message }),
            false => lines.push(format!("line {}: {message}", location.range.start.line + 1)),
        }
    }
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    let is_error = diagnostic.is_error();
    lsp_types::Diagnostic {
        range: file.range(diagnostic.span().unwrap_or_default()),
        severity: Some(if is_error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        source: Some("curryc".to_owned()),
        message: lines.join("\n"),
        related_information: Some(related).filter(|related| !related.is_empty()),
        ..Default::default()
    }
}
