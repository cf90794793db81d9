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
oneValue x = case allValues x of
  []        -> Nothing
  first : _ -> Just first

--- The first value, and no other.
someValue :: a -> a
someValue x = head (allValues x)

--- Whether the expression has no value.
isFail :: a -> Bool
isFail x = null (allValues x)

--- The values that bind no outer variable. Not implemented: a goal that reaches it is refused.
rewriteAll :: a -> [a]
rewriteAll external

--- The first of `rewriteAll`. Not implemented: a goal that reaches it is refused.
rewriteSome :: a -> Maybe a
rewriteSome external

prim_all_values :: a -> [a]
prim_all_values external
