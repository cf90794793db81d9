//! End-to-end tests, in one binary because each costs a link.

#[cfg(unix)]
mod cache;
mod command_line;
mod differential;
mod imports;
mod installation;
#[cfg(unix)]
mod manual;
mod packages;
mod repl;
mod test_runner;
