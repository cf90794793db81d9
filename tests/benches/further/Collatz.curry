-- Integer loops with tuples as accumulators, and output in a monadic loop.
import System.Environment (getArgs)

steps :: Int -> Int
steps n | n == 1    = 0
        | even n    = 1 + steps (n `div` 2)
        | otherwise = 1 + steps (3 * n + 1)

longest :: Int -> Int -> (Int, Int)
longest from to = foldl better (0, 0) [from .. to]
 where better (best, at) n = let s = steps n in if s > best then (s, n) else (best, at)

main :: IO ()
main = do
  args <- getArgs
  let n = read (head args)
  mapM_ (\k -> putStr (show (snd (longest (k * n + 1) (k * n + n))) ++ ";")) [0 .. 3]
  putStrLn ""
