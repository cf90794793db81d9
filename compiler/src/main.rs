//! The `curryc` command.

fn main() -> std::process::ExitCode {
    curryc::cli::main()
}
