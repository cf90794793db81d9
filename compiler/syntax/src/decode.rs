//! From the bytes of a file to its text.
//!
//! Takes UTF-8 with or without a byte-order mark, UTF-16, UTF-32 with a mark, and Latin-1.
//! Leaves `\n` as the only line break.

use crate::{Diagnostic, FileId, Sources, Span, limits};

/// Adds a file as it was saved. A file that is too large, or is not text, is an error.
pub fn decode(
    sources: &mut Sources,
    name: &str,
    bytes: &[u8],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<FileId> {
    let (text, guessed) = match text_of(bytes) {
        Ok(decoded) => decoded,
        Err(reason) => {
            let file = sources.add(name, "");
            diagnostics.push(reason.at(Span::new(file, 0..0)));
            return None;
        }
    };
    let text =
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
    let guess = text.char_indices().find(|(_, c)| guessed && !c.is_ascii());
    let file = sources.add(name, text);
    if let Some((offset, c)) = guess {
        diagnostics.push(
            Diagnostic::warning("this file is not UTF-8, so it is read as Latin-1")
                .label(Span::new(file, offset..offset + c.len_utf8()), format!("read as `{c}`"))
                .help("save the file as UTF-8"),
        );
    }
    Some(file)
}

pub(crate) fn too_large() -> Diagnostic {
    let megabytes = limits::FILE_SIZE >> 20;
    Diagnostic::error(format!("this file is larger than the limit of {megabytes} MB"))
        .help("split it into several modules, or read its data when the program runs")
}

/// The text, and whether its encoding is a guess.
fn text_of(bytes: &[u8]) -> Result<(String, bool), Diagnostic> {
    if bytes.len() > limits::FILE_SIZE {
        return Err(too_large());
    }
    // Without a mark, UTF-16 shows by the zero beside each ASCII character.
    let zeros_at = |parity: usize| {
        let sample = &bytes[..bytes.len().min(512)];
        let zeros = sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
        zeros * 4 > sample.len()
    };
    let (text, guessed) = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => (utf32(rest, u32::from_le_bytes)?, false),
        [0, 0, 0xfe, 0xff, rest @ ..] => (utf32(rest, u32::from_be_bytes)?, false),
        [0xff, 0xfe, rest @ ..] => (utf16(rest, u16::from_le_bytes)?, false),
        [0xfe, 0xff, rest @ ..] => (utf16(rest, u16::from_be_bytes)?, false),
        [0xef, 0xbb, 0xbf, rest @ ..] => {
            (str::from_utf8(rest).map_err(|_| damaged("UTF-8"))?.to_owned(), false)
        }
        _ if zeros_at(1) => (utf16(bytes, u16::from_le_bytes)?, false),
        _ if zeros_at(0) => (utf16(bytes, u16::from_be_bytes)?, false),
        _ => match str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), false),
            Err(_) => (bytes.iter().map(|&byte| latin1(byte)).collect(), true),
        },
    };
    if text.contains('\0') {
        return Err(Diagnostic::error("this is not a text file").note("it holds a zero byte"));
    }
    Ok((text, guessed))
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
