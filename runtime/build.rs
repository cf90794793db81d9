//! Tells the build script of `curryc` where this source lies, so that it can ship a copy.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=folder={}", env!("CARGO_MANIFEST_DIR"));
    for (name, variable) in [("abi", "DEP_CURRY_ABI_FOLDER"), ("solver", "DEP_CURRY_SOLVER_FOLDER")]
    {
        let folder = std::env::var(variable).expect("our own crates tell where they lie");
        println!("cargo::metadata={name}_folder={folder}");
    }
}
