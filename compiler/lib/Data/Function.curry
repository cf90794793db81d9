--- Combinators for functions.
module Data.Function (fix, on) where

--- The least fixed point of a function.
fix :: (a -> a) -> a
fix step = result
  where result = step result

--- Combines two values by their keys, as in ``compare `on` length``.
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine key left right = combine (key left) (key right)
