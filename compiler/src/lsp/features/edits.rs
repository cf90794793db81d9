//! Where new text goes in a module, in the layout that it has.

use curryc_core::Symbol;
use curryc_syntax::Span;
use curryc_syntax::ast::{Declaration, DeclarationKind, Import, Rule, Selection};

use crate::lsp::workspace::File;

/// A span, and the text that takes its place.
pub type Edit = (Span, String);

/// The text of a span after those of the edits that lie in it, which are in the order of the text.
pub fn applied(file: &File, span: Span, edits: &[Edit]) -> String {
    let (mut text, mut start) = (String::new(), span.start);
    for (old, new) in edits.iter().filter(|(old, _)| span.contains(*old)) {
        text.extend([file.slice(Span { start, end: old.start, ..span }), new]);
        start = old.end;
    }
    text + file.slice(Span { start, ..span })
}

fn insertion(file: &File, offset: u32, text: String) -> Edit {
    (Span { file: file.id, start: offset, end: offset }, text)
}

/// What starts a new line so that it goes on in the column of an offset.
fn margin(file: &File, offset: u32) -> String {
    let blank = |(index, c)| if c == '\t' || (index, c) == (0, '>') { c } else { ' ' };
    file.before(offset).chars().enumerate().map(blank).collect()
}

/// Adds an item to a block, before the one that starts at an offset.
pub fn before(file: &File, offset: u32, item: &str) -> Edit {
    let is_braced = file.text()[..offset as usize].trim_end().ends_with(['{', ';']);
    let separator = if is_braced { "; ".to_owned() } else { format!("\n{}", margin(file, offset)) };
    insertion(file, offset, format!("{item}{separator}"))
}

/// Adds a line after the last import, or else above the first declaration and its comments.
pub fn import(file: &File, import: &str) -> Option<Edit> {
    let module = file.module();
    let (first, last) =
        (module.declarations.first().map(|it| it.span), module.imports.last().map(|it| it.span));
    let neighbour = last.or(first)?;
    let margin = margin(file, neighbour.start);
    let rest = file.slice(Span { start: neighbour.end, ..file.line_at(neighbour.end) }).trim();
    if file.before(neighbour.start) != margin
        || last.is_some() && !(rest.is_empty() || rest.starts_with("--"))
    {
        return Some(before(file, neighbour.start, import));
    } else if last.is_some() {
        return Some(insertion(
            file,
            file.line_at(neighbour.end).end,
            format!("\n{margin}{import}"),
        ));
    }
    let mut start = file.line_at(neighbour.start).start;
    while let Some(line) = start.checked_sub(1).map(|end| file.line_at(end)) {
        let text = file.slice(line).trim_start_matches([' ', '>']).to_ascii_uppercase();
        let is_pragma =
            text.starts_with("{-#") && !text.contains("LANGUAGE") && !text.contains("OPTIONS");
        if !text.starts_with("--") && !is_pragma {
            break;
        }
        start = line.start;
    }
    Some(insertion(file, start, format!("{margin}{import}\n\n")))
}

/// Adds an item to the list of an import.
pub fn list(file: &File, import: &Import, item: &str) -> Option<Edit> {
    let Selection::Only(items) = &import.selection else { return None };
    let inside = file.slice(import.span).strip_suffix(')')?.trim_end();
    let separator = if items.is_empty() || inside.ends_with(',') { "" } else { ", " };
    // A comment may end the line before the parenthesis.
    let is_commented = inside.rsplit('\n').next().is_some_and(|line| line.contains("--"));
    let offset =
        if is_commented { import.span.end - 1 } else { import.span.start + inside.len() as u32 };
    Some(insertion(file, offset, format!("{separator}{item}")))
}

/// Declares a variable free in the outermost rule around a place, so that all its uses there see it.
pub fn free(file: &File, place: Span, name: Symbol) -> Option<Edit> {
    let (Rule { right, .. }, span) = rule_around(&file.module().declarations, place)?;
    let declared = right.locals.iter().find_map(|local| match &local.kind {
        DeclarationKind::Free(names) => names.last(),
        _ => None,
    });
    if let Some(last) = declared {
        return Some(insertion(file, last.span.end, format!(", {name}")));
    } else if let Some(first) = right.locals.first() {
        return Some(before(file, first.span.start, &format!("{name} free")));
    } else if file.slice(right.span).split_whitespace().next_back() == Some("where") {
        return Some(insertion(file, span.end, format!(" {name} free")));
    }
    // It must stand left of every block in the rule, or it would belong to that.
    let margin = margin(file, span.start);
    let is_deep = |line: &str| line.trim().is_empty() || line.starts_with(&format!("{margin}   "));
    let indentation = if file.slice(span).lines().skip(1).all(is_deep) { "  " } else { " " };
    let line = file.line_at(span.end);
    let is_commented = file.slice(Span { start: span.end, ..line }).trim_start().starts_with("--");
    let text = format!("\n{margin}{indentation}where {name} free");
    Some(insertion(file, if is_commented { line.end } else { span.end }, text))
}

fn rule_around(declarations: &[Declaration], place: Span) -> Option<(&Rule, Span)> {
    let declaration = declarations.iter().find(|declaration| declaration.span.contains(place))?;
    match &declaration.kind {
        DeclarationKind::Rule(rule) => Some((rule, declaration.span)),
        DeclarationKind::Class(class) => rule_around(&class.members, place),
        DeclarationKind::Instance(instance) => rule_around(&instance.members, place),
        _ => None,
    }
}
