//! Tells the build script of the runtime where this source lies, so that `curryc` can ship a copy.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=folder={}", env!("CARGO_MANIFEST_DIR"));
}
