-- Each kind of property, where it holds and where it does not, and the rest of the search libraries.
-- The answers are model-labelled, from the modules' documentation.
module Properties where

import Control.Search.Label
import Control.Search.SearchTree
import Control.Search.SetFunctions
import System.IO.Unsafe
import Test.Prop
import Test.Prop.Types

bit :: Int
bit = 0 ? 1

-- Its leftmost path never ends.
natural :: Int
natural = natural + 1 ? 0

-- `+` for a property that holds, `-` for one that does not, and `0` if no test counts.
verdicts :: [Prop] -> String
verdicts = map verdict
  where
    verdict (Prop tests) = case filter (/= '0') [mark result | Test result _ _ <- take 50 tests] of
      []    -> '0'
      marks -> if all (== '+') marks then '+' else '-'
    mark result = case result of
      Ok    -> '+'
      Undef -> '0'
      _     -> '-'

passes :: PropIO -> IO Bool
passes (PropIO check) = (== Nothing) <$> check True ""

-- >>> verdicts [1 -=- 1, 1 -=- 2, (1 ? 1) -=- 1, failed -=- (failed :: Int), bit <~> (1 ? 0 ? 1), bit <~> 0, bit <~~> (1 ? 0), bit <~~> (1 ? 0 ? 1)]
-- "+---+-+-"

-- >>> verdicts [natural ~> (2 ? 5), bit ~> 2, 3 <~ natural, bit <~ 0, bit + bit # 3, bit # 3, bit #< 3, bit #< 2, natural #> 4, bit #> 2]
-- "+-+-+-+-+-"

-- >>> verdicts [2 `is` even, (2 ? 4) `is` even, (2 ? 4) `isAlways` even, bit `isAlways` even, natural `isEventually` (> 3), bit `isEventually` (> 3)]
-- "+-+-+-"

-- >>> verdicts [uniquely True, uniquely (True ? True), always (bit < 2), always (bit < 1), eventually (natural == 2), eventually (bit == 2)]
-- "+-+-+-"

-- >>> verdicts [failing (head ""), failing bit, successful natural, successful (head ""), deterministic 'a', deterministic bit]
-- "+-+-+-"

-- >>> verdicts [False ==> always False, bit == 1 ==> always False, for bit (\b -> b * b -=- b), forAll [1 ..] (\n -> always (n < 9)), solutionOf not -=- False]
-- "0-+-+"

-- Reversing twice differs from `id`, and `flip (&&)` from `&&`, only where a part of an argument fails.

-- >>> verdicts [(reverse . reverse) <=> (id :: [Bool] -> [Bool]), reverse <=> (id :: [Int] -> [Int]), max <=> (flip max :: Int -> Int -> Int), (&&) <=> flip (&&), bit <=> (1 ? 0)]
-- "--+-+"

-- >>> case trivial True (classify False "no" (collectAs "n" 3 (collect 'c' (always True)))) of Prop [Test _ _ labels] -> labels
-- ["trivial","n: 3","'c'"]

-- >>> mapM passes [return 1 `returns` 1, return 1 `sameReturns` return 2, toError [error "e"], toError (head ""), toIOError (fail "e"), toIOError (return ())] >>= print
-- @io
-- [True,False,True,False,True,False]

-- >>> (searchTreeSize (someSearchTree (bit + bit ? failed)), take 3 (allValuesDiag (someSearchTree natural)), allValuesIDSwith 1 id (someSearchTree (bit ? 2)))
-- ((4,1,4),[0,1,2],[2,0,1])

-- >>> putStr (showSearchTree (someSearchTree (bit ? failed)))
-- @io
-- @ordered
-- ?
-- ├─ ?
-- │  ├─ 0
-- │  └─ 1
-- └─ !

-- >>> selectValue (set1With bfsStrategy (+ natural) (10 ? 20))
-- 10
-- 20

-- >>> sortValues (set7 (\a b c d e f g -> a + b + c + d + e + f + g + bit) 1 2 3 4 5 6 (10 ? 20))
-- [31,32]
-- [41,42]

-- >>> case choose (set0 (1 ? 2 ? 3)) of (x, rest) -> (x, sortValues rest)
-- (1,[2,3])
-- (2,[1,3])
-- (3,[1,2])

-- A label is not evaluated unless the tree is drawn, and `peek` makes no choice.

-- >>> let x = bit in (labelled (error "never") 'l' 'r', peek x, x `seq` peek x)
-- ('l',"(0 ? 1)","0")
-- ('l',"(0 ? 1)","1")
-- ('r',"(0 ? 1)","0")
-- ('r',"(0 ? 1)","1")

-- >>> let x, y free in (isVar x, identicalVar x y, isGround [x], x =:= y &> identicalVar x y, x =:= True &> isGround [y])
-- (True,False,False,True,True)

-- >>> (take 5 (allValuesDFS (someSearchTree (aValue :: Int))), take 9 (allValuesDFS (someSearchTree (aValue :: Float))))
-- ([0,1,-1,2,-2],[0.0,1.0,-1.0,0.5,-0.5,1.5,-1.5,2.0,-2.0])

-- A spawned constraint waits for what the value binds.
-- >>> spawnConstraint (x > 0) (x =:= (2 ? -2) &> x + 1) where x free
-- {x=2} 3

-- >>> spawnConstraint (x =:= 4) (x + 1) where x free
-- {x=4} 5

-- >>> spawnConstraint False 'a'

-- The value is evaluated no further than its head.
-- >>> fst (spawnConstraint True ('a', failed))
-- 'a'
