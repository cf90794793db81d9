--- Constraints over finite domains of integers, with the interface of the package `clp-pakcs`.
---
--- Take variables from `domain`, state a constraint on them, and give both to `solveFD`. `CLP.FD.Extended`
--- has more constraints, and optimisation.
module CLP.FD
  ( FDConstr, FDExpr, FDRel (..), Option (..), fd, domain
  , (=#), (/=#), (<#), (<=#), (>#), (>=#), true, (/\), andC, allC
  , allDifferent, sum, scalarProduct, count
  , solveFD, solveFDAll, solveFDOne
  ) where

import CLP.FD.Internal
import Control.Search.Unsafe (allValues, isFail)

infix  4 =#, /=#, <#, <=#, >#, >=#
infixr 3 /\

--- Equal, not equal, less, at most, greater, at least.
data FDRel = Equ | Neq | Lt | Leq | Gt | Geq

--- An endless list of new variables, each with the values from the first number to the second.
domain :: Int -> Int -> [FDExpr]
domain low high = case high - low of
  0 -> repeat (fd low)
  _ -> variables
  where variables = from ()
        from () = FDExpr (Term (Variable low high _) []) : from ()

--- A constant. A literal needs no `fd`.
fd :: Int -> FDExpr
fd n = case n of
  0 -> 0
  _ -> fromInt n

--- Equal.
(=#) :: FDExpr -> FDExpr -> FDConstr
a =# b = constraint Equal [a, b]

--- Not equal.
(/=#) :: FDExpr -> FDExpr -> FDConstr
a /=# b = constraint Unequal [a, b]

--- Less.
(<#) :: FDExpr -> FDExpr -> FDConstr
a <# b = constraint Less [a, b]

--- At most.
(<=#) :: FDExpr -> FDExpr -> FDConstr
a <=# b = constraint AtMost [a, b]

--- Greater.
(>#) :: FDExpr -> FDExpr -> FDConstr
a ># b = b <# a

--- At least.
(>=#) :: FDExpr -> FDExpr -> FDConstr
a >=# b = b <=# a

--- Always holds.
true :: FDConstr
true = andC []

--- Both hold.
(/\) :: FDConstr -> FDConstr -> FDConstr
a /\ b = andC [a, b]

--- All hold.
andC :: [FDConstr] -> FDConstr
andC parts = FDConstr (Term And [term | FDConstr term <- parts])

--- The constraint holds for each element.
allC :: (a -> FDConstr) -> [a] -> FDConstr
allC condition xs = andC (map condition xs)

--- No two are equal. They may be any expressions.
allDifferent :: [FDExpr] -> FDConstr
allDifferent xs = constraint AllDifferent xs

--- Relates the sum of a list to an expression.
sum :: [FDExpr] -> FDRel -> FDExpr -> FDConstr
sum xs relation total = related relation (expression Sum xs) total

--- Relates the sum of the products of two lists, which must be equally long, to an expression.
scalarProduct :: [FDExpr] -> [FDExpr] -> FDRel -> FDExpr -> FDConstr
scalarProduct factors xs relation total
  | length factors == length xs = sum (zipWith (*) factors xs) relation total
  | otherwise = error ("scalarProduct: there are " ++ show (length factors) ++ " factors for "
                       ++ show (length xs) ++ " expressions")

--- Relates how often a value is in a list to an expression.
count :: FDExpr -> [FDExpr] -> FDRel -> FDExpr -> FDConstr
count value xs relation total = sum [expression Equal [x, value] | x <- xs] relation total

related :: FDRel -> FDExpr -> FDExpr -> FDConstr
related Equ a b = a =# b
related Neq a b = a /=# b
related Lt  a b = a <# b
related Leq a b = a <=# b
related Gt  a b = a ># b
related Geq a b = a >=# b

--- A choice among the values that the expressions can have under the constraint, in the order of the
--- options. A variable in the list keeps its value afterwards. Of one that is not, it is only made sure
--- that it can have a value.
solveFD :: [Option] -> [FDExpr] -> FDConstr -> [Int]
solveFD options labelled condition = case found of
  (choices, values) | assumes options choices && assign labelled values -> values
  where
    found | hasObjective options = head (solutions (start "solveFD" Every options labelled condition))
          | otherwise            = anySolution (start "solveFD" Forks options labelled condition)

--- The values of `solveFD` as a lazy list, also over the choices inside its arguments. It is faster, since
--- the solver makes its forks itself.
solveFDAll :: [Option] -> [FDExpr] -> FDConstr -> [[Int]]
solveFDAll options labelled condition = listed "solveFDAll" options labelled condition

--- The first of `solveFDAll`. It has no value if there is none.
solveFDOne :: [Option] -> [FDExpr] -> FDConstr -> [Int]
solveFDOne options labelled condition = head (listed "solveFDOne" options labelled condition)

listed :: String -> [Option] -> [FDExpr] -> FDConstr -> [[Int]]
listed name options labelled condition =
  concatMap wanted (allValues (options, start name Every options labelled condition))
  where
    wanted (own, search) =
      [values | (choices, values) <- limited own (solutions search), admits own choices]
    limited own found = if hasObjective own then take 1 found else found
    admits own choices = null [n | Assumptions n <- own] || not (isFail (assumes own choices))

assumes :: [Option] -> Int -> Bool
assumes options choices = and [n =:= choices | Assumptions n <- options]

hasObjective :: [Option] -> Bool
hasObjective options = foldl after False options
  where
    after before option = case option of
      All        -> False
      Minimize _ -> True
      Maximize _ -> True
      _          -> before
