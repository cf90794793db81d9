//! `curryc lsp`, through the protocol.

mod actions;
mod diagnostics;
mod names;
mod neovim;
mod protocol;
mod questions;
mod runs;
mod typing;

use serde_json::Value;

/// One field of each item of a list.
fn fields<'a>(list: &'a Value, pointer: &str) -> Vec<&'a str> {
    let items = list.as_array().unwrap_or_else(|| panic!("{list}")).iter();
    items.map(|item| item.pointer(pointer).and_then(Value::as_str).unwrap()).collect()
}

const NONE: [&str; 0] = [];
