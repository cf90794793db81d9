--- Enumeration: a search through the draws that a query demands. It serves `PFLP.Inference`, and is no
--- stable interface.
module PFLP.Internal.Search (searched, searchedIfSmall, searchSize) where

import Control.Search.SearchTree (SearchTree (..), someSearchTree)
import Control.Search.Unsafe (allValues)
import PFLP.Internal.Model
import PFLP.Internal.Random
import PFLP.Internal.Weight
import System.IO.Unsafe (isVar)

--- The normal form of a view of the outcome, for each combination of the draws that the view and the
--- evidence demand. Where the view has no value, the combination is left out.
searched :: Precision -> (a -> b) -> Model a -> [(b, Weight)]
searched precision view model = allValues (branch id precision view model)

branch :: (Source -> Source) -> Precision -> (a -> b) -> Model a -> (b, Weight)
branch within precision view model = case runFrom model (within (Searched precision record)) of
  (x, evidence) -> case likelihoodOf precision evidence of
    Just likelihood -> (\seen -> (seen, weightOf likelihood record)) $!! view x
    Nothing         -> failed
  where record free

weightOf :: Weight -> Record -> Weight
weightOf product record
  | isVar record = product
  | otherwise    = case record of
      Drew w              -> product `times` w
      Sequence early late -> (weightOf $! weightOf product early) late

--- `searched`, unless it takes more forks than `smallSearch`. Fractions are too costly for a trial.
searchedIfSmall :: Precision -> (a -> b) -> Model a -> Maybe [(b, Weight)]
searchedIfSmall precision view model = case precision of
  Exact -> fmap (const (searched Exact view model)) tried
  _     -> tried
  where
    tried = from smallSearch [] [someSearchTree (branch (Outermost Trial) Rounded view model)]
    from _     found []                     = Just (reverse found)
    from forks found (Value x : rest)       = from forks (x : found) rest
    from forks found (Fail _ : rest)        = from forks found rest
    from forks found (Or left right : rest) =
      if forks == 0 then Nothing else from (forks - 1) found (left : right : rest)

--- An estimate of the forks of `searched`, which stops once it is above the bound, or very deep in a
--- tree that grows slowly.
---
--- It goes down the tree level by level. Of too many branches it keeps a random half, and lets each
--- stand for two.
searchSize :: Float -> (a -> b) -> Model a -> Float
searchSize bound view model =
  from (seedFrom 0) 0 1 0 [someSearchTree (branch (Outermost Survey) Rounded (\x -> const () $!! view x) model)]
  where
    from seed visited each size trees
      | null forks || size > bound || visited > (20000 :: Int) = size
      | count > 32 = from (rightSeed seed) visited (2 * each) size (half (leftSeed seed) forks)
      | otherwise  = from seed (visited + count) each (size + each * fromInt count) (concatMap sides forks)
      where
        forks = filter (not . null . sides) trees
        count = length forks
    sides tree = case tree of
      Or left right -> [left, right]
      _             -> []
    half seed trees = case trees of
      a : b : rest -> (if fraction seed < 0.5 then a else b) : half (rightSeed seed) rest
      _            -> if fraction seed < 0.5 then trees else []
