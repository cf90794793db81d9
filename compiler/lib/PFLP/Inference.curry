--- More distributions for `PFLP`, and more ways to question one.
---
--- Unlike `??`, a query of this module makes only the draws that it demands: any other has the total
--- probability 1. So it can question an endless model. Its time follows the structure of the model, and
--- its answer is given the evidence of `PFLP.Evidence`.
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
import PFLP.Internal.Query
import PFLP.Internal.Sampling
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
normalise pairs = fromTables tableModel $ \precision ->
  proportional "normalise: no weight is positive" [(x, weight precision w) | (x, w) <- pairs, checkWeight "normalise" w > 0]

proportional :: String -> [(a, Weight)] -> [(a, Weight)]
proportional complaint pairs = if null pairs then error complaint else normalised pairs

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
--- draws, so with `??` merging after each step of a chain takes linear time where the chain takes
--- exponential.
merge :: Ord a => Dist a -> Dist a
merge dist = fromTables (listedModel (modelOf dist)) (merged . allOutcomes (modelOf dist))

--- The distribution, given that the outcome passes the test. An impossible condition is an error.
--- It normalises on the spot, so it says nothing about earlier draws: `PFLP.Evidence` does.
observe :: (a -> Bool) -> Dist a -> Dist a
observe test dist = conditioned "observe: the condition is impossible" (\_ x -> if test x then Silent else Refuted) dist

--- Bayes' rule: the distribution, given evidence that has this likelihood under each outcome. Like
--- `observe`, it normalises on the spot.
reweight :: (a -> Float) -> Dist a -> Dist a
reweight likelihood dist = conditioned "reweight: the evidence is impossible" evidenceOf dist
  where
    evidenceOf precision x =
      let w = checkWeight "reweight" (likelihood x) in if w > 0 then Likelihood (weight precision w) else Refuted

-- The evidence that the distribution holds itself keeps its weight.
conditioned :: String -> (Precision -> a -> Evidence) -> Dist a -> Dist a
conditioned complaint evidenceOf dist = fromTables (conditionedModel complaint evidenceOf (modelOf dist)) tableIn
  where
    tableIn precision = case precision of
      Unnormalised -> weighted
      _ | mayHoldEvidence (modelOf dist) ->
            [(x, w `times` whole) | Just whole <- [total before], (x, w) <- proportional complaint weighted]
        | otherwise -> proportional complaint weighted
      where
        before = allOutcomes (modelOf dist) precision
        weighted = [(x, w `times` v) | (x, w) <- before, Just v <- [likelihoodOf precision (evidenceOf precision x)]]

-- Exact inference

--- The probability that the outcome passes the test.
probability :: (a -> Bool) -> Dist a -> Probability
probability test dist = maybe 0 toProbability (weightOf "probability" Rounded test (modelOf dist))

--- The natural logarithm of `probability`, which is right even where that is too small for a `Float`.
logProbability :: (a -> Bool) -> Dist a -> Float
logProbability test dist = maybe (log 0) toLogarithm (weightOf "logProbability" Rounded test (modelOf dist))

--- `probability` without rounding.
exactProbability :: (a -> Bool) -> Dist a -> Fraction
exactProbability test dist = maybe 0 toFraction (weightOf "exactProbability" Exact test (modelOf dist))

weightOf :: String -> Precision -> (a -> Bool) -> Model a -> Maybe Weight
weightOf operation precision test model
  | mayHoldEvidence model = lookup True (posteriorOf (asking operation) impossibleEvidence precision test model)
  | otherwise             = total (weighed (asking operation) precision (given test (const ())) model)

impossibleEvidence :: String
impossibleEvidence = "the evidence is impossible"

-- A view of the outcomes that pass the test.
given :: (a -> Bool) -> (a -> b) -> a -> b
given test view x = if test x then view x else failed

--- The probability that the outcome passes all the tests.
allProb :: [a -> Bool] -> Dist a -> Probability
allProb tests dist = probability (passes tests) dist

--- The probability that the outcome passes the first tests, given that it passes the second. An
--- impossible condition is an error.
condProb :: [a -> Bool] -> [a -> Bool] -> Dist a -> Probability
condProb tests conditions dist = maybe 0 toProbability . lookup True $
  posteriorOf (asking "condProb") "the condition is impossible" Rounded (given (passes conditions) (passes tests)) (modelOf dist)

passes :: [a -> Bool] -> a -> Bool
passes tests x = all (\test -> test x) tests

--- Each outcome once, in ascending order, with its probability. The probabilities sum to 1: runs that
--- have no value are left out, and it is an error if none is left.
table :: Ord a => Dist a -> [(a, Probability)]
table dist = [(x, toProbability w) | (x, w) <- tableOf (asking "table") Rounded (modelOf dist)]

--- `table` without rounding.
exactTable :: Ord a => Dist a -> [(a, Fraction)]
exactTable dist = [(x, toFraction w) | (x, w) <- tableOf (asking "exactTable") Exact (modelOf dist)]

--- The mean of the outcomes.
expectation :: Real a => Dist a -> Float
expectation dist = preciseSum [x * toProbability w | (x, w) <- outcomes (modelOf dist)]
  where
    outcomes model
      | mayHoldEvidence model = posteriorOf (asking "expectation") impossibleEvidence Rounded toFloat model
      | otherwise             = weighed (asking "expectation") Rounded toFloat model

--- The mean square of the outcomes' distance from their mean.
variance :: Real a => Dist a -> Float
variance dist = centre `seq` expectation (fmap (\x -> (toFloat x - centre) ^ (2 :: Int)) dist)
  where centre = expectation dist

--- The most probable outcome, with its probability. Of several, the least.
mostProbable :: Ord a => Dist a -> (a, Probability)
mostProbable dist = bestOf (asking "mostProbable") (modelOf dist)

-- Sampling

--- Endlessly many independent outcomes. The same seed gives the same list.
samples :: Int -> Dist a -> [a]
samples seed dist = outcomesFrom seed (modelOf dist)

--- Estimates `probability`, with a seed and a number of samples.
estimateProb :: Int -> Int -> (a -> Bool) -> Dist a -> Estimate
estimateProb seed count test dist = estimateExpectation seed count (fmap (indicator . test) dist)

--- Estimates `condProb`, from those of the samples that meet the condition. For a rare condition, make
--- it evidence with `PFLP.Evidence.given`.
estimateCondProb :: Int -> Int -> [a -> Bool] -> [a -> Bool] -> Dist a -> Estimate
estimateCondProb seed count tests conditions dist
  | mayHoldEvidence (modelOf dist) =
      weightedMean seed count (\x -> if passes conditions x then Just (indicator (passes tests x)) else Nothing) (modelOf dist)
  | otherwise = meanOf "fewer than two samples meet the condition, which may be impossible"
                       [indicator (passes tests x) | x <- take count (samples seed dist), passes conditions x]

--- Estimates `expectation`, with a seed and a number of samples. A model with evidence is sampled by
--- likelihood weighting.
estimateExpectation :: Real a => Int -> Int -> Dist a -> Estimate
estimateExpectation seed count dist
  | mayHoldEvidence (modelOf dist) = weightedMean seed count (Just . toFloat) (modelOf dist)
  | otherwise = meanOf "an estimate needs at least two samples" (map toFloat (take count (samples seed dist)))

indicator :: Bool -> Float
indicator holds = if holds then 1 else 0
