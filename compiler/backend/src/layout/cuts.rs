//! Cuts a sequence into pieces of a bounded size, in such a way that an edit moves few cuts.
//!
//! Each place has a rank that depends only on what stands there. A piece that is too large is cut at
//! its place of highest rank. So a piece that grows or shrinks shifts no other.

use std::ops::Range;

/// `items` have a size, and the rank of the place before them.
pub fn cut<R: Ord>(items: &[(usize, R)], largest: usize) -> Vec<Range<usize>> {
    let (mut pieces, mut pending) = (Vec::new(), Vec::new());
    pending.extend((!items.is_empty()).then_some(0..items.len()));
    while let Some(piece) = pending.pop() {
        let size: usize = items[piece.clone()].iter().map(|item| item.0).sum();
        let places = piece.start + 1..piece.end;
        match places.filter(|_| size > largest).max_by_key(|&place| &items[place].1) {
            Some(place) => pending.extend([place..piece.end, piece.start..place]),
            None => pieces.push(piece),
        }
    }
    pieces
}
