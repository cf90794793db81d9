--- Finite maps, as trees that are balanced by weight. It stands in for the package `containers`.
---
--- Finding, adding or removing a key takes logarithmic time. Several names are the Prelude's too, so
--- write `import qualified Data.Map as Map`.
module Data.Map
  ( Map (..), empty, singleton, fromList, toList, keys, elems, toPreOrderList, sortWithMap
  , null, size, member, lookup, findWithDefault, lookupMin, lookupMax, splitLookup
  , insert, insertWith, insertList, insertListWith, delete, deleteAll, adjust
  , union, unionWith, difference, intersection, intersectionWith, foldrWithKey, mapWithKey, filterWithKey
  ) where

import Data.Maybe (fromMaybe, isJust)
import Prelude hiding (empty, lookup, null)

--- A map from keys to values. A `Bin` has its key and value, its size, and its smaller and its larger
--- keys. The constructors are there for instances; build maps with the operations.
data Map k a = Tip | Bin k a Int (Map k a) (Map k a)
  deriving (Show, Read)

instance (Eq k, Eq a) => Eq (Map k a) where
  left == right = size left == size right && toList left == toList right

--- The map without keys.
empty :: Map k a
empty = Tip

--- The map with one key.
singleton :: k -> a -> Map k a
singleton key x = Bin key x 1 Tip Tip

--- The map of these pairs. Of a key that occurs several times, the last value counts.
fromList :: Ord k => [(k, a)] -> Map k a
fromList pairs = insertList pairs Tip

--- The pairs, by ascending keys.
toList :: Map k a -> [(k, a)]
toList tree = foldrWithKey (\key x rest -> (key, x) : rest) [] tree

--- The keys in ascending order.
keys :: Map k a -> [k]
keys tree = foldrWithKey (\key _ rest -> key : rest) [] tree

--- The values, by ascending keys.
elems :: Map k a -> [a]
elems tree = foldrWithKey (\_ x rest -> x : rest) [] tree

--- The pairs, each before those below it in the tree.
toPreOrderList :: Map k a -> [(k, a)]
toPreOrderList root = before root []
  where
    before Tip                      rest = rest
    before (Bin key x _ left right) rest = (key, x) : before left (before right rest)

--- The elements in ascending order, each once.
sortWithMap :: Ord k => [k] -> [k]
sortWithMap xs = keys (fromList [(x, ()) | x <- xs])

--- Whether it has no key.
null :: Map k a -> Bool
null tree = size tree == 0

--- The number of keys.
size :: Map k a -> Int
size Tip             = 0
size (Bin _ _ n _ _) = n

--- Whether it has the key.
member :: Ord k => k -> Map k a -> Bool
member key tree = isJust (lookup key tree)

--- The value of the key, if it has one.
lookup :: Ord k => k -> Map k a -> Maybe a
lookup _      Tip                      = Nothing
lookup wanted (Bin key x _ left right) = case compare wanted key of
  LT -> lookup wanted left
  EQ -> Just x
  GT -> lookup wanted right

--- The value of the key, or else the given one.
findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault fallback key tree = fromMaybe fallback (lookup key tree)

--- The least key with its value, unless the map is empty.
lookupMin :: Map k a -> Maybe (k, a)
lookupMin Tip                  = Nothing
lookupMin (Bin key x _ left _) = if null left then Just (key, x) else lookupMin left

--- The greatest key with its value, unless the map is empty.
lookupMax :: Map k a -> Maybe (k, a)
lookupMax Tip                   = Nothing
lookupMax (Bin key x _ _ right) = if null right then Just (key, x) else lookupMax right

--- The map of the smaller keys, the value of the key, and the map of the larger keys.
splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup _      Tip                      = (Tip, Nothing, Tip)
splitLookup wanted (Bin key x _ left right) = case compare wanted key of
  LT -> case splitLookup wanted left of (below, found, above) -> (below, found, link key x above right)
  EQ -> (left, Just x, right)
  GT -> case splitLookup wanted right of (below, found, above) -> (link key x left below, found, above)

--- Gives the key that value, in place of any other.
insert :: Ord k => k -> a -> Map k a -> Map k a
insert new y Tip                      = singleton new y
insert new y (Bin key x n left right) = case compare new key of
  LT -> balance key x (insert new y left) right
  EQ -> Bin new y n left right
  GT -> balance key x left (insert new y right)

--- Like `insert`, but a key that is there gets the function applied to the new value and the old one.
insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith _       new y Tip                      = singleton new y
insertWith combine new y (Bin key x n left right) = case compare new key of
  LT -> balance key x (insertWith combine new y left) right
  EQ -> Bin new (combine y x) n left right
  GT -> balance key x left (insertWith combine new y right)

--- Inserts the pairs, from the first to the last.
insertList :: Ord k => [(k, a)] -> Map k a -> Map k a
insertList []                 tree = tree
insertList ((key, x) : later) tree = insertList later $! insert key x tree

--- Inserts the pairs by `insertWith`, from the first to the last.
insertListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a -> Map k a
insertListWith _       []                 tree = tree
insertListWith combine ((key, x) : later) tree = insertListWith combine later $! insertWith combine key x tree

--- Removes the key, if it is there.
delete :: Ord k => k -> Map k a -> Map k a
delete _   Tip                      = Tip
delete old (Bin key x _ left right) = case compare old key of
  LT -> balance key x (delete old left) right
  EQ -> append left right
  GT -> balance key x left (delete old right)

--- Removes those of the keys that are there.
deleteAll :: Ord k => [k] -> Map k a -> Map k a
deleteAll []            tree = tree
deleteAll (key : later) tree = deleteAll later $! delete key tree

--- Applies the function to the value of the key, if it has one.
adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust _ _      Tip                      = Tip
adjust f wanted (Bin key x n left right) = case compare wanted key of
  LT -> (\changed -> Bin key x n changed right) $! adjust f wanted left
  EQ -> Bin key (f x) n left right
  GT -> Bin key x n left $! adjust f wanted right

--- The keys of both. One that both have keeps its value from the first.
union :: Ord k => Map k a -> Map k a -> Map k a
union first second = unionWith const first second

--- The keys of both. One that both have gets the function applied to its two values.
unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith _       Tip                           other = other
unionWith combine tree@(Bin key x _ left right) other
  | null other = tree
  | otherwise  = case splitLookup key other of
      (below, found, above) ->
        link key (maybe x (combine x) found) (unionWith combine left below) (unionWith combine right above)

--- The first map without the keys of the second.
difference :: Ord k => Map k a -> Map k b -> Map k a
difference tree Tip = tree
difference tree (Bin key _ _ left right)
  | null tree = Tip
  | otherwise = case splitLookup key tree of
      (below, _, above) -> append (difference below left) (difference above right)

--- The keys that both have, with their values from the first.
intersection :: Ord k => Map k a -> Map k a -> Map k a
intersection first second = intersectionWith const first second

--- The keys that both have, each with the function applied to its two values.
intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith _       Tip                      _ = Tip
intersectionWith combine (Bin key x _ left right) other
  | null other = Tip
  | otherwise  = case splitLookup key other of
      (below, found, above) -> maybe append (link key . combine x) found
        (intersectionWith combine left below) (intersectionWith combine right above)

--- Combines the keys and values from the right, like `foldr` on the ascending list.
foldrWithKey :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey _ end Tip                      = end
foldrWithKey f end (Bin key x _ left right) = foldrWithKey f (f key x (foldrWithKey f end right)) left

--- Applies the function to each key and its value.
mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey _ Tip                      = Tip
mapWithKey f (Bin key x n left right) = Bin key (f key x) n (mapWithKey f left) (mapWithKey f right)

--- The keys and values that pass the test.
filterWithKey :: Ord k => (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey _    Tip                      = Tip
filterWithKey keep (Bin key x _ left right) =
  (if keep key x then link key x else append) (filterWithKey keep left) (filterWithKey keep right)

-- The weight of a tree is one more than its size. No tree weighs more than three times its sibling.
outweighs :: Map k a -> Map k a -> Bool
outweighs tree sibling = size tree + 1 > 3 * (size sibling + 1)

node :: k -> a -> Map k a -> Map k a -> Map k a
node key x left right = let n = size left + size right + 1 in n `seq` Bin key x n left right

-- A node whose sides are at most one rotation out of balance.
balance :: k -> a -> Map k a -> Map k a -> Map k a
balance key x left right
  | right `outweighs` left = case right of
      Bin k1 x1 _ inner@(Bin k2 x2 _ a b) outer
        | needsTwo inner outer -> node k2 x2 (node key x left a) (node k1 x1 b outer)
      Bin k1 x1 _ inner outer  -> node k1 x1 (node key x left inner) outer
  | left `outweighs` right = case left of
      Bin k1 x1 _ outer inner@(Bin k2 x2 _ a b)
        | needsTwo inner outer -> node k2 x2 (node k1 x1 outer a) (node key x b right)
      Bin k1 x1 _ outer inner  -> node k1 x1 outer (node key x inner right)
  | otherwise = node key x left right
  where needsTwo inner outer = size inner + 1 >= 2 * (size outer + 1)

-- A node whose sides may have any sizes.
link :: k -> a -> Map k a -> Map k a -> Map k a
link key x left right
  | right `outweighs` left = case right of Bin k y _ inner outer -> balance k y (link key x left inner) outer
  | left `outweighs` right = case left of Bin k y _ outer inner -> balance k y outer (link key x inner right)
  | otherwise              = node key x left right

-- Two trees, of which the first has the smaller keys.
append :: Map k a -> Map k a -> Map k a
append left right = case lookupMin right of
  Nothing       -> left
  Just (key, x) -> link key x left (withoutMin right)

withoutMin :: Map k a -> Map k a
withoutMin (Bin key x _ left right) = if null left then right else balance key x (withoutMin left) right
