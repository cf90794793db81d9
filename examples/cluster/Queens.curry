--- Searches that split well: a bushy one, a lopsided one, and a probability.
module Queens where

--- The row of the queen in each column, on a board of that size.
queens :: Int -> [Int]
queens size = place size []
 where
  place left placed
    | left == 0 = placed
    | otherwise = let row = anyOf [1 .. size]
                  in safe row 1 placed &> place (left - 1) (row : placed)

safe :: Int -> Int -> [Int] -> Bool
safe _   _        []             = True
safe row distance (other : rest) =
  row /= other && abs (row - other) /= distance && safe row (distance + 1) rest

--- The boards of every size up to this one. At each of the first choices, nearly all of the work
--- lies on one side.
boardsUpTo :: Int -> [Int]
boardsUpTo size | size > 0 = boardsUpTo (size - 1) ? queens size

--- The probability of each way to throw this total with so many dice. Their sum is its probability.
chanceOfTotal :: Int -> Int -> Float
chanceOfTotal dice total | foldr (+) 0 throws == total = (1 / 6) ^ dice
 where throws = map (\_ -> anyOf [1 .. 6]) [1 .. dice]
