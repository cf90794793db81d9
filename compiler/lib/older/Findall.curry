--- An older name of `Control.Search.Unsafe`, with the search operators of the first Curry systems.
---
--- A goal is a predicate, and a solved goal is one that only unifies its argument with a solution.
module Findall
  ( module Control.Search.Unsafe, getAllValues, getSomeValue, allSolutions, oneSolution, someSolution
  , findall, findfirst, inject, solveAll, once, best, unpack, browse, browseList
  ) where

import Control.Search.AllValues
import Control.Search.Unsafe
import Curry.Internal.OlderPrelude (findall, findfirst)
import Curry.Internal.Solutions

--- The first value. The action fails if there is none.
getSomeValue :: a -> IO a
getSomeValue x = getOneValue x >>= maybe failed return

--- A goal with one more constraint.
inject :: (a -> Bool) -> (a -> Bool) -> a -> Bool
inject goal constraint x = constraint x & goal x

--- A solved goal for each solution.
solveAll :: Data a => (a -> Bool) -> [a -> Bool]
solveAll goal = map (=:=) (allSolutions goal)

--- The solved goal for the first solution.
once :: Data a => (a -> Bool) -> a -> Bool
once goal = head (solveAll goal)

--- The solved goal for the best solution, if there is one. The test says whether its first argument is better.
best :: Data a => (a -> Bool) -> (a -> a -> Bool) -> [a -> Bool]
best goal isBetter = case allSolutions goal of
  []             -> []
  first : others -> [(foldl (\leader x -> if isBetter x leader then x else leader) first others =:=)]

--- The solution of a solved goal.
unpack :: Data a => (a -> Bool) -> a
unpack goal = goal x &> x where x free

--- Prints the solution of a solved goal.
browse :: (Data a, Show a) => (a -> Bool) -> IO ()
browse goal = putStr (show (unpack goal))

--- Prints the solutions of solved goals, one a line.
browseList :: (Data a, Show a) => [a -> Bool] -> IO ()
browseList goals = mapM_ (print . unpack) goals
