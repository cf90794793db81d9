--- What a distribution is made of. It serves `PFLP`, and is no stable interface.
---
--- A distribution is two things. It is one draw, whose outcome and probability are choices of Curry:
--- that is what `??` enumerates and what a goal prints. And it is a model, which can be run any
--- number of times and holds no choice.
module PFLP.Internal.Dist
  ( Probability, Dist, weighIf, modelOf
  , certainly, uniform, fromWeights, fromTables, fromEvidence, (>>>=), joinWith
  ) where

import PFLP.Internal.Model
import PFLP.Internal.Weight

infixl 1 >>>=

--- A number from 0 to 1.
type Probability = Float

--- A probability distribution over the values of a type.
data Dist a = Dist
  { event :: a
  , prob :: Probability
    -- A number times `prob` if `event` passes the test, and otherwise no value. It hands the product
    -- on from draw to draw, so the branches of a search share it, and have little to return to.
  , weighIf :: (a -> Bool) -> Float -> Float
  , model :: () -> Model a
  }

instance Show a => Show (Dist a) where
  showsPrec precedence dist = showParen (precedence > 10) $
    showString "Dist {event = " . shows (event dist) . showString ", prob = " . shows (prob dist) . showChar '}'

instance Functor Dist where
  fmap f dist = distribution (f (event dist)) (\test -> weighIf dist (test . f)) (\() -> mapModel f (modelOf dist))

instance Applicative Dist where
  pure x = certainly x
  liftA2 f a b = joinWith f a b

instance Monad Dist where
  dist >>= next = dist >>>= next

distribution :: a -> ((a -> Bool) -> Float -> Float) -> (() -> Model a) -> Dist a
distribution outcome query run = Dist outcome (query (const True) 1) query run

-- A distribution from its outcome, and the multiplication by that outcome's probability.
scaling :: a -> (Float -> Float) -> (() -> Model a) -> Dist a
scaling outcome scale run = distribution outcome (\test p -> if test outcome then scale $! p else failed) run

weigh :: Dist a -> Float -> Float
weigh dist p = weighIf dist (const True) p

--- The distribution with one outcome.
certainly :: a -> Dist a
certainly x = scaling x id (\() -> certainModel x)

--- Each element with the same probability. The empty list is an error.
uniform :: [a] -> Dist a
uniform outcomes = scaling (case drawn of Drawn x -> x) (\p -> drawn `seq` p / fromInt count) run
  where
    count = length outcomes
    drawn = case outcomes of
      []       -> noOutcomes
      x : rest -> anyDrawn x rest
    run () = tableModel $ \precision ->
      let part = share precision count in if null outcomes then noOutcomes else [(x, part) | x <- outcomes]

noOutcomes :: a
noOutcomes = error "uniform: there are no outcomes"

-- Evaluating it makes the choice, and leaves the outcome alone.
data Drawn a = Drawn a

anyDrawn :: a -> [a] -> Drawn a
anyDrawn x []         = Drawn x
anyDrawn x (y : rest) = Drawn x ? anyDrawn y rest

--- Outcomes with weights that sum to 1 but for rounding.
fromWeights :: [(a, Float)] -> Dist a
fromWeights pairs = tabled possible (\() -> tableModel table)
  where
    possible = filter ((> 0) . snd) pairs
    table precision = case precision of
      Exact -> normalised [(x, weight Exact p) | (x, p) <- possible]
      _     -> [(x, weight Rounded p) | (x, p) <- possible]

--- A distribution from the model for a table, and that table. It is computed at most once in each precision.
fromTables :: ((Precision -> [(a, Weight)]) -> Model a) -> (Precision -> [(a, Weight)]) -> Dist a
fromTables modelFor table = tabled [(x, toProbability w) | (x, w) <- rounded] (\() -> modelFor kept)
  where
    rounded = table Rounded
    exact = table Exact
    kept Rounded      = rounded
    kept Exact        = exact
    kept Unnormalised = table Unnormalised

--- Evidence with that likelihood, which is not negative.
fromEvidence :: Float -> Dist ()
fromEvidence likelihood = scaling () (\p -> if likelihood > 0 then p * likelihood else failed) (\() -> evidenceModel likelihood)

tabled :: [(a, Probability)] -> (() -> Model a) -> Dist a
tabled pairs run = scaling (fst drawn) (\p -> p * snd drawn) run
  where drawn = anyOf pairs

--- Draws from the distribution, and then from the one that the function gives for the outcome.
--- Neither draw is made until it is needed.
(>>>=) :: Dist a -> (a -> Dist b) -> Dist b
first >>>= next = distribution (event second) (\test p -> weighIf second test (weigh first p)) run
  where
    second = next (event first)
    run () = bindModel (modelOf first) (\x -> modelOf (next x))

--- Combines the outcomes of two independent draws.
joinWith :: (a -> b -> c) -> Dist a -> Dist b -> Dist c
joinWith combine first second =
  scaling (combine (event first) (event second)) (\p -> weigh second $! weigh first p) run
  where run () = joinModel combine (modelOf first) (modelOf second)

--- The model of a distribution.
modelOf :: Dist a -> Model a
modelOf dist = model dist ()
