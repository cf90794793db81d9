-- The probability that one of n people draws their own name from a hat, cycle by cycle.
-- Whoever was just drawn draws next. Of n names left, one closes the cycle.
import System.Environment (getArgs)
import PFLP
import PFLP.Inference

data State = Closed | Open | Own
  deriving (Eq, Ord)

draws :: Int -> Dist State -> Dist State
draws n before = if n == 0 then before else draws (n - 1) (merge (before >>>= next))
  where
    next Closed = biasedChoice (1 / fromInt n) Own Open
    next Open   = biasedChoice (1 / fromInt n) Closed Open
    next Own    = certainly Own

main :: IO ()
main = getArgs >>= \args -> print ((== Own) ?? draws (read (head args)) (certainly Closed))
