use super::errors;

#[test]
fn mismatches() {
    assert_snapshot!(errors(&[
        "f :: Int -> Bool\nf n = n + length \"a\"\ng = not 'x'\nh = g && f 1",
        "f b = if b then 'a' else \"a\"",
        "f True = 'a'\nf False = ()",
        "f = ['a', True]\ng = if 'c' then () else ()\nh = ('a' :: Bool)",
        "f :: (Char, Bool)\nf = ('a', 'b')",
        "f :: Bool -> ()\nf (Just _) = ()\ng x (Just x) = x : x",
        "f = [x | x <- 'a']\ng = y where (y, _) = True",
        "data P a = P { age :: Int, tag :: a }\nf = P { age = 'x' }\ng = 'c' { age = 1 }\nh = (P 1 ()) { tag = True }",
        "data Maybe a = None\nf :: Maybe Int\nf = Nothing",
        "f x = x x",
    ]));
}

#[test]
fn likely_slips() {
    assert_snapshot!(errors(&[
        "f :: [Int] -> Int\nf xs = foldr (+) 0",
        "f = not True False\ng = 'a' 'b'",
        "f :: Int -> Int\nf x y = x",
        "mean :: [Float] -> Float\nmean xs = foldr (+) 0 xs / length xs",
        "f :: Int -> String\nf n = \"n = \" ++ n",
        "main = putStrLn getLine",
        "main :: IO ()\nmain = do { s <- \"text\"; putStrLn s }",
        "f :: IO Bool\nf = True",
        "f :: Int\nf = abs -1\ng = show (not -1)",
        "f :: Int -> Int\nf n = n / 2 + 0.5",
        "f = if 1 then 'a' else 'b'",
        "f :: Int -> bool\nf n = n > 0",
    ]));
}

#[test]
fn numbers_that_no_default_fits() {
    assert_snapshot!(errors(&[
        "main = print [1.0, 1.5 .. 3.0]",
        "main = print (7 `div` 2 / 3)",
        "class C a where c :: a -> Bool\nmain = print (c 1)",
    ]));
}

#[test]
fn polymorphism() {
    assert_snapshot!(errors(&[
        "f :: a -> b\nf x = x",
        "f :: a -> [a]\nf x = g 2 where\n  g :: Int -> [a]\n  g n = replicate n x",
        "f x = g () where\n  g :: () -> a\n  g _ = x",
        "f = ('a' : xs, True : xs) where xs = reverse []",
        "f = xs where\n  xs :: [a]\n  xs = reverse []",
        "f = x where\n  x :: a\n  x free",
        "f g = (g 'a', g True)",
        "f :: (Eq a, Num a) => a -> Bool\nf 0 = True\ng :: Bool -> ()\ng 1 = ()",
    ]));
}
