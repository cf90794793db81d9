//! A temporary copy of a module and of its imports, as the editor has them.
//!
//! An operation with errors becomes one that raises an error, so that a goal which does not need it
//! still runs. Every line keeps its number.

use std::collections::HashSet;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::{fs, io};

use curryc_frontend::index::{Role, Target};
use curryc_frontend::interface::ValueKind;
use curryc_syntax::ast::{Declaration, DeclarationKind};
use curryc_syntax::{Span, prefix_form};

use crate::lsp::workspace::{Analysis, Unit};

pub struct Snapshot {
    folder: tempfile::TempDir,
    pub main: PathBuf,
}

impl Snapshot {
    pub fn write(analysis: &Analysis) -> io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("curryc-").tempdir()?;
        let place = |unit: &Unit| {
            let is_literate =
                unit.file.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("lcurry"));
            // The name of a main file need not be that of a module.
            let is_named = unit.file.module().name.is_some() || unit.name() != analysis.unit.name();
            let stem =
                if is_named { unit.name().replace('.', "/") } else { unit.name().to_string() };
            folder.path().join(format!("{stem}.{}", if is_literate { "lcurry" } else { "curry" }))
        };
        let is_copied = |unit: &&Unit| {
            !unit.module.interface.bundled || unit.file.path.is_file() && !unit.is_prebuilt
        };
        for unit in analysis.units.values().map(|unit| &**unit).filter(is_copied) {
            let path = place(unit);
            fs::create_dir_all(path.parent().unwrap_or(folder.path()))?;
            fs::write(path, runnable(unit))?;
        }
        Ok(Self { main: place(&analysis.unit), folder })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// A message with the names of files as the user knows them.
    pub fn without_folder(&self, text: &str) -> String {
        text.replace(&format!("{}{MAIN_SEPARATOR}", self.folder().display()), "")
    }
}

fn runnable(unit: &Unit) -> String {
    let (file, mended) = (&unit.file, &unit.file.syntax().0);
    let faults: Vec<Span> = unit.errors().filter_map(|error| error.span()).collect();
    let whole = |it: &Declaration| {
        mended.damage.spans.iter().copied().find(|span| span.contains(it.span)).unwrap_or(it.span)
    };
    let is_faulty = |it: &&Declaration| {
        mended.damage.covers(it.span) || faults.iter().any(|&fault| it.span.contains(fault))
    };
    let operation = |declaration: &Declaration| {
        let DeclarationKind::Rule(rule) = &declaration.kind else { return None };
        let mentions = &unit.index.mentions;
        let first = mentions.partition_point(|it| it.span.start < rule.left.span.start);
        let mut own = mentions[first..].iter().take_while(|it| rule.left.span.contains(it.span));
        let is_global = |target| matches!(target, Target::Value(_));
        own.find(|it| it.role == Role::Definition && is_global(it.target)).map(|it| it.name)
    };
    let declarations = &mended.module.declarations;
    let broken: HashSet<_> = declarations.iter().filter(is_faulty).filter_map(operation).collect();
    let (mut text, mut end, mut stubbed) = (String::new(), 0, HashSet::new());
    for declaration in declarations {
        let name = operation(declaration).filter(|name| broken.contains(name));
        let is_removable =
            matches!(declaration.kind, DeclarationKind::Rule(_) | DeclarationKind::Signature(..));
        let span = whole(declaration);
        if (name.is_some() || is_removable && is_faulty(&declaration)) && span.start >= end {
            text += file.slice(Span { start: end, end: span.start, ..span });
            if let Some(name) = name.filter(|&name| stubbed.insert(name)) {
                let message = format!("`{name}` has errors").replace('\\', "\\\\");
                let parameters = match unit.module.interface.values.get(&name).map(|it| it.kind) {
                    Some(ValueKind::Operation { arity, .. }) => " _".repeat(arity),
                    _ => String::new(),
                };
                text +=
                    &format!("{}{parameters} = Prelude.error \"{message}\"", prefix_form(&name));
            }
            // In a literate file, what follows in the last line is code if that starts with `>`.
            for line in file.slice(span).split('\n').skip(1) {
                text += if line.starts_with('>') { "\n>" } else { "\n" };
            }
            end = span.end;
        }
    }
    text + &file.text()[end as usize..]
}
