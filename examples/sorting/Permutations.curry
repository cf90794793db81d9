--- A sort whose test answers both ways enumerates permutations (Dylus 2019, section 3.1).
---
---     curryc run examples/sorting/Permutations.curry -e 'mergeSort bothWays [1, 2, 3]' --tree
module Permutations (module Sorts, bothWays, results, heads) where

import Control.Search.Label
import Control.Search.SetFunctions
import Data.List (nub, permutations, sort)
import Sorts

--- `True`, and then `False`. It evaluates neither argument; the label only peeks at them.
bothWays :: Show a => a -> a -> Bool
bothWays x y = labelled (peek x ++ " <= " ++ peek y) True False

--- What a sort makes of the numbers from 1 to n.
results :: Sort Int -> Int -> [[Int]]
results algorithm n = sortValues (set1 (algorithm bothWays) [1 .. n])

--- How many results there are if only the first element is demanded.
heads :: Sort Int -> Int -> Int
heads algorithm n = length (sortValues (set1 (head . algorithm bothWays) [1 .. n]))

main :: IO ()
main = mapM_ print (results insertionSort 3)

-- >>> insertionSort bothWays [1, 2, 3]
-- @ordered
-- @source Dylus 2019, section 3.1.1
-- [1,2,3]
-- [2,1,3]
-- [2,3,1]
-- [1,3,2]
-- [3,1,2]
-- [3,2,1]

-- A sort that never asks what it could know gives each permutation exactly once.

-- >>> [results s 5 == sort (permutations [1 .. 5]) | s <- [insertionSort, selectionSort, selectionSortInTwoPasses, quickSort, mergeSort]]
-- @source Dylus 2019, section 3.1
-- [True,True,True,True,True]

-- Bubble sort asks again, and may get another answer.

-- >>> results bubbleSort 3
-- @source Dylus 2019, section 3.1.3
-- [[1,2,3],[1,2,3],[1,3,2],[1,3,2],[2,1,3],[2,3,1],[3,1,2],[3,2,1]]

-- >>> length (nub (results bubbleSort 4))
-- @source Dylus 2019, section 3.1: every sort gives every permutation
-- 24

-- With two filters, an element may land on both sides of the pivot, or on neither.

-- >>> quickSortByFilters bothWays [1, 2]
-- @source Dylus 2019, section 3.1.4
-- [2,1]
-- [2,1,2]
-- [1]
-- [1,2]

-- >>> map (length . results quickSortByFilters) [3, 4]
-- @source Dylus 2019, section 3.1.4
-- [49,4225]

-- Only the choices that the head needs are made.

-- >>> map (heads insertionSort) [5 .. 10]
-- @source Dylus 2019, section 3.2.3
-- [16,32,64,128,256,512]

-- >>> (heads selectionSort 50, heads bubbleSort 50)
-- @source Dylus 2019, section 3.2.3
-- (50,50)

-- >>> head (selectionSort bothWays [1, failed])
-- @source Dylus 2019, section 3.1.2
-- 1
