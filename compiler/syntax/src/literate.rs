//! Literate files, whose code is in lines that start with `>`, or between `\begin{code}` and
//! `\end{code}`.

use crate::token::Token;
use crate::{Diagnostic, FileId, Span};

const BEGIN: &str = "\\begin{code}";
const END: &str = "\\end{code}";

/// The text with spaces for all but its code, so that every offset stays.
pub(crate) fn code(file: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> String {
    let (mut code, mut open) = (String::with_capacity(text.len()), None);
    for line in text.split_inclusive('\n') {
        let span = Span::new(file, code.len()..code.len() + line.trim_end().len());
        match (line.strip_prefix('>'), open) {
            (Some(rest), _) => {
                code.extend([" ", rest]);
                continue;
            }
            (None, Some(_)) if is_fence(line.trim_start(), END) => open = None,
            (None, Some(begin)) if is_fence(line, BEGIN) => diagnostics.push(unclosed(begin)),
            (None, Some(_)) => {
                code.push_str(line);
                continue;
            }
            (None, None) if is_fence(line, END) => diagnostics.push(
                Diagnostic::warning(format!("this `{END}` has no `{BEGIN}`"))
                    .label(span, "what comes before it is not code")
                    .help(format!("start the code with a line that holds only `{BEGIN}`")),
            ),
            (None, None) => {}
        }
        if is_fence(line, BEGIN) {
            open = Some(span);
        }
        push_blank(&mut code, line);
    }
    diagnostics.extend(open.map(unclosed));
    code
}

/// LaTeX lets options or a comment follow.
fn is_fence(line: &str, fence: &str) -> bool {
    let rest = line.strip_prefix(fence).map(str::trim);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['%', '[']))
}

fn unclosed(begin: Span) -> Diagnostic {
    Diagnostic::error(format!("this `{BEGIN}` is never closed"))
        .at(begin)
        .help(format!("end the code with a line that holds only `{END}`"))
}

/// In a file with both kinds of code, takes the width of `> ` off the columns of the marked lines,
/// or as much of it as lines them up with the fenced ones.
pub(crate) fn align(text: &str, tokens: &mut [Token]) {
    let Some((_end, tokens)) = tokens.split_last_mut() else { return };
    let mut is_marked = false;
    let marked: Vec<bool> = (tokens.iter())
        .map(|token| {
            if token.starts_line {
                let before = &text[..token.span.start as usize];
                is_marked = text[before.rfind('\n').map_or(0, |end| end + 1)..].starts_with('>');
            }
            is_marked
        })
        .collect();
    let leftmost = |wanted: bool| {
        let own = tokens.iter().zip(&marked).filter(|(_, marked)| **marked == wanted);
        own.map(|(token, _)| token.column).min()
    };
    let Some((of_marked, of_fenced)) = leftmost(true).zip(leftmost(false)) else { return };
    let surplus = of_marked.saturating_sub(of_fenced).min(2);
    for (token, _) in tokens.iter_mut().zip(marked).filter(|(_, marked)| *marked) {
        token.column -= surplus;
    }
}

/// Appends a space for each byte of the line, and its line break.
pub(crate) fn push_blank(text: &mut String, line: &str) {
    text.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
}
