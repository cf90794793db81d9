-- Whether a way leads across a ladder of n rungs whose links may each be down, by a depth-first search.
import PFLP
import PFLP.Inference
import System.Environment (getArgs)

-- Rung i joins the nodes 2i and 2i + 1.
links :: Int -> [(Int, Int)]
links n = [(a, a + 1) | a <- [0, 2 .. 2 * n - 2]] ++ [(a, a + 2) | a <- [0 .. 2 * n - 3]]

reaches :: Int -> [((Int, Int), Bool)] -> Bool
reaches goal network = from [] [0]
  where
    from _    []            = False
    from seen (node : rest)
      | node == goal        = True
      | node `elem` seen    = from seen rest
      | otherwise           = from (node : seen) ([a + b - node | ((a, b), isUp) <- network, node `elem` [a, b], isUp] ++ rest)

run :: Int -> Float
run n = probability (reaches (2 * n - 1) . zip (links n)) (replicateDist (length (links n)) (\() -> biasedCoin 0.9))

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
