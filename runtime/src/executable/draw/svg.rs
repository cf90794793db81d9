//! A tree as a picture, with the root at the top.

use std::io::{self, Write};

use super::layout;
use super::tree::{Kind, RULED_OUT, Tree, visible};

const MARGIN: f64 = 16.0;
const ROW: f64 = 62.0;
const NODE_HEIGHT: f64 = 26.0;
const PADDING: f64 = 9.0;
/// The advance of a monospaced font of 14 pixels.
const COLUMN: f64 = 8.45;
/// The rest of a longer caption shows under the pointer.
const LONGEST_CAPTION: usize = 80;

pub(crate) fn write(tree: &Tree, out: &mut dyn Write) -> io::Result<()> {
    let captions: Vec<_> = tree.nodes.iter().map(|node| Caption::new(node.caption())).collect();
    let widths: Vec<_> = captions.iter().map(|caption| caption.width + 2.0 * PADDING).collect();
    let (middles, tree_width) = layout::place(tree, &widths);
    let depths = tree.depths();

    let mut headings = vec![Caption::new(visible(&tree.goal))];
    if tree.nodes.iter().any(|node| node.ruled_out) {
        headings.push(Caption::new(format!("dashed: {RULED_OUT}")));
    }
    let inner_width = headings.iter().map(|heading| heading.width).fold(tree_width, f64::max);
    let top = MARGIN + NODE_HEIGHT * (headings.len() as f64 + 0.75);
    let at = |index: usize| {
        let x = MARGIN + (inner_width - tree_width) / 2.0 + middles[index];
        (x, top + ROW * depths[index] as f64)
    };
    let width = (inner_width + 2.0 * MARGIN).ceil();
    let deepest = depths.iter().copied().max().unwrap_or(0);
    let height = (top + ROW * deepest as f64 + NODE_HEIGHT / 2.0 + MARGIN).ceil();

    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="14" text-anchor="middle" xml:space="preserve">"#
    )?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    for (line, heading) in headings.iter().enumerate() {
        heading.write(
            (width / 2.0, MARGIN + NODE_HEIGHT * (line as f64 + 0.25)),
            "#57606a",
            out,
        )?;
    }
    for (index, node) in tree.nodes.iter().enumerate() {
        let (x, y) = at(index);
        let (ink, dashes) =
            (node.ink(), if node.ruled_out { r#" stroke-dasharray="4 3""# } else { "" });
        if let Some(parent) = node.parent {
            let (from_x, from_y) = at(parent);
            let (from_y, to_y) = (from_y + NODE_HEIGHT / 2.0, y - NODE_HEIGHT / 2.0);
            let line = format!("M{from_x:.1} {from_y:.1}L{x:.1} {to_y:.1}");
            writeln!(out, r#"<path d="{line}" stroke="{ink}"{dashes}/>"#)?;
            let aside = if tree.is_left(index) { -7.0 } else { 7.0 };
            let (side_x, side_y) = ((from_x + x) / 2.0 + aside, (from_y + to_y) / 2.0 - 3.0);
            let side = tree.side(index);
            writeln!(
                out,
                r#"<text x="{side_x:.1}" y="{side_y:.1}" font-size="11" fill="{ink}">{side}</text>"#
            )?;
        }
        let (outline, inside) = node.colours();
        let radius = if matches!(node.kind, Kind::Choice { .. }) { NODE_HEIGHT / 2.0 } else { 3.0 };
        let (breadth, left, upper) =
            (widths[index], x - widths[index] / 2.0, y - NODE_HEIGHT / 2.0);
        writeln!(
            out,
            r#"<rect x="{left:.1}" y="{upper:.1}" width="{breadth:.1}" height="{NODE_HEIGHT}" rx="{radius}" fill="{inside}" stroke="{outline}"{dashes}/>"#
        )?;
        captions[index].write((x, y), ink, out)?;
    }
    writeln!(out, "</svg>")
}

struct Caption {
    whole: String,
    shown: String,
    width: f64,
}

impl Caption {
    fn new(whole: String) -> Self {
        let shown = match whole.char_indices().nth(LONGEST_CAPTION) {
            Some((end, _)) => format!("{}…", &whole[..end]),
            None => whole.clone(),
        };
        // The scripts from U+1100 on include all that take two columns.
        let columns: usize = shown.chars().map(|c| if c < '\u{1100}' { 1 } else { 2 }).sum();
        Self { whole, shown, width: COLUMN * columns as f64 }
    }

    fn write(&self, (x, middle): (f64, f64), ink: &str, out: &mut dyn Write) -> io::Result<()> {
        write!(out, r#"<text x="{x:.1}" y="{:.1}" fill="{ink}">"#, middle + 5.0)?;
        if self.shown != self.whole {
            write!(out, "<title>{}</title>", escaped(&self.whole))?;
        }
        writeln!(out, "{}</text>", escaped(&self.shown))
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
