--- Orders that reach the deep values of a search tree early, and still find every value. It stands in
--- for a part of the package `searchtree-extra`.
---
--- A random order depends only on its seed.
module Control.Search.SearchTree.Traversal
  (depthDiag, rndDepthDiag, levelDiag, rndLevelDiag, rndLevelDiagFlat) where

import Control.Search.SearchTree
import Data.List (diagonal)

--- Takes values from both sides of each choice in turn.
depthDiag :: SearchTree a -> [a]
depthDiag root = [x | Value x <- nodes root]
  where
    nodes tree = tree : case tree of
      Or left right -> diagonal [nodes left, nodes right]
      _             -> []

--- `depthDiag`, with the sides of each choice in a random order.
rndDepthDiag :: Int -> SearchTree a -> [a]
rndDepthDiag seed tree = depthDiag (shuffled seed tree)

--- Takes values from all levels in turn.
levelDiag :: SearchTree a -> [a]
levelDiag = allValuesDiag

--- `levelDiag`, with the sides of each choice in a random order.
rndLevelDiag :: Int -> SearchTree a -> [a]
rndLevelDiag seed tree = levelDiag (shuffled seed tree)

--- The values down to a depth, and then `rndLevelDiag` of the subtrees there, taken in turn.
rndLevelDiagFlat :: Int -> Int -> SearchTree a -> [a]
rndLevelDiagFlat depth seed root = [x | Value x <- top] ++ diagonal [levelDiag tree | tree@(Or _ _) <- top]
  where
    top = cut depth (shuffled seed root)
    cut n tree = case tree of
      Or left right | n > 0 -> cut (n - 1) left ++ cut (n - 1) right
      _                     -> [tree]

-- Each node has a seed of its own, from a linear congruence over its path.
shuffled :: Int -> SearchTree a -> SearchTree a
shuffled seed tree = case tree of
  Or left right
    | even (next 0 `div` 65536) -> Or (shuffled (next 1) left) (shuffled (next 2) right)
    | otherwise                 -> Or (shuffled (next 1) right) (shuffled (next 2) left)
  _ -> tree
  where next side = ((3 * seed + side) * 48271 + 11) `mod` 2147483647
