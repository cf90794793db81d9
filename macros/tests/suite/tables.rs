//! Tabled operations inside a block.

use crate::{all, only};

curry_lang::curry! {
    {-# TABLE reach #-}
    reach :: [(Int, Int)] -> Int -> Int
    reach _ x = x
    reach edges x | from == reach edges x = to where (from, to) = anyOf edges

    {-# TABLE minimum hops #-}
    hops :: Eq a => [(a, a)] -> a -> a -> Int
    hops _ x goal | x == goal = 0
    hops edges x goal | from == x = 1 + hops edges to goal where (from, to) = anyOf edges
}

#[test]
fn a_cycle_ends() {
    let edges = vec![(1, 2), (2, 3), (3, 1), (4, 1)];
    assert_eq!(all(reach(edges.clone(), 2)), [1, 2, 3]);
    assert_eq!(only(hops::<i64>(edges, 4, 3)), 3);
}
