//! Cuts a sequence into pieces of a bounded size, in such a way that an edit moves few cuts.
//!
//! Each place has a rank that depends only on what stands there. A piece that is too large is cut at
//! its place of highest rank. So a piece that grows or shrinks shifts no other.

use std::ops::Range;

/// `items` have a size, and the rank of the place before them.
pub fn cut<R: Ord>(items: &[(usize, R)], largest: usize) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    if !items.is_empty() {
        cut_within(items, 0..items.len(), largest, &mut pieces);
    }
    pieces
}

fn cut_within<R: Ord>(
    items: &[(usize, R)],
    whole: Range<usize>,
    largest: usize,
    pieces: &mut Vec<Range<usize>>,
) {
    let fits =
        |piece: Range<usize>| items[piece].iter().map(|item| item.0).sum::<usize>() <= largest;
    let highest = (whole.start + 1..whole.end).max_by_key(|&place| &items[place].1);
    let Some(place) = highest.filter(|_| !fits(whole.clone())) else { return pieces.push(whole) };
    cut_within(items, whole.start..place, largest, pieces);
    let next = pieces.len();
    cut_within(items, place..whole.end, largest, pieces);
    // Ranks fall anywhere, so the two pieces at this cut may have become small enough to be one.
    if fits(pieces[next - 1].start..pieces[next].end) {
        pieces[next - 1].end = pieces.remove(next).end;
    }
}

#[cfg(test)]
mod tests {
    use super::cut;

    #[test]
    fn pieces_are_well_filled_and_few_change_when_an_item_grows() {
        let rank = |index: u64| curryc_core::Symbol::from(format!("f{index}")).scatter();
        let items: Vec<_> = (0..1000).map(|index| (10, rank(index))).collect();
        let pieces = cut(&items, 200);
        assert!(pieces.iter().all(|piece| piece.len() <= 20) && pieces.len() < 85, "{pieces:?}");
        assert!(pieces.iter().cloned().flatten().eq(0..1000));
        for index in 0..items.len() {
            let mut grown = items.clone();
            grown[index].0 += 30;
            let new = cut(&grown, 200).into_iter().filter(|piece| !pieces.contains(piece));
            assert!(new.count() <= 5, "at {index}");
        }
    }
}
