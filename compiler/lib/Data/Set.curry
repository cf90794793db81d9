--- Finite sets, as maps without values. It stands in for the package `containers`.
---
--- Several names are the Prelude's too, so write `import qualified Data.Set as Set`.
module Data.Set
  (Set, empty, singleton, fromList, toList, null, size, member, insert, delete, deleteAll, union, difference) where

import qualified Data.Map as Map

--- A set of elements.
type Set a = Map.Map a ()

--- The set without elements.
empty :: Set a
empty = Map.empty

--- The set with one element.
singleton :: a -> Set a
singleton x = Map.singleton x ()

--- The set of these elements.
fromList :: Ord a => [a] -> Set a
fromList xs = Map.fromList [(x, ()) | x <- xs]

--- The elements in ascending order.
toList :: Set a -> [a]
toList set = Map.keys set

--- Whether it has no element.
null :: Set a -> Bool
null set = Map.null set

--- The number of elements.
size :: Set a -> Int
size set = Map.size set

--- Whether it has the element.
member :: Ord a => a -> Set a -> Bool
member x set = Map.member x set

--- Adds the element, unless it is there.
insert :: Ord a => a -> Set a -> Set a
insert x set = Map.insert x () set

--- Removes the element, if it is there.
delete :: Ord a => a -> Set a -> Set a
delete x set = Map.delete x set

--- Removes those of the elements that are there.
deleteAll :: Ord a => [a] -> Set a -> Set a
deleteAll xs set = Map.deleteAll xs set

--- The elements of both.
union :: Ord a => Set a -> Set a -> Set a
union first second = Map.union first second

--- The elements of the first that are not in the second.
difference :: Ord a => Set a -> Set a -> Set a
difference first second = Map.difference first second
