--- Older names for the Prelude's arithmetic on floats.
module Float
  ( (+.), (-.), (*.), (/.), (^.), i2f, pi, truncate, round, recip, sqrt, log, logBase, exp
  , sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh
  ) where

infixr 8 ^.
infixl 7 *., /.
infixl 6 +., -.

--- The same as the operator without the dot.
(+.), (-.), (*.), (/.) :: Float -> Float -> Float
x +. y = x + y
x -. y = x - y
x *. y = x * y
x /. y = x / y

--- A power with a whole exponent, which may be negative.
(^.) :: Float -> Int -> Float
x ^. n = if n < 0 then recip (x ^ negate n) else x ^ n

--- The same as `fromInt`.
i2f :: Int -> Float
i2f = fromInt
