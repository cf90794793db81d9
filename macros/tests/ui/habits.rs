curry_lang::curry! {
    double :: [Int] -> [Int]
    double = map (\x -> 2 * x)
}

curry_lang::curry! {
    orZero :: Maybe Int -> Int
    orZero m = match m {
        Some(n) => n,
        None => 0,
    }
}

curry_lang::curry! {
    data User = User { age :: Int }

    found :: Maybe Int
    found = Some 1

    adult :: User -> Bool
    adult u = u.age >= 18

    add :: Int -> Int -> Int
    add x y = x + y

    three :: Int
    three = add(1, 2)
}

fn main() {}
