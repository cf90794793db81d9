--- Values from small to large. It serves `Test.Prop`, and is no stable interface.
---
--- A list of tiers holds the values of size 0, those of size 1, and so on. Each tier is finite.
module Test.Prop.Tiers (tiers, tiersOfTree, forEachTier, mergeTiers) where

import Control.Search.SearchTree

--- All values of a type. A part of a value is in an earlier tier than the value.
tiers :: Data a => [[a]]
tiers = tiersOfTree (someSearchTree aValue)

--- The size of a value is the length of its path, where a step to the right counts thrice. At equal
--- weights, the first value of a record with n fields would lie behind 2^n unfinished ones.
tiersOfTree :: SearchTree a -> [[a]]
tiersOfTree root = dropWhile null (from [root] [] [])
  where
    from now next later
      | null now && null next && null later = []
      | otherwise = [x | Value x <- now] : from ([l | Or l _ <- now] ++ next) later [r | Or _ r <- now]

--- The tiers of each value's results together, where sizes add up.
forEachTier :: [[a]] -> (a -> [[b]]) -> [[b]]
forEachTier []               _       = []
forEachTier (smallest : rest) results =
  foldr (mergeTiers . results) [] smallest `mergeTiers` ([] : forEachTier rest results)

--- The values of both, tier by tier.
mergeTiers :: [[a]] -> [[a]] -> [[a]]
mergeTiers []            yss        = yss
mergeTiers xss@(_ : _)   []         = xss
mergeTiers (xs : xss)    (ys : yss) = (xs ++ ys) : mergeTiers xss yss
