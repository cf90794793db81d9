-- The primitives of the Coq library.
module Numbers where

sign :: Int -> Char
sign n = case n of { 0 -> '0'; -1 -> '-'; 100000000000000000000 -> 'L'; _ -> '+' }

vowel :: Char -> Bool
vowel c = case c of { 'a' -> True; '\228' -> True; _ -> False }

isHalf :: Float -> Bool
isHalf x = case x of { 0.5 -> True; _ -> False }

greeting :: String -> Int
greeting "hi" = 1
greeting ""   = 0

-- >>> [(div a b, mod a b, quot a b, rem a b) | a <- [7, -7], b <- [2, -2]]
-- >>> (2 ^ 100, abs (-3), signum (-3), negate 0 :: Int)
-- >>> (map sign [0, -1, 10 ^ 20, 5], map vowel "aäb", greeting ("hi" ? "" ? "ho"))
-- >>> (chr 97, ord 'é', succ 'a', compare 'a' 'b', ['a' .. 'e'])
-- >>> map round [0.5, 1.5, 2.5, -0.5, -1.5, 2.4, 1.0e20]
-- >>> map truncate [0.9, -1.9, 1.0e-30, 123456789.125]
-- >>> (0.1 + 0.2 == 0.3, 0.1 + 0.2 == 0.30000000000000004, 1.0 / 3.0 < 0.34, isHalf (2.0 / 4.0))
-- >>> (truncate (sqrt 2.0 * 1.0e15), floor (-0.5), ceiling 0.5, fromInt 3 == 3.0, 5.0e-324 > 0.0)
-- >>> ((False ? True) & (True ? False ? True), (1 < 2) &> 'y')
-- >>> 1 ? div 1 0
-- >>> 'a' ? error "stop"
