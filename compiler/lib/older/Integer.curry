--- Operations on integers from before Curry 3. Outside its domain, an operation has no value.
module Integer
  ( (^), even, odd, abs, pow, ilog, isqrt, factorial, binomial, max3, min3, maxlist, minlist
  , bitTrunc, bitAnd, bitOr, bitXor, bitNot
  ) where

import Data.List (maximum, minimum, product)

--- A power with an exponent that is not negative.
pow :: Int -> Int -> Int
pow base n | n >= 0 = base ^ n

--- The decimal logarithm of a positive number, rounded down.
ilog :: Int -> Int
ilog n | n > 0 = length (show n) - 1

--- The square root, rounded down.
isqrt :: Int -> Int
isqrt n | n >= 0 = improve n
  where improve x = if x * x <= n then x else improve ((x + n `div` x) `div` 2)

--- The product of the numbers from 1 to this one.
factorial :: Int -> Int
factorial n | n >= 0 = product [1 .. n]

--- The number of ways to choose `k` of `n` things, for `0 < k <= n`.
binomial :: Int -> Int -> Int
binomial n k | 0 < k && k <= n = product [n - k + 1 .. n] `div` factorial k

--- The greatest of three.
max3 :: Ord a => a -> a -> a -> a
max3 x y z = max x (max y z)

--- The least of three.
min3 :: Ord a => a -> a -> a -> a
min3 x y z = min x (min y z)

--- The same as `maximum` and `minimum`.
maxlist, minlist :: Ord a => [a] -> a
maxlist = maximum
minlist = minimum

--- So many of the lowest bits of a number.
bitTrunc :: Int -> Int -> Int
bitTrunc count n = n `mod` pow 2 count

--- Combine two numbers bit by bit, in two's complement.
bitAnd, bitOr, bitXor :: Int -> Int -> Int
bitAnd = bitwise (&&)
bitOr = bitwise (||)
bitXor = bitwise (/=)

--- The lowest 32 bits, each inverted.
bitNot :: Int -> Int
bitNot n = bitTrunc 32 (-1 - n)

bitwise :: (Bool -> Bool -> Bool) -> Int -> Int -> Int
bitwise combine x y
  | x `elem` [0, -1] && y `elem` [0, -1] = negate lowest
  | otherwise                            = 2 * bitwise combine (x `div` 2) (y `div` 2) + lowest
  where lowest = fromEnum (combine (odd x) (odd y))
