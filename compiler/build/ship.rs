//! Gathers the source of the runtime and of its dependencies, for `src/shipped.rs`.
//!
//! The runtime's own build script tells where it lies. Cargo has downloaded the rest to build
//! curryc, so it can tell where, without a network. The crates are later built by plain rustc: one
//! that needs its build script or a procedural macro cannot be among them.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use cargo_metadata::{
    DependencyKind, Metadata, MetadataCommand, Node, NodeDep, PackageId, Resolve,
};

use crate::digest::Digest;
use crate::files_below;

pub fn write(out: &Path) -> Result<(), Box<dyn Error>> {
    let runtime = PathBuf::from(env::var("DEP_CURRY_RUNTIME_FOLDER")?);
    let abi = PathBuf::from(env::var("DEP_CURRY_RUNTIME_ABI_FOLDER")?);
    let solver = PathBuf::from(env::var("DEP_CURRY_RUNTIME_SOLVER_FOLDER")?);
    for watched in
        [runtime.join("src"), runtime.join("Cargo.toml"), abi.join("src"), solver.join("src")]
    {
        println!("cargo::rerun-if-changed={}", watched.display());
    }
    let metadata = resolve([&runtime, &abi, &solver], &out.join("runtime-user"))?;
    let graph = metadata.resolve.as_ref().ok_or("Cargo resolved nothing")?;
    let mut order = Vec::new();
    for dependency in dependencies(&graph[graph.root.as_ref().ok_or("Cargo found no root")?]) {
        visit(graph, &dependency.pkg, &mut order);
    }
    let mut rust = String::from("[\n");
    for node in &order {
        rust += &shipped_crate(&metadata, node, &order)?;
    }
    Ok(fs::write(out.join("shipped.rs"), rust + "]\n")?)
}

/// Asks Cargo about a package that depends on the runtime alone, and so gets only its features.
fn resolve([runtime, abi, solver]: [&Path; 3], package: &Path) -> Result<Metadata, Box<dyn Error>> {
    fs::create_dir_all(package)?;
    let manifest = format!(
        "[workspace]\n[package]\nname = \"runtime-user\"\nedition = \"2024\"\n\
         [lib]\npath = \"lib.rs\"\n[dependencies]\ncurry-runtime.path = {}\n\
         [patch.crates-io]\ncurry-abi.path = {}\ncurry-solver.path = {}\n",
        serde_json::to_string(runtime)?,
        serde_json::to_string(abi)?,
        serde_json::to_string(solver)?
    );
    fs::write(package.join("Cargo.toml"), manifest)?;
    let ask = |lock: &[u8]| -> Result<Metadata, Box<dyn Error>> {
        fs::write(package.join("Cargo.lock"), lock)?;
        let flags = ["--offline".into(), "--filter-platform".into(), env::var("TARGET")?];
        let mut command = MetadataCommand::new();
        Ok(command.manifest_path(package.join("Cargo.toml")).other_options(flags).exec()?)
    };
    // An installation without `--locked` may have downloaded other versions than those locked.
    let here = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let lock = here.ancestors().find_map(|folder| fs::read(folder.join("Cargo.lock")).ok());
    ask(&lock.unwrap_or_default()).or_else(|_| ask(b""))
}

/// Adds a package after those that it depends on.
fn visit<'a>(graph: &'a Resolve, id: &PackageId, order: &mut Vec<&'a Node>) {
    if order.iter().all(|node| node.id != *id)
        && let Some(node) = graph.nodes.iter().find(|node| node.id == *id)
    {
        dependencies(node).for_each(|dependency| visit(graph, &dependency.pkg, order));
        order.push(node);
    }
}

/// Without those for its build script and its tests.
fn dependencies(node: &Node) -> impl Iterator<Item = &NodeDep> {
    let is_linked = |it: &&NodeDep| it.dep_kinds.iter().any(|it| it.kind == DependencyKind::Normal);
    node.deps.iter().filter(is_linked)
}

fn shipped_crate(
    metadata: &Metadata,
    node: &Node,
    order: &[&Node],
) -> Result<String, Box<dyn Error>> {
    let missing = || format!("{} has no library that plain rustc can build", node.id);
    let package = &metadata[&node.id];
    let library = package.targets.iter().find(|target| target.is_lib()).ok_or_else(missing)?;
    let folder = package.manifest_path.parent().ok_or_else(missing)?.as_std_path();
    let within = |path: &Path| {
        path.strip_prefix(folder).map(|path| path.to_string_lossy().replace('\\', "/"))
    };

    let (mut files, mut contents) = (String::new(), Vec::new());
    for path in source_files(folder)? {
        let name = within(&path)?;
        write!(files, "({name:?}, include_bytes!({:?})), ", path.to_string_lossy())?;
        contents.extend([name.into_bytes(), fs::read(&path)?]);
    }
    let dependencies: Vec<_> = dependencies(node)
        .filter_map(|it| Some((&it.name, order.iter().position(|node| node.id == it.pkg)?)))
        .collect();
    let features: Vec<&str> = node.features.iter().map(|feature| feature.as_str()).collect();
    Ok(format!(
        "ShippedCrate {{ package: {:?}, name: {:?}, version: \"{}\", edition: \"{}\", \
         features: &{features:?}, dependencies: &{dependencies:?}, root: {:?}, files: &[{files}], \
         digest: \"{}\" }},\n",
        package.name.as_str(),
        library.name.replace('-', "_"),
        package.version,
        library.edition,
        within(library.src_path.as_std_path())?,
        Digest::of(contents),
    ))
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
