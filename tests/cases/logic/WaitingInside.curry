{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
-- A branch that waits inside an encapsulated search has not failed. The answers are model-labelled.
import Control.Search.SearchTree (allValuesBFS, someSearchTree)
import Control.Search.SetFunctions
import Control.Search.Unsafe

-- >>> x =:= 1 & oneValue (x + 1) =:= r where x, r free
-- {x=1, r=Just 2} True

-- >>> oneValue (x + 1) =:= r & x =:= 1 where x, r free
-- @source `&` commutes
-- {x=1, r=Just 2} True

-- >>> sortValues (set1 (+ x) 1) =:= r & x =:= 1 where x, r free
-- @source `&` commutes
-- {x=1, r=[2]} True

isSquare :: Int -> Bool
isSquare n | x * x =:= n = True where x free
isSquare'default _ = False

-- >>> isSquare 4
-- @source the first rule waits for ever, so the default may not say False

-- The values before the waiting branch are there; the rest of the list is not.
-- >>> take 1 (allValues (1 ? x + 1)) where x free
-- {x=_a} [1]

-- >>> length (allValues (1 ? x + 1)) where x free

-- Each branch outside goes on from where the search has waited.
-- >>> allValues (0 ? x + 1 ? 5 ? x * 2) =:= r & (x =:= 10 ? x =:= 20) where x, r free
-- {x=10, r=[0,11,5,20]} True
-- {x=20, r=[0,21,5,40]} True

-- >>> allValuesBFS (someSearchTree ((x + 1 ? 2) ? x)) =:= r & (x =:= 10 ? x =:= 20) where x, r free
-- {x=10, r=[_a,11,2]} True
-- {x=20, r=[_a,21,2]} True

-- It waits for a thunk that a waiting thread outside has begun.
sharedSum :: Int -> (Int, Maybe Int)
sharedSum n | y =:= a & oneValue (y * 2) =:= b & x =:= (n ? n + 1) = (a, b)
  where x, a, b free
        y = x + 1

-- >>> sharedSum 1
-- (2,Just 4)
-- (3,Just 6)

-- Two searches deep, with a list that is half read when the outer one waits.
nested :: [Int]
nested | r =:= allValues (let s = allValues (1 ? 2 ? 3) in head s + x + anyOf s) & x =:= (0 ? 10) = r
  where x, r free

-- >>> nested
-- [2,3,4]
-- [12,13,14]

-- Either of two variables wakes it, and it reads a stream as that grows.
total :: [Int] -> Int
total xs = case xs of
  []     -> 0
  y : ys -> y + total ys

-- >>> someValue (x > 0 & y > 0) =:= r & y =:= 1 & x =:= 2 where x, y, r free
-- {x=2, y=1, r=True} True

-- >>> someValue (total xs) =:= r & xs =:= 1 : ys & (ys =:= [2] ? ys =:= [3, 4]) where xs, ys, r free
-- {xs=[1,2], ys=[2], r=3} True
-- {xs=[1,3,4], ys=[3,4], r=8} True

positive :: Int -> Bool
positive n | n > 0 = True
positive'default _ = False

-- >>> positive x =:= r & (x =:= 1 ? x =:= 0) where x, r free
-- {x=1, r=True} True
-- {x=0, r=False} True
