//! Indented text.
//!
//! Rust is written as text, and not as tokens for a formatter: that takes a tenth of the time, and
//! lets a short block stay on its line.

use std::fmt::{Display, Write};

/// Deeper code is not indented further, or a long chain of tests would be mostly spaces.
const DEEPEST: usize = 16;
const INDENT: &str = "    ";

#[derive(Default)]
pub struct Code {
    text: String,
    depth: usize,
}

/// Where the inside of a block begins.
#[must_use]
pub struct Open(usize);

impl Code {
    pub fn line(&mut self, line: impl Display) {
        (0..self.depth.min(DEEPEST)).for_each(|_| self.text.push_str(INDENT));
        _ = writeln!(self.text, "{line}");
    }

    pub fn blank(&mut self) {
        self.text.push('\n');
    }

    /// Other code, at the current depth.
    pub fn append(&mut self, other: &str) {
        for line in other.lines() {
            if line.is_empty() { self.blank() } else { self.line(line) }
        }
    }

    pub fn open(&mut self, head: impl Display) -> Open {
        self.line(format_args!("{head} {{"));
        self.depth += 1;
        Open(self.text.len())
    }

    pub fn close(&mut self, _: Open) {
        self.depth -= 1;
        self.line('}');
    }

    /// Like `close`, with `tail` after the brace. A block of one line joins the line before it.
    pub fn close_tightly(&mut self, Open(start): Open, tail: &str) {
        self.depth -= 1;
        if self.text[start..].find('\n').map(|end| start + end + 1) != Some(self.text.len()) {
            return self.line(format_args!("}}{tail}"));
        }
        let inside = self.text.split_off(start - 1);
        _ = writeln!(self.text, " {} }}{tail}", inside.trim());
    }

    /// A block around other code, unless there is none.
    pub fn enclose(&mut self, head: impl Display, first_line: Option<&str>, inside: &Self) {
        if !inside.text.is_empty() {
            let open = self.open(head);
            first_line.into_iter().for_each(|line| self.line(line));
            self.append(&inside.text);
            self.close(open);
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn into_text(self) -> String {
        self.text
    }
}

/// A float, exact and fit to stand as an operand.
pub fn float(bits: u64) -> String {
    let number = f64::from_bits(bits);
    if number.is_finite() && number.is_sign_positive() {
        format!("{number:?}_f64")
    } else {
        format!("f64::from_bits({bits:#x})")
    }
}

/// One line of printable ASCII, whatever the text holds.
pub fn comment(text: &str) -> String {
    let mut comment = "// ".to_owned();
    for c in text.chars() {
        if c == ' ' || c.is_ascii_graphic() {
            comment.push(c)
        } else {
            comment.extend(c.escape_default())
        }
    }
    comment
}
