--- Random runs of a model, and what they estimate. It serves `PFLP.Inference`, and is no stable
--- interface.
module PFLP.Internal.Sampling (outcomesFrom, Estimate (..), meanOf, weightedMean) where

import PFLP.Internal.Graph (weightedSamples)
import PFLP.Internal.Model
import PFLP.Internal.Query
import PFLP.Internal.Random
import PFLP.Internal.Weight

seedsFrom :: Int -> [Seed]
seedsFrom n = from (seedFrom n)
  where from now = now `seq` (leftSeed now : from (rightSeed now))

--- Endlessly many independent outcomes, given the evidence.
---
--- A run is kept with the probability of its evidence. If a first thousand show that too few would be,
--- or that a likelihood is above 1, the outcomes are drawn from the exact table.
outcomesFrom :: Int -> Model a -> [a]
outcomesFrom seed model
  | not (mayHoldEvidence model) = map (outcomeFrom model . Random) (seedsFrom seed)
  | all (<= 1) pilot && foldr (+) 0 pilot >= 2 = concatMap kept (seedsFrom seed)
  | null exact = error "samples: the evidence is impossible"
  | otherwise  = outcomesFrom seed (tableModel (const exact))
  where
    exact = normalised (weighed (asking "samples") Rounded id model)
    pilot = [snd (attempt now) | now <- take 1000 (seedsFrom (seed + 1))]
    attempt now = case runFrom model (Random now) of
      (x, evidence) -> (x, maybe 0 toProbability (likelihoodOf Rounded evidence))
    kept now = case attempt (leftSeed now) of
      (x, p) | p > 1     -> error "samples: a run has a likelihood above 1; divide the argument of `factor` by its greatest value"
             | otherwise -> [x | fraction (rightSeed now) < p]

--- The mean of a sample, its standard error, and the size of the sample. The true mean is within two
--- standard errors about 95 times in 100. With evidence, the size is that of an unweighted sample
--- which would be as good.
data Estimate = Estimate { mean :: Float, standardError :: Float, sampleSize :: Int }
  deriving (Eq, Show)

--- Of a sample, with the message if it is too small. By Welford's recurrence: one pass, and no
--- difference of large sums.
meanOf :: String -> [Float] -> Estimate
meanOf complaint sample = from 0 0 0 sample
  where
    from count centre squares []
      | count < 2 = error complaint
      | otherwise = Estimate centre (sqrt (squares / fromInt (count * (count - 1)))) count
    from count centre squares (x : xs) =
      let moved = centre + (x - centre) / fromInt (count + 1)
          more = squares + (x - centre) * (x - moved)
      in more `seq` from (count + 1) moved more xs

--- Of a model with evidence, by likelihood weighting, from a seed and a number of runs. A run whose
--- view is `Nothing` does not count.
---
--- The runtime steers each draw away from outcomes that a `condition` would refute. Where it cannot
--- follow the model, a run is only weighed by its evidence.
weightedMean :: Int -> Int -> (a -> Maybe Float) -> Model a -> Estimate
weightedMean seed runs view model = case (total [((), w) | (_, w, _) <- sums], total [((), w) | (_, _, w) <- sums]) of
  (Just whole, Just squares) ->
    let centre = preciseSum [x * toProbability (w `over` whole) | (x, w, _) <- sums]
        spread = preciseSum [(x - centre) * (x - centre) * toProbability (w `over` whole `over` whole) | (x, _, w) <- sums]
        size = round (toProbability (whole `times` whole `over` squares))
    in if size < 2 then tooFew else Estimate centre (sqrt spread) size
  _ -> tooFew
  where
    sums = either (const unsteered) id (weightedSamples seed runs (maybe failed id . view) model)
    unsteered = [ (y, w, w `times` w)
                | now <- take runs (seedsFrom seed), let (x, evidence) = runFrom model (Random now)
                , Just w <- [likelihoodOf Rounded evidence], Just y <- [view x] ]
    tooFew = error "the weighted samples are worth fewer than two, and the evidence may be impossible"
