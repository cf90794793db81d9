//! Keeps the layout of a module when edits change the width of its lines.
//!
//! In `f x = do a`, the block's column is that of `a`. If `f` gets a longer name, the block's other lines
//! must move with `a`.

use curryc_syntax::Span;

use super::edits::Edit;
use crate::lsp::workspace::File;

/// The column of a block's items, before the edits and after them.
#[derive(Clone, Copy)]
struct Block {
    old: usize,
    new: usize,
}

/// The edits, each of which lies within a token, with those of the indentation. Both are in the order of the text.
pub fn realigned(file: &File, edits: Vec<Edit>) -> Vec<Edit> {
    if edits.is_empty() {
        return edits;
    }
    let mut tokens = curryc_syntax::code_spans(&file.sources, file.id).into_iter().peekable();
    let (mut edits, mut all, mut blocks) = (edits.into_iter().peekable(), Vec::new(), Vec::new());
    let (mut start, mut opens_block) = (0, false);
    for text in file.text().split('\n') {
        let line = file.span(start..start + text.len());
        start += text.len() + 1;
        let own: Vec<_> =
            std::iter::from_fn(|| tokens.next_if(|it| it.start <= line.end)).collect();
        let mark = usize::from(text.starts_with('>'));
        let rest = text[mark..].trim_start_matches([' ', '\t']);
        let margin =
            Span { start: line.start + mark as u32, end: line.end - rest.len() as u32, ..line };
        let is_code =
            !own.is_empty() || rest.starts_with(|c: char| c.is_ascii_digit() || "\"'".contains(c));
        let (first, old) = (all.len(), width(file.before(margin.end)));
        let new = match is_code {
            true => indentation(&mut blocks, old),
            false if rest.starts_with("--") => indentation(&mut blocks.clone(), old),
            false => old,
        };
        all.extend((new != old).then(|| (margin, " ".repeat(new.saturating_sub(mark)))));
        all.extend(std::iter::from_fn(|| edits.next_if(|(span, _)| span.start <= line.end)));
        if is_code && std::mem::take(&mut opens_block) {
            blocks.push(Block { old, new });
        }
        for keyword in
            own.iter().filter(|&&it| matches!(file.slice(it), "do" | "let" | "of" | "where"))
        {
            let item = file.slice(Span { start: keyword.end, ..line }).trim_start();
            opens_block = item.is_empty() || item.starts_with("--");
            if !opens_block {
                let before = Span { end: line.end - item.len() as u32, ..line };
                let new = width(&super::edits::applied(file, before, &all[first..]));
                blocks.push(Block { old: width(file.slice(before)), new });
            }
        }
    }
    all
}

/// Where a line must start that has started in the column `old`. Ends the blocks that it lies left of.
fn indentation(blocks: &mut Vec<Block>, old: usize) -> usize {
    let mut bound = usize::MAX;
    while let Some(ended) = blocks.pop_if(|block| block.old > old) {
        bound = ended.new.saturating_sub(1);
    }
    match blocks.last() {
        Some(block) if block.old == old => block.new,
        Some(block) => (old - block.old + block.new).min(bound).max(block.new + 1),
        None => old.min(bound),
    }
}

/// With a tab stop at every eighth column, as layout counts.
fn width(text: &str) -> usize {
    text.chars().fold(0, |width, c| if c == '\t' { width + 8 - width % 8 } else { width + 1 })
}
