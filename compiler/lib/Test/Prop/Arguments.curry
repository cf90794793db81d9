--- The values of a type from small to large. It serves `Test.Prop`, and is no stable interface.
---
--- A list of tiers holds the values of size 0, those of size 1, and so on. Each tier is finite.
module Test.Prop.Arguments (Argument (..), forEachTier, mergeTiers) where

import Control.Search.SearchTree
import System.IO.Unsafe (showAnyTerm)

--- The types of the arguments that can be enumerated.
class Argument a where
  --- The values in tiers, each with its text.
  examples :: [[(String, a)]]

instance Data a => Argument a where
  examples = map (map (\x -> (showAnyTerm x, x))) tiers

-- The functions that are constant but for finitely many arguments.
instance (Data a, Argument b) => Argument (a -> b) where
  examples = forEachTier examples $ \usual ->
    map (map (function usual)) (exceptions (map (filter ((/= fst usual) . fst)) examples) (concat tiers))

function :: Data a => (String, b) -> [(a, (String, b))] -> (String, a -> b)
function (usualText, usual) table = (text, \x -> head ([y | (point, (_, y)) <- table, x === point] ++ [usual]))
  where
    text | null table = "\\_ -> " ++ usualText
         | otherwise  = "\\x -> case x of { " ++ concatMap alternative table ++ "_ -> " ++ usualText ++ " }"
    alternative (point, (result, _)) = showAnyTerm point ++ " -> " ++ result ++ "; "

-- The ways to give some of the points a result. Later points count as larger.
exceptions :: [[b]] -> [a] -> [[[(a, b)]]]
exceptions results points = [[]] : if all null results then [] else starting points
  where
    starting []              = []
    starting (point : later) =
      forEachTier results (\y -> map (map ((point, y) :)) (exceptions results later)) `mergeTiers` ([] : starting later)

-- All values of a type. A part of a value is in an earlier tier than the value.
--
-- The size of a value is the length of its path in the search tree of `aValue`, where a step to the
-- right counts thrice. At equal weights, the first value of a record with n fields would lie behind
-- 2^n unfinished ones.
tiers :: Data a => [[a]]
tiers = dropWhile null (from [someSearchTree aValue] [] [])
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
