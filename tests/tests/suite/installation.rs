//! Installing curryc, and using it once its source is gone.
//!
//! Each of these builds curryc afresh, so they run only on request:
//! `cargo test -p curryc-tests --test suite -- --ignored installation`.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use curryc_tests::{Scratch, finish, repository};

const PROGRAM: &str =
    "import Data.List\nmain = print (sort [3 ^ 50, 1]) >> print (length (permutations \"abc\"))";

#[test]
#[ignore = "builds curryc afresh, from the last commit"]
fn from_a_git_url() {
    let scratch = Scratch::with(&[]);
    let name = format!("curryc-clone-{}", std::process::id());
    let clone = scratch.path(&name);
    require(Command::new("git").args(["clone", "--quiet"]).arg(repository()).arg(&clone));
    require(
        install(&scratch)
            .args(["--locked", "curryc", "--git"])
            .arg(format!("file://{}", clone.display())),
    );

    fs::remove_dir_all(clone).unwrap();
    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from).expect("Cargo tells its home");
    for copy in ["git/checkouts", "git/db"].iter().flat_map(|folder| children(&home.join(folder))) {
        if copy.file_name().is_some_and(|it| it.to_string_lossy().starts_with(&format!("{name}-")))
        {
            fs::remove_dir_all(copy).unwrap();
        }
    }
    works_alone(&scratch);
}

#[test]
#[ignore = "builds curryc afresh"]
fn from_the_archives_of_cargo_package() {
    let scratch = Scratch::with(&[]);
    let mut package = cargo(&scratch);
    require(package.current_dir(repository()).args([
        "package",
        "--workspace",
        "--no-verify",
        "--allow-dirty",
    ]));

    let unpacked = scratch.path("unpacked");
    fs::create_dir(&unpacked).unwrap();
    for archive in children(&scratch.path("target/package")) {
        if archive.extension().is_some_and(|it| it == "crate") {
            require(Command::new("tar").arg("-xzf").arg(archive).current_dir(&unpacked));
        }
    }
    let suffix = concat!("-", env!("CARGO_PKG_VERSION"));
    let mut install = install(&scratch);
    for folder in children(&unpacked) {
        let name = folder.file_name().unwrap().to_string_lossy();
        // The examples have versions of their own.
        let Some(name) = name.strip_suffix(suffix) else { continue };
        if name == "curryc" {
            install.arg("--path").arg(&folder);
        } else {
            install.arg("--config").arg(format!("patch.crates-io.{name}.path={folder:?}"));
        }
    }
    require(&mut install);

    fs::remove_dir_all(unpacked).unwrap();
    works_alone(&scratch);
}

#[test]
fn each_published_package_has_a_description_a_readme_and_the_licences() {
    let mut metadata = Command::new(env!("CARGO"));
    metadata.current_dir(repository()).args([
        "metadata",
        "--format-version=1",
        "--no-deps",
        "--offline",
    ]);
    let metadata: serde_json::Value =
        serde_json::from_str(&finish(&mut metadata).success()).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let published: Vec<_> =
        packages.iter().filter(|package| package["publish"].is_null()).collect();
    assert!(published.iter().any(|package| package["name"] == "curryc"));
    for package in published {
        let (name, manifest) =
            (&package["name"], Path::new(package["manifest_path"].as_str().unwrap()));
        assert!(package["description"].is_string() && package["license"].is_string(), "{name}");
        for file in
            [package["readme"].as_str().unwrap_or("README.md"), "LICENSE-MIT", "LICENSE-APACHE"]
        {
            assert!(manifest.with_file_name(file).is_file(), "{name} has no {file}");
        }
    }
}

fn cargo(scratch: &Scratch) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(scratch.folder()).env("CARGO_TARGET_DIR", scratch.path("target"));
    cargo
}

fn install(scratch: &Scratch) -> Command {
    let mut install = cargo(scratch);
    install.args(["install", "--debug", "--root"]).arg(scratch.path("installed"));
    install
}

/// With an empty cache, and without the build folder.
fn works_alone(scratch: &Scratch) {
    fs::remove_dir_all(scratch.path("target")).unwrap();
    scratch.write("work/Main.curry", PROGRAM);
    let mut run = Command::new(scratch.path(&format!("installed/bin/curryc{EXE_SUFFIX}")));
    run.args(["run", "Main.curry"]).current_dir(scratch.path("work"));
    run.env("XDG_CACHE_HOME", scratch.path("cache")).env("CARGO_HOME", scratch.path("no-cargo"));
    assert_eq!(finish(&mut run).success(), "[1,717897987691852588770249]\n6\n");
}

#[track_caller]
fn require(command: &mut Command) {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
}

fn children(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|child| child.unwrap().path()).collect()
}
