//! Numbers, characters and strings.

use num_bigint::BigInt;

use super::Lexer;
use crate::ast::Literal;
use crate::{Diagnostic, limits};

/// The names of the ASCII control characters and of the space, in the order of their codes.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

impl<'a> Lexer<'a> {
    /// The literal that starts here, or nothing after an error.
    pub(super) fn literal(&mut self) -> Option<Literal> {
        match self.peek() {
            Some('\'') => self.character(),
            Some('"') => self.string(),
            _ => self.number(),
        }
    }

    fn number(&mut self) -> Option<Literal> {
        let start = self.offset;
        let radix = match self.rest().as_bytes() {
            [b'0', b'x' | b'X', b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F', ..] => 16,
            [b'0', b'o' | b'O', b'0'..=b'7', ..] => 8,
            [b'0', b'b' | b'B', b'0' | b'1', ..] => 2,
            _ => 10,
        };
        if radix != 10 {
            self.advance(2);
        }
        let digits = self.digits(radix);
        if radix == 10 {
            if let [b'.', b'0'..=b'9', ..] = self.rest().as_bytes() {
                self.advance(1);
                self.digits(10);
            }
            if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
                self.rest().as_bytes()
            {
                self.advance(2);
                self.digits(10);
            }
        }
        let text = &self.text[start..self.offset];
        if text.len() > limits::DIGITS {
            let message =
                format!("this number has more than the limit of {} digits", limits::DIGITS);
            return self.refuse(start, Diagnostic::error(message));
        }
        if let [b'_', b'0'..=b'9', ..] = self.rest().as_bytes() {
            self.take_while(|c| c == '_' || c.is_ascii_digit());
            let error = Diagnostic::error("a number cannot hold `_`");
            return self.refuse(start, error.help("write the digits without separators"));
        }
        if radix == 10 && text.len() > digits.len() {
            text.parse().ok().map(Literal::Float)
        } else {
            BigInt::parse_bytes(digits.as_bytes(), radix).map(Literal::Int)
        }
    }

    fn digits(&mut self, radix: u32) -> &'a str {
        let start = self.offset;
        while self.peek().is_some_and(|c| c.is_digit(radix)) {
            self.bump();
        }
        &self.text[start..self.offset]
    }

    fn character(&mut self) -> Option<Literal> {
        let start = self.offset;
        self.bump();
        let code = match self.peek() {
            Some('\\') => match self.escape() {
                Some(code) => Some(code),
                None => {
                    self.eat('\'');
                    return None;
                }
            },
            // Other systems take `'''` for the quote, so programs have it.
            Some('\'') if !self.rest().starts_with("''") => None,
            None | Some('\n') => None,
            Some(_) => self.bump().map(u32::from),
        };
        if let Some(code) = code.filter(|_| self.eat('\'')) {
            return Some(Literal::Char(code));
        }
        self.take_while(|c| c != '\'' && c != '\n');
        let error = if self.eat('\'') {
            Diagnostic::error("a character literal holds exactly one character")
                .help("a string stands between double quotes, and a single quote is `'\\''`")
        } else {
            Diagnostic::error("this character literal is never closed").help("end it with `'`")
        };
        self.refuse(start, error)
    }

    fn string(&mut self) -> Option<Literal> {
        let start = self.offset;
        self.bump();
        let mut text = Some(String::new());
        while !self.eat('"') {
            let next = match (self.peek(), self.rest().as_bytes()) {
                (None | Some('\n'), _) => {
                    let error = Diagnostic::error("this string is never closed")
                        .help("end it with `\"` on the same line; a line break inside is `\\n`");
                    return self.refuse(start, error);
                }
                (_, [b'\\', b'&', ..]) => {
                    self.advance(2);
                    continue;
                }
                (_, [b'\\', space, ..]) if space.is_ascii_whitespace() => match self.gap() {
                    Some(()) => continue,
                    None => None,
                },
                (Some('\\'), _) => self.escape_in_string(),
                _ => self.bump(),
            };
            match (&mut text, next) {
                (Some(text), Some(c)) => text.push(c),
                _ => text = None,
            }
        }
        text.map(|text| Literal::String(text.into()))
    }

    /// White space between two backslashes, which stands for nothing.
    fn gap(&mut self) -> Option<()> {
        let start = self.offset;
        self.bump();
        self.take_while(|c| c.is_ascii_whitespace());
        if self.eat('\\') {
            return Some(());
        }
        let error = Diagnostic::error("this gap in a string does not end with a backslash")
            .help("put `\\` where the string goes on; a backslash itself is `\\\\`");
        self.refuse(start, error)
    }

    fn escape_in_string(&mut self) -> Option<char> {
        let start = self.offset;
        let code = self.escape()?;
        char::from_u32(code).or_else(|| {
            let error = Diagnostic::error("a string literal cannot hold a surrogate code")
                .help("write the character itself, or put this code in a character literal");
            self.refuse(start, error)
        })
    }

    /// The code that a backslash and what follows it stand for.
    fn escape(&mut self) -> Option<u32> {
        let start = self.offset;
        self.bump();
        let rest = self.rest();
        let named = CONTROL_NAMES.iter().zip(0..).chain([(&"DEL", 127)]);
        // `SOH` comes before `SO`, so the longer name wins.
        if let Some((name, code)) = named.into_iter().find(|(name, _)| rest.starts_with(**name)) {
            self.advance(name.len());
            return Some(code);
        }
        let (length, code) = match rest.as_bytes() {
            [b'a', ..] => (1, 7),
            [b'b', ..] => (1, 8),
            [b't', ..] => (1, 9),
            [b'n', ..] => (1, 10),
            [b'v', ..] => (1, 11),
            [b'f', ..] => (1, 12),
            [b'r', ..] => (1, 13),
            [c @ (b'\\' | b'"' | b'\''), ..] => (1, *c),
            [b'^', c @ b'@'..=b'_', ..] => (2, c - b'@'),
            [b'0'..=b'9', ..] => return self.numeric_escape(start, 0, 10),
            [b'o', b'0'..=b'7', ..] => return self.numeric_escape(start, 1, 8),
            [b'x', c, ..] if c.is_ascii_hexdigit() => return self.numeric_escape(start, 1, 16),
            [b'u', b'{', c, ..] if self.in_rust && c.is_ascii_hexdigit() => {
                return self.numeric_escape(start, 2, 16).inspect(|_| _ = self.eat('}'));
            }
            _ => {
                if self.peek() != Some('\n') {
                    self.bump();
                }
                let escape = &self.text[start..self.offset];
                let error = Diagnostic::error(format!("`{escape}` is not an escape sequence"))
                    .help(
                        "a backslash itself is `\\\\`, and any character can be given by its code, \
                     as in `\\955` or `\\x3bb`",
                    );
                return self.refuse(start, error);
            }
        };
        self.advance(length);
        Some(code.into())
    }

    fn numeric_escape(&mut self, start: usize, prefix: usize, radix: u32) -> Option<u32> {
        self.advance(prefix);
        let code = u32::from_str_radix(self.digits(radix), radix).ok();
        code.filter(|&code| code <= char::MAX.into()).or_else(|| {
            let error = Diagnostic::error("no character has this code")
                .help("the largest is `\\1114111`; `\\&` ends an escape before a digit");
            self.refuse(start, error)
        })
    }

    fn refuse<T>(&mut self, start: usize, error: Diagnostic) -> Option<T> {
        self.report(error.at(self.span_from(start)));
        None
    }
}
