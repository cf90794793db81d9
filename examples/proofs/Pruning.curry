-- Two ways to ask whether all answers are yes. A search can prune only with the first.
module Pruning where

lazyAll :: [Bool] -> Bool
lazyAll []       = True
lazyAll (b : bs) = if b then lazyAll bs else False

-- It looks at the other answers even after a no.
eagerAll :: [Bool] -> Bool
eagerAll []       = True
eagerAll (b : bs) = if b then eagerAll bs else eagerAll bs `seq` False

answers :: Int -> [Bool]
answers n = if n == 0 then [] else (True ? False) : answers (n - 1)
