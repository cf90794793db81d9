//! The text of a package's `configModule`, which CPM would write when it installs the package.

use std::path::{Path, PathBuf};

use super::package::Package;

/// `load_path` has the source folders of the main package and of its dependencies.
pub fn text(module: &str, package: &Package, load_path: &[PathBuf]) -> String {
    let path = |path: &Path| literal(&super::absolute(path).to_string_lossy());
    let list = |items: &[String]| format!("[{}]", items.join(", "));
    let folders: Vec<_> = load_path.iter().map(|folder| super::absolute(folder)).collect();
    let joined = std::env::join_paths(&folders).unwrap_or_default();
    let folders: Vec<_> = folders.iter().map(|folder| path(folder)).collect();
    let executables: Vec<_> =
        package.manifest.executables().map(|it| path(&package.executable_path(it))).collect();

    let mut text = format!("module {module} where\n");
    let mut define = |name: &str, ty: &str, value: &str| {
        text += &format!("\n{name} :: {ty}\n{name} = {value}\n");
    };
    define("packageVersion", "String", &literal(package.manifest.version()));
    define("packagePath", "String", &path(&package.folder));
    define("getPackagePath", "IO String", "return packagePath");
    define("packageLoadPath", "String", &literal(&joined.to_string_lossy()));
    define("getPackageLoadPath", "IO [String]", &format!("return {}", list(&folders)));
    match &executables[..] {
        [] => {}
        [only] => {
            define("packageExecutable", "String", only);
            define("getPackageExecutable", "IO String", "return packageExecutable");
        }
        several => {
            define("packageExecutables", "[String]", &list(several));
            define("getPackageExecutables", "IO [String]", "return packageExecutables");
        }
    }
    text
}

/// A Curry string.
fn literal(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        ' '..='~' if c != '"' && c != '\\' => c.to_string(),
        _ => format!("\\{}\\&", u32::from(c)),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
