--- The sorts of `Sorts`, with a test whose answer comes out of a monad (Dylus 2019, section 3.2).
module MonadicSorts (SortM, insertionSortM, selectionSortM, bubbleSortM, quickSortM, mergeSortM) where

import Control.Monad (foldM)
import Sorts (halves)

type SortM m a = (a -> a -> m Bool) -> [a] -> m [a]

insertionSortM :: Monad m => SortM m a
insertionSortM before xs = foldM place [] (reverse xs)
  where
    place []              x = return [x]
    place sorted@(y : ys) x = do
      here <- x `before` y
      if here then return (x : sorted) else (y :) <$> place ys x

selectionSortM :: Monad m => SortM m a
selectionSortM before = byRoundsM before (\others _ _ -> others)

bubbleSortM :: Monad m => SortM m a
bubbleSortM before = byRoundsM before (\_ least swept -> least : swept)

-- A round finds the least of the later elements before it can ask about the first, since the test
-- needs a plain value. `behind` gives the rest of the list if the first element stays in front.
byRoundsM :: Monad m => (a -> a -> m Bool) -> ([a] -> a -> [a] -> [a]) -> [a] -> m [a]
byRoundsM _      _      []       = return []
byRoundsM before behind (x : xs) = do
  (least, rest) <- oneRound x xs
  (least :) <$> byRoundsM before behind rest
  where
    oneRound first []                   = return (first, [])
    oneRound first others@(next : rest) = do
      (least, remaining) <- oneRound next rest
      stays <- first `before` least
      return (if stays then (first, behind others least remaining) else (least, first : remaining))

quickSortM :: Monad m => SortM m a
quickSortM _      []             = return []
quickSortM before (pivot : rest) = do
  answers <- zip rest <$> mapM (`before` pivot) rest
  low <- quickSortM before [x | (x, True) <- answers]
  high <- quickSortM before [x | (x, False) <- answers]
  return (low ++ pivot : high)

mergeSortM :: Monad m => SortM m a
mergeSortM before xs = case halves xs of
  ([], _)       -> return xs
  (front, back) -> do
    left <- mergeSortM before front
    right <- mergeSortM before back
    zipUp left right
  where
    zipUp left right = case (left, right) of
      (a : moreLeft, b : moreRight) -> do
        first <- a `before` b
        if first then (a :) <$> zipUp moreLeft right else (b :) <$> zipUp left moreRight
      _ -> return (left ++ right)

-- >>> [sort (\a b -> Just (a <= b)) "monad" | sort <- [insertionSortM, selectionSortM, bubbleSortM, quickSortM, mergeSortM]]
-- @source the alphabet
-- [Just "admno",Just "admno",Just "admno",Just "admno",Just "admno"]
