//! Tells the build script of `curryc` where this source lies, so that it can ship a copy.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=folder={}", env!("CARGO_MANIFEST_DIR"));
    let abi = std::env::var("DEP_CURRY_ABI_FOLDER").expect("curry-abi tells where it lies");
    println!("cargo::metadata=abi_folder={abi}");
}
