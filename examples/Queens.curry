{-# OPTIONS_FRONTEND -Wno-overlapping #-}

--- The queens puzzle, by guessing and checking.
module Queens where

import Control.Search.AllValues (getAllValues)
import Data.List (minimum)

--- Puts an element anywhere into a list. Both rules apply, so a call has several values.
insert :: a -> [a] -> [a]
insert x ys       = x : ys
insert x (y : ys) = y : insert x ys

--- Some way to place `n` queens so that none attacks another: the column for each row.
--- Laziness drops a guess at its first clash, before the rest of it is made.
queens :: Int -> [Int]
queens n | safe columns = columns
  where columns = foldr insert [] [1 .. n]

safe :: [Int] -> Bool
safe []       = True
safe (q : qs) = and [abs (q - r) /= d | (r, d) <- zip qs [1 ..]] && safe qs

main :: IO ()
main = do
  solutions <- getAllValues (queens 8)
  putStrLn (show (length solutions) ++ " solutions, such as")
  mapM_ (putStrLn . row) (minimum solutions)
 where row q = unwords [if c == q then "Q" else "." | c <- [1 .. 8]]

-- The answers below are model-labelled.

-- >>> queens 4
-- [2,4,1,3]
-- [3,1,4,2]

-- >>> queens 3

-- >>> main
-- @io
-- @ordered
-- 92 solutions, such as
-- Q . . . . . . .
-- . . . . Q . . .
-- . . . . . . . Q
-- . . . . . Q . .
-- . . Q . . . . .
-- . . . . . . Q .
-- . Q . . . . . .
-- . . . Q . . . .
