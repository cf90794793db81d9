-- Float loops: how many points of a grid stay bounded.
import System.Environment (getArgs)

escapes :: (Float, Float) -> Bool
escapes (cx, cy) = go 50 (0, 0)
 where
  go :: Int -> (Float, Float) -> Bool
  go fuel (x, y)
    | x * x + y * y > 4 = True
    | fuel == 0         = False
    | otherwise         = go (fuel - 1) (x * x - y * y + cx, 2 * x * y + cy)

-- Rounded, so that the width of a float does not decide the answer.
run :: Int -> Int
run n = length [() | y <- axis, x <- axis, not (escapes (3 * x - 2, 3 * y - 1.5))] * 100 `div` (n * n)
 where axis = [fromIntegral i / fromIntegral n | i <- [0 .. n - 1]]

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
