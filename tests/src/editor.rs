//! A client of `curryc lsp`, which speaks to it as an editor does.
//!
//! A place is given as a piece of the text, with `‸` for the cursor.

use std::collections::{BTreeMap, VecDeque};
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::Scratch;

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Editor {
    pub scratch: Scratch,
    /// The text and the version of each open document, by its name.
    documents: BTreeMap<String, (String, i64)>,
    server: Child,
    errors: File,
    messages: Receiver<Value>,
    /// What has come, and nothing has asked for yet.
    backlog: VecDeque<Value>,
    requests: i64,
}

/// What a recent editor can do.
pub fn rich_capabilities() -> Value {
    json!({
        "workspace": { "applyEdit": true, "codeLens": { "refreshSupport": true } },
        "textDocument": {
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "publishDiagnostics": { "relatedInformation": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "rename": { "prepareSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "signatureHelp": {
                "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } }
            },
        },
    })
}

impl Editor {
    /// A session in a new folder with these files, of which the first is open.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let mut editor = Self::start(Scratch::with(files), |_| {});
        editor.initialize(json!({ "capabilities": rich_capabilities() }));
        files.iter().take(1).for_each(|(name, text)| editor.open(name, text));
        editor
    }

    /// A server that has had no message yet.
    pub fn start(scratch: Scratch, prepare: impl FnOnce(&mut Command)) -> Self {
        let (mut command, errors) = (crate::curryc(), tempfile::tempfile().unwrap());
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        prepare(command.stderr(errors.try_clone().unwrap()));
        let mut server = command.spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(
            move || while read(&mut output).is_some_and(|it| sender.send(it).is_ok()) {},
        );
        let (documents, backlog) = Default::default();
        Self { scratch, documents, server, errors, messages, backlog, requests: 0 }
    }

    /// The workspace is the scratch folder, unless the parameters name another or none.
    pub fn initialize(&mut self, mut params: Value) -> Value {
        params.as_object_mut().unwrap().entry("rootUri").or_insert(self.uri("").into());
        let result = self.request("initialize", params).unwrap();
        self.notify("initialized", json!({}));
        result
    }

    pub fn process_id(&self) -> u32 {
        self.server.id()
    }

    /// A name with a scheme stands for itself.
    pub fn uri(&self, name: &str) -> String {
        let path = self.scratch.path(name).display().to_string().replace(' ', "%20");
        if name.contains(':') { name.to_owned() } else { format!("file://{path}") }
    }

    pub fn name(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).map_or(uri.to_owned(), |name| name.replace("%20", " "))
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, text: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Sends a request without waiting, and gives its `id`.
    pub fn begin(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        let id = self.requests;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        );
        id
    }

    /// The result or the error for an `id`.
    pub fn answer(&mut self, id: impl Into<Value>) -> Result<Value, Value> {
        let id = id.into();
        let mut answer = self.wait(|it| it.get("id") == Some(&id) && it.get("method").is_none());
        answer.get_mut("result").map(Value::take).ok_or_else(|| answer["error"].take())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.begin(method, params);
        self.answer(id)
    }

    /// Takes the first message that passes a test.
    pub fn wait(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&test) {
            return self.backlog.remove(index).unwrap();
        }
        loop {
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) if test(&message) => return message,
                Ok(message) => self.backlog.push_back(message),
                Err(cause) => {
                    panic!("{cause}, after {:#?}\n{}", self.backlog.clone(), self.errors())
                }
            }
        }
    }

    /// Takes all that has come unasked so far.
    pub fn backlog(&mut self) -> Vec<Value> {
        self.backlog.drain(..).collect()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.documents.insert(name.to_owned(), (text.to_owned(), 1));
        let document =
            json!({ "uri": self.uri(name), "languageId": "curry", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, name: &str) {
        self.documents.remove(name);
        self.notify("textDocument/didClose", self.document(name));
    }

    /// That of the open document, or else of the file.
    pub fn text(&self, name: &str) -> String {
        self.documents.get(name).map_or_else(|| self.scratch.read(name), |(text, _)| text.clone())
    }

    /// Sends the whole text.
    pub fn set(&mut self, name: &str, text: &str) {
        self.change(name, text.to_owned(), json!({ "text": text }));
    }

    /// Sends only what has changed.
    pub fn splice(&mut self, name: &str, range: std::ops::Range<usize>, new: &str) {
        let mut text = self.text(name);
        let places =
            json!({ "start": position(&text, range.start), "end": position(&text, range.end) });
        text.replace_range(range, new);
        self.change(name, text, json!({ "range": places, "text": new }));
    }

    #[track_caller]
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let start = self.text(name).find(old).unwrap();
        self.splice(name, start..start + old.len(), new);
    }

    fn change(&mut self, name: &str, text: String, change: Value) {
        let version = self.documents[name].1 + 1;
        self.documents.insert(name.to_owned(), (text, version));
        let document = json!({ "uri": self.uri(name), "version": version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Carries out a `WorkspaceEdit`, in the open documents or else on disk.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let name = self.name(uri);
            let mut text = self.text(&name);
            for edit in edits.as_array().unwrap().iter().rev() {
                text.replace_range(span(&text, &edit["range"]), edit["newText"].as_str().unwrap());
            }
            if self.documents.contains_key(&name) {
                self.set(&name, &text)
            } else {
                self.scratch.write(&name, text)
            }
        }
    }

    /// The next diagnostics of a file, which for an open one are those of its present version.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let (uri, version) =
            (self.uri(name), self.documents.get(name).map(|(_, version)| *version));
        let is_for = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri
        };
        let message = self.wait(|it| is_for(it) && it["params"]["version"].as_i64() == version);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Like [`Self::diagnostics`], each as the text that it marks and the first line of its message.
    pub fn messages(&mut self, name: &str) -> Vec<String> {
        let (diagnostics, text) = (self.diagnostics(name), self.text(name));
        let brief = |it: &Value| {
            let headline = it["message"].as_str().unwrap().lines().next().unwrap();
            format!("{}: {headline}", &text[span(&text, &it["range"])])
        };
        diagnostics.iter().map(brief).collect()
    }

    pub fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    /// The parameters of any request about an offset.
    pub fn at_offset(&self, name: &str, offset: usize) -> Value {
        let position = position(&self.text(name), offset);
        json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
        })
    }

    #[track_caller]
    pub fn at(&self, name: &str, place: &str) -> Value {
        let (before, after) = place.split_once('‸').unwrap();
        let start = self.text(name).find(&format!("{before}{after}"));
        self.at_offset(
            name,
            start.unwrap_or_else(|| panic!("no {place:?} in {name}")) + before.len(),
        )
    }

    /// The result of `textDocument/METHOD`.
    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str, place: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(name, place)).unwrap()
    }

    /// A location as `FILE:LINE: TEXT`, with the text that it marks.
    pub fn shown(&self, location: &Value) -> String {
        let name = self.name(location["uri"].as_str().unwrap());
        let text = self.text(name.trim_start_matches("file://"));
        let line = location["range"]["start"]["line"].as_u64().unwrap() + 1;
        format!("{name}:{line}: {}", &text[span(&text, &location["range"])])
    }

    fn errors(&mut self) -> String {
        let mut text = String::new();
        self.errors.rewind().and_then(|()| self.errors.read_to_string(&mut text)).unwrap();
        text
    }

    /// Ends the input, and gives the exit status. The server must have had no fault of its own.
    pub fn hang_up(&mut self) -> Option<i32> {
        drop(self.server.stdin.take());
        let status = self.server.wait().unwrap();
        assert_eq!(self.errors(), "");
        status.code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.errors());
            let _ = self.server.kill();
        } else if self.server.stdin.is_some() {
            assert_eq!(self.request("shutdown", Value::Null), Ok(Value::Null));
            self.notify("exit", Value::Null);
            assert_eq!(self.hang_up(), Some(0));
        }
    }
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&length| length > 0)?;
    let length: usize = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    let mut body = vec![0; 2 + length];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

/// The bytes of a `Range`, which must lie within the text.
#[track_caller]
pub fn span(text: &str, range: &Value) -> std::ops::Range<usize> {
    let [start, end] = ["start", "end"].map(|end| {
        let [line, column] =
            ["line", "character"].map(|it| range[end][it].as_u64().unwrap() as usize);
        let start: usize = text.split('\n').take(line).map(|it| it.len() + 1).sum();
        let own = text[start..].split('\n').next().unwrap();
        let units: Vec<u16> = own.encode_utf16().collect();
        start + String::from_utf16(&units[..column]).unwrap().len()
    });
    assert!(start <= end, "{range}");
    start..end
}
