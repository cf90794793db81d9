-- A square of n by n nodes, each of which depends on the one above and the one to its left: the last one.
import Data.List (last)
import PFLP
import PFLP.Inference
import System.Environment (getArgs)

rows :: [Bool] -> Int -> Dist [[Bool]]
rows above n | n == 0    = return []
             | otherwise = row False above >>= \this -> (this :) <$> rows this (n - 1)

row :: Bool -> [Bool] -> Dist [Bool]
row _    []           = return []
row left (up : above) = do this <- biasedCoin (if left && up then 0.9 else if left || up then 0.5 else 0.2)
                           (this :) <$> row this above

run :: Int -> Float
run n = probability (last . last) (rows (replicate n False) n)

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
