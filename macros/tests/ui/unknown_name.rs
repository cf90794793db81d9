curry_lang::curry! {
    size :: [Int] -> Int
    size numbers = lenght numbers
}

curry_lang::include_curry!(Missing);

fn main() {}
