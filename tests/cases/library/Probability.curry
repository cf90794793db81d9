-- PFLP and its companions. The answers are model-labelled, from arithmetic and the modules' documentation.
module Probability where

import Data.List (isInfixOf, last, sum)
import PFLP
import PFLP.Evidence
import PFLP.Inference
import PFLP.Plot

data Colour = Red | Green | Blue
  deriving (Eq, Ord, Show)

data Markup = Markup
  deriving (Eq, Ord)

instance Show Markup where
  show _ = "</text>&\1"

coin :: Dist Bool
coin = uniform [True, False]

die :: Dist Int
die = uniform [1 .. 6]

coins :: Int -> Dist [Bool]
coins n = replicateDist n (\() -> coin)

-- Each step depends on the one before, and there is no last one.
weather :: Bool -> Dist [Bool]
weather sunny = biasedCoin (if sunny then 0.9 else 0.5) >>>= \next -> (next :) <$> weather next

refusal :: Show a => a -> IO ()
refusal x = print x `catch` print

-- Whether the true value is within four standard errors, and these are as large as they should be.
agrees :: Float -> Float -> Estimate -> Bool
agrees truth deviation (Estimate centre spread size) =
  abs (centre - truth) < 4 * spread && abs (spread * sqrt (fromInt size) / deviation - 1) < 0.15

-- >>> enum "abc" [0.25, 0, 0.75]
-- Dist {event = 'a', prob = 0.25}
-- Dist {event = 'c', prob = 0.75}

-- >>> (table (enum "ab" (repeat 0.5)), table (enum "a" [1, -1, 0 / 0]))
-- ([('a',0.5),('b',0.5)],[('a',1.0)])

-- >>> mapM_ (refusal . table . enum "ab") [[1.5, -0.5], [0 / 0, 1], [1 / 0, 0], [1], [0.5, 0.4], [0.5, 0.6]]
-- @io
-- @ordered
-- user error: enum: the weight -0.5 is negative
-- user error: enum: a weight is not a number
-- user error: enum: a weight is infinite
-- user error: enum: too few weights: 1 for 2 outcomes
-- user error: enum: the weights sum to 0.9, not to 1
-- user error: enum: the weights sum to 1.1, not to 1

-- >>> const True ?? enum "ab" [0.5, 0.4]
-- @error sum to 0.9

-- >>> const True ?? uniform ""
-- @error there are no outcomes

-- >>> table (do { a <- coin; b <- not <$> coin; (&&) <$> pure a <*> pure b })
-- [(False,0.75),(True,0.25)]

-- A sum of many small terms is exact to the last digit.

-- >>> const True ?? uniform [1 .. 3000 :: Int]
-- 1.0

-- Draws that nothing demands are not made, even if there is no end of them.

-- >>> (probability head (coins 500), table (take 1 <$> coins 500))
-- (0.5,[([False],0.5),([True],0.5)])

-- >>> exactProbability (!! 2) (weather True)
-- 211/250

-- >>> (logProbability and (coins 1100), probability and (coins 1100), condProb [last] [and . take 1099] (coins 1100))
-- @approx
-- (-762.4618986159398,0.0,0.5)

-- >>> (probability (> 6) die, logProbability (> 6) die, exactProbability (> 6) die)
-- (0.0,-Infinity,0)

-- A Float stands for the fraction that was meant.

-- >>> (exactTable (enum "abc" [1 / 3, 1 / 6, 0.5]), map (exactProbability not . biasedCoin) [0.99, 0.999999, 1 / 7])
-- ([('a',1/3),('b',1/6),('c',1/2)],[1/100,1/1000000,6/7])

-- >>> let f = 2 / (-6) :: Fraction in (Just f, numerator f, denominator f, toFloat f, f < 0, 0.1 + 0.2 == (0.3 :: Fraction))
-- (Just (-1/3),-1,3,-0.3333333333333333,True,True)

-- >>> (exactTable (observe (> 4) die), exactTable (normalise [(Red, 1), (Green, 0), (Blue, 3)]))
-- ([(5,1/2),(6,1/2)],[(Red,1/4),(Blue,3/4)])

-- >>> exactTable (reweight (\sides -> 1 / fromInt sides) (uniform [4, 12]))
-- [(4,3/4),(12,1/4)]

-- >>> refusal (table (observe (> 6) die)) >> refusal (table (normalise [(Red, 0)])) >> refusal (table (biasedCoin 2))
-- @io
-- @ordered
-- user error: observe: the condition is impossible
-- user error: normalise: no weight is positive
-- user error: the probability 2.0 is not between 0 and 1

-- Merging and observing inside a model leave the draws around them alone.

-- >>> let model () = die >>>= \n -> merge (min n <$> observe even die) in ((== 2) ?? model (), exactProbability (== 2) (model ()))
-- @approx
-- (0.3888888888888889,7/18)

-- >>> merge (even <$> die)
-- @approx
-- Dist {event = False, prob = 0.5}
-- Dist {event = True, prob = 0.5}

-- >>> (exactTable (uniformND (unknown :: Colour)), exactTable (enumND [Red ? Green, Blue] [0.25, 0.5]))
-- ([(Red,1/3),(Green,1/3),(Blue,1/3)],[(Red,1/4),(Green,1/4),(Blue,1/2)])

-- >>> checkedProbability (> 4) (joinWith max die die)
-- @approx
-- 0.5555555555555556

-- >>> mapM_ (refusal . checkedProbability (const True)) [certainly _, certainly failed, coin >>>= \_ -> pure Red ? pure Blue]
-- @io
-- @ordered
-- user error: checkedProbability: a non-deterministic event: the outcome _a holds a free variable
-- user error: checkedProbability: a partial event: some outcome has no value
-- user error: checkedProbability: a non-deterministic event or continuation: for some outcome, the function after `>>>=` has several values

-- >>> let once = coin in checkedProbability id (joinWith (&&) once once)
-- @error a shared draw

-- >>> checkedProbability (\n -> solve (n > 1)) die
-- @error a partial test: it has no value for 1

-- Evidence weighs the whole run, and `observe` only its own argument.

patient :: (Dist Bool -> Dist a) -> Dist Bool
patient tested = biasedCoin 0.01 >>= \ill -> tested (biasedCoin (if ill then 0.99 else 0.05)) >> return ill

-- >>> map (exactProbability id . patient) [given id, observe id, merge . given id]
-- [1/6,1/100,1/6]

-- >>> (checkedProbability id (patient (given id)), id ?? patient (given id))
-- @approx
-- (0.16666666666666666,9.9e-3)

-- >>> checkedProbability id (patient (observe id))
-- @error an `observe` or `reweight` inside the model

-- >>> exactTable (coin >>= \heads -> factor (if heads then 30 else 10) >> return heads)
-- [(False,1/4),(True,3/4)]

-- >>> mapM_ (refusal . table) [condition False, factor (-1), certainly failed]
-- @io
-- @ordered
-- user error: table: the evidence is impossible
-- user error: factor: the weight -1.0 is negative
-- user error: table: no outcome has a value

-- >>> exactTable (die >>>= \n -> solve (n > 4) &> certainly n)
-- [(5,1/2),(6,1/2)]

-- >>> (take 20 (samples 7 die) == take 20 (samples 7 die), take 20 (samples 7 die) == take 20 (samples 8 die))
-- (True,False)

-- >>> agrees 14 (sqrt (35 / 3)) (estimateExpectation 1 300 (sum <$> replicateDist 4 (\() -> die)))
-- True

-- >>> agrees 0.844 0.363 (estimateProb 2 300 (!! 2) (weather True))
-- True

-- >>> agrees (1 / 3) 0.471 (estimateCondProb 3 400 [(== 2)] [even] die)
-- True

-- >>> estimateCondProb 1 50 [even] [(> 6)] die
-- @error fewer than two samples meet the condition

-- >>> putStr (histogram (enum [Red, Green, Blue] [0.00002, 0.19998, 0.8]))
-- @io
-- @ordered
--   Red  2.0e-5
-- Green  0.2000  ██████████
--  Blue  0.8000  ████████████████████████████████████████

-- Text in a picture stays text.

-- >>> map (`isInfixOf` histogramSvg "a<b" (certainly Markup)) [">a&lt;b</title>", ">&lt;/text&gt;&amp;\65533</text>"]
-- [True,True]
