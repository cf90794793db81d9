//! A dependency resolver. Rust knows the registry, and Curry does the backtracking.
//!
//! `cargo run -p resolver -- web json`

use std::process::ExitCode;

curry_lang::curry! {
    type Version = (Int, Int)

    /// A package, in a version from `least` up to the next major one.
    data Need = Need { package :: String, least :: Version }

    /// Any version of a package, the newest first.
    release :: String -> Version
    release external

    dependencies :: String -> Version -> [Need]
    dependencies external

    /// One version of each of these packages, and of all that they need.
    resolve :: [String] -> [(String, Version)]
    resolve packages = reverse (foldl (|chosen name| pick chosen name (const True)) [] packages)
      where
        pick chosen name suits = case lookup name chosen of
            Just version -> suits version &> chosen
            Nothing ->
                let version = release name
                in suits version &> foldl meet ((name, version) : chosen) (dependencies name version)

        meet chosen (Need name lowest) =
            pick chosen name (|version| version >= lowest && fst version == fst lowest)
}

type Needs = &'static [(&'static str, Version)];

const REGISTRY: &[(&str, Version, Needs)] = &[
    ("web", (2, 0), &[("http", (2, 0)), ("log", (1, 0))]),
    ("web", (1, 4), &[("http", (1, 1)), ("log", (1, 0))]),
    ("json", (3, 1), &[("bytes", (1, 2))]),
    ("http", (2, 0), &[("bytes", (2, 0))]),
    ("http", (1, 3), &[("bytes", (1, 0))]),
    ("http", (1, 0), &[]),
    ("bytes", (2, 0), &[]),
    ("bytes", (1, 5), &[]),
    ("bytes", (1, 0), &[]),
    ("log", (1, 7), &[]),
];

/// An iterator makes an external non-deterministic.
fn release(package: String) -> impl Iterator<Item = Version> {
    REGISTRY.iter().filter(move |entry| entry.0 == package).map(|entry| entry.1)
}

/// `None` makes it fail.
fn dependencies(package: String, version: Version) -> Option<Vec<Need>> {
    let (.., needs) = REGISTRY.iter().find(|entry| entry.0 == package && entry.1 == version)?;
    Some(needs.iter().map(|&(package, least)| Need { package: package.into(), least }).collect())
}

fn main() -> Result<ExitCode, curry_lang::Error> {
    let mut wanted: Vec<_> = std::env::args().skip(1).collect();
    if wanted.is_empty() {
        wanted = vec!["web".into(), "json".into()];
    }
    let Some(solution) = resolve(wanted).next() else {
        eprintln!("no choice of versions suits all of them");
        return Ok(ExitCode::FAILURE);
    };
    for (package, (major, minor)) in solution? {
        println!("{package} {major}.{minor}");
    }
    Ok(ExitCode::SUCCESS)
}

#[test]
fn a_later_package_sends_an_earlier_one_back_a_version() {
    let newest =
        |packages: &[&str]| resolve(Vec::from_iter(packages.iter().map(|&p| p.into()))).first();
    assert_eq!(newest(&["web"]).unwrap()[0], ("web".into(), (2, 0)));
    let together =
        [("web", (1, 4)), ("http", (1, 3)), ("bytes", (1, 5)), ("log", (1, 7)), ("json", (3, 1))];
    assert_eq!(
        newest(&["web", "json"]).unwrap(),
        together.map(|(name, version)| (name.into(), version))
    );
    assert_eq!(newest(&["web", "yaml"]).unwrap_err().kind(), curry_lang::ErrorKind::NoValue);
}
