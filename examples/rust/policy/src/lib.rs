//! A policy service. Rust has the types, the facts and the network, and Curry has the rules.

pub mod facts;
pub mod rules;
pub mod server;
