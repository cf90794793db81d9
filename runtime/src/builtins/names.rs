//! The system's names, such as paths and arguments, as Curry strings.
//!
//! On Unix a name is any bytes. One that is not part of UTF-8 becomes the surrogate `0xDC00 + byte`,
//! which no text holds, and back. So whatever a program lists or is given, it can open.

use std::ffi::{OsStr, OsString};

const ESCAPE: u32 = 0xDC00;

pub(super) fn code_points(name: &OsStr) -> Vec<u32> {
    let chunks = name.as_encoded_bytes().utf8_chunks().flat_map(|chunk| {
        let escaped = chunk.invalid().iter().map(|&byte| ESCAPE + u32::from(byte));
        chunk.valid().chars().map(u32::from).chain(escaped)
    });
    chunks.collect()
}

pub(super) fn from_code_points(codes: impl Iterator<Item = u32>) -> OsString {
    let mut bytes = Vec::new();
    for code in codes {
        match u8::try_from(code.wrapping_sub(ESCAPE)) {
            Ok(byte @ 0x80..) => bytes.push(byte),
            _ => {
                let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
                bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
            }
        }
    }
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(bytes);
    #[cfg(not(unix))]
    String::from_utf8_lossy(&bytes).into_owned().into()
}
