--- Probabilistic programming by lazy non-determinism, with the interface of the package `pflp`.
---
--- A distribution is a choice among outcomes, each with its probability. Binding is lazy, so a query
--- gives up an outcome as soon as it has seen enough. `PFLP.Inference` has more ways to ask.
---
--- Three rules keep the answers probabilities, and `checkedProbability` there checks them: an outcome
--- has exactly one value, so has each continuation, and a variable that holds a distribution stands
--- for one draw, so it is bound only once.
module PFLP
  (Probability, Dist, enum, uniform, certainly, (>>>=), joinWith, (??), RT, pick, replicateDist) where

import Control.Search.Unsafe (allValues)
import PFLP.Internal.Dist
import PFLP.Internal.Weight (checkWeight, preciseSum)

infixr 1 ??

--- Outcomes with their probabilities. It is an error if a probability is missing, negative or not a
--- number, or if their sum is more than 0.0001 away from 1. An outcome of probability 0 is left out,
--- and probabilities beyond the last outcome are ignored. They are checked when the draw is made.
enum :: [a] -> [Probability] -> Dist a
enum outcomes probabilities = fromWeights (summingToOne (paired 0 outcomes probabilities))
  where
    paired :: Int -> [b] -> [Probability] -> [(b, Probability)]
    paired _     []       _        = []
    paired count (_ : xs) []       =
      error ("enum: too few weights: " ++ show count ++ " for " ++ show (count + 1 + length xs) ++ " outcomes")
    paired count (x : xs) (p : ps) = (x, checkWeight "enum" p) : paired (count + 1) xs ps

    summingToOne pairs
      | abs (whole - 1) <= 1.0e-12 = pairs
      | abs (whole - 1) <= 1.0e-4  = [(x, p / whole) | (x, p) <- pairs]
      | otherwise                  = error ("enum: the weights sum to " ++ show whole ++ ", not to 1")
      where whole = preciseSum (map snd pairs)

--- The probability that the outcome passes the test. It runs in constant memory, and its rounding
--- error does not grow with the number of outcomes.
(??) :: (a -> Bool) -> Dist a -> Probability
test ?? dist = preciseSum (allValues (weighIf dist test 1))

--- A value that is made anew, with new choices, at each use.
type RT a = () -> a

--- A new value.
pick :: RT a -> a
pick make = make ()

--- So many independent draws.
replicateDist :: Int -> RT (Dist a) -> Dist [a]
replicateDist n draw = if n <= 0 then certainly [] else joinWith (:) (pick draw) (replicateDist (n - 1) draw)
