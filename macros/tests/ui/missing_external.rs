curry_lang::curry! {
    price :: String -> Int
    price external

    total :: Int
    total = price "tea" + 1
}

fn main() {}
