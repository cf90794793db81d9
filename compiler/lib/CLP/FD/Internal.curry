--- What constraints are made of, and how they reach the solver. It serves `CLP.FD`, and is no stable
--- interface. The runtime reads these data types by the names of their constructors.
module CLP.FD.Internal
  ( FDExpr (..), FDConstr (..), Term (..), Operator (..), Option (..), Mode (..), Search
  , termOf, expression, constraint, start, solutions, anySolution, assign
  ) where

import Data.List (intersperse)

--- An integer whose value a solution decides.
newtype FDExpr = FDExpr Term

--- A condition on such integers.
newtype FDConstr = FDConstr Term

--- An expression or a constraint.
data Term = Term Operator [Term]

--- A variable has its bounds, and a free variable that identifies it until it holds its value.
data Operator
  = Number Int | Variable Int Int Int
  | Sum | Negation | Product | Quotient | Remainder | Absolute | Minimum | Maximum | Element
  | Equal | Unequal | AtMost | Less | And | Or | Not
  | AllDifferent | Allowed [[Int]] | Cumulative [(Int, Int)] Int | Circuit

--- How variables are labelled. A later option overrides an earlier one of its group.
---
--- Which open variable is taken, the leftmost among equals: `LeftMost` (the default); `FirstFail`, with the
--- fewest values; `FirstFailConstrained`, of those the one in most constraints; `Min`, with the least lower
--- bound; `Max`, with the greatest upper bound; `RandomVariable seed`.
---
--- How its domain is split: `Step` (the default) into one value and the others, after which a variable is
--- taken anew; `Enum` into all its values; `Bisect` into halves.
---
--- Which part comes first: `Up` (the default), `Down`, or `RandomValue seed`.
---
--- `Assumptions n` unifies `n` with the number of choices that led to a solution. `All`, the default, asks
--- for every solution. `Minimize` and `Maximize` can only hold a constant, for which the first solution is
--- the best: to optimise an expression, see `CLP.FD.Extended`.
data Option
  = LeftMost | FirstFail | FirstFailConstrained | Min | Max
  | Step | Enum | Bisect | Up | Down
  | All | Minimize Int | Maximize Int | Assumptions Int | RandomVariable Int | RandomValue Int
  deriving Show

--- Whether the solver stops at each fork, gives every solution, or minimises the last labelled term.
data Mode = Forks | Every | Least

data Request = Request Mode [Option] [Term] Term

--- A part of the solver's search.
external data Search

instance Num FDExpr where
  a + b = expression Sum [a, b]
  a * b = expression Product [a, b]
  negate a = expression Negation [a]
  abs a = expression Absolute [a]
  signum a = expression Minimum [1, expression Maximum [-1, a]]
  fromInt n = FDExpr (Term (Number n) [])

instance Show FDExpr where
  showsPrec precedence (FDExpr term) = showsTerm precedence term

instance Show FDConstr where
  showsPrec precedence (FDConstr term) = showsTerm precedence term

--- What an expression is made of.
termOf :: FDExpr -> Term
termOf (FDExpr term) = term

--- An operator on expressions that gives one.
expression :: Operator -> [FDExpr] -> FDExpr
expression operator parts = FDExpr (Term operator (map termOf parts))

--- An operator on expressions that gives a constraint.
constraint :: Operator -> [FDExpr] -> FDConstr
constraint operator parts = FDConstr (Term operator (map termOf parts))

--- The search for the values of some expressions. The name is for messages.
start :: String -> Mode -> [Option] -> [FDExpr] -> FDConstr -> Search
start name mode options labelled (FDConstr term) =
  case prim_solver_start (Request mode (concatMap forSolver options) (map termOf labelled) term) of
    Right search -> search
    Left refused
      | prim_is_variable refused -> error (name ++ ": an expression or a constraint is a free variable, which \
                                           \stays open; make the solver's variables with `domain`")
      | otherwise -> error (name ++ ": the numbers in `" ++ shortened (showsTerm 0 refused "")
                            ++ "` may be too large; the solver's go up to 2^61")
  where
    shortened text = if null (drop 200 text) then text else take 200 text ++ "..."
    forSolver option = case option of
      Assumptions _ -> []
      Minimize n    -> objective n
      Maximize n    -> objective n
      _             -> (: []) $## option
    objective n
      | prim_is_variable n = error (name ++ ": the objective is a free variable, which stays open; use \
                                    \`minimizeFD` or `maximizeFD` of CLP.FD.Extended")
      | otherwise = []

--- The solutions in their order, each with its number of choices. The list is lazy.
solutions :: Search -> [(Int, [Int])]
solutions search = case prim_solver_advance search of
  (Nothing, [next])    -> solutions next
  (Just found, [next]) -> found : solutions next
  _                    -> []

--- A choice among the solutions, with a fork for each of the solver's.
anySolution :: Search -> (Int, [Int])
anySolution search = case prim_solver_advance search of
  (Just found, _)    -> found
  (_, [left, right]) -> anySolution left ? anySolution right
  (_, [next])        -> anySolution next
  _                  -> failed

--- Gives each of the expressions that is a variable its value.
assign :: [FDExpr] -> [Int] -> Bool
assign labelled values = and (zipWith one labelled values)
  where
    one (FDExpr (Term operator _)) value = case operator of
      Variable _ _ own -> own =:= value
      _                -> True

-- As it would be written. A variable without a value is shown by its bounds.
showsTerm :: Int -> Term -> ShowS
showsTerm precedence (Term operator parts) = case (operator, parts) of
  (Number n, _) -> showsPrec precedence n
  (Variable low high own, _)
    | prim_is_variable own -> showString "_[" . shows low . showString ".." . shows high . showChar ']'
    | otherwise            -> showsPrec precedence own
  (Sum, [a, Term Negation [b]]) -> between 6 " - " [a, b]
  (Sum, [])       -> showChar '0'
  (Sum, _)        -> between 6 " + " parts
  (Product, _)    -> between 7 " * " parts
  (Equal, _)      -> between 4 " =# " parts
  (Unequal, _)    -> between 4 " /=# " parts
  (AtMost, _)     -> between 4 " <=# " parts
  (Less, _)       -> between 4 " <# " parts
  (And, [])       -> showString "true"
  (And, _)        -> between 3 " /\\ " parts
  (Or, [])        -> showString "false"
  (Or, _)         -> between 2 " \\/ " parts
  (Negation, _)   -> applied "negate" arguments
  (Quotient, _)   -> applied "divFD" arguments
  (Remainder, _)  -> applied "modFD" arguments
  (Absolute, _)   -> applied "absFD" arguments
  (Minimum, _)    -> applied "minFD" arguments
  (Maximum, _)    -> applied "maxFD" arguments
  (Not, _)        -> applied "neg" arguments
  (Element, _)    -> applied "element" (take 1 arguments ++ [list (map (showsTerm 0) (drop 1 parts))])
  (Circuit, _)    -> applied "circuit" [listed]
  (AllDifferent, _) -> applied "allDifferent" [listed]
  (Allowed rows, _) -> applied "allowed" [listed, shows rows]
  (Cumulative needs capacity, _) -> applied "cumulative" [list (zipWith task parts needs), showsPrec 11 capacity]
  where
    joined separator texts = foldr (.) id (intersperse (showString separator) texts)
    between own symbol terms =
      showParen (precedence > own) (joined symbol (zipWith showsTerm (own : repeat (own + 1)) terms))
    applied name texts = showParen (precedence > 10) (joined " " (showString name : texts))
    list texts = showChar '[' . joined "," texts . showChar ']'
    arguments = map (showsTerm 11) parts
    listed = list (map (showsTerm 0) parts)
    task begin (duration, use) = showParen True (joined "," [showsTerm 0 begin, shows duration, shows use])

prim_solver_start :: Request -> Either Term Search
prim_solver_start external

prim_solver_advance :: Search -> (Maybe (Int, [Int]), [Search])
prim_solver_advance external

prim_is_variable :: a -> Bool
prim_is_variable external
