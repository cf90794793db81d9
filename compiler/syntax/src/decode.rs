//! From the bytes of a file to its text.
//!
//! Takes UTF-8 with or without a byte-order mark, UTF-16, UTF-32 with a mark, and Latin-1.
//! Leaves `\n` as the only line break.
//!
//! A file that two editors have saved may be UTF-8 but for a few bytes. Then only those are Latin-1.

use crate::{Diagnostic, FileId, Sources, Span, limits};

/// Adds a file as it was saved. A file that is too large, or is not text, is an error.
pub fn decode(
    sources: &mut Sources,
    name: &str,
    bytes: &[u8],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<FileId> {
    let (text, guess) = match text_of(bytes) {
        Ok(decoded) => decoded,
        Err(reason) => {
            let file = sources.add(name, "");
            diagnostics.push(reason.at(Span::new(file, 0..0)));
            return None;
        }
    };
    let file = sources.add(name, with_unix_breaks(&text));
    if let Some(Guess { offset, character, message }) = guess {
        let offset = with_unix_breaks(&text[..offset]).len();
        let span = Span::new(file, offset..offset + character.len_utf8());
        diagnostics.push(
            Diagnostic::doubt(message)
                .label(span, format!("read as `{character}`"))
                .help("save the file as UTF-8"),
        );
    }
    Some(file)
}

/// The text with `\n` as its only line break. Lines and columns stay as they are.
pub fn with_unix_breaks(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The first character that was read as Latin-1.
struct Guess {
    offset: usize,
    character: char,
    message: &'static str,
}

pub(crate) fn too_large() -> Diagnostic {
    let megabytes = limits::FILE_SIZE >> 20;
    Diagnostic::error(format!("this file is larger than the limit of {megabytes} MB"))
        .help("split it into several modules, or read its data when the program runs")
}

fn text_of(bytes: &[u8]) -> Result<(String, Option<Guess>), Diagnostic> {
    if bytes.len() > limits::FILE_SIZE {
        return Err(too_large());
    }
    // Without a mark, UTF-16 shows by the zero beside each ASCII character.
    let zeros_at = |parity: usize| {
        let sample = &bytes[..bytes.len().min(512)];
        let zeros = sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
        zeros * 4 > sample.len()
    };
    let (text, guess) = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => (utf32(rest, u32::from_le_bytes)?, None),
        [0, 0, 0xfe, 0xff, rest @ ..] => (utf32(rest, u32::from_be_bytes)?, None),
        [0xff, 0xfe, rest @ ..] => (utf16(rest, u16::from_le_bytes)?, None),
        [0xfe, 0xff, rest @ ..] => (utf16(rest, u16::from_be_bytes)?, None),
        [0xef, 0xbb, 0xbf, rest @ ..] => {
            (str::from_utf8(rest).map_err(|_| damaged("UTF-8"))?.to_owned(), None)
        }
        _ if zeros_at(1) => (utf16(bytes, u16::from_le_bytes)?, None),
        _ if zeros_at(0) => (utf16(bytes, u16::from_be_bytes)?, None),
        _ => utf8_or_latin1(bytes),
    };
    if text.contains('\0') {
        return Err(Diagnostic::error("this is not a text file").note("it holds a zero byte"));
    }
    Ok((text, guess))
}

/// Latin-1 can be UTF-8 by accident, as `ß“` is. So the majority decides.
fn utf8_or_latin1(bytes: &[u8]) -> (String, Option<Guess>) {
    let valid = match str::from_utf8(bytes) {
        Ok(text) => return (text.to_owned(), None),
        Err(error) => error.valid_up_to(),
    };
    let chunks = || bytes.utf8_chunks();
    let strays: usize = chunks().map(|chunk| chunk.invalid().len()).sum();
    let others = chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    let mut text = String::with_capacity(bytes.len());
    let (offset, message) = if others.count() > strays {
        for chunk in chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().copied().map(latin1));
        }
        (valid, "this file is UTF-8 but for some bytes, which are read as Latin-1")
    } else {
        text.extend(bytes.iter().copied().map(latin1));
        (
            bytes.iter().take_while(|byte| byte.is_ascii()).count(),
            "this file is not UTF-8, so it is read as Latin-1",
        )
    };
    (text, Some(Guess { offset, character: latin1(bytes[offset]), message }))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Diagnostic> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<_, _>>();
    text.ok().filter(|_| rest.is_empty()).ok_or_else(|| damaged("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Diagnostic> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().copied().map(unit).map(char::from_u32).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| damaged("UTF-32"))
}

/// Latin-1 as Windows writes it, with punctuation in place of the control codes 0x80 to 0x9f.
fn latin1(byte: u8) -> char {
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = (0x80..0xa0).contains(&byte).then(|| usize::from(byte - 0x80));
    special.and_then(|index| WINDOWS.chars().nth(index)).unwrap_or(char::from(byte))
}

fn damaged(encoding: &str) -> Diagnostic {
    Diagnostic::error(format!("this file starts as {encoding}, but is damaged or cut short"))
        .help("save the file as UTF-8")
}
