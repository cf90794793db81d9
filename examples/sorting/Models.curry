--- How many results each model of non-determinism produces when only the head of a permutation is
--- demanded (Dylus 2019, section 3.2.3). A monad makes every choice before it yields a list.
---
---     curryc run examples/sorting/Models.curry -- 5
module Models where

import Effects
import MonadicSorts
import Permutations
import System.Environment (getArgs)

byList :: a -> a -> [Bool]
byList _ _ = [True, False]

byTree :: a -> a -> SearchTree Bool
byTree _ _ = Or (Value True) (Value False)

byQuestion :: Show a => a -> a -> Free Ask Bool
byQuestion x y = ask (show x ++ " <= " ++ show y)

-- The number of heads for each sort, in a monad with that test and that way to list its results.
monadicHeads :: Monad m => (Int -> Int -> m Bool) -> (m Int -> [Int]) -> Int -> [Int]
monadicHeads test list n =
  [ length (list (head <$> algorithm test [1 .. n]))
  | algorithm <- [insertionSortM, selectionSortM, bubbleSortM, quickSortM, mergeSortM] ]

comparison :: Int -> String
comparison n = unlines (row "" ["insertion", "selection", "bubble", "quick", "merge"] : map counts models)
  where
    models =
      [ ("Curry", [heads algorithm n | algorithm <- [insertionSort, selectionSort, bubbleSort, quickSort, mergeSort]])
      , ("list", monadicHeads byList id n)
      , ("search tree", monadicHeads byTree allValuesDFS n)
      , ("free monad", monadicHeads byQuestion answers n) ]
    counts (name, numbers) = row name (map show numbers)
    row name cells = take 11 (name ++ repeat ' ') ++ concat [replicate (11 - length cell) ' ' ++ cell | cell <- cells]

main :: IO ()
main = getArgs >>= \arguments -> putStr (comparison (head (map read arguments ++ [5])))

-- >>> putStr (comparison 5)
-- @io
-- @ordered
-- @source Dylus 2019, section 3.2.3: 2^(n-1) and n against n! and 2^(n(n-1)/2); for quick sort, the Bell number
--              insertion  selection     bubble      quick      merge
-- Curry               16          5          5         52         16
-- list               120       1024       1024        120        120
-- search tree        120       1024       1024        120        120
-- free monad         120       1024       1024        120        120

-- In a monad, selection sort repeats permutations. In Curry it does not.

-- >>> selectionSortM byList [1, 2, 3]
-- @source Dylus 2019, section 3.2.3
-- [[1,2,3],[1,3,2],[2,1,3],[2,3,1],[1,2,3],[1,3,2],[3,1,2],[3,2,1]]

-- >>> putStr (drawQuestions (insertionSortM byQuestion [1, 2, 3]))
-- @io
-- @ordered
-- @source Dylus 2019, figure 3.1
-- 2 <= 3
-- ├─ yes: 1 <= 2
-- │       ├─ yes: [1,2,3]
-- │       └─ no:  1 <= 3
-- │               ├─ yes: [2,1,3]
-- │               └─ no:  [2,3,1]
-- └─ no:  1 <= 3
--         ├─ yes: [1,3,2]
--         └─ no:  1 <= 2
--                 ├─ yes: [3,1,2]
--                 └─ no:  [3,2,1]
