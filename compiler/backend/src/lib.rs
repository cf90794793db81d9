//! The back end of curryc: from Core to Rust.
