--- Choices that carry a label in the picture that `--tree` draws.
module Control.Search.Label (labelled, peek) where

import Control.Search.Unsafe (allValues)
import Data.List (intercalate, nub)

--- `labelled text left right` is `left ? right`. The text is evaluated only when the search tree is
--- drawn, and aside, so it never changes the tree. If it has several values, the label lists them.
labelled :: String -> a -> a -> a
labelled text left right
  | prim_drawing () = (\label -> prim_labelled_choice label left right) $## alternatives (filter prim_is_ground (allValues text))
  | otherwise       = left ? right

--- Shows an expression for a label, without making its choices: `2`, or `(2 ? 3)` while it is open.
peek :: Show a => a -> String
peek x = case map describe (allValues x) of
  []     -> "failed"
  values -> if all (== head values) (take 20 values) then head values else "(" ++ alternatives values ++ ")"
  where describe value = if prim_is_ground value then show value else prim_display "" value

-- The different ones among the first few.
alternatives :: [String] -> String
alternatives texts = intercalate " ? " (shown ++ ["..." | not (null hidden && null unseen)])
  where
    (seen, unseen) = splitAt 20 texts
    (shown, hidden) = splitAt 4 (nub seen)

prim_drawing :: () -> Bool
prim_drawing external

prim_labelled_choice :: String -> a -> a -> a
prim_labelled_choice external

prim_is_ground :: a -> Bool
prim_is_ground external

prim_display :: String -> a -> String
prim_display external
