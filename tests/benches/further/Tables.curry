-- Dynamic programming on lazy lists: edit distances, and ways to give change.
import System.Environment (getArgs)

distance :: String -> String -> Int
distance as bs = final (foldl row [0 .. length as] bs)
 where
  row above b = scan cell (head above + 1) (zip3 as above (tail above))
   where cell left (a, diagonal, up) = min (min left up + 1) (diagonal + if a == b then 0 else 1)

scan :: (b -> a -> b) -> b -> [a] -> [b]
scan f z xs = z : case xs of
  []     -> []
  y : ys -> scan f (f z y) ys

final :: [a] -> a
final (x : xs) = if null xs then x else final xs

change :: [Int] -> [Int]
change = foldr with (1 : repeat 0)
 where with coin without = let ways = zipWith add without (replicate coin 0 ++ ways) in ways
       add a b = (a + b) `mod` 1000003

text :: Int -> String
text seed = take 300 [toEnum (97 + s `mod` 4) | s <- iterate (\s -> s * 48271 `mod` 2147483647) seed]

run :: Int -> Int
run n = foldl (+) 0 [distance (text i) (text (i + 1)) + change [1, 2, 5, 10, i] !! 2000 | i <- [1 .. n]]

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
