//! Where entries come from: a line editor on a terminal, plain lines from anything else.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

use curryc_syntax::Diagnostic;
use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Assistant;
use super::unfinished::is_unfinished;
use super::workspace::Vocabulary;
use crate::cli::{output, report};

const BLOCK_START: &str = ":{";
const BLOCK_END: &str = ":}";
const CONTINUATION: &str = "| ";

pub enum Input {
    Terminal {
        editor: Box<Editor<Assistant, FileHistory>>,
        history: Option<PathBuf>,
    },
    /// Shows no prompts. Goals that read standard input take the lines that follow them.
    Stream,
}

enum Line {
    Text(String),
    Interrupted,
    End,
}

impl Input {
    pub fn new() -> Self {
        let config = Config::builder().completion_type(CompletionType::List).build();
        match io::stdin().is_terminal().then(|| Editor::with_config(config)) {
            Some(Ok(mut editor)) => {
                editor.set_helper(Some(Assistant::default()));
                let history = history_file();
                // The prompt works without a history, such as on a read-only disk.
                let _ = history.as_ref().map(|file| editor.load_history(file));
                Self::Terminal { editor: Box::new(editor), history }
            }
            _ => Self::Stream,
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal { .. })
    }

    /// Sets what the Tab key completes.
    pub fn offer(&mut self, vocabulary: impl FnOnce() -> Vocabulary) {
        if let Self::Terminal { editor, .. } = self
            && let Some(assistant) = editor.helper_mut()
        {
            assistant.vocabulary = vocabulary();
        }
    }

    /// The next line or block of lines, or `None` at the end.
    pub fn entry(&mut self, prompt: &str) -> Result<Option<String>, Diagnostic> {
        let first = match self.line(prompt)? {
            Line::Text(text) => text,
            Line::Interrupted => return Ok(Some(String::new())),
            Line::End => return Ok(None),
        };
        let is_block = first.lines().next().is_some_and(|line| line.trim() == BLOCK_START);
        let mut lines: Vec<_> = first.lines().skip(is_block.into()).map(str::to_owned).collect();
        let continuation = format!("{CONTINUATION:>width$}", width = prompt.chars().count());
        // In a script, a slip on one line must not swallow the next.
        let is_open = |lines: &[String], is_terminal: bool| match is_block {
            true => lines.last().is_none_or(|last| last.trim() != BLOCK_END),
            false => is_terminal && is_unfinished(lines),
        };
        while is_open(&lines, self.is_terminal()) {
            match self.line(&continuation)? {
                Line::Text(text) => lines.push(text),
                Line::Interrupted => return Ok(Some(String::new())),
                Line::End => break,
            }
        }
        lines.pop_if(|last| is_block && last.trim() == BLOCK_END);
        let entry = lines.join("\n").trim_end().to_owned();
        self.remember(&entry);
        Ok(Some(entry))
    }

    /// Moves to a new line unless the cursor is at the start of one, since the prompt would erase
    /// what stands there. A line's width of spaces wraps only if it does not start at the margin.
    pub fn finish_line(&mut self) {
        if let Self::Terminal { editor, .. } = self
            && let Some((columns, _)) = editor.dimensions()
        {
            let _ = output::print(&format!("{}\r", " ".repeat(columns.into())));
        }
    }

    /// The answer to a question, or `None` if the user gives none.
    pub fn answer(&mut self, question: &str) -> Option<String> {
        if !self.is_terminal() {
            report::say(question);
        }
        match self.line(question) {
            Ok(Line::Text(text)) => Some(text),
            _ => None,
        }
    }

    fn line(&mut self, prompt: &str) -> Result<Line, Diagnostic> {
        let line = match self {
            Self::Terminal { editor, .. } => editor.readline(prompt),
            Self::Stream => plain_line(),
        };
        match line {
            Ok(text) => Ok(Line::Text(text)),
            Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Io(cause)) if cause.kind() == io::ErrorKind::InvalidData => {
                Ok(Line::Interrupted)
            }
            Err(cause) => Err(Diagnostic::error(format!("cannot read the input: {cause}"))),
        }
    }

    fn remember(&mut self, entry: &str) {
        if let Self::Terminal { editor, history } = self
            && editor.add_history_entry(entry).is_ok()
            && let Some(file) = history
        {
            let _ = editor.append_history(file);
        }
    }
}

fn plain_line() -> Result<String, ReadlineError> {
    let mut bytes = Vec::new();
    if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
        return Err(ReadlineError::Eof);
    }
    Ok(String::from_utf8_lossy(&bytes)
        .trim_end_matches(['\n', '\r'])
        .trim_start_matches('\u{feff}')
        .to_owned())
}

fn history_file() -> Option<PathBuf> {
    let places = etcetera::choose_base_strategy().ok()?;
    let folder = places.state_dir().unwrap_or_else(|| places.data_dir()).join("curryc");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
