--- Weights that never underflow, and sums that keep their precision. It serves `PFLP`, and is no
--- stable interface.
module PFLP.Internal.Weight
  ( Precision (..), Weight, weight, share, checkWeight, toProbability, toLogarithm, toFraction
  , Number, toNumber, fromNumber, isOne, times, over, total, normalised, merged, preciseSum
  ) where

import PFLP.Internal.Fraction

--- Which kind of number a computation uses. `Unnormalised` is rounded, and shows what `observe` would
--- give if it weighed the whole run.
data Precision = Rounded | Exact | Unnormalised

--- A positive number of either precision; the two never meet. `Scaled m k` is `m * unit ^ k`.
data Weight = Scaled Float Int | Ratio Fraction

-- 2 ^ 256
unit :: Float
unit = 1.157920892373162e77

-- Keeps the mantissa between `1 / unit` and `unit`, where no product or quotient can leave a `Float`.
scaled :: Float -> Int -> Weight
scaled m k
  | m < 1 / unit = scaled (m * unit) (k - 1)
  | m > unit     = scaled (m / unit) (k + 1)
  | otherwise    = k `seq` Scaled m k

--- The weight of a positive, finite number.
weight :: Precision -> Float -> Weight
weight precision x = case precision of
  Exact -> Ratio (fromFloat x)
  _     -> scaled x 0

--- One part in so many.
share :: Precision -> Int -> Weight
share precision n = case precision of
  Exact -> Ratio (1 / fromInt n)
  _     -> Scaled (1 / fromInt n) 0

--- The number, or an error in the name of the operation if it cannot be a weight.
checkWeight :: String -> Float -> Float
checkWeight operation x
  | x /= x     = error (operation ++ ": a weight is not a number")
  | x < 0      = error (operation ++ ": the weight " ++ show x ++ " is negative")
  | x - x /= 0 = error (operation ++ ": a weight is infinite")
  | otherwise  = x

--- The nearest `Float`, which may be 0.
toProbability :: Weight -> Float
toProbability (Ratio r)    = toFloat r
toProbability (Scaled m k) = rescale m k

rescale :: Float -> Int -> Float
rescale m k
  | k == 0 || m == 0 = m
  | k < 0            = rescale (m / unit) (k + 1)
  | otherwise        = rescale (m * unit) (k - 1)

--- The natural logarithm of a rounded weight.
toLogarithm :: Weight -> Float
toLogarithm (Scaled m k) = log m + fromInt k * log unit

--- The value of an exact weight.
toFraction :: Weight -> Fraction
toFraction (Ratio r) = r

--- A weight as the runtime takes it: scaled, or a numerator and a denominator.
type Number = Either (Float, Int) (Int, Int)

--- The same number for the runtime.
toNumber :: Weight -> Number
toNumber (Scaled m k) = Left (m, k)
toNumber (Ratio r)    = Right (numerator r, denominator r)

--- The same number from the runtime.
fromNumber :: Number -> Weight
fromNumber (Left (m, k))  = Scaled m k
fromNumber (Right (n, d)) = Ratio (fromInt n / fromInt d)

--- Whether it is 1, but for rounding.
isOne :: Weight -> Bool
isOne w@(Scaled _ _) = abs (toProbability w - 1) <= 1.0e-12
isOne (Ratio r)      = r == 1

--- The product.
times :: Weight -> Weight -> Weight
times (Scaled m k) (Scaled n j) = scaled (m * n) (k + j)
times (Ratio r)    (Ratio s)    = Ratio $! r * s

--- The quotient.
over :: Weight -> Weight -> Weight
over (Scaled m k) (Scaled n j) = scaled (m / n) (k - j)
over (Ratio r)    (Ratio s)    = Ratio $! r / s

plus :: Weight -> Weight -> Weight
plus (Scaled m k) (Scaled n j) = let top = max k j in scaled (rescale m (k - top) + rescale n (j - top)) top
plus (Ratio r)    (Ratio s)    = Ratio $! r + s

--- The sum of the weights, unless there are none.
total :: [(a, Weight)] -> Maybe Weight
total pairs = pairwise plus (map snd pairs)

--- The same proportions with the sum 1.
normalised :: [(a, Weight)] -> [(a, Weight)]
normalised pairs = case total pairs of
  Nothing    -> []
  Just whole -> [(x, w `over` whole) | (x, w) <- pairs]

--- Each outcome once, in ascending order, with the sum of its weights.
merged :: Ord a => [(a, Weight)] -> [(a, Weight)]
merged pairs = maybe [] id (pairwise (mergeOnto []) [w `seq` [pair] | pair@(_, w) <- pairs])
  where
    mergeOnto done left right = case (left, right) of
      (a@(x, v) : moreLeft, b@(y, w) : moreRight) -> case compare x y of
        LT -> mergeOnto (a : done) moreLeft right
        GT -> mergeOnto (b : done) left moreRight
        EQ -> let both = plus v w in both `seq` mergeOnto ((x, both) : done) moreLeft moreRight
      _ -> foldl (flip (:)) (if null left then right else left) done

-- Combines the elements as a balanced tree would, in one pass. It holds a partial result for each
-- bit of the count, and a rounding error passes through as few steps.
pairwise :: (a -> a -> a) -> [a] -> Maybe a
pairwise combine elements = from 0 [] elements
  where
    from _     []               []       = Nothing
    from _     (latest : older) []       = Just (foldl (flip combine) latest older)
    from count partial          (x : xs) = let more = carry count x partial in more `seq` from (count + 1) more xs
    carry count x partial
      | even (count :: Int) = x `seq` partial `seq` (x : partial)
      | otherwise           = carry (count `div` 2) (combine (head partial) x) (tail partial)

--- The sum in constant memory, with compensation: what each addition rounds off is kept.
preciseSum :: [Float] -> Float
preciseSum numbers = from 0 0 numbers
  where
    from rough lost []       = if lost == lost then rough + lost else rough
    from rough lost (x : xs) =
      let next = rough + x
          taken = next - rough
          more = lost + ((rough - (next - taken)) + (x - taken))
      in next `seq` more `seq` from next more xs
