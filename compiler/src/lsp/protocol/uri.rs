//! Between URIs and paths.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::Value;

const IN_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// What no URI may hold.
#[rustfmt::skip]
const FORBIDDEN: &AsciiSet = &CONTROLS
    .add(b' ').add(b'"').add(b'<').add(b'>').add(b'[').add(b']').add(b'\\').add(b'^').add(b'`')
    .add(b'{').add(b'|').add(b'}');

/// The file that a URI names, unless it has another scheme.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let bytes: Vec<u8> = percent_decode_str(uri.path().as_str()).collect();
    #[cfg(unix)]
    return Some(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into());
    #[cfg(not(unix))]
    return Some(String::from_utf8(bytes).ok()?.trim_start_matches('/').into());
}

pub fn from_path(path: &Path) -> Uri {
    let path = path.as_os_str().as_encoded_bytes();
    let path = path.strip_prefix(br"\\?\").unwrap_or(path);
    let slash = |&byte: &u8| if char::from(byte) == MAIN_SEPARATOR { b'/' } else { byte };
    let encoded = percent_encode(&path.iter().map(slash).collect::<Vec<_>>(), IN_PATH).to_string();
    let text = format!("file:///{}", encoded.trim_start_matches('/'));
    text.parse().expect("all that a URI may not hold is encoded")
}

/// Encodes what some clients leave as it is in the URIs of their parameters.
pub fn tidy(params: &mut Value) {
    match params {
        Value::Array(items) => items.iter_mut().for_each(tidy),
        Value::Object(fields) => fields.iter_mut().for_each(|(key, value)| match value {
            Value::String(uri) if key == "uri" || key == "rootUri" => {
                *uri = percent_encode(uri.as_bytes(), FORBIDDEN).to_string();
            }
            value => tidy(value),
        }),
        _ => {}
    }
}
