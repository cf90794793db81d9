//! End-to-end tests, in one binary because each costs a link.

#[cfg(unix)]
mod cache;
mod checkpoints;
mod cluster;
mod command_line;
mod coq;
mod cpm;
mod crates;
mod differential;
mod explanations;
mod files;
mod generated_code;
mod imports;
#[cfg(unix)]
mod incremental;
mod inference;
mod installation;
mod libraries;
mod limits;
#[cfg(unix)]
mod lsp;
#[cfg(unix)]
mod manual;
mod memory;
mod messages;
mod optimiser;
mod packages;
mod parallel;
mod patterns;
mod probability;
mod repl;
mod runaway;
mod searches;
mod sockets;
mod soundness;
mod splitting;
#[cfg(target_os = "linux")]
mod stalls;
mod tables;
mod terminal;
mod test_runner;
mod trees;
mod type_safety;
mod valgrind;
