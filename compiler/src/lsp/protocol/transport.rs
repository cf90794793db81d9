//! Messages on a stream of bytes.
//!
//! The reader of `lsp-server` gives up at the first bad message, and does not tell whose it was. This
//! one says what to answer, and finds the next.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, ResponseError};
use serde_json::{Value, json};

use super::error;

const LENGTH: &str = "content-length:";
const LONGEST_HEADER: u64 = 64 << 10;
const LONGEST_MESSAGE: u64 = 256 << 20;

/// What is no message, as the error that answers it.
pub struct Malformed {
    id: Value,
    error: ResponseError,
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let unreadable = |why| Malformed { id: Value::Null, error: error(ErrorCode::ParseError, why) };
    let Some(length) = read_headers(input)?.filter(|&length| length <= LONGEST_MESSAGE) else {
        return Some(Err(unreadable("this message has no valid `Content-Length`".to_owned())));
    };
    let mut bytes = Vec::new();
    input.take(length).read_to_end(&mut bytes).ok().filter(|&read| read as u64 == length)?;
    let text = String::from_utf8_lossy(&bytes);
    let value = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
        .map_err(|cause| unreadable(format!("this message is not JSON: {cause}")));
    Some(value.and_then(classify))
}

/// The length that the next headers give, if any.
fn read_headers(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Some(length);
        }
        has_begun |= !line.is_empty();
        // The rest of a bad message may stand before it.
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse().ok();
        }
    }
}

/// An editor's text may hold half of a UTF-16 pair. Dropping its change would leave our copy wrong.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        mended += &rest[..start];
        rest = &rest[start..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\\ufffd")),
            _ => (1 + usize::from(rest[1..].starts_with('\\')), None),
        };
        mended += replacement.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

fn classify(mut value: Value) -> Result<Message, Malformed> {
    let id = value.get("id").cloned();
    let invalid = |why: &str| {
        let id = id.clone().filter(|id| id.is_number() || id.is_string()).unwrap_or_default();
        Malformed { id, error: error(ErrorCode::InvalidRequest, why) }
    };
    let params = value.get_mut("params").map(Value::take).unwrap_or_default();
    match (value.get("method").and_then(Value::as_str).map(str::to_owned), &id) {
        (Some(method), None) => Ok(Notification { method, params }.into()),
        (Some(method), Some(id)) => match serde_json::from_value::<RequestId>(id.clone()) {
            Ok(id) => Ok(Request { id, method, params }.into()),
            Err(_) => Err(invalid("an `id` is a string or an integer of 32 bits")),
        },
        // Nothing depends on what the client answers, and an answer gets none.
        (None, _) if value.get("result").or(value.get("error")).is_some() => {
            Ok(Notification { method: "$/answer".to_owned(), params }.into())
        }
        (None, _) => Err(invalid("a message is an object with a `method`")),
    }
}

pub struct Output {
    stream: Box<dyn Write>,
    requests: i32,
    pub is_broken: bool,
}

impl Output {
    pub fn new(stream: impl Write + 'static) -> Self {
        Self { stream: Box::new(io::BufWriter::new(stream)), requests: 0, is_broken: false }
    }

    pub fn send(&mut self, message: impl Into<Message>) {
        self.is_broken |= message.into().write(&mut self.stream).is_err();
    }

    pub fn notify<N: lsp_types::notification::Notification>(&mut self, params: N::Params) {
        self.send(Notification::new(N::METHOD.to_owned(), params));
    }

    pub fn ask<R: lsp_types::request::Request>(&mut self, params: R::Params) {
        self.requests = self.requests.wrapping_add(1);
        self.send(Request::new(self.requests.into(), R::METHOD.to_owned(), params));
    }

    /// A `Response` cannot have the `id` null.
    pub fn reject(&mut self, Malformed { id, error }: Malformed) {
        let text = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
        let written = write!(self.stream, "Content-Length: {}\r\n\r\n{text}", text.len());
        self.is_broken |= written.and_then(|()| self.stream.flush()).is_err();
    }
}
