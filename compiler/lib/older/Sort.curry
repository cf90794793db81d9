--- Older names for sorting with `Data.List`, and for orders on text.
---
--- A relation for sorting says whether its first argument may stand before its second.
module Sort
  ( sort, sortBy, sorted, sortedBy, permSort, permSortBy, insertionSort, insertionSortBy
  , quickSort, quickSortBy, mergeSort, mergeSortBy, cmpChar, cmpList, cmpString
  , leqChar, leqCharIgnoreCase, leqList, leqString, leqStringIgnoreCase, leqLexGerman
  ) where

import Data.Char (toLower)
import Data.List (permutations, sort, sortBy)

--- Whether the list is in ascending order.
sorted :: Ord a => [a] -> Bool
sorted xs = sortedBy (<=) xs

--- Whether each element may stand before the next.
sortedBy :: (a -> a -> Bool) -> [a] -> Bool
sortedBy atMost xs = and (zipWith atMost xs (drop 1 xs))

--- Any permutation that is in ascending order.
permSort :: Ord a => [a] -> [a]
permSort xs = permSortBy (<=) xs

--- Any permutation that is in the order of the relation.
permSortBy :: (a -> a -> Bool) -> [a] -> [a]
permSortBy atMost xs = anyOf (filter (sortedBy atMost) (permutations xs))

--- The same as `sort`.
insertionSort, quickSort, mergeSort :: Ord a => [a] -> [a]
insertionSort = sort
quickSort = sort
mergeSort = sort

--- The same as `sortBy`.
insertionSortBy, quickSortBy, mergeSortBy :: (a -> a -> Bool) -> [a] -> [a]
insertionSortBy = sortBy
quickSortBy = sortBy
mergeSortBy = sortBy

--- `compare` for characters.
cmpChar :: Char -> Char -> Ordering
cmpChar = compare

--- `compare` for strings.
cmpString :: String -> String -> Ordering
cmpString = compare

--- Compares lists by the first elements that differ.
cmpList :: (a -> a -> Ordering) -> [a] -> [a] -> Ordering
cmpList order xs ys = case (xs, ys) of
  (x : moreXs, y : moreYs) -> case order x y of
    EQ    -> cmpList order moreXs moreYs
    other -> other
  _ -> compare (null ys) (null xs)

--- `<=` for characters.
leqChar :: Char -> Char -> Bool
leqChar = (<=)

--- `<=` for strings.
leqString :: String -> String -> Bool
leqString = (<=)

--- Orders lists by the first elements that differ.
leqList :: Eq a => (a -> a -> Bool) -> [a] -> [a] -> Bool
leqList atMost xs ys = cmpList (\x y -> if x == y then EQ else if atMost x y then LT else GT) xs ys /= GT

--- `<=` for characters, whatever their case.
leqCharIgnoreCase :: Char -> Char -> Bool
leqCharIgnoreCase x y = toLower x <= toLower y

--- `<=` for strings, whatever their case.
leqStringIgnoreCase :: String -> String -> Bool
leqStringIgnoreCase xs ys = map toLower xs <= map toLower ys

--- The order of a German dictionary: case does not count, and an umlaut counts as its vowel.
leqLexGerman :: String -> String -> Bool
leqLexGerman xs ys = concatMap plain xs <= concatMap plain ys
  where plain c = head ([base | (marked, base) <- [("äÄ", "a"), ("öÖ", "o"), ("üÜ", "u"), ("ß", "ss")], c `elem` marked] ++ [[toLower c]])
