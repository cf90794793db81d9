-- Goals for the tests of parallel search, of splitting and of limits.
module Searches where

import Control.Search.SetFunctions
import Debug.Trace (trace)
import Queens

from :: Int -> Int
from n = n ? from (n + 1)

chain :: Int
chain = anyOf [1 .. 200000]

splits :: (Int, Int, Int)
splits | xs ++ ys ++ zs =:= [1 .. 120 :: Int] = (length xs, length ys, length zs)
 where xs, ys, zs free

primes :: Int
primes | isEmpty (set1 divisor n) = n
 where n = anyOf [2 .. 1500]
       divisor m = let d = anyOf [2 .. m - 1] in m `mod` d == 0 &> d

triples :: (Int, Int, Int)
triples | a * a + b * b =:= c * c & a =:= side & b =:= side & c =:= side = (a, b, c)
 where a, b, c free

side :: Int
side = anyOf [1 .. 40]

traced :: [Int]
traced = trace "once" (queens 8)

waiting :: Int
waiting = length (queens 7) + _

greet :: IO ()
greet = putStrLn "once" >> print (length (sortValues (set1 queens 7)))

-- Computes for ever, in constant space.
spin :: Int -> Int
spin n = if n < 0 then n else spin (1 - n `mod` 2)

-- These fill the heap, the stack, and the queue of breadth-first search.
hoard, deep :: Int
hoard = length (reverse (takeWhile (/= 0) [1 :: Int ..]))
deep = foldr (\x rest -> rest * x) 0 [1 ..]

barren :: Int -> Int
barren n = barren (n + 1) ? barren (n + 2)

-- Squares so many times; the last few operations take nearly all of the time and the memory.
tower :: Int -> Bool
tower n = even (iterate (\x -> x * x) (3 :: Int) !! n)

-- The left sides of most of its forks fail at their first test.
mirrored :: [Int]
mirrored | isMirrored part && pick part > 0 = part
 where part = segment [i * i `mod` 5 | i <- [1 .. 12]]
       segment (_ ++ s@(_ : _) ++ _) = s
       isMirrored []               = True
       isMirrored [_]              = True
       isMirrored (x : m ++ [x])   = isMirrored m
       pick (x : xs) = (x < 2 &> x) ? pick xs
