--- Chooses how an exact query is answered. It serves `PFLP.Inference`, and is no stable interface.
---
--- A small search is simply made. Then comes inference by the model's structure. If that does not get
--- far, enumeration may still prune well, so its size is estimated. Only if it is large does inference
--- get its full budget.
module PFLP.Internal.Query (Asker (..), asking, weighed, posteriorOf, tableOf, bestOf) where

import Data.List (intercalate, nub, sort)
import PFLP.Internal.Graph
import PFLP.Internal.Model
import PFLP.Internal.Search
import PFLP.Internal.Weight
import System.IO.Unsafe (trace)

--- For messages: the name of the operation, and how it speaks of some draws.
data Asker = Asker String ([[Int]] -> String)

--- An operation that knows draws by their steps.
asking :: String -> Asker
asking operation = Asker operation $ \draws ->
  "the draws " ++ intercalate ", " (map (intercalate "." . map show) draws)
  ++ " (2.5 is the fifth step of the model that is the second step of the whole)"

-- Forks of an enumeration: some seconds, and more than a day.
quickSearch, hopelessSearch :: Float
quickSearch = 1.0e7
hopelessSearch = 1.0e11

--- The normal forms of a view of the outcome, some perhaps more than once, with weights that are not
--- normalised. Where the view has no value, the weight is left out.
weighed :: Asker -> Precision -> (a -> b) -> Model a -> [(b, Weight)]
weighed asker precision view model = case searchedIfSmall precision view model of
  Just found -> found
  Nothing    -> escalating asker view model (\budget -> inferred budget precision view model) (searched precision view model)

escalating :: Asker -> (a -> b) -> Model a -> (Budget -> Either Obstacle c) -> c -> c
escalating asker view model infer enumerated = case infer modest of
  Right answer -> answer
  Left first
    | size < quickSearch -> enumerated
    | otherwise -> case (case first of { Unruly -> Left Unruly; _ -> infer thorough }) of
        Right answer -> answer
        Left obstacle
          | size > hopelessSearch ->
              error (account asker obstacle ++ ". `estimateProb` samples such a model")
          | otherwise -> trace ("warning: " ++ account asker obstacle ++ ". It is enumerated, which may take long") enumerated
  where size = searchSize hopelessSearch view model

account :: Asker -> Obstacle -> String
account (Asker operation named) obstacle = operation ++ ": the query is too wide: " ++ case obstacle of
  TooWide width rows draws ->
    "it has to keep " ++ show width ++ " values apart at once, in " ++ show rows ++ " combinations or more" ++ at draws
  TooManySteps count steps draws ->
    "its " ++ show count ++ " draws lead to more than " ++ show steps ++ " different states" ++ at draws
  Unruly -> "it can only be enumerated, because the model or the test has several values, binds a variable, "
            ++ "or takes an open draw into a search of its own"
  where at draws = if null draws then "" else ", at " ++ named (sort (nub draws))

--- Each view once, in ascending order, given the evidence and given that the view has a value. The
--- message is for when that is impossible.
posteriorOf :: Ord b => Asker -> String -> Precision -> (a -> b) -> Model a -> [(b, Weight)]
posteriorOf asker complaint precision view model = case merged (weighed asker precision view model) of
  []    -> impossible asker complaint
  pairs -> normalised pairs

impossible :: Asker -> String -> a
impossible (Asker operation _) complaint = error (operation ++ ": " ++ complaint)

--- Each outcome once, in ascending order. The weights sum to 1.
tableOf :: Ord a => Asker -> Precision -> Model a -> [(a, Weight)]
tableOf asker precision model = summingToOne asker model (weighed asker precision id model)

-- Dividing by a sum that is 1 but for rounding would only change last digits.
summingToOne :: Ord a => Asker -> Model a -> [(a, Weight)] -> [(a, Weight)]
summingToOne asker model found = case total pairs of
  Nothing    -> impossible asker (noOutcome model)
  Just whole -> if isOne whole then pairs else normalised pairs
  where pairs = merged found

noOutcome :: Model a -> String
noOutcome model = if mayHoldEvidence model then "the evidence is impossible" else "no outcome has a value"

--- The most probable outcome. Of several, the least. A short table is looked through, so that the
--- type's own order decides which outcomes are equal.
bestOf :: Ord a => Asker -> Model a -> (a, Float)
bestOf asker model = case maybe (inferred glance Rounded id model) Right (searchedIfSmall Rounded id model) of
  Right found -> bestIn found
  Left _      -> escalating asker id model byStructure (bestIn (searched Rounded id model))
  where
    bestIn found = foldl1 likelier [(x, toProbability w) | (x, w) <- summingToOne asker model found]
    likelier best other = if snd other > snd best * (1 + 1.0e-12) then other else best
    byStructure budget = case likeliest budget model of
      Right [(x, w, whole)] -> Right (x, toProbability (w `over` whole))
      Right _               -> impossible asker (noOutcome model)
      Left obstacle         -> either (const (Left obstacle)) (Right . bestIn) (inferred budget Rounded id model)
