//! The text of what is loaded, for `:show`, `:source` and `:modules`.

use std::path::Path;

use curryc_core::Symbol;
use curryc_frontend::interface::Place;
use curryc_frontend::{Environment, Interface};
use curryc_syntax::ast::{Declaration, DeclarationKind};
use curryc_syntax::{Diagnostic, FileId, Sources};

use crate::{bundled, describe, project};

/// A line for each module, with its file.
pub fn modules(environment: &Environment) -> String {
    let interfaces = environment.modules().map(|module| &module.interface);
    let mut named: Vec<_> = interfaces.filter(|it| !is_of_the_prompt(it)).collect();
    named.sort_by_key(|interface| interface.name.as_str());
    let width = named.iter().map(|it| it.name.chars().count()).max().unwrap_or(0);
    let line = |it: &&Interface| {
        format!("{:width$}  {}\n", it.name.as_str(), if it.bundled { "bundled" } else { &it.file })
    };
    named.iter().map(line).collect()
}

/// The whole source of a loaded module. `loaded` has the files that were read.
pub fn module(
    environment: &Environment,
    loaded: &Sources,
    module: Symbol,
) -> Result<String, Diagnostic> {
    let mut sources = Sources::default();
    let file = read(environment, loaded, module, &mut sources)?;
    let text = sources.get(file).map_or("", |file| file.text());
    Ok(format!("{}\n", text.trim_end()))
}

/// The declarations of all that a name means in `scope`, with the comments right above them.
pub fn definition(
    environment: &Environment,
    loaded: &Sources,
    scope: Symbol,
    text: &str,
) -> Result<String, Diagnostic> {
    let path = describe::path(text);
    let types = environment.types_named(scope, path).into_iter();
    let types = types.filter_map(|name| Some((name, environment.type_definition(name)?.place)));
    let values = environment.values_named(scope, path).into_iter();
    let values = values.filter_map(|name| Some((name, environment.value(name)?.place)));
    let mut excerpts = Vec::new();
    for (name, place) in types.chain(values).filter(|(_, place)| *place != Place::default()) {
        let mut sources = Sources::default();
        let file = read(environment, loaded, name.module, &mut sources)?;
        excerpts.extend(excerpt(&sources, file, name.name, place.line));
    }
    excerpts.dedup();
    if excerpts.is_empty() {
        return Err(Diagnostic::error(format!("no source defines `{text}`")));
    }
    Ok(excerpts.join("\n"))
}

fn is_of_the_prompt(interface: &Interface) -> bool {
    matches!(interface.file.as_str(), "<goal>" | "<prompt>") || interface.name.contains('#')
}

fn read(
    environment: &Environment,
    loaded: &Sources,
    module: Symbol,
    sources: &mut Sources,
) -> Result<FileId, Diagnostic> {
    let missing =
        || Diagnostic::error("what was entered at the prompt has no source").help("try `:info`");
    let interface =
        environment.interface(module).filter(|it| !is_of_the_prompt(it)).ok_or_else(missing)?;
    let start = curryc_syntax::Position { line: 1, column: 1 };
    if let Some(file) = loaded.locate(&interface.file, start).and_then(|span| loaded.get(span.file))
    {
        return Ok(sources.add(file.name(), file.text()));
    }
    let bytes = match bundled::find(&module) {
        Some(ours) => ours.source().bytes,
        None => project::read_file(Path::new(interface.file.as_str()))?,
    };
    curryc_syntax::decode(sources, &interface.file, &bytes, &mut Vec::new()).ok_or_else(missing)
}

/// The declaration around a line, with the signatures and the other rules of the name.
fn excerpt(sources: &Sources, file: FileId, name: Symbol, line: u32) -> Option<String> {
    let (syntax, file) =
        (curryc_syntax::parse_module(sources, file, &mut Vec::new())?, sources.get(file)?);
    let lines_of = |it: &Declaration| file.line(it.span.start)..=file.line(it.span.end);
    let belongs = |declaration: &&Declaration| match &declaration.kind {
        DeclarationKind::Signature(names, _) | DeclarationKind::External(names) => {
            names.iter().any(|it| it.name == name)
        }
        DeclarationKind::Rule(rule) => defined_by(&rule.left) == Some(name),
        _ => lines_of(declaration).contains(&line),
    };
    let all: Vec<_> = file.text().lines().collect();
    let mut text = String::new();
    for declaration in syntax.declarations.iter().filter(belongs) {
        let (first, last) = lines_of(declaration).into_inner();
        let above = all.get(..first as usize - 1)?;
        let comments = above.iter().rev().take_while(|line| line.starts_with("--")).count();
        let own = all.iter().take(last as usize).skip(above.len() - comments);
        text.extend(own.map(|line| format!("{line}\n")));
    }
    Some(text)
}

/// The operation that a rule's left side is of. Of several operators, it is the one that is no constructor.
fn defined_by(left: &curryc_syntax::ast::Expr) -> Option<Symbol> {
    use curryc_syntax::ast::ExprKind::{Apply, Name, Operators, Parenthesised};
    match &left.kind {
        Name(path) => Some(path.name),
        Apply(head, _) | Parenthesised(head) => defined_by(head),
        Operators(operators) => (operators.rest.iter().map(|(operator, _)| operator.name))
            .find(|name| !name.starts_with(|c: char| c == ':' || c.is_uppercase())),
        _ => None,
    }
}
