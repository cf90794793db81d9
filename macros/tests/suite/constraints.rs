//! Finite domains inside a block.

use crate::all;

curry_lang::curry! {
    import CLP.FD

    ordered :: Int -> [Int]
    ordered total = solveFD [] [x, y] (andC [x + y =# fd total, x <# y])
      where x : y : _ = domain 0 9
}

#[test]
fn each_solution_is_a_value() {
    assert_eq!(all(ordered(4)), [[0, 4], [1, 3]]);
}
