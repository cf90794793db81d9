-- Models that no enumeration could answer, in the ways in which people write them. Each is compared with
-- a recurrence or a closed form, which are model-labelled.
module Large where

import Control.Monad (foldM)
import Data.List (isInfixOf, last, maximum, product, sum)
import PFLP
import PFLP.Evidence
import PFLP.Inference

die :: () -> Dist Int
die () = uniform [1 .. 6]

sightings :: Int -> [Bool]
sightings n = [i `mod` 3 /= 0 | i <- [1 .. n]]

stays, shows' :: Bool -> Float
stays s = if s then 0.7 else 0.3
shows' s = if s then 0.9 else 0.2

-- The forward algorithm with `(+)`, and Viterbi's with `max`: the weight of ending in True and in False.
recurrence :: (Float -> Float -> Float) -> Int -> (Float, Float)
recurrence combine n = foldl next (1, 0) (sightings n)
  where
    next (t, f) seen = (combine (0.7 * t) (0.3 * f) * fit True seen, combine (0.3 * t) (0.7 * f) * fit False seen)
    fit s seen = if seen then shows' s else 1 - shows' s

evidence, filtered, viterbi :: Int -> Float
evidence n = uncurry (+) (recurrence (+) n)
filtered n = fst (recurrence (+) n) / evidence n
viterbi n = uncurry max (recurrence max n) / evidence n

near :: Float -> Float -> Bool
near x y = abs (x - y) <= 1.0e-9 * abs y

plain, overlapping, branching :: Bool -> Int -> Dist [(Bool, Bool)]
plain s n = if n == 0 then return [] else do
  t <- biasedCoin (stays s)
  seen <- biasedCoin (shows' t)
  ((t, seen) :) <$> plain t (n - 1)

overlapping _ 0 = return []
overlapping s n | n > 0 = biasedCoin (stays s) >>= \t -> joinWith (\seen -> ((t, seen) :)) (biasedCoin (shows' t)) (overlapping t (n - 1))

branching s n = if n == 0 then return [] else biasedCoin (stays s) >>= \t -> if t then from True else from False
  where from t = joinWith (\seen -> ((t, seen) :)) (biasedCoin (shows' t)) (branching t (n - 1))

isSeen :: Int -> [(a, Bool)] -> Bool
isSeen n steps = map snd steps == sightings n

-- >>> [near (condProb [fst . last] [isSeen 60] (chain True 60)) (filtered 60) | chain <- [plain, overlapping, branching]]
-- [True,True,True]

-- >>> [near (snd (mostProbable (map fst <$> observe (isSeen 30) (chain True 30)))) (viterbi 30) | chain <- [plain, branching]]
-- [True,True]

-- >>> near (logProbability (isSeen 40) (plain True 40)) (log (evidence 40))
-- True

-- >>> near (toFloat (exactProbability (isSeen 20) (plain True 20))) (evidence 20)
-- True

-- >>> table (head <$> observe (not . snd . head) (observe (isSeen 30) (plain True 30)))
-- @error observe: the condition is impossible

filtering :: Int -> Dist Bool
filtering n = foldM next True (sightings n)
  where next s seen = biasedCoin (stays s) >>= \t -> factor (if seen then shows' t else 1 - shows' t) >> return t

-- >>> near (probability id (filtering 60)) (filtered 60)
-- True

-- Lists of draws, and a state that is a sum which nothing evaluates.

walk :: Int -> Int -> Dist Int
walk p n = if n == 0 then return p else biasedCoin 0.5 >>= \up -> if up then walk (p + 1) (n - 1) else walk (p - 1) (n - 1)

-- >>> exactProbability (== 0) (walk 0 40) == fromInt (product [21 .. 40]) / fromInt (product [1 .. 20] * 2 ^ 40)
-- True

-- >>> (variance (sum <$> replicateDist 18 die), probability ((== 6) . maximum) (replicateDist 30 die) + (5 / 6) ^ 30)
-- @approx
-- (52.5,1.0)

-- There are as many strings without "bb" as the Fibonacci number says.

-- >>> exactProbability (not . isInfixOf "bb") (replicateDist 40 (\() -> uniform "ab")) * 2 ^ 40
-- 267914296

-- Of equally likely outcomes the least is given.

-- >>> fst (mostProbable (replicateDist 20 (\() -> enum [3, 2, -1.5] [0.2, 0.4, 0.4]))) == replicate 20 (-1.5 :: Float)
-- True

-- Each weight of the table is computed from the state. By symmetry, the mean stays in the middle.

-- >>> expectation (foldM (\s _ -> normalise [(t, 1 / fromInt (1 + abs (t - s))) | t <- [1 .. 9]]) 5 [1 .. 12])
-- @approx
-- 5.0

-- Searches inside a model.

-- >>> expectation (sum <$> replicateDist 20 (\() -> uniformND (1 ? 2 ? 6 :: Int)))
-- @approx
-- 60.0

{-# TABLE fibonacci #-}
fibonacci :: Int -> Int
fibonacci n = if n < 2 then n else fibonacci (n - 1) + fibonacci (n - 2)

-- >>> expectation (sum . map fibonacci <$> replicateDist 6 die)
-- @approx
-- 20.0

-- An error or a loop counts only if a run comes to it.

-- >>> expectation (do { n <- uniform [-1, 0, 2]; xs <- plain True n; ys <- replicateDist 8 die; return (sum ys + if n > 0 then length xs + 2 `div` n else 0) })
-- @approx
-- 29.0

-- >>> probability (\xs -> 1 `div` (sum xs - 100) > 0) (replicateDist 20 die)
-- @error zero

-- Evidence is not looked for where there can be none.

weather :: Bool -> Dist [Bool]
weather sunny = biasedCoin (if sunny then 0.9 else 0.5) >>= \next -> (next :) <$> weather next

-- >>> (probability head (given (!! 50) (weather True)), probability (!! 50) (filtering 20 >>= weather))
-- @approx
-- (0.9,0.8333333333333334)

-- Twenty symptoms that are each rare: rejection would keep no sample.

patient :: Dist (Bool, [Bool])
patient = do
  ill <- biasedCoin 0.1
  symptoms <- replicateDist 20 (\() -> biasedCoin (if ill then 0.11 else 0.1))
  return (ill, symptoms)

-- >>> let Estimate p e n = estimateProb 1 4000 fst (given (and . snd) patient) in (abs (p - 1 / (1 + 9 / 1.1 ^ 20)) < 4 * e, e < 0.02, n > 1500)
-- (True,True,True)

-- Each pair of causes has a finding, so all causes have to be kept apart.

entangled :: Int -> Dist Bool
entangled n = do
  causes <- replicateDist n (\() -> biasedCoin 0.5)
  sequence_ [factor (if a == b then 2 else 1) | (i, a) <- zip [1 ..] causes, b <- drop i causes]
  return (head causes)

-- >>> probability id (entangled 12)
-- @approx
-- 0.5
