-- Programs for the tactics of the library. The proofs are in Tactics.v.
module Tactics where

import Control.Search.SetFunctions
import Data.List (partition)
import PFLP

sublist :: [a] -> [a]
sublist []       = []
sublist (x : xs) = (x : rest) ? rest where rest = sublist xs

quick :: [Int] -> [Int]
quick []       = []
quick (x : xs) = quick low ++ x : quick high where (low, high) = partition (< x) xs

isEven, isOdd :: Int -> Bool
isEven n = n == 0 || isOdd (n - 1)
isOdd n = n /= 0 && isEven (n - 1)

data Rose a = Rose a [Rose a]

grow :: Int -> Rose Int
grow n = Rose n (map grow [0 .. n - 1])

prune :: Int -> Rose a -> Rose a
prune depth (Rose x others) = Rose x (if depth == 0 then [] else map (prune (depth - 1)) others)

data Tree = Tree Forest
data Forest = Bare | Plant Tree Forest

treeSize :: Tree -> Int
treeSize (Tree forest) = 1 + forestSize forest

forestSize :: Forest -> Int
forestSize Bare           = 0
forestSize (Plant t rest) = treeSize t + forestSize rest

row :: Int -> Forest
row n = if n <= 0 then Bare else Plant (Tree (row (n - 1))) (row (n `div` 2))

rowSize :: Int -> Int
rowSize n = forestSize (row n)

powers :: Int -> [Int]
powers n = take n all where all = 1 : map (* 2) all

sixes :: Int -> Probability
sixes n = all (== 6) ?? replicateDist n (\() -> uniform [1 .. 6 :: Int])

sublists :: Int -> [[Int]]
sublists n = sortValues (set1 sublist [1 .. n])

iterated :: (a -> a) -> Int -> a -> a
iterated f n x = if n == 0 then x else iterated f (n - 1) (f x)

half :: Int -> Int
half n = n `div` 2 ? failed

data Count = Zero | More Count

upTo :: Count -> Count
upTo Zero     = Zero
upTo (More n) = Zero ? More (upTo n)

within :: Count -> Count -> Bool
within Zero     _        = True
within (More _) Zero     = False
within (More m) (More n) = within m n
