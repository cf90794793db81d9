--- Distributions, sharing, and the mistakes to avoid (Dylus 2019, sections 4.2 to 4.4).
module Coins where

import PFLP
import PFLP.Inference

data Side = Heads | Tails
  deriving (Eq, Ord, Show)

toss :: Dist Side
toss = uniform [Heads, Tails]

tosses :: Int -> Dist [Side]
tosses n = replicateDist n (\() -> toss)

headsAmong :: [Side] -> Int
headsAmong sides = length [() | Heads <- sides]

--- After heads, the coin is tossed once more.
secondChance :: Dist Side
secondChance = toss >>>= \side -> if side == Heads then toss else certainly side

--- How many tosses it takes to see heads. There is no bound, so `??` could not enumerate it.
waitForHeads :: Dist [Side]
waitForHeads = toss >>>= \side -> if side == Heads then certainly [side] else (side :) <$> waitForHeads

main :: IO ()
main = print ((>= 2) . headsAmong ?? tosses 4)

-- >>> tosses 2
-- @ordered
-- @source Dylus 2019, section 4.2.1
-- Dist {event = [Heads,Heads], prob = 0.25}
-- Dist {event = [Heads,Tails], prob = 0.25}
-- Dist {event = [Tails,Heads], prob = 0.25}
-- Dist {event = [Tails,Tails], prob = 0.25}

-- >>> (>= 2) . headsAmong ?? tosses 4
-- @source Dylus 2019, section 4.2.2
-- 0.6875

-- >>> table secondChance
-- @source arithmetic
-- [(Heads,0.25),(Tails,0.75)]

-- >>> exactProbability (null . drop 3) (take 4 <$> waitForHeads)
-- @source arithmetic
-- 7/8

-- A variable stands for one draw, however often it is used.

-- >>> let once = toss in joinWith (,) once once
-- @source Dylus 2019, section 4.3.1
-- Dist {event = (Heads,Heads), prob = 0.25}
-- Dist {event = (Tails,Tails), prob = 0.25}

-- A continuation that fails loses its share without a word, unless the query is checked.

-- >>> const True ?? (toss >>>= \side -> if side == Heads then toss else failed)
-- @source Dylus 2019, section 4.4.2
-- 0.5

-- >>> checkedProbability (const True) (toss >>>= \side -> if side == Heads then toss else failed)
-- @error a partial continuation

-- A choice inside an outcome is counted as often as the query looks at it.

-- >>> (\side -> side == side) ?? certainly (Heads ? Tails)
-- @source Dylus 2019, section 4.4.1
-- 2.0

-- >>> checkedProbability (const True) (certainly (Heads ? Tails))
-- @error a non-deterministic event: one outcome is both Heads and Tails

-- >>> table (uniformND (Heads ? Tails))
-- @source Dylus 2019, section 4.4.1
-- [(Heads,0.5),(Tails,0.5)]
