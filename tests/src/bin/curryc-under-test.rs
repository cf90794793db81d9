//! `curryc` once more, because Cargo builds only a package's own binaries for its tests.

fn main() -> std::process::ExitCode {
    curryc::cli::main()
}
