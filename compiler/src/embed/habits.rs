//! Answers what a Rust programmer writes by habit, where Curry in a macro has an error.
//!
//! The compiler's own advice assumes Curry or Haskell, so this replaces it.

use std::ops::Range;

use curryc_syntax::{Diagnostic, FileId, Sources};

/// Gives advice to the errors in `file`, and drops those that only repeat the one before.
pub fn answer(diagnostics: &mut Vec<Diagnostic>, sources: &Sources, file: FileId) {
    let Some(source) = sources.get(file) else { return };
    let mut last = None;
    diagnostics.retain_mut(|error| {
        let span = error.span().filter(|span| span.file == file && error.is_error());
        let own = span.and_then(|span| advice(source.text(), span.range()));
        own.iter().for_each(|advice| error.help = vec![advice.clone()]);
        std::mem::replace(&mut last, own.clone()) != own || own.is_none()
    });
}

/// The advice for an error at a range of the macro's text, if Rust is written there.
fn advice(text: &str, range: Range<usize>) -> Option<String> {
    let (before, own) = (text.get(..range.start)?, text.get(range.clone())?);
    let start = before.rfind('\n').map_or(0, |offset| offset + 1);
    let end = text[range.end..].find('\n').map_or(text.len(), |offset| range.end + offset);
    let (line, left, right) = (&text[start..end], &before[start..], &text[range.end..end]);
    let words: Vec<_> = line.split(|c| !is_word(c)).filter(|word| !word.is_empty()).collect();
    let fixed = match (own, words.strip_prefix(&["pub"]).unwrap_or(&words)) {
        (_, ["fn", ..]) if line.contains('(') => {
            "a function is a signature and rules: `add :: Int -> Int -> Int`, and `add x y = x + y`"
        }
        (_, ["struct" | "enum", ..]) if line.contains('{') => {
            "a type is declared with `data`; `#[rust(PATH)]` before that uses one that Rust has"
        }
        _ if own == "match" || is_in_match(before) => {
            "write `case x of`, and then each alternative on a line of its own, as `Just y -> e`"
        }
        ("->", _)
            if left
                .trim_end_matches(|c| is_word(c) || c == ' ')
                .ends_with(['(', '=', '$', ',']) =>
        {
            "a lambda is written `|x| e` here, since Rust cannot lex a backslash"
        }
        ("!", _) if right.starts_with('[') => "a list is written `[1, 2]`",
        ("!", _) if !right.starts_with(' ') => "write `not x`",
        ("&", _) if right.starts_with(is_word) => "Curry has no references; leave out the `&`",
        ("<", _) if left.ends_with(is_word) && left.contains("::") => {
            "a type's arguments follow it, as in `Maybe Int`, and a list is `[Int]`"
        }
        (_, ["if", ..] | [_, .., "else"] | [.., "else", _]) if line.contains("} else {") => {
            "write `if c then a else b`, without braces"
        }
        _ => {
            return path(own, right)
                .or_else(|| field(own, right))
                .or_else(|| call(line, left.len(), own));
        }
    };
    Some(fixed.to_owned())
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a text ends inside the braces of a `match`.
fn is_in_match(text: &str) -> bool {
    let Some((before, after)) = text.rsplit_once("match ") else { return false };
    let opens =
        after.lines().next().is_some_and(|line| line.contains('{') && !line.contains(" = "));
    !before.ends_with(is_word) && opens && after.matches('{').count() > after.matches('}').count()
}

/// `Role::Admin`
fn path(own: &str, right: &str) -> Option<String> {
    let name = right.strip_prefix("::")?.split(|c| !is_word(c)).next()?;
    (own.starts_with(char::is_uppercase) && !name.is_empty())
        .then(|| format!("a constructor stands without its type: write `{name}`"))
}

/// `user.age` and `names.len()`
fn field(own: &str, right: &str) -> Option<String> {
    let is_access =
        own.starts_with(char::is_lowercase) && own.chars().all(|c| is_word(c) || c == '.');
    let (value, fields) = own.split_once('.').filter(|_| is_access)?;
    let applied =
        fields.split('.').fold(value.to_owned(), |inner, field| match inner.contains(' ') {
            true => format!("{field} ({inner})"),
            false => format!("{field} {inner}"),
        });
    Some(match right.starts_with('(') {
        true => format!(
            "Curry has no methods; a function stands before its argument, as in `{applied}`"
        ),
        false => format!("a field is a function: write `{applied}`"),
    })
}

/// `f(x, y)`, if the error is about `f` or about all of its arguments.
fn call(line: &str, start: usize, own: &str) -> Option<String> {
    line.match_indices('(').find_map(|(open, _)| {
        let name_start = line[..open].trim_end_matches(is_word).len();
        let name = Some(&line[name_start..open]).filter(|it| it.starts_with(char::is_alphabetic))?;
        let (mut depth, mut ends) = (0, vec![open]);
        for (offset, c) in line[open..].char_indices() {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            if depth == 0 || (depth == 1 && c == ',') {
                ends.push(open + offset);
            }
            if depth == 0 {
                break;
            }
        }
        let covers = start <= open && ends.last().is_some_and(|&close| close < start + own.len());
        (depth == 0 && ends.len() > 2 && (covers || (start, own) == (name_start, name))).then(|| {
            let arguments = ends.windows(2).map(|pair| match line[pair[0] + 1..pair[1]].trim() {
                compound if compound.contains(' ') && !compound.starts_with(['[', '"']) => format!(" ({compound})"),
                simple => format!(" {simple}"),
            });
            let arguments: String = arguments.collect();
            format!("`{name}(…, …)` passes one tuple; for several arguments, write `{name}{arguments}`")
        })
    })
}
