-- Sudoku. The puzzle has 17 clues, the fewest that can leave one solution.
import CLP.FD
import Data.List (transpose)

solveSudoku :: [String] -> [String]
solveSudoku puzzle = chunks 9 (concatMap show (solveFD [FirstFail] (concat rows) rules))
  where
    rows  = map (map cell) puzzle
    boxes = map concat (concatMap (chunks 3 . transpose) (chunks 3 rows))
    rules = allC allDifferent (rows ++ transpose rows ++ boxes)

cell :: Char -> FDExpr
cell c = if c == '.' then head (domain 1 9) else fd (ord c - ord '0')

chunks :: Int -> [a] -> [[a]]
chunks n xs = if null xs then [] else take n xs : chunks n (drop n xs)

sparse :: [String]
sparse =
  [ ".......1."
  , "4........"
  , ".2......."
  , "....5.4.7"
  , "..8...3.."
  , "..1.9...."
  , "3..4..2.."
  , ".5.1....."
  , "...8.6..."
  ]

main :: IO ()
main = mapM_ putStrLn (solveSudoku sparse)

-- >>> main
-- @io
-- @ordered
-- @source model-labelled; an action with two values would be an error, so this is the only solution
-- 693784512
-- 487512936
-- 125963874
-- 932651487
-- 568247391
-- 741398625
-- 319475268
-- 856129743
-- 274836159
