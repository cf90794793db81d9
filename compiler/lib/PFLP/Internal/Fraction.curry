--- Exact rational numbers. It serves `PFLP`, and is no stable interface.
module PFLP.Internal.Fraction (Fraction, numerator, denominator) where

--- A rational number in lowest terms. It is shown like `2/3`. A `Float` stands for the fraction that
--- was most likely meant: `0.1` for 1/10, and `1 / 3` for 1/3.
data Fraction = Fraction Int Int
  deriving Eq

--- The number above the line, which has the sign.
numerator :: Fraction -> Int
numerator (Fraction n _) = n

--- The number below the line.
denominator :: Fraction -> Int
denominator (Fraction _ d) = d

reduced :: Int -> Int -> Fraction
reduced n d
  | d == 0    = error "a fraction is divided by zero"
  | otherwise = (Fraction $! n `quot` common) $! d `quot` common
  where
    common = signum d * greatestDivisor (abs n) (abs d)
    greatestDivisor a b = if b == 0 then a else greatestDivisor b (a `rem` b)

instance Ord Fraction where
  compare (Fraction a b) (Fraction c d) = compare (a * d) (c * b)

instance Show Fraction where
  showsPrec precedence (Fraction n d)
    | d == 1    = showsPrec precedence n
    | otherwise = showParen (precedence > 6) (shows n . showChar '/' . shows d)

instance Num Fraction where
  Fraction a b + Fraction c d = reduced (a * d + c * b) (b * d)
  Fraction a b * Fraction c d = reduced (a * c) (b * d)
  negate (Fraction n d) = Fraction (negate n) d
  abs (Fraction n d) = Fraction (abs n) d
  signum (Fraction n _) = Fraction (signum n) 1
  fromInt n = Fraction n 1

instance Fractional Fraction where
  Fraction a b / Fraction c d = reduced (a * d) (b * c)
  fromFloat x
    | x - x /= 0 = error ("no fraction stands for " ++ show x)
    | x < 0      = negate (meant (negate x))
    | otherwise  = meant (abs x)

instance Real Fraction where
  toFloat (Fraction n d) = prim_float_from_decimal (n * 10 ^ places `quot` d) (negate places)
    where places = 30 + length (show d)

-- A short decimal was written as such. A long one is the rounded result of some arithmetic.
meant :: Float -> Fraction
meant x
  | length (show digits) <= 12 = decimal
  | otherwise                  = head (filter near (convergents decimal))
  where
    (written, scale) = break (== 'e') (show x)
    digits = read (filter isDigit written) :: Int
    tens = (if null scale then 0 else read (tail scale)) + 1 - length (dropWhile isDigit written)
    decimal = reduced (digits * 10 ^ max 0 tens) (10 ^ max 0 (negate tens))
    -- The error of `1 - p` is that of numbers near 1, however small the difference.
    tolerance = min (reduced 1 (4 * 10 ^ 15) * max 1 decimal) (decimal * reduced 1 (10 ^ 9))
    near candidate = abs (candidate - decimal) <= tolerance

-- The best approximations, from the continued fraction. The last one is the number itself.
convergents :: Fraction -> [Fraction]
convergents (Fraction top bottom) = from top bottom (1, 0) (0, 1)
  where
    from n d (a, b) (a', b')
      | d == 0    = []
      | otherwise = let next = (n `div` d * a + a', n `div` d * b + b')
                    in uncurry Fraction next : from d (n `mod` d) next (a, b)

prim_float_from_decimal :: Int -> Int -> Float
prim_float_from_decimal external
