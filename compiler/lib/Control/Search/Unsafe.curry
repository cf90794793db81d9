--- The values of an expression as a list, outside `IO`.
---
--- Every choice that is still open is made inside, and one that has been made stays made. So the
--- result may depend on the order of evaluation, which that of a set function never does.
module Control.Search.Unsafe
  (allValues, oneValue, someValue, isFail, rewriteAll, rewriteSome) where

--- The normal forms of the expression, depth first. The list is lazy.
allValues :: a -> [a]
allValues x = prim_all_values x

--- The first value, if there is one.
oneValue :: a -> Maybe a
oneValue x = firstOf (prim_first_value x)

--- The first value, and no other.
someValue :: a -> a
someValue x = head (prim_first_value x)

--- Whether the expression has no value.
isFail :: a -> Bool
isFail x = null (prim_first_value x)

--- The values that it has without binding a variable that is there already. The list is lazy.
rewriteAll :: a -> [a]
rewriteAll x = prim_rewritten_values x

--- The first of `rewriteAll`, if there is one.
rewriteSome :: a -> Maybe a
rewriteSome x = firstOf (rewriteAll x)

firstOf :: [a] -> Maybe a
firstOf xs = case xs of
  []        -> Nothing
  first : _ -> Just first

prim_all_values, prim_first_value, prim_rewritten_values :: a -> [a]
prim_all_values external
prim_first_value external
prim_rewritten_values external
