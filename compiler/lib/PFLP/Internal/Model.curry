--- A distribution as something to run. It serves `PFLP`, and is no stable interface.
module PFLP.Internal.Model
  ( Model, certainModel, tableModel, mapModel, bindModel
  , allOutcomes, randomOutcome, demandedOutcomes
  ) where

import Control.Search.Unsafe (allValues)
import PFLP.Internal.Random
import PFLP.Internal.Weight
import System.IO.Unsafe (isVar)

--- How to get one outcome, lazily, and how to list them all.
data Model a = Model (Source -> a) (Precision -> [(a, Weight)])

-- What decides the draws: a seed, or the search.
data Source = Random Seed | Searched Precision Record

-- The draws that a branch of the search has made. A part that nobody has demanded is a free variable.
data Record = Sequence Record Record | Drew Weight

--- The model without a draw.
certainModel :: a -> Model a
certainModel x = Model (\_ -> x) (\precision -> [(x, share precision 1)])

--- One draw from a table whose weights sum to 1.
tableModel :: (Precision -> [(a, Weight)]) -> Model a
tableModel table = Model draw table
  where
    draw (Random seed)               = select (fraction seed) (table Rounded)
    draw (Searched precision record) = case anyOf (table precision) of (x, w) -> record =:= Drew w &> x

-- The outcome at that point of the unit interval. The last one takes what rounding leaves.
select :: Float -> [(a, Weight)] -> a
select point ((x, w) : rest) = if null rest || point < p then x else select (point - p) rest
  where p = toProbability w

--- Applies a function to the outcome.
mapModel :: (a -> b) -> Model a -> Model b
mapModel f model =
  Model (\source -> f (outcomeFrom model source)) (\precision -> [(f x, w) | (x, w) <- allOutcomes model precision])

--- One model, and then the one for its outcome.
bindModel :: Model a -> (a -> Model b) -> Model b
bindModel first next = Model draw list
  where
    draw source = case halves source of (early, late) -> outcomeFrom (next (outcomeFrom first early)) late
    list precision =
      [(y, v `times` w) | (x, v) <- allOutcomes first precision, (y, w) <- allOutcomes (next x) precision]

halves :: Source -> (Source, Source)
halves (Random seed)               = (Random (leftSeed seed), Random (rightSeed seed))
halves (Searched precision record) =
  record =:= Sequence early late &> (Searched precision early, Searched precision late)
  where early, late free

outcomeFrom :: Model a -> Source -> a
outcomeFrom (Model draw _) source = draw source

--- The outcome of every combination of draws. It makes no choice, so it may run inside another model.
allOutcomes :: Model a -> Precision -> [(a, Weight)]
allOutcomes (Model _ list) precision = list precision

--- The outcome for a seed.
randomOutcome :: Model a -> Seed -> a
randomOutcome model seed = outcomeFrom model (Random seed)

--- The normal form of a view of the outcome, for each combination of the draws that the view demands.
--- Where the view has no value, the combination is left out.
demandedOutcomes :: (a -> b) -> Model a -> Precision -> [(b, Weight)]
demandedOutcomes view model precision = allValues search
  where
    search = let record free in
      (\seen -> (seen, weightOf (share precision 1) record)) $!! view (outcomeFrom model (Searched precision record))

weightOf :: Weight -> Record -> Weight
weightOf product record
  | isVar record = product
  | otherwise    = case record of
      Drew w              -> product `times` w
      Sequence early late -> (weightOf $! weightOf product early) late
