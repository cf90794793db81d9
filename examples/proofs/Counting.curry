-- Recursion on a number is not structural, so its model takes fuel.
module Counting where

import Test.Prop

triangle :: Int -> Int
triangle n = if n == 0 then 0 else n + triangle (n - 1)

-- The ways to write a number as a sum of ones and twos.
steps :: Int -> [Int]
steps n | n == 0 = []
        | n > 0  = let step = 1 ? 2 in step : steps (n - step)

tenthTriangle :: Prop
tenthTriangle = triangle 10 -=- 55
