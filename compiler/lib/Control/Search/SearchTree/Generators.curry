--- Search trees of test data, and the means to build them for your own types. It stands in for a
--- part of the package `searchtree-extra`.
---
--- For `data Tree = Leaf | Fork Tree Tree`, write `genTree = genCons0 Leaf ||| genCons2 Fork genTree genTree`.
module Control.Search.SearchTree.Generators
  ( (|||), genCons0, genCons1, genCons2, genCons3, genCons4, genCons5
  , genBool, genOrdering, genUnit, genNat, genInt, genFloat, genChar
  , genList, genMaybe, genEither, genPair, genTriple, genTuple4, genTuple5
  ) where

import Control.Search.SearchTree

infixr 1 |||

--- The values of both.
(|||) :: SearchTree a -> SearchTree a -> SearchTree a
left ||| right = Or left right

--- That one value.
genCons0 :: a -> SearchTree a
genCons0 x = Value x

--- The function applied to each value.
genCons1 :: (a -> b) -> SearchTree a -> SearchTree b
genCons1 f as = Value f `times` as

--- The function applied to each combination of two values.
genCons2 :: (a -> b -> c) -> SearchTree a -> SearchTree b -> SearchTree c
genCons2 f as bs = genCons1 f as `times` bs

--- The function applied to each combination of three values.
genCons3 :: (a -> b -> c -> d) -> SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d
genCons3 f as bs cs = genCons2 f as bs `times` cs

--- The function applied to each combination of four values.
genCons4 :: (a -> b -> c -> d -> e) -> SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d -> SearchTree e
genCons4 f as bs cs ds = genCons3 f as bs cs `times` ds

--- The function applied to each combination of five values.
genCons5 :: (a -> b -> c -> d -> e -> f)
         -> SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d -> SearchTree e -> SearchTree f
genCons5 f as bs cs ds es = genCons4 f as bs cs ds `times` es

times :: SearchTree (a -> b) -> SearchTree a -> SearchTree b
times functions arguments = graft (\f -> graft (Value . f) arguments) functions

-- Puts a tree in the place of each value.
graft :: (a -> SearchTree b) -> SearchTree a -> SearchTree b
graft grow tree = case tree of
  Value x       -> grow x
  Fail depth    -> Fail depth
  Or left right -> Or (graft grow left) (graft grow right)

-- A balanced tree.
among :: [a] -> SearchTree a
among xs = case xs of
  [x] -> Value x
  _   -> let (left, right) = splitAt (length xs `div` 2) xs in among left ||| among right

--- Both truth values.
genBool :: SearchTree Bool
genBool = among [False, True]

--- The three results of a comparison.
genOrdering :: SearchTree Ordering
genOrdering = among [LT, EQ, GT]

--- The unit.
genUnit :: SearchTree ()
genUnit = Value ()

--- The positive integers.
genNat :: SearchTree Int
genNat = below 1 where below n = Value n ||| below (2 * n) ||| below (2 * n + 1)

--- All integers.
genInt :: SearchTree Int
genInt = Value 0 ||| genNat ||| genCons1 negate genNat

--- The multiples of a quarter and of a tenth.
genFloat :: SearchTree Float
genFloat = genCons1 (\n -> fromInt n / 4.0) genInt ||| genCons1 (\n -> fromInt n / 10.0) (withoutHalves genInt)
  where withoutHalves = graft (\n -> if n `mod` 5 == 0 then Fail 0 else Value n)

--- Letters and digits.
genChar :: SearchTree Char
genChar = among (['a' .. 'z'] ++ ['A' .. 'Z'] ++ ['0' .. '9'])

--- All lists of such elements.
genList :: SearchTree a -> SearchTree [a]
genList elements = Value [] ||| genCons2 (:) elements (genList elements)

--- `Nothing`, and `Just` each value.
genMaybe :: SearchTree a -> SearchTree (Maybe a)
genMaybe values = Value Nothing ||| genCons1 Just values

--- The values of both, each on its side.
genEither :: SearchTree a -> SearchTree b -> SearchTree (Either a b)
genEither lefts rights = genCons1 Left lefts ||| genCons1 Right rights

--- All pairs.
genPair :: SearchTree a -> SearchTree b -> SearchTree (a, b)
genPair = genCons2 (\a b -> (a, b))

--- All triples.
genTriple :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree (a, b, c)
genTriple = genCons3 (\a b c -> (a, b, c))

--- All tuples of four.
genTuple4 :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d -> SearchTree (a, b, c, d)
genTuple4 = genCons4 (\a b c d -> (a, b, c, d))

--- All tuples of five.
genTuple5 :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d -> SearchTree e
          -> SearchTree (a, b, c, d, e)
genTuple5 = genCons5 (\a b c d e -> (a, b, c, d, e))
