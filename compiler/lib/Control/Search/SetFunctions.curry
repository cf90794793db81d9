--- Set functions: `set1 f x` is the multiset of the values of `f x` for one value of `x`.
---
--- The choices and failures of the function are collected. Those of the arguments stay outside, so
--- the result does not depend on the order of evaluation. A set is computed as far as it is needed.
module Control.Search.SetFunctions
  ( set0, set1, set2, set3, set4, set5, set6, set7
  , set0With, set1With, set2With, set3With, set4With, set5With, set6With, set7With
  , Values, isEmpty, notEmpty, valueOf, chooseValue, choose, selectValue, select, getSomeValue, getSome
  , mapValues, foldValues, filterValues, minValue, minValueBy, maxValue, maxValueBy
  , values2list, printValues, sortValues, sortValuesBy
  ) where

import Control.Search.SearchTree (SearchTree, Strategy, allValuesWith)
import Data.List (delete, maximum, maximumBy, minimum, minimumBy, sort, sortBy)

--- A multiset of values.
newtype Values a = Values [a]

--- The set function of an operation without arguments.
set0 :: b -> Values b
set0 f = depthFirst (\_ -> f)

--- The set function of an operation with one argument.
set1 :: (a1 -> b) -> a1 -> Values b
set1 f x1 = depthFirst (call1 f x1)

--- The set function of an operation with two arguments.
set2 :: (a1 -> a2 -> b) -> a1 -> a2 -> Values b
set2 f x1 x2 = depthFirst (call1 f x1 `on` x2)

--- The set function of an operation with three arguments.
set3 :: (a1 -> a2 -> a3 -> b) -> a1 -> a2 -> a3 -> Values b
set3 f x1 x2 x3 = depthFirst (call1 f x1 `on` x2 `on` x3)

--- The set function of an operation with four arguments.
set4 :: (a1 -> a2 -> a3 -> a4 -> b) -> a1 -> a2 -> a3 -> a4 -> Values b
set4 f x1 x2 x3 x4 = depthFirst (call1 f x1 `on` x2 `on` x3 `on` x4)

--- The set function of an operation with five arguments.
set5 :: (a1 -> a2 -> a3 -> a4 -> a5 -> b) -> a1 -> a2 -> a3 -> a4 -> a5 -> Values b
set5 f x1 x2 x3 x4 x5 = depthFirst (call1 f x1 `on` x2 `on` x3 `on` x4 `on` x5)

--- The set function of an operation with six arguments.
set6 :: (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> b) -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> Values b
set6 f x1 x2 x3 x4 x5 x6 = depthFirst (call1 f x1 `on` x2 `on` x3 `on` x4 `on` x5 `on` x6)

--- The set function of an operation with seven arguments.
set7 :: (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> b)
     -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> Values b
set7 f x1 x2 x3 x4 x5 x6 x7 = depthFirst (call1 f x1 `on` x2 `on` x3 `on` x4 `on` x5 `on` x6 `on` x7)

--- `set0` with a search strategy.
set0With :: Strategy b -> b -> Values b
set0With strategy f = searchWith strategy (\_ -> f)

--- `set1` with a search strategy.
set1With :: Strategy b -> (a1 -> b) -> a1 -> Values b
set1With strategy f x1 = searchWith strategy (call1 f x1)

--- `set2` with a search strategy.
set2With :: Strategy b -> (a1 -> a2 -> b) -> a1 -> a2 -> Values b
set2With strategy f x1 x2 = searchWith strategy (call1 f x1 `on` x2)

--- `set3` with a search strategy.
set3With :: Strategy b -> (a1 -> a2 -> a3 -> b) -> a1 -> a2 -> a3 -> Values b
set3With strategy f x1 x2 x3 = searchWith strategy (call1 f x1 `on` x2 `on` x3)

--- `set4` with a search strategy.
set4With :: Strategy b -> (a1 -> a2 -> a3 -> a4 -> b) -> a1 -> a2 -> a3 -> a4 -> Values b
set4With strategy f x1 x2 x3 x4 = searchWith strategy (call1 f x1 `on` x2 `on` x3 `on` x4)

--- `set5` with a search strategy.
set5With :: Strategy b -> (a1 -> a2 -> a3 -> a4 -> a5 -> b) -> a1 -> a2 -> a3 -> a4 -> a5 -> Values b
set5With strategy f x1 x2 x3 x4 x5 = searchWith strategy (call1 f x1 `on` x2 `on` x3 `on` x4 `on` x5)

--- `set6` with a search strategy.
set6With :: Strategy b -> (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> b)
         -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> Values b
set6With strategy f x1 x2 x3 x4 x5 x6 =
  searchWith strategy (call1 f x1 `on` x2 `on` x3 `on` x4 `on` x5 `on` x6)

--- `set7` with a search strategy.
set7With :: Strategy b -> (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> b)
         -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> Values b
set7With strategy f x1 x2 x3 x4 x5 x6 x7 =
  searchWith strategy (call1 f x1 `on` x2 `on` x3 `on` x4 `on` x5 `on` x6 `on` x7)

-- A call inside a capsule, whose argument belongs to the search around it.
call1 :: (a -> b) -> a -> Capsule -> b
call1 f x capsule = f (prim_outside capsule x)

-- One more such argument.
on :: (Capsule -> a -> b) -> a -> Capsule -> b
on call x capsule = call capsule (prim_outside capsule x)

depthFirst :: (Capsule -> a) -> Values a
depthFirst call = Values (prim_values call)

searchWith :: Strategy a -> (Capsule -> a) -> Values a
searchWith strategy call = Values (allValuesWith strategy (prim_tree call))

--- Whether the set has no value.
isEmpty :: Values a -> Bool
isEmpty (Values xs) = null xs

--- Whether the set has a value.
notEmpty :: Values a -> Bool
notEmpty values = not (isEmpty values)

--- Whether the value is in the set.
valueOf :: Eq a => a -> Values a -> Bool
valueOf x (Values xs) = x `elem` xs

--- Any value of the set.
chooseValue :: Eq a => Values a -> a
chooseValue values = fst (choose values)

--- Any value of the set, and the set without it.
choose :: Eq a => Values a -> (a, Values a)
choose (Values xs) = let x = anyOf xs in x `seq` (x, Values (delete x xs))

--- One value of the set, and no other. Which one is not specified.
selectValue :: Values a -> a
selectValue (Values xs) = head xs

--- `selectValue`, and the set without that value.
select :: Values a -> (a, Values a)
select (Values (x : xs)) = (x, Values xs)

--- `selectValue` as an action, or `Nothing` for the empty set.
getSomeValue :: Values a -> IO (Maybe a)
getSomeValue values = fmap fst <$> getSome values

--- `select` as an action, or `Nothing` for the empty set.
getSome :: Values a -> IO (Maybe (a, Values a))
getSome values = return (if isEmpty values then Nothing else Just (select values))

--- Applies the function to each value.
mapValues :: (a -> b) -> Values a -> Values b
mapValues f (Values xs) = Values (map f xs)

--- Combines the values. The operation should be associative and commutative.
foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues combine start (Values xs) = foldr combine start xs

--- The values that pass the test.
filterValues :: (a -> Bool) -> Values a -> Values a
filterValues keep (Values xs) = Values (filter keep xs)

--- The least value.
minValue :: Ord a => Values a -> a
minValue (Values xs) = minimum xs

--- The least value under a comparison.
minValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order (Values xs) = minimumBy order xs

--- The greatest value.
maxValue :: Ord a => Values a -> a
maxValue (Values xs) = maximum xs

--- The greatest value under a comparison.
maxValueBy :: (a -> a -> Ordering) -> Values a -> a
maxValueBy order (Values xs) = maximumBy order xs

--- The values as a list. It is an action because their order is not specified.
values2list :: Values a -> IO [a]
values2list (Values xs) = return xs

--- Prints the values, one a line.
printValues :: Show a => Values a -> IO ()
printValues (Values xs) = mapM_ print xs

--- The values in ascending order.
sortValues :: Ord a => Values a -> [a]
sortValues (Values xs) = sort xs

--- The values, sorted by a less-or-equal test.
sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy atMost (Values xs) = sortBy atMost xs

external data Capsule

prim_values :: (Capsule -> a) -> [a]
prim_values external

prim_tree :: (Capsule -> a) -> SearchTree a
prim_tree external

prim_outside :: Capsule -> a -> a
prim_outside external
