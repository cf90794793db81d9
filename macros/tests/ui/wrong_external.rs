curry_lang::curry! {
    price :: String -> Int
    price external

    weight :: String -> Int
    weight external

    tax :: Int -> Int
    tax external

    total :: Int
    total = tax (price "tea") + weight "tea"
}

fn price(item: u8) -> i64 {
    item.into()
}

fn weight(item: &str) -> usize {
    item.len()
}

fn tax(amount: i64, rate: i64) -> i64 {
    amount * rate
}

fn main() {}
