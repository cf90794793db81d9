//! Chooses one of the installed versions of each dependency, as CPM does: the newest that suit all
//! the packages that use them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use curryc_syntax::{Diagnostic, Sources};
use semver::Version;

use super::package::{BASE, Package};

/// After so many choices, the search for versions that suit everyone gives up.
const MOST_CHOICES: usize = 10_000;

/// `root`, and then the installed packages that it needs, the direct dependencies first. If no
/// versions meet all requirements, each package has the one that meets the most.
pub fn resolve(
    root: &Package,
    store: &Path,
    sources: &mut Sources,
) -> Result<Vec<Package>, Diagnostic> {
    let mut search =
        Search { store, sources, installed: BTreeMap::new(), choices_left: MOST_CHOICES };
    let mut chosen = vec![root.clone()];
    if search.complete(&mut chosen)? {
        return Ok(chosen);
    }
    while let Some(candidates) = search.undecided(&chosen)? {
        let suited = |candidate: &Package| chosen.iter().filter(|it| suits(candidate, it)).count();
        let best = candidates.into_iter().rev().max_by_key(suited);
        chosen.extend(best);
    }
    Ok(chosen)
}

/// Whether `user` asks for no other version of the package. One without a version suits all.
pub fn suits(package: &Package, user: &Package) -> bool {
    let requirement = user.manifest.dependencies.get(&package.name);
    requirement.zip(package.version.as_ref()).is_none_or(|(text, version)| meets(version, text))
}

struct Search<'a> {
    store: &'a Path,
    sources: &'a mut Sources,
    /// The versions of each package that was asked for, the newest first.
    installed: BTreeMap<String, Vec<Package>>,
    choices_left: usize,
}

impl Search<'_> {
    /// Adds versions that meet every requirement, or leaves `chosen` as it was.
    fn complete(&mut self, chosen: &mut Vec<Package>) -> Result<bool, Diagnostic> {
        let Some(candidates) = self.undecided(chosen)? else { return Ok(true) };
        for candidate in candidates {
            if self.choices_left > 0
                && chosen.iter().all(|other| suits(&candidate, other) && suits(other, &candidate))
            {
                self.choices_left -= 1;
                chosen.push(candidate);
                if self.complete(chosen)? {
                    return Ok(true);
                }
                chosen.pop();
            }
        }
        Ok(false)
    }

    /// The versions of the first dependency that is installed but not yet chosen.
    fn undecided(&mut self, chosen: &[Package]) -> Result<Option<Vec<Package>>, Diagnostic> {
        for name in chosen.iter().flat_map(|package| package.manifest.dependencies.keys()) {
            if name == BASE || chosen.iter().any(|package| package.name == *name) {
                continue;
            }
            if !self.installed.contains_key(name) {
                self.installed.insert(name.clone(), versions_in(self.store, name, self.sources)?);
            }
            if !self.installed[name].is_empty() {
                return Ok(Some(self.installed[name].clone()));
            }
        }
        Ok(None)
    }
}

/// The packages in the folders `NAME-VERSION` and `NAME`, the newest first.
fn versions_in(
    store: &Path,
    name: &str,
    sources: &mut Sources,
) -> Result<Vec<Package>, Diagnostic> {
    let version_of = |folder: &str| match folder.strip_prefix(name)? {
        "" => Some(None),
        rest => Version::parse(rest.strip_prefix('-')?).ok().map(Some),
    };
    let (mut packages, mut problem) = (Vec::new(), None);
    for child in fs::read_dir(store).into_iter().flatten().flatten() {
        if let Some(version) = child.file_name().to_str().and_then(version_of)
            && child.path().is_dir()
        {
            match Package::installed(&child.path(), name, version, sources) {
                Ok(package) => packages.push(package),
                Err(error) => problem = Some(error),
            }
        }
    }
    packages.sort_by(|a, b| (&b.version, &b.folder).cmp(&(&a.version, &a.folder)));
    // A broken manifest matters only if there is no other version.
    problem.filter(|_| packages.is_empty()).map_or(Ok(packages), Err)
}

/// A requirement has `||` between alternatives, and commas between comparisons that must all hold.
fn meets(version: &Version, requirement: &str) -> bool {
    let holds = |comparison| compares(version, comparison).unwrap_or(true);
    requirement.split("||").any(|alternative| alternative.split(',').all(holds))
}

/// Unlike Cargo's, a bare version is exact, and `^0.1.0` admits `0.2.0`. `None` if it is no comparison.
fn compares(version: &Version, comparison: &str) -> Option<bool> {
    let (operator, text) = comparison.split_at(comparison.find(|c: char| c.is_ascii_digit())?);
    let text = text.trim();
    let bound =
        ["", ".0", ".0.0"].iter().find_map(|it| Version::parse(&format!("{text}{it}")).ok())?;
    let holds = match operator.trim() {
        "" | "=" => *version == bound,
        "<" => *version < bound,
        "<=" => *version <= bound,
        ">" => *version > bound,
        ">=" => *version >= bound,
        "~" | "~>" => {
            *version >= bound && (version.major, version.minor) == (bound.major, bound.minor)
        }
        "^" => *version >= bound && version.major == bound.major,
        _ => return None,
    };
    Some(holds && version.pre.is_empty() == bound.pre.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn requirements_mean_what_they_do_to_cpm() {
        let versions = ["0.1.0", "0.2.0", "1.2.3", "1.2.9", "1.3.0-beta", "1.3.0", "2.0.0"];
        for (requirement, expected) in [
            ("1.2.3", "1.2.3"),
            ("= 1.2.3", "1.2.3"),
            ("~1.2.3", "1.2.3 1.2.9"),
            ("~> 1.2.4", "1.2.9"),
            ("^0.1.0", "0.1.0 0.2.0"),
            (">= 1.2.9, < 2.0.0 || <= 0.1.0", "0.1.0 1.2.9 1.3.0"),
            ("> 1.3.0-alpha", "1.3.0-beta"),
            (">= 2", "2.0.0"),
        ] {
            let fits = |text: &&str| meets(&Version::parse(text).unwrap(), requirement);
            let found: Vec<_> = versions.into_iter().filter(fits).collect();
            assert_eq!(found.join(" "), expected, "{requirement}");
        }
    }
}
