-- Seeded constraints, each beside its meaning on numbers: the solver must find what trying all values finds.
import CLP.FD
import CLP.FD.Extended
import Control.Search.Unsafe (allValues)
import Data.List (nub, sort)

-- What the solver is given, and what it means for the values of the variables.
type Both term meaning = (term, [Int] -> meaning)

-- One of the list, and two seeds for its parts.
pick :: Int -> [Int -> Int -> a] -> a
pick seed ways = (ways !! (next seed `div` 256 `mod` length ways)) (next (seed + 1)) (next (next seed))
  where next n = (n * 1103515245 + 12345) `mod` 2147483648

both :: (a -> b -> c) -> (x -> y -> z) -> Both a x -> Both b y -> Both c z
both term meaning (a, x) (b, y) = (term a b, \values -> meaning (x values) (y values))

number :: [FDExpr] -> Int -> Int -> Both FDExpr Int
number vs depth seed = pick seed (variable : variable : constant : if depth == 0 then [] else operators)
  where
    variable s _ = let n = s `div` 256 `mod` length vs in (vs !! n, (!! n))
    constant s _ = let n = s `div` 256 `mod` 5 - 2 in (fd n, const n)
    operators = [on (+) (+), on (-) (-), on (*) (*), on minFD min, on maxFD max, on (\a _ -> absFD a) (\x _ -> abs x)]
    on term meaning s t = both term meaning (number vs (depth - 1) s) (number vs (depth - 1) t)

condition :: [FDExpr] -> Int -> Int -> Both FDConstr Bool
condition vs depth seed = pick seed (if depth == 0 then comparisons else connectives)
  where
    comparisons = [ compared (=#) (==), compared (/=#) (/=), compared (<#) (<), compared (>=#) (>=)
                  , compared (\a b -> allDifferent [a, b, 1]) (\x y -> nub [x, y, 1] == [x, y, 1])
                  , compared (\a b -> allowed [a, b] rows) (\x y -> [x, y] `elem` rows) ]
    connectives = [joined (/\) (&&), joined (\/) (||), joined implies (<=), joined (\a b -> a /\ neg b) (>)]
    compared term meaning s t = both term meaning (number vs 2 s) (number vs 2 t)
    joined term meaning s t = both term meaning (condition vs (depth - 1) s) (condition vs (depth - 1) t)
    rows = [[0, 1], [1, 1], [2, -1], [-1, 0]]

-- The number of solutions, if all ways to find them agree.
agreed :: Int -> Int
agreed seed
  | solveFDAll [] vs term == tried && sort (allValues (solveFD options vs term)) == tried = length tried
  | otherwise = error ("the solver is wrong on " ++ show term ++ " with " ++ show options)
  where
    vs = take 3 (domain (-1) 2)
    (term, meaning) = condition vs (seed `mod` 3) seed
    tried = filter meaning (mapM (const [-1 .. 2]) vs)
    options = [cycled [FirstFail, FirstFailConstrained, Min, Max, RandomVariable seed], cycled [Step, Enum, Bisect, Step], cycled [Up, Down, RandomValue seed]]
    cycled list = list !! (seed `mod` length list)

-- At least half of the problems have some solutions, but not all 64.
-- >>> length [() | seed <- [1 .. 30], agreed seed `mod` 64 > 0] >= 15
-- True
