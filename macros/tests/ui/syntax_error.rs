curry_lang::curry! {
    sign :: Int -> Int
    sign n = if n < 0 then -1

    twice :: Int -> Int
    twice n = case n of 0 = 0
}

fn main() {}
