--- A lazy query prunes (Dylus 2019, section 4.3.2), and merging helps where nothing can be pruned.
module Dice where

import PFLP
import PFLP.Inference
import PFLP.Plot

die :: Dist Int
die = uniform [1 .. 6]

dice :: Int -> Dist [Int]
dice n = replicateDist n (\() -> die)

--- The sum of n dice. It has 5n + 1 outcomes, where `dice n` has 6^n.
pips :: Int -> Dist Int
pips n = if n == 0 then certainly 0 else merge (joinWith (+) die (pips (n - 1)))

main :: IO ()
main = putStr (histogram (pips 3))

-- The first die that shows no six ends a branch, so this takes linear time.

-- >>> all (== 6) ?? dice 300
-- @approx
-- @source arithmetic: 6^-300
-- 3.5861205526142914e-234

-- >>> all (>= 5) ?? dice 10
-- @approx
-- @source arithmetic: 3^-10
-- 1.6935087808430286e-5

-- >>> logProbability (all (== 6)) (dice 2000)
-- @approx
-- @source arithmetic: -2000 ln 6
-- -3583.51893845611

-- >>> exactProbability (== 10) (pips 3)
-- @source arithmetic: 27 of 216
-- 1/8

-- >>> (mostProbable (pips 2), expectation (pips 50), variance (pips 12))
-- @approx
-- @source arithmetic
-- ((7,0.16666666666666666),175.0,35.0)

-- >>> putStr (histogram (merge (joinWith max die die)))
-- @io
-- @ordered
-- @source arithmetic: (2k - 1) / 36
-- 1  0.0278  ███▋
-- 2  0.0833  ██████████▉
-- 3  0.1389  ██████████████████▏
-- 4  0.1944  █████████████████████████▌
-- 5  0.2500  ████████████████████████████████▊
-- 6  0.3056  ████████████████████████████████████████
