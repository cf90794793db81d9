//! Gathers the source of the runtime and of its dependencies, for `src/shipped.rs`.
//!
//! The runtime's own build script tells where it lies. Cargo has downloaded the rest to build
//! curryc, so it can tell where, without a network. The crates are later built by plain rustc: one
//! that needs its build script or a procedural macro cannot be among them.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde::Deserialize;

use crate::digest::Digest;
use crate::files_below;

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
    resolve: Resolution,
}

#[derive(Deserialize)]
struct Package {
    id: String,
    version: String,
    manifest_path: PathBuf,
    targets: Vec<Target>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
    edition: String,
    src_path: PathBuf,
}

#[derive(Deserialize)]
struct Resolution {
    root: String,
    nodes: Vec<Node>,
}

#[derive(Deserialize)]
struct Node {
    id: String,
    deps: Vec<Dependency>,
    features: Vec<String>,
}

#[derive(Deserialize)]
struct Dependency {
    name: String,
    pkg: String,
    dep_kinds: Vec<DependencyKind>,
}

#[derive(Deserialize)]
struct DependencyKind {
    kind: Option<String>,
}

pub fn write(out: &Path) -> Result<(), Box<dyn Error>> {
    let runtime = PathBuf::from(env::var("DEP_CURRY_RUNTIME_FOLDER")?);
    let abi = PathBuf::from(env::var("DEP_CURRY_RUNTIME_ABI_FOLDER")?);
    for watched in [runtime.join("src"), runtime.join("Cargo.toml"), abi.join("src")] {
        println!("cargo::rerun-if-changed={}", watched.display());
    }
    let metadata = resolve(&runtime, &abi, &out.join("runtime-user"))?;
    let mut order = Vec::new();
    for dependency in metadata.node(&metadata.resolve.root)?.dependencies() {
        metadata.visit(&dependency.pkg, &mut order)?;
    }
    let mut rust = String::from("[\n");
    for node in &order {
        rust += &metadata.shipped_crate(node, &order)?;
    }
    Ok(fs::write(out.join("shipped.rs"), rust + "]\n")?)
}

/// Asks Cargo about a package that depends on the runtime alone, and so gets only its features.
fn resolve(runtime: &Path, abi: &Path, package: &Path) -> Result<Metadata, Box<dyn Error>> {
    fs::create_dir_all(package)?;
    let manifest = format!(
        "[workspace]\n[package]\nname = \"runtime-user\"\nedition = \"2024\"\n\
         [lib]\npath = \"lib.rs\"\n[dependencies]\ncurry-runtime.path = {}\n\
         [patch.crates-io]\ncurry-abi.path = {}\n",
        serde_json::to_string(runtime)?,
        serde_json::to_string(abi)?
    );
    fs::write(package.join("Cargo.toml"), manifest)?;
    let ask = |lock: &[u8]| -> Result<Metadata, Box<dyn Error>> {
        fs::write(package.join("Cargo.lock"), lock)?;
        let output = Command::new(env::var("CARGO")?)
            .args(["metadata", "--format-version=1", "--offline", "--filter-platform"])
            .arg(env::var("TARGET")?)
            .arg("--manifest-path")
            .arg(package.join("Cargo.toml"))
            .output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(serde_json::from_slice(&output.stdout)?)
    };
    // An installation without `--locked` may have downloaded other versions than those locked.
    let here = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let lock = here.ancestors().find_map(|folder| fs::read(folder.join("Cargo.lock")).ok());
    ask(&lock.unwrap_or_default()).or_else(|_| ask(b""))
}

impl Metadata {
    fn node(&self, id: &str) -> Result<&Node, String> {
        let node = self.resolve.nodes.iter().find(|node| node.id == id);
        node.ok_or_else(|| format!("Cargo did not resolve {id}"))
    }

    fn visit<'a>(&'a self, id: &str, order: &mut Vec<&'a Node>) -> Result<(), String> {
        if order.iter().all(|node| node.id != id) {
            let node = self.node(id)?;
            node.dependencies().try_for_each(|dependency| self.visit(&dependency.pkg, order))?;
            order.push(node);
        }
        Ok(())
    }

    fn shipped_crate(&self, node: &Node, order: &[&Node]) -> Result<String, Box<dyn Error>> {
        let missing = || format!("{} has no library that plain rustc can build", node.id);
        let package = self.packages.iter().find(|it| it.id == node.id).ok_or_else(missing)?;
        let library = package.targets.iter().find(|it| it.kind == ["lib"]).ok_or_else(missing)?;
        let folder = package.manifest_path.parent().ok_or_else(missing)?;
        let within = |path: &Path| {
            path.strip_prefix(folder).map(|path| path.to_string_lossy().replace('\\', "/"))
        };

        let (mut files, mut contents) = (String::new(), Vec::new());
        for path in source_files(folder)? {
            let name = within(&path)?;
            write!(files, "({name:?}, include_bytes!({:?})), ", path.to_string_lossy())?;
            contents.extend([name.into_bytes(), fs::read(&path)?]);
        }
        let dependencies: Vec<_> = node
            .dependencies()
            .filter_map(|it| Some((&it.name, order.iter().position(|node| node.id == it.pkg)?)))
            .collect();
        Ok(format!(
            "ShippedCrate {{ name: {:?}, version: {:?}, edition: {:?}, features: &{:?}, \
             dependencies: &{dependencies:?}, root: {:?}, files: &[{files}], digest: \"{}\" }},\n",
            library.name.replace('-', "_"),
            package.version,
            library.edition,
            node.features,
            within(&library.src_path)?,
            Digest::of(contents),
        ))
    }
}

impl Node {
    /// Without those for its build script and its tests.
    fn dependencies(&self) -> impl Iterator<Item = &Dependency> {
        self.deps.iter().filter(|it| it.dep_kinds.iter().any(|usage| usage.kind.is_none()))
    }
}

/// The code, the licences that must travel with it, and the README that its docs may include.
fn source_files(package: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut files = files_below(&package.join("src"))?;
    for child in fs::read_dir(package)? {
        let child = child?;
        let name = child.file_name().to_string_lossy().into_owned();
        if child.path().is_file() && (name.starts_with("LICENSE") || name.starts_with("README")) {
            files.push(child.path());
        }
    }
    files.sort();
    Ok(files)
}
