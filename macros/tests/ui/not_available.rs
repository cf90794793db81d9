curry_lang::curry! {
    steps :: Int -> [Int -> Int]
    steps n = [(+ n), (* n)]
}

mod clash {
    curry_lang::curry! {
        isOdd, is_odd :: Int -> Bool
        isOdd = odd
        is_odd = odd
    }
}

fn main() {
    let _ = steps(2);
}
