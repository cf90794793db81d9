-- The model of PFLP is written apart from the library, so each operation is compared here.
module Draws where

import PFLP
import PFLP.Evidence
import PFLP.Inference

-- The two may round differently.
near :: Float -> Int
near p = round (p * 1.0e9)

rounded :: [(a, Float)] -> [(a, Int)]
rounded pairs = [(x, near p) | (x, p) <- pairs]

die :: Dist Int
die = uniform [1 .. 6]

loaded :: Dist Char
loaded = enum "abcd" [0.5, 0, 0.3, 0.20001, 7]

data Game = Game String (Dist Int)

prize :: Game -> Dist Int
prize (Game _ draw) = draw

morning :: Dist (Bool, Bool)
morning = do
  rain <- biasedCoin 0.2
  wet <- biasedChoice (if rain then 0.9 else 0.1) True False
  return (rain, wet)

ill :: Dist Bool
ill = do
  has <- biasedCoin 0.01
  positive <- biasedCoin (if has then 0.99 else 0.05)
  condition positive
  return has

measured :: Dist Int
measured = die >>= \n -> n <$ factor (fromInt n * 0.75)

-- >>> (near (id ?? ill), near (probability id ill), rounded (table ill), near (condProb [id] [] ill))

-- >>> (near (even ?? measured), near (expectation measured), near (variance measured), fst (mostProbable measured))

-- >>> map near [even ?? merge measured, even ?? observe (> 3) measured, even ?? reweight fromInt (given (< 5) die)]

-- >>> (near (even ?? given (> 6) die), near (even ?? observe even (given (> 6) die)))

-- >>> near (probability even (given (> 6) die))

-- >>> near (const True ?? factor (-1))

-- >>> map near [even ?? die, const True ?? die, (> 6) ?? die, (== 'd') ?? loaded]

-- >>> near (all (== 6) ?? replicateDist 4 (\() -> die))

-- >>> near ((== 7) ?? ((+) <$> die <*> prize (Game "" (die >> die))))

-- >>> (near (uncurry (==) ?? joinWith (,) die die), let d = die in near (uncurry (==) ?? joinWith (,) d d))

-- >>> near (const True ?? (die >>= \n -> if n > 2 then pure n else failed))

-- >>> near ((\b -> b == b) ?? certainly (True ? False))

-- >>> (\n -> near ((> 1) ?? uniform [1 .. n])) $!! (2 ? 4 :: Int)

-- >>> (near (probability snd morning), near (allProb [fst, snd] morning), near (condProb [fst] [snd] morning))

-- >>> let d = die in rounded (table (joinWith max d d))

-- >>> (near (expectation die), near (variance die), fst (mostProbable (joinWith (+) die die)), fst (mostProbable die))

-- >>> rounded (table (normalise [('b', 3), ('a', 1), ('c', 0)]))

-- >>> (rounded (table (reweight fromInt die)), near (fst ?? observe snd morning))

-- >>> near ((== 2) ?? (die >>>= \n -> merge (fmap (`mod` 3) (observe (<= n) die))))

-- >>> near (id ?? enum [True, False] [0.5, 0.6])

-- >>> near (id ?? enum [True, False] [1])

-- >>> near (id ?? enum [True, False] [1.5, -0.5])

-- >>> near (id ?? uniform [])

-- >>> near (id ?? biasedCoin 2)

-- >>> near (even ?? observe (> 6) die)

-- >>> near (condProb [even] [(> 6)] die)
