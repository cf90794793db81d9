--- The search space of an expression as a lazy tree, and strategies that walk it.
module Control.Search.SearchTree
  ( SearchTree (..), someSearchTree, getSearchTree
  , isDefined, showSearchTree, searchTreeSize, limitSearchTree
  , Strategy, dfsStrategy, bfsStrategy, idsStrategy, idsStrategyWith, diagStrategy
  , allValuesWith, allValuesDFS, allValuesBFS, allValuesIDS, allValuesIDSwith, allValuesDiag
  , getAllValuesWith, printAllValuesWith, printValuesWith, someValue, someValueWith
  , ValueSequence, emptyVS, addVS, failVS, (|++|), vsToList
  ) where

import Data.List (diagonal)

--- A normal form, a failure, or a choice between two subtrees.
data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

--- The search tree of an expression, with one `Or` for each choice that is still open.
someSearchTree :: a -> SearchTree a
someSearchTree x = prim_search_tree x

--- `someSearchTree` as an action.
getSearchTree :: a -> IO (SearchTree a)
getSearchTree x = return (someSearchTree x)

--- Whether the expression has a value.
isDefined :: a -> Bool
isDefined x = not (null (allValuesDFS (someSearchTree x)))

--- A picture of a finite tree, with a line for each node and `!` for a failure.
showSearchTree :: Show a => SearchTree a -> String
showSearchTree root = draw "" root ""
  where
    draw _      (Value x)       = shows x . showChar '\n'
    draw _      (Fail _)        = showString "!\n"
    draw indent (Or left right) =
      showString "?\n" . branch indent "├─ " "│  " left . branch indent "└─ " "   " right
    branch indent mark deeper tree = showString indent . showString mark . draw (indent ++ deeper) tree

--- The numbers of values, of failures and of choices in a finite tree.
searchTreeSize :: SearchTree a -> (Int, Int, Int)
searchTreeSize root = count 0 0 [root]
  where
    count :: Int -> Int -> [SearchTree b] -> (Int, Int, Int)
    count values failures trees = values `seq` failures `seq` case trees of
      []                   -> (values, failures, values + failures - 1)
      Value _ : rest       -> count (values + 1) failures rest
      Fail _ : rest        -> count values (failures + 1) rest
      Or left right : rest -> count values failures (left : right : rest)

--- Turns each choice below that depth into `Fail (-1)`. The root has depth 0.
limitSearchTree :: Int -> SearchTree a -> SearchTree a
limitSearchTree depth tree = case tree of
  Or left right
    | depth < 0 -> Fail (-1)
    | otherwise -> Or (limitSearchTree (depth - 1) left) (limitSearchTree (depth - 1) right)
  _ -> tree

--- An order in which to list the values of a tree.
type Strategy a = SearchTree a -> ValueSequence a

--- Depth first: it needs little memory, but never leaves an endless branch.
dfsStrategy :: Strategy a
dfsStrategy tree = ValueSequence (allValuesDFS tree)

--- Breadth first: it finds every value, and holds a whole level of the tree.
bfsStrategy :: Strategy a
bfsStrategy tree = ValueSequence (allValuesBFS tree)

--- Iterative deepening, from a depth of 100 that doubles in each round.
idsStrategy :: Strategy a
idsStrategy tree = ValueSequence (allValuesIDS tree)

--- Iterative deepening, with the first depth and the step from one depth to the next.
idsStrategyWith :: Int -> (Int -> Int) -> Strategy a
idsStrategyWith depth deepen tree = ValueSequence (allValuesIDSwith depth deepen tree)

--- Level diagonalisation: it finds every value, and reaches deep ones early.
diagStrategy :: Strategy a
diagStrategy tree = ValueSequence (allValuesDiag tree)

--- The values of a tree in the order of a strategy.
allValuesWith :: Strategy a -> SearchTree a -> [a]
allValuesWith strategy tree = vsToList (strategy tree)

--- The values of a tree, depth first.
allValuesDFS :: SearchTree a -> [a]
allValuesDFS root = visit [root]
  where
    visit []                     = []
    visit (Value x : rest)       = x : visit rest
    visit (Fail _ : rest)        = visit rest
    visit (Or left right : rest) = visit (left : right : rest)

--- The values of a tree, breadth first.
allValuesBFS :: SearchTree a -> [a]
allValuesBFS root = visit [root] []
  where
    visit []                     below = if null below then [] else visit (reverse below) []
    visit (Value x : rest)       below = x : visit rest below
    visit (Fail _ : rest)        below = visit rest below
    visit (Or left right : rest) below = visit rest (right : left : below)

--- The values of a tree in the order of `idsStrategy`.
allValuesIDS :: SearchTree a -> [a]
allValuesIDS tree = allValuesIDSwith 100 (* 2) tree

--- The values of a tree in the order of `idsStrategyWith`.
allValuesIDSwith :: Int -> (Int -> Int) -> SearchTree a -> [a]
allValuesIDSwith firstBound deepen root = visit (-1) firstBound False [(0, root)]
  where
    -- Lists the values deeper than `seen` and at most at `bound`; `cut` tells that more lies below.
    visit _    bound cut [] =
      if cut then visit bound (max (bound + 1) (deepen bound)) False [(0, root)] else []
    visit seen bound cut ((depth, tree) : rest)
      | depth > bound = visit seen bound True rest
      | otherwise     = case tree of
          Value x | depth > seen -> x : visit seen bound cut rest
          Or left right          -> visit seen bound cut ((depth + 1, left) : (depth + 1, right) : rest)
          _                      -> visit seen bound cut rest

--- The values of a tree in the order of `diagStrategy`.
allValuesDiag :: SearchTree a -> [a]
allValuesDiag root = [x | Value x <- diagonal (takeWhile (not . null) (iterate below [root]))]
  where below level = [tree | Or left right <- level, tree <- [left, right]]

--- The values of an expression in the order of a strategy.
getAllValuesWith :: Strategy a -> a -> IO [a]
getAllValuesWith strategy x = allValuesWith strategy <$> getSearchTree x

--- Prints the values of an expression, one a line.
printAllValuesWith :: Show a => Strategy a -> a -> IO ()
printAllValuesWith strategy x = getAllValuesWith strategy x >>= mapM_ print

--- Prints the values of an expression, and waits for a line of input after each.
printValuesWith :: Show a => Strategy a -> a -> IO ()
printValuesWith strategy x =
  getAllValuesWith strategy x >>= mapM_ (\value -> putStr (show value) >> getLine)

--- The first value that breadth-first search finds, and no other.
someValue :: a -> a
someValue x = someValueWith bfsStrategy x

--- The first value that the strategy finds, and no other.
someValueWith :: Strategy a -> a -> a
someValueWith strategy x = head (allValuesWith strategy (someSearchTree x))

--- What a strategy yields.
newtype ValueSequence a = ValueSequence [a]

--- No values.
emptyVS :: ValueSequence a
emptyVS = ValueSequence []

--- A value before others.
addVS :: a -> ValueSequence a -> ValueSequence a
addVS x rest = ValueSequence (x : vsToList rest)

--- What a `Fail` node yields: no values.
failVS :: Int -> ValueSequence a
failVS _ = emptyVS

--- One sequence after the other.
(|++|) :: ValueSequence a -> ValueSequence a -> ValueSequence a
first |++| second = ValueSequence (vsToList first ++ vsToList second)

--- The values as a list.
vsToList :: ValueSequence a -> [a]
vsToList (ValueSequence values) = values

prim_search_tree :: a -> SearchTree a
prim_search_tree external
