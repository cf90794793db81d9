//! A tree in the language of Graphviz.

use std::io::{self, Write};

use super::tree::{Kind, RULED_OUT, Tree, visible};

/// Longer captions are wrapped.
const LONGEST_LINE: usize = 60;

pub(crate) fn write(tree: &Tree, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph search {{")?;
    let title = quoted(&visible(&tree.goal));
    writeln!(out, "  graph [label={title}, labelloc=t, ordering=out, fontname=monospace];")?;
    writeln!(out, "  node [fontname=monospace, height=0.3];")?;
    writeln!(out, "  edge [fontname=monospace, fontsize=10, arrowhead=none];")?;
    for (index, node) in tree.nodes.iter().enumerate() {
        let shape = if matches!(node.kind, Kind::Choice { .. }) { "ellipse" } else { "box" };
        let line = if node.ruled_out { "dashed" } else { "solid" };
        let (outline, inside) = node.colours();
        let (label, ink) = (quoted(&node.caption()), node.ink());
        writeln!(
            out,
            "  n{index} [label={label}, shape={shape}, style=\"filled,{line}\", \
             color=\"{outline}\", fillcolor=\"{inside}\", fontcolor=\"{ink}\"];"
        )?;
        if let Some(parent) = node.parent {
            let mut label = tree.side(index).to_string();
            if tree.starts_ruled_out(index) {
                label = format!("{label} ({RULED_OUT})");
            }
            writeln!(
                out,
                "  n{parent} -> n{index} [label=\"{label}\", style={line}, \
                 color=\"{ink}\", fontcolor=\"{ink}\"];"
            )?;
        }
    }
    writeln!(out, "}}")
}

/// Graphviz reads backslash escapes and HTML entities in a label, and limits one string's length.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for (column, character) in text.chars().enumerate() {
        if column > 0 && column % LONGEST_LINE == 0 {
            quoted.push_str("\\n\" + \"");
        }
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '&' => quoted.push_str("&amp;"),
            _ => quoted.push(character),
        }
    }
    quoted.push('"');
    quoted
}
