//! A tree as indented text, one node a line.

use std::io::{self, Write};

use super::tree::{RULED_OUT, Tree};

pub(crate) fn write(tree: &Tree, out: &mut dyn Write) -> io::Result<()> {
    let mut margin: Vec<&str> = Vec::new();
    for (index, (node, depth)) in tree.nodes.iter().zip(tree.depths()).enumerate() {
        if depth > 0 {
            let (twig, below) =
                if tree.is_left(index) { ("├──", "│   ") } else { ("└──", "    ") };
            margin.truncate(depth - 1);
            write!(out, "{}{twig} {}: ", margin.concat(), tree.side(index))?;
            margin.push(below);
        }
        write!(out, "{}", node.caption())?;
        if node.ruled_out {
            write!(out, "  [{RULED_OUT}]")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
