--- Five ways to sort, each generic in its less-or-equal test. Nothing here is non-deterministic.
module Sorts
  ( Sort, insertionSort, selectionSort, bubbleSort, quickSort, mergeSort
  , selectionSortInTwoPasses, quickSortByFilters, halves
  ) where

import Data.List (delete, insertBy, partition)

type Sort a = (a -> a -> Bool) -> [a] -> [a]

insertionSort :: Sort a
insertionSort before = foldr (insertBy before) []

--- Takes the least element out, and sorts the others.
selectionSort :: Sort a
selectionSort before = byRounds takeLeast
  where
    takeLeast first others = case others of
      []          -> (first, [])
      next : rest -> let (least, remaining) = takeLeast next rest
                     in if first `before` least then (first, others) else (least, first : remaining)

--- Carries the least element to the front, swapping neighbours on its way.
bubbleSort :: Sort a
bubbleSort before = byRounds sweep
  where
    sweep first others = case others of
      []          -> (first, [])
      next : rest -> let (least, swept) = sweep next rest
                     in if first `before` least then (first, least : swept) else (least, first : swept)

-- Each round splits one element off a list that is given as its head and its tail.
byRounds :: (a -> [a] -> (a, [a])) -> [a] -> [a]
byRounds _        []       = []
byRounds oneRound (x : xs) = let (least, rest) = oneRound x xs in least : byRounds oneRound rest

--- Finds the least element, and then looks for it again to remove it.
selectionSortInTwoPasses :: Eq a => Sort a
selectionSortInTwoPasses before = byRounds findThenRemove
  where
    findThenRemove x xs = let least = foldr1 lesser (x : xs) in (least, delete least (x : xs))
    lesser a b = if a `before` b then a else b

--- Compares each element with the pivot once.
quickSort :: Sort a
quickSort before = aroundPivot (\pivot -> partition (`before` pivot))

--- Compares each element with the pivot twice, once for each side.
quickSortByFilters :: Sort a
quickSortByFilters before = aroundPivot sides
  where sides pivot xs = ([x | x <- xs, x `before` pivot], [x | x <- xs, not (x `before` pivot)])

aroundPivot :: (a -> [a] -> ([a], [a])) -> [a] -> [a]
aroundPivot _     []             = []
aroundPivot sides (pivot : rest) = aroundPivot sides low ++ pivot : aroundPivot sides high
  where (low, high) = sides pivot rest

mergeSort :: Sort a
mergeSort before xs = case halves xs of
  ([], _)       -> xs
  (front, back) -> zipUp (mergeSort before front) (mergeSort before back)
  where
    zipUp left right = case (left, right) of
      (a : moreLeft, b : moreRight) | a `before` b -> a : zipUp moreLeft right
                                    | otherwise    -> b : zipUp left moreRight
      _                                            -> left ++ right

--- The first half is the shorter one.
halves :: [a] -> ([a], [a])
halves xs = splitAt (length xs `div` 2) xs

-- >>> [sort (<=) "permutation" | sort <- [insertionSort, selectionSort, selectionSortInTwoPasses, bubbleSort]]
-- @source the alphabet
-- ["aeimnoprttu","aeimnoprttu","aeimnoprttu","aeimnoprttu"]

-- >>> [sort (>=) [3, 1, 4, 1, 5] | sort <- [quickSort, quickSortByFilters, mergeSort]]
-- @source arithmetic
-- [[5,4,3,1,1],[5,4,3,1,1],[5,4,3,1,1]]
