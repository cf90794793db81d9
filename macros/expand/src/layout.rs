//! Finds the layout of tokens that have no positions, in the Rust file that they came from.

use std::fs;
use std::path::{Path, PathBuf};

use curryc::embed::inline::Problem;
use curryc_syntax::RustTokens;
use walkdir::{DirEntry, WalkDir};

/// An editor may not tell the file. Then so many entries of the package's folder are looked at.
const MOST_ENTRIES: usize = 20_000;

/// `files` are those that the compiler has named.
pub fn recover(tokens: &RustTokens, files: Vec<PathBuf>, package: &Path) -> Option<RustTokens> {
    let is_source = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name == "target" || name.starts_with('.'))
    };
    let others = WalkDir::new(package).sort_by_file_name().into_iter().filter_entry(is_source);
    let others = others.take(MOST_ENTRIES).flatten().filter(|entry| entry.file_type().is_file());
    let others = others.map(DirEntry::into_path);
    let others = others.filter(|path| path.extension().is_some_and(|it| it == "rs"));
    files.into_iter().chain(others).find_map(|file| tokens.as_in(&fs::read_to_string(file).ok()?))
}

/// Adds to an error that may come of the missing layout.
pub fn explain(problem: &mut Problem) {
    let help = "\nhelp: these tokens have no positions, and no saved source file has them, so there is no \
        layout: put semicolons between declarations, and braces around blocks";
    problem.message.push_str(help);
    problem.rendered.push_str(help);
}
