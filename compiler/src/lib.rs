//! A compiler from Curry, the lazy functional logic language, to Rust.
