//! Curry's comments as rustdoc.
//!
//! A comment stays text. It keeps its paragraphs, lists and `code`, and an indented or fenced block
//! becomes one that no test runs. It can hold no HTML, link, image or heading.

use proc_macro2::TokenStream;
use quote::quote;

/// Lines of Markdown.
#[derive(Default)]
pub struct Docs(Vec<String>);

impl Docs {
    pub fn of(comment: Option<&str>) -> Self {
        let mut docs = Self::default();
        let (mut block, mut fenced) = (Vec::new(), false);
        for line in comment.unwrap_or_default().lines() {
            let is_fence = line.trim_start().starts_with("```");
            let is_indented = line.starts_with("    ") || line.starts_with('\t');
            let after_gap = docs.0.last().is_none_or(String::is_empty);
            if is_fence {
                fenced = !fenced;
            } else if fenced || (is_indented && (after_gap || !block.is_empty())) {
                block.push(if fenced { line } else { line.strip_prefix("    ").unwrap_or(line) });
            } else {
                docs = docs.code(&std::mem::take(&mut block).join("\n"));
                docs.0.push(prose(line));
            }
        }
        docs.code(&block.join("\n"))
    }

    /// Adds a paragraph of our own.
    pub fn paragraph(mut self, markdown: &str) -> Self {
        self.gap();
        self.0.push(markdown.to_owned());
        self
    }

    /// Adds a list of the user's texts.
    pub fn list(mut self, items: impl Iterator<Item = String>) -> Self {
        self.gap();
        self.0.extend(items.map(|item| prose(&format!("- {item}"))));
        self
    }

    /// Adds a block that is shown as it is.
    pub fn code(mut self, text: &str) -> Self {
        if !text.trim().is_empty() {
            let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest_run.max(2) + 1);
            self.gap();
            self.0.push(format!("{fence}text"));
            self.0
                .extend(text.lines().map(|line| printable(line.trim_end()).replace('\t', "    ")));
            self.0.push(fence);
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The attributes for the item that follows.
    pub fn outer(&self) -> TokenStream {
        let lines = self.lines();
        quote!(#(#[doc = #lines])*)
    }

    /// The attributes for the module around them.
    pub fn inner(&self) -> TokenStream {
        let lines = self.lines();
        quote!(#(#![doc = #lines])*)
    }

    fn lines(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") })
    }

    fn gap(&mut self) {
        if self.0.last().is_some_and(|line| !line.is_empty()) {
            self.0.push(String::new());
        }
    }
}

/// One line of running text, or of a list. `@param x - text` and the like are items of a list.
fn prose(line: &str) -> String {
    let line = printable(line).split_whitespace().collect::<Vec<_>>().join(" ");
    let (marker, text) = match line.split_once(' ') {
        Some(("-" | "*" | "+", text)) => ("- ", text),
        Some(("@param", text)) => ("- ", text),
        _ if line.starts_with('@') => ("- ", &line[1..]),
        _ => ("", line.as_str()),
    };
    let parts: Vec<_> = text.split('`').collect();
    let is_code =
        |index: usize| index % 2 == 1 && index + 1 < parts.len() && !parts[index].is_empty();
    let mut written = marker.to_owned();
    for (index, part) in parts.iter().enumerate() {
        if is_code(index) {
            // Two spans that touch would read as one with a double backtick inside.
            written.extend([if written.ends_with('`') { " `" } else { "`" }, part, "`"]);
            continue;
        }
        if index > 0 && !is_code(index - 1) {
            written.push_str("\\`");
        }
        for (offset, c) in part.char_indices() {
            let starts_block =
                index == 0 && part[..offset].bytes().all(|byte| byte.is_ascii_digit());
            let is_scheme = c == ':' && part[offset..].starts_with("://");
            if "\\*_[]<>#|~&".contains(c) || is_scheme || (starts_block && "-+=.)".contains(c)) {
                written.push('\\');
            }
            written.push(c);
        }
    }
    written
}

/// Without control characters, and those that change the direction of text, which rustc refuses.
fn printable(text: &str) -> String {
    let is_unsafe = |c: char| {
        (c.is_control() && c != '\t')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.replace(is_unsafe, "\u{fffd}")
}
