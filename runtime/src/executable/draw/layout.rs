//! Places a tree's nodes from left to right, after Reingold and Tilford: two subtrees move together
//! until their outlines nearly touch, and their choice stands in the middle above them.

use super::tree::{Kind, Tree};

/// The least space between two nodes of one depth.
const GAP: f64 = 14.0;

/// The middle of each node, with the left edge of the whole at 0, and the width of the whole.
pub(crate) fn place(tree: &Tree, widths: &[f64]) -> (Vec<f64>, f64) {
    // First each node's distance from its parent, from the leaves up.
    let mut middles = vec![0.0; widths.len()];
    let mut finished: Vec<(usize, Outline)> = Vec::new();
    for (index, node) in tree.nodes.iter().enumerate().rev() {
        let mut outline = Outline::default();
        if matches!(node.kind, Kind::Choice { .. })
            && let (Some(left), Some(right)) = (finished.pop(), finished.pop())
        {
            let reach = left.1.distance_to(&right.1) / 2.0;
            (middles[left.0], middles[right.0]) = (-reach, reach);
            outline = left.1.moved(-reach).merged(right.1.moved(reach));
        }
        let half = widths[index] / 2.0;
        outline.rows.push((-half - outline.shift, half - outline.shift));
        finished.push((index, outline));
    }

    let (mut leftmost, mut rightmost) = (0.0_f64, 0.0_f64);
    for (index, node) in tree.nodes.iter().enumerate() {
        middles[index] += node.parent.map_or(0.0, |parent| middles[parent]);
        leftmost = leftmost.min(middles[index] - widths[index] / 2.0);
        rightmost = rightmost.max(middles[index] + widths[index] / 2.0);
    }
    (middles.into_iter().map(|middle| middle - leftmost).collect(), rightmost - leftmost)
}

/// How far a subtree reaches to the left and to the right of its root.
#[derive(Default)]
struct Outline {
    /// The deepest row first.
    rows: Vec<(f64, f64)>,
    /// Still to be added to every row.
    shift: f64,
}

impl Outline {
    fn downwards(&self) -> impl Iterator<Item = (f64, f64)> {
        self.rows.iter().rev().map(|(left, right)| (left + self.shift, right + self.shift))
    }

    fn distance_to(&self, right: &Self) -> f64 {
        let rows = self.downwards().zip(right.downwards());
        rows.map(|(left, right)| left.1 - right.0 + GAP).fold(0.0, f64::max)
    }

    fn moved(self, by: f64) -> Self {
        Self { shift: self.shift + by, ..self }
    }

    /// Takes time for the shallower outline only.
    fn merged(self, other: Self) -> Self {
        let (mut deep, shallow) =
            if self.rows.len() < other.rows.len() { (other, self) } else { (self, other) };
        for (row, (left, right)) in deep.rows.iter_mut().rev().zip(shallow.downwards()) {
            *row = (row.0.min(left - deep.shift), row.1.max(right - deep.shift));
        }
        deep
    }
}
