//! The program that `debug_build` builds twice.

curry_lang::curry! {
    module Queens (queens) where

    queens :: Int -> [Int]
    queens n = place [1 .. n] []

    place :: [Int] -> [Int] -> [Int]
    place [] done = done
    place rows@(_ : _) done | safe row 1 done = place others (row : done)
      where (row, others) = pick rows

    pick :: [Int] -> (Int, [Int])
    pick (x : xs) = (x, xs)
    pick (x : xs) = let (y, ys) = pick xs in (y, x : ys)

    safe :: Int -> Int -> [Int] -> Bool
    safe _ _ [] = True
    safe row distance (other : rest) = abs (row - other) /= distance && safe row (distance + 1) rest
}

fn main() {
    let times: u64 = std::env::args().nth(1).and_then(|it| it.parse().ok()).unwrap_or(1);
    for _ in 0..times {
        assert_eq!(queens(8).all_values().unwrap().len(), 92);
    }
}
