--- More distributions for `PFLP`, and more ways to question one.
---
--- Unlike `??`, a query of this module makes only the draws that it demands: any other has the total
--- probability 1. So it can question an endless model.
module PFLP.Inference
  ( biasedCoin, biasedChoice, normalise, enumND, uniformND
  , merge, observe, reweight
  , probability, logProbability, exactProbability, checkedProbability, allProb, condProb
  , table, exactTable, expectation, variance, mostProbable
  , samples, Estimate (..), estimateProb, estimateCondProb, estimateExpectation
  , Fraction, numerator, denominator
  ) where

import Control.Search.Unsafe (allValues)
import PFLP
import PFLP.Internal.Check
import PFLP.Internal.Dist (fromTables, modelOf)
import PFLP.Internal.Fraction
import PFLP.Internal.Model
import PFLP.Internal.Random
import PFLP.Internal.Weight

-- Distributions

--- `True` with that probability.
biasedCoin :: Probability -> Dist Bool
biasedCoin p = biasedChoice p True False

--- The first outcome with that probability, and otherwise the second.
biasedChoice :: Probability -> a -> a -> Dist a
biasedChoice p x y
  | p >= 0 && p <= 1 = enum [x, y] [p, 1 - p]
  | otherwise        = error ("the probability " ++ show p ++ " is not between 0 and 1")

--- Outcomes in proportion to their weights. It is an error if a weight is negative or all are 0.
normalise :: [(a, Float)] -> Dist a
normalise pairs = proportional "normalise: no weight is positive" $ \precision ->
  [(x, weight precision w) | (x, w) <- pairs, checkWeight "normalise" w > 0]

--- Like `enum` for outcomes that are non-deterministic or free: each of their values has the weight.
enumND :: Data a => [a] -> [Probability] -> Dist a
enumND outcomes probabilities = enum (concat values) (concat (zipWith (map . const) probabilities values))
  where values = map groundValues outcomes

--- Each value of a non-deterministic expression, or of a free variable, with the same probability.
uniformND :: Data a => a -> Dist a
uniformND x = uniform (groundValues x)

-- Comparing a value with itself narrows its variables.
groundValues :: Data a => a -> [a]
groundValues x = allValues ((x === x) `seq` x)

-- Distributions from distributions

--- The same distribution with each outcome once. It is computed once, from every combination of
--- draws, so merging after each step of a chain takes linear time where the chain takes exponential.
merge :: Ord a => Dist a -> Dist a
merge dist = fromTables (merged . allOutcomes (modelOf dist))

--- The distribution, given that the outcome passes the test. An impossible condition is an error.
--- It tries every combination of draws; `condProb` prunes.
observe :: (a -> Bool) -> Dist a -> Dist a
observe test dist = proportional "observe: the condition is impossible" $ \precision ->
  filter (test . fst) (allOutcomes (modelOf dist) precision)

--- Bayes' rule: the distribution, given evidence that has this likelihood under each outcome.
reweight :: (a -> Float) -> Dist a -> Dist a
reweight likelihood dist = proportional "reweight: the evidence is impossible" $ \precision ->
  [ (x, w `times` weight precision factor)
  | (x, w) <- allOutcomes (modelOf dist) precision
  , let factor = checkWeight "reweight" (likelihood x), factor > 0 ]

proportional :: String -> (Precision -> [(a, Weight)]) -> Dist a
proportional complaint weights = fromTables $ \precision -> case weights precision of
  []    -> error complaint
  pairs -> normalised pairs

-- Exact inference

--- The probability that the outcome passes the test.
probability :: (a -> Bool) -> Dist a -> Probability
probability test dist = maybe 0 toProbability (weightOf Rounded test dist)

--- The natural logarithm of `probability`, which is right even where that is too small for a `Float`.
logProbability :: (a -> Bool) -> Dist a -> Float
logProbability test dist = maybe (log 0) toLogarithm (weightOf Rounded test dist)

--- `probability` without rounding.
exactProbability :: (a -> Bool) -> Dist a -> Fraction
exactProbability test dist = maybe 0 toFraction (weightOf Exact test dist)

weightOf :: Precision -> (a -> Bool) -> Dist a -> Maybe Weight
weightOf precision test dist = total (demandedOutcomes (given test (const ())) (modelOf dist) precision)

-- A view of the outcomes that pass the test.
given :: (a -> Bool) -> (a -> b) -> a -> b
given test view x = if test x then view x else failed

--- The probability that the outcome passes all the tests.
allProb :: [a -> Bool] -> Dist a -> Probability
allProb tests dist = probability (passes tests) dist

--- The probability that the outcome passes the first tests, given that it passes the second. An
--- impossible condition is an error.
condProb :: [a -> Bool] -> [a -> Bool] -> Dist a -> Probability
condProb tests conditions dist = case merged (demandedOutcomes view (modelOf dist) Rounded) of
  []      -> error "condProb: the condition is impossible"
  answers -> maybe 0 toProbability (lookup True (normalised answers))
  where view = given (passes conditions) (passes tests)

passes :: [a -> Bool] -> a -> Bool
passes tests x = all (\test -> test x) tests

--- Each outcome once, in ascending order, with its probability.
table :: Ord a => Dist a -> [(a, Probability)]
table dist = [(x, toProbability w) | (x, w) <- tableIn Rounded dist]

--- `table` without rounding.
exactTable :: Ord a => Dist a -> [(a, Fraction)]
exactTable dist = [(x, toFraction w) | (x, w) <- tableIn Exact dist]

tableIn :: Ord a => Precision -> Dist a -> [(a, Weight)]
tableIn precision dist = merged (demandedOutcomes id (modelOf dist) precision)

--- The mean of the outcomes.
expectation :: Real a => Dist a -> Float
expectation dist = preciseSum [x * toProbability w | (x, w) <- demandedOutcomes toFloat (modelOf dist) Rounded]

--- The mean square of the outcomes' distance from their mean.
variance :: Real a => Dist a -> Float
variance dist = centre `seq` expectation (fmap (\x -> (toFloat x - centre) ^ (2 :: Int)) dist)
  where centre = expectation dist

--- The most probable outcome, with its probability. Of several, the least.
mostProbable :: Ord a => Dist a -> (a, Probability)
mostProbable dist = foldl1 likelier (table dist)
  where likelier best other = if snd other > snd best * (1 + 1.0e-12) then other else best

-- Sampling

--- Endlessly many independent outcomes. The same seed gives the same list.
samples :: Int -> Dist a -> [a]
samples seed dist = from (seedFrom seed)
  where from now = now `seq` (randomOutcome (modelOf dist) (leftSeed now) : from (rightSeed now))

--- The mean of a sample, its standard error, and the size of the sample. The true mean is within two
--- standard errors about 95 times in 100.
data Estimate = Estimate { mean :: Float, standardError :: Float, sampleSize :: Int }
  deriving (Eq, Show)

--- Estimates `probability`, with a seed and a number of samples.
estimateProb :: Int -> Int -> (a -> Bool) -> Dist a -> Estimate
estimateProb seed count test dist = estimateExpectation seed count (fmap (indicator . test) dist)

--- Estimates `condProb`, from those of the samples that meet the condition.
estimateCondProb :: Int -> Int -> [a -> Bool] -> [a -> Bool] -> Dist a -> Estimate
estimateCondProb seed count tests conditions dist =
  summarise "fewer than two samples meet the condition, which may be impossible"
            [indicator (passes tests x) | x <- take count (samples seed dist), passes conditions x]

--- Estimates `expectation`, with a seed and a number of samples.
estimateExpectation :: Real a => Int -> Int -> Dist a -> Estimate
estimateExpectation seed count dist =
  summarise "an estimate needs at least two samples" (map toFloat (take count (samples seed dist)))

indicator :: Bool -> Float
indicator holds = if holds then 1 else 0

-- Welford's recurrence: one pass, and no difference of large sums.
summarise :: String -> [Float] -> Estimate
summarise complaint sample = from 0 0 0 sample
  where
    from count centre squares []
      | count < 2 = error complaint
      | otherwise = Estimate centre (sqrt (squares / fromInt (count * (count - 1)))) count
    from count centre squares (x : xs) =
      let moved = centre + (x - centre) / fromInt (count + 1)
          more = squares + (x - centre) * (x - moved)
      in more `seq` from (count + 1) moved more xs
