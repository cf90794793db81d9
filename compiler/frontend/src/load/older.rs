//! Modules by their older names: what has taken over from each, and which package has it.
//!
//! A module that imports a flat name, such as `List`, was written before Curry 3. So it also gets
//! what the Prelude had then, and both Preludes give way to its other imports.

use curryc_core::Symbol;
use curryc_syntax::{Diagnostic, ast};

use crate::Environment;
use crate::interface::{Exports, Import};
use crate::report::Report;

/// The bundled module with what Curry 3 has dropped from the Prelude.
pub const OLDER_PRELUDE: &str = "Curry.Internal.OlderPrelude";

/// Whether the module imports a bundled one by a flat name. Its imports must be loaded.
pub fn is_older(module: &ast::Module, environment: &Environment) -> bool {
    let is_flat =
        |name: Symbol| !name.contains('.') && bundled_successor(name, environment).is_some();
    module.imports.iter().any(|import| is_flat(import.module.name))
}

/// Warns of older names. Fits the imports of an older module to it, and tells the report that it is one.
pub fn adapt(
    module: &ast::Module,
    imports: &mut Vec<Import>,
    environment: &Environment,
    report: &mut Report,
) {
    for ast::Import { module: name, .. } in &module.imports {
        if let Some(current) = bundled_successor(name.name, environment) {
            let warning = Diagnostic::warning(format!("`{name}` is an older name")).at(name.span);
            report.warn(ast::Warning::OlderModules, warning.help(advice(current)));
        }
    }
    report.is_older = is_older(module, environment);
    if !report.is_older {
        return;
    }
    let name = OLDER_PRELUDE.into();
    let older = Import { module: name, qualifier: name, only_qualified: false, selected: None };
    let (prelude, mut others): (Vec<_>, Vec<_>) =
        imports.drain(..).partition(|it| it.module == "Prelude");
    for import in prelude.into_iter().chain([older]) {
        let mut selected = brought_by(&import, environment);
        for other in others.iter().filter(|other| !other.only_qualified) {
            let taken = brought_by(other, environment);
            selected.values.retain(|name, _| !taken.values.contains_key(name));
            selected.types.retain(|name, _| !taken.types.contains_key(name));
        }
        others.push(Import { only_qualified: true, ..import.clone() });
        others.push(Import { selected: Some(selected), ..import });
    }
    *imports = others;
}

fn brought_by(import: &Import, environment: &Environment) -> Exports {
    let all = environment.interface(import.module).map(|it| &it.exports);
    import.selected.as_ref().or(all).cloned().unwrap_or_default()
}

/// What to do about a module that is not there, if it is one of `known` by another name, or in a package.
pub fn help(name: &str, known: &[Symbol]) -> Option<String> {
    if let Some(instead) = constraint_library(name) {
        return Some(instead.to_owned());
    }
    if let Some((module, package)) = in_package(name) {
        return Some(format!(
            "`{module}` is in the package `{package}`: add that to the dependencies in `package.json`, and install it"
        ));
    }
    Some(advice(present_name(name, known)?))
}

/// The one module to import in place of one that is not there.
pub fn replacement(name: &str, known: &[Symbol]) -> Option<&'static str> {
    let is_bundled = constraint_library(name).is_none() && in_package(name).is_none();
    present_name(name, known).filter(|it| is_bundled && *it != "Prelude" && !it.contains(' '))
}

fn present_name(name: &str, known: &[Symbol]) -> Option<&'static str> {
    let suffix = format!(".{name}");
    let is_longer = |known: &&str| known.ends_with(&suffix) && is_advisable(known);
    successor(name).or_else(|| known.iter().map(Symbol::as_str).find(is_longer))
}

/// Whether a message may tell the user to import the bundled module.
pub fn is_advisable(module: &str) -> bool {
    !module.split('.').any(|part| part == "Internal") && successor(module).is_none()
}

/// What there is in place of the other solvers of `clp-pakcs`, which rest on Prolog's.
fn constraint_library(name: &str) -> Option<&'static str> {
    Some(match name {
        "CLPFD" => {
            "import `CLP.FD`, whose variables come from `domain` and are solved by `solveFD`"
        }
        "CLP.R" | "CLPR" => {
            "curryc has no solver for real numbers; `CLP.FD` and `CLP.FD.Extended` solve and optimise over integers"
        }
        _ => return None,
    })
}

fn advice(current: &str) -> String {
    match current {
        "Prelude" => "its counterparts are in the Prelude".to_owned(),
        _ => format!("in Curry 3, write `import {}`", current.replace(' ', "` or `import ")),
    }
}

fn bundled_successor(name: Symbol, environment: &Environment) -> Option<&'static str> {
    successor(&name).filter(|_| environment.interface(name).is_some_and(|it| it.bundled))
}

/// The bundled modules that have taken over from an old one, or from one of Haskell's.
fn successor(name: &str) -> Option<&'static str> {
    Some(match name.strip_prefix("Control.").unwrap_or(name) {
        "AllSolutions" => "Control.Search.AllValues",
        "AllValues" => "Control.Search.AllValues Control.Search.Unsafe",
        "Findall" => "Control.Search.Unsafe",
        "SearchTree" | "ValueSequence" => "Control.Search.SearchTree",
        "SearchTreeGenerators" | "SearchTree.Generators" => "Control.Search.SearchTree.Generators",
        "SearchTreeTraversal" | "SearchTree.Traversal" => "Control.Search.SearchTree.Traversal",
        "SetFunctions" => "Control.Search.SetFunctions",
        _ => match name {
            "Assertion" | "EasyCheck" | "Test.EasyCheck" | "Test.QuickCheck" => "Test.Prop",
            "Char" => "Data.Char",
            "Data.Map.Strict" => "Data.Map",
            "Debug" => "Debug.Trace",
            "Directory" => "System.Directory",
            "Distribution" => "Curry.Compiler.Distribution",
            "Either" => "Data.Either",
            "Float" | "Integer" | "ShowS" | "Text.Read" => "Prelude",
            "Function" => "Data.Function",
            "GetOpt" => "System.Console.GetOpt",
            "Global" => "Data.Global",
            "IO" => "System.IO",
            "IOExts" => "System.IOExts Data.IORef",
            "List" | "Sort" | "Data.Foldable" => "Data.List",
            "Maybe" => "Data.Maybe",
            "Monad" | "Data.Traversable" => "Control.Monad",
            "Profile" => "Debug.Profile",
            "Read" | "ReadNumeric" => "Numeric",
            "Socket" => "Network.Socket",
            "System" => "System.Environment System.Process",
            "Time" => "Data.Time",
            "Unsafe" => "System.IO.Unsafe",
            _ => return None,
        },
    })
}

/// A package, a module of it, and the other names by which programs ask for that. A module that ends
/// in a dot stands for all that start so.
#[rustfmt::skip]
const PACKAGES: &[(&str, &str, &[&str])] = &[
    ("abstract-curry", "AbstractCurry.", &[]),
    ("abstract-curry", "AbstractCurry.Types", &["AbstractCurry"]),
    ("ansi-terminal", "System.Console.ANSI.Codes", &["AnsiCodes"]),
    ("array", "Data.Array", &["Array"]),
    ("cdbi", "Database.CDBI.", &[]),
    ("chr-curry", "CHR", &[]),
    ("combinatorial", "Combinatorial", &[]),
    ("contracts", "Test.Contract", &[]),
    ("cpns", "Network.CPNS", &["CPNS"]),
    ("cpns", "Network.NamedSocket", &["NamedSocket"]),
    ("csv", "Text.CSV", &["CSV"]),
    ("curry-source", "Language.Curry.StringClassifier", &["CurryStringClassifier"]),
    ("det-parse", "DetParse", &[]),
    ("easycheck", "Test.EasyCheck.Exec", &["Test.EasyCheckExec"]),
    ("filepath", "System.FilePath", &["FilePath", "FileGoodies"]),
    ("finite-map", "Data.FiniteMap", &["FiniteMap"]),
    ("fl-parser", "Parser", &[]),
    ("flatcurry", "FlatCurry.", &[]),
    ("flatcurry", "FlatCurry.Types", &["FlatCurry"]),
    ("gui", "Graphics.UI", &["GUI"]),
    ("html2", "HTML.", &[]),
    ("html2", "HTML.Base", &["HTML"]),
    ("inversion", "Data.Function.Inversion", &["FunctionInversion"]),
    ("json", "JSON.", &[]),
    ("markdown", "Text.Markdown", &["Markdown"]),
    ("peano", "Data.Nat", &["Nat"]),
    ("ports", "Network.Ports", &["Ports"]),
    ("printf", "Data.Format", &["Format"]),
    ("propertyfile", "Data.PropertyFile", &["PropertyFile"]),
    ("queue", "Data.Queue", &["Dequeue"]),
    ("random", "System.Random", &["Random"]),
    ("redblacktree", "Data.RedBlackTree", &["RedBlackTree"]),
    ("redblacktree", "Data.Set.RBTree", &["SetRBT"]),
    ("redblacktree", "Data.Table.RBTree", &["TableRBT"]),
    ("regexp", "RegExp", &[]),
    ("rewriting", "Rewriting.", &[]),
    ("scc", "Data.SCC", &["SCC"]),
    ("transformers", "Control.Monad.Trans.", &[]),
    ("transformers", "Control.Monad.Trans.State", &["State", "ErrorState", "Control.Monad.State"]),
    ("traversal", "Data.Traversal", &["Traversal"]),
    ("url-base", "Network.URL", &["URL"]),
    ("wl-pprint", "Text.Pretty", &["Pretty"]),
    ("xml", "XML", &[]),
    ("xml", "XmlConv", &[]),
];

/// The module that is meant, and its package.
fn in_package(name: &str) -> Option<(&str, &'static str)> {
    PACKAGES.iter().find_map(|&(package, module, others)| {
        if module.ends_with('.') {
            name.starts_with(module).then_some((name, package))
        } else {
            (name == module || others.contains(&name)).then_some((module, package))
        }
    })
}
