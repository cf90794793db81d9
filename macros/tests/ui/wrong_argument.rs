curry_lang::curry! {
    data Colour = Red | Green

    double :: Int -> Int
    double n = 2 * n

    same :: Eq a => a -> a -> Bool
    same x y = x == y

    atZero :: (Int -> Int) -> Int
    atZero f = f 0
}

fn main() {
    let _ = double("2");
    let _ = same(Colour::Red, Colour::Green);
    let _ = at_zero(|n| n > 0);
}
