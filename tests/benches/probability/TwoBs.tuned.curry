-- The probability that a random string of n letters a and b contains "bb", letter by letter.
import System.Environment (getArgs)
import PFLP
import PFLP.Inference

-- The state is the number of b's at the end of the string, and stays 2 once it gets there.
extend :: Int -> Dist Int -> Dist Int
extend n before = if n == 0 then before else extend (n - 1) (merge (before >>>= next))
  where next run = if run == 2 then certainly 2 else uniform [run + 1, 0]

main :: IO ()
main = getArgs >>= \args -> print ((== 2) ?? extend (read (head args)) (certainly 0))
