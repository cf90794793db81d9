--- More for `CLP.FD`: logic, arithmetic, global constraints and optimisation.
module CLP.FD.Extended
  ( minimizeFD, maximizeFD
  , false, (\/), orC, anyC, implies, equivalent, neg, reify
  , absFD, divFD, modFD, minFD, maxFD, element
  , oneOf, allowed, cumulative, circuit
  ) where

import CLP.FD
import CLP.FD.Internal
import Control.Search.Unsafe (allValues)

infixl 7 `divFD`, `modFD`
infixr 2 \/
infixr 1 `implies`
infix  1 `equivalent`

--- The values of the list in a solution where the cost is least, by branch and bound. It has no value if
--- there is no solution. Choices inside the arguments are searched too.
minimizeFD :: [Option] -> [FDExpr] -> FDExpr -> FDConstr -> [Int]
minimizeFD options labelled cost condition = least "minimizeFD" options labelled cost condition

--- Like `minimizeFD`, for the greatest gain.
maximizeFD :: [Option] -> [FDExpr] -> FDExpr -> FDConstr -> [Int]
maximizeFD options labelled gain condition = least "maximizeFD" options labelled (negate gain) condition

least :: String -> [Option] -> [FDExpr] -> FDExpr -> FDConstr -> [Int]
least name options labelled cost condition = case foldl1 cheaper [reverse values | (_, values) <- bests] of
  _ : values -> reverse values
  where
    bests = concatMap solutions (allValues (start name Least options (labelled ++ [cost]) condition))
    cheaper a b = if head b < head a then b else a

--- Never holds.
false :: FDConstr
false = orC []

--- At least one of the two holds.
(\/) :: FDConstr -> FDConstr -> FDConstr
a \/ b = orC [a, b]

--- At least one holds.
orC :: [FDConstr] -> FDConstr
orC parts = FDConstr (Term Or [term | FDConstr term <- parts])

--- The constraint holds for some element.
anyC :: (a -> FDConstr) -> [a] -> FDConstr
anyC condition xs = orC (map condition xs)

--- If the first holds, so does the second.
implies :: FDConstr -> FDConstr -> FDConstr
implies premise conclusion = neg premise \/ conclusion

--- Both hold, or neither does.
equivalent :: FDConstr -> FDConstr -> FDConstr
equivalent a b = reify a =# reify b

--- It does not hold.
neg :: FDConstr -> FDConstr
neg (FDConstr term) = FDConstr (Term Not [term])

--- 1 if it holds, and else 0.
reify :: FDConstr -> FDExpr
reify (FDConstr term) = FDExpr (Term Sum [term])

--- The same as `abs`.
absFD :: FDExpr -> FDExpr
absFD a = abs a

--- Like `div`, it rounds down. Where the divisor is 0, the nearest constraint around it does not hold.
divFD :: FDExpr -> FDExpr -> FDExpr
divFD a b = expression Quotient [a, b]

--- Like `mod`, it has the sign of the divisor.
modFD :: FDExpr -> FDExpr -> FDExpr
modFD a b = expression Remainder [a, b]

--- The smaller of two.
minFD :: FDExpr -> FDExpr -> FDExpr
minFD a b = expression Minimum [a, b]

--- The greater of two.
maxFD :: FDExpr -> FDExpr -> FDExpr
maxFD a b = expression Maximum [a, b]

--- The element at an index, counted from 0. Outside the list, the nearest constraint around it does not hold.
element :: FDExpr -> [FDExpr] -> FDExpr
element index list = expression Element (index : list)

--- The expression has one of these values.
oneOf :: FDExpr -> [Int] -> FDConstr
oneOf x values = allowed [x] [[value] | value <- values]

--- The expressions have the values of one of the rows.
allowed :: [FDExpr] -> [[Int]] -> FDConstr
allowed xs rows = case filter (\row -> length row /= length xs) rows of
  []      -> (\known -> constraint (Allowed known) xs) $## rows
  row : _ -> error ("allowed: the row " ++ show row ++ " is for " ++ show (length xs) ++ " expressions")

--- Tasks, each with its start, its duration and its use of a resource, never use more than the capacity.
cumulative :: [(FDExpr, Int, Int)] -> Int -> FDConstr
cumulative tasks capacity
  | capacity < 0 = error ("cumulative: the capacity " ++ show capacity ++ " is negative")
  | otherwise    = case [task | task@(_, duration, use) <- tasks, duration < 0 || use < 0] of
      []       -> constraint (Cumulative [(duration, use) | (_, duration, use) <- tasks] capacity)
                             [begin | (begin, _, _) <- tasks]
      task : _ -> error ("cumulative: the task " ++ show task ++ " has a negative duration or use")

--- Each expression is the successor of its place, counted from 0, and they form one cycle.
circuit :: [FDExpr] -> FDConstr
circuit successors = constraint Circuit successors
