//! What the Language Server Protocol needs beside its types.

pub mod client;
pub mod transport;
pub mod uri;

use lsp_server::{ErrorCode, ResponseError};

pub type Answer<T> = Result<T, ResponseError>;

pub fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

/// For a request that is well formed, and cannot be met. Editors show the message.
pub fn refusal(message: impl Into<String>) -> ResponseError {
    error(ErrorCode::RequestFailed, message)
}

/// The offset in a line of a column that counts UTF-16 units. Beyond the line, it is its end.
pub fn offset_in_line(line: &str, column: u32) -> usize {
    let mut units = 0;
    let mut characters = line.char_indices().skip_while(|(_, c)| {
        units += c.len_utf16();
        units <= column as usize
    });
    characters.next().map_or(line.len(), |(offset, _)| offset)
}

pub fn utf16_length(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}
