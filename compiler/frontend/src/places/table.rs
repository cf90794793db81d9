//! The table of places that a program carries, with the line of each.

use std::fmt::Write;

use curryc_core::places::Place;
use curryc_syntax::Sources;

use crate::lower::marks::Mark;

/// So many characters of a line are kept before a place, of it, and after it.
const REACH: usize = 100;
const CUT: &str = "...";

pub(super) fn text(marks: &[Mark], sources: &Sources) -> String {
    let mut table = String::new();
    for &Mark { kind, name, span, tag } in marks {
        let name = printable(&name);
        let Some(file) = sources.get(span.file) else {
            _ = writeln!(table, "{}", Place::nowhere(kind, &name));
            continue;
        };
        let (text, range) = (file.text(), span.range());
        let before = line(text.get(..range.start).unwrap_or_default().chars().rev());
        let before: String = before.chars().rev().collect();
        let whole = text.get(range.clone()).unwrap_or_default();
        let own = line(whole.chars());
        let is_all = !whole.contains('\n') && whole.chars().nth(REACH).is_none();
        let after = line(text.get(range.end..).filter(|_| is_all).unwrap_or_default().chars());
        let position = file.position(span.start);
        let place = Place {
            kind,
            tag,
            name: &name,
            file: &printable(file.name()),
            line: position.line as usize,
            column: position.column as usize,
            excerpt: [&before, &own, after.trim_end()],
        };
        _ = writeln!(table, "{place}");
    }
    table
}

/// Up to the next line break.
fn line(characters: impl Iterator<Item = char>) -> String {
    let mut characters = characters.take_while(|&c| c != '\n' && c != '\r');
    let text: String = characters.by_ref().take(REACH).collect();
    let is_cut = text.chars().count() == REACH && characters.next().is_some();
    printable(&text) + if is_cut { CUT } else { "" }
}

fn printable(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}
