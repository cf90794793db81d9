-- For each rewrite of the optimiser, goals on which a careless version would change the values,
-- their order, or what is pruned. The answers are model-labelled.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns -Wno-overlapping -Wno-unused-bindings #-}
module Rewrites where

import Control.Search.SearchTree (SearchTree (..), someSearchTree)
import Control.Search.Unsafe (allValues)

bit :: Int
bit = 0 ? 1

step :: Int -> Int
step n = n ? n + 1

never :: Int -> Int
never n = if n < 0 then 0 else never (n + 1)

shape :: SearchTree a -> String
shape (Value _) = "v"
shape (Fail _)  = "!"
shape (Or l r)  = "(" ++ shape l ++ shape r ++ ")"

-- Inlining and beta reduction share an argument, and do not evaluate an unused one.

-- >>> ((\x -> x + x) bit, const 'k' (never 0))
-- @ordered
-- (0,'k')
-- (2,'k')

-- A lambda that lacks arguments still shares those it has.

-- >>> map ((\d n -> n + d) bit) [10, 20]
-- @ordered
-- [10,20]
-- [11,21]

-- A variable stays a function when the bindings before its lambda turn out dead, or are lifted.
bared :: Int -> [Int]
bared k = map (if k == 0 then f else g) [1] ++ [f (step 3), g 2]
 where f = let unused = never k in \n -> n + 1
       g = let double m = 2 * m in \n -> double (double n)

-- >>> bared 1
-- @ordered
-- [4,4,8]
-- [4,5,8]

-- Case of a known constructor shares the fields with the whole.
twice :: (Int, Int)
twice = case Just bit of whole@(Just n) -> (n, maybe 9 id whole)

-- >>> twice
-- @ordered
-- (0,0)
-- (1,1)

-- Case of case keeps the order of a narrowing, and the arms that fail.
data Colour = Red | Green | Blue
  deriving (Eq, Show)

warm :: Colour -> Bool
warm Red   = True
warm Green = failed
warm Blue  = False

-- >>> let c free in (if warm c then 'w' else 'c', c)
-- @ordered
-- ('w',Red)
-- ('c',Blue)

-- >>> shape (someSearchTree (let c free in not (warm c)))
-- "(v(!v))"

-- A choice is neither reassociated nor dropped beside a failure.

-- >>> shape (someSearchTree (((1 ? 2) ? failed) + (0 :: Int)))
-- "((vv)!)"

-- A case that returns what it matched still waits, or binds.
same :: Bool -> Bool
same True  = True
same False = False

-- >>> let b free in same b
-- @ordered
-- True
-- False

-- >>> let b free in case b of { True -> True; False -> False }

-- Folding keeps the sign of zero, the rounding of `div`, and the size of integers.
signed :: Bool -> Float
signed b = if b then 0.0 else negate 0.0

-- >>> (map signed [True, False], (-7) `div` 2, (-7) `rem` 2, 4611686018427387904 * 4)
-- ([0.0,-0.0],-4,-1,18446744073709551616)

-- Equal operations are merged only on equal values.

-- >>> let { a = bit; b = bit } in (a + 5) * (b + 5) - (a + 5)
-- @ordered
-- 20
-- 25
-- 24
-- 30

-- A method chooses anew at each mention, also in a specialised copy.
class Pick a where
  pick :: a

instance Pick Bool where
  pick = False ? True

instance Pick a => Pick [a] where
  pick = [pick, pick]

-- >>> pick :: [Bool]
-- @ordered
-- [False,False]
-- [False,True]
-- [True,False]
-- [True,True]

-- Polymorphic recursion goes deeper than any copy.
nested :: Show a => Int -> a -> String
nested n x = if n == 0 then show x else nested (n - 1) [x]

-- >>> nested 12 'x'
-- "[[[[[[[[[[[\"x\"]]]]]]]]]]]"

-- A copy for a known function shares what that function has captured.

-- >>> map (+ bit) [10, 20]
-- @ordered
-- [10,20]
-- [11,21]

-- A continuation that grows is not copied for ever, nor is recursion through data inlined.
countUp :: Int -> (Int -> a) -> a
countUp n k = if n == 0 then k 0 else countUp (n - 1) (\m -> k (m + 1))

data Knot = Knot (Knot -> Int -> Int)

untie :: Knot -> Int -> Int
untie knot@(Knot f) n = if n == 0 then 7 else f knot (n - 1)

-- >>> (countUp 50 step, untie (Knot untie) 500)
-- @ordered
-- (50,7)
-- (51,7)

-- Further arguments go into a copy for one call; a partial call that is shared chooses once.
adder :: Int -> Int -> Int
adder k = if k == 0 then id else let d = bit; rest = adder (k - 1) in \n -> rest n + d

-- >>> (adder 1 10, map (adder 1) [10, 20])
-- @ordered
-- (10,[10,20])
-- (10,[11,21])
-- (11,[10,20])
-- (11,[11,21])

-- Eta-expansion does not hide a case from `seq`.
operator :: Bool -> Int -> Int
operator True  = \n -> n + 1
operator False = \n -> n - 1

-- >>> (operator (True ? False) `seq` 'x') ? (operator failed `seq` 'y')
-- 'x'
-- 'x'

-- Fusion keeps the order of the choices in the spine and in the elements, and stops where the
-- consumer does.
some' :: Int -> [Int]
some' n = if n == 0 then [] else step (10 * n) : ([] ? some' (n - 1))

total :: [Int] -> Int
total []       = 0
total (n : ns) = n + total ns

-- >>> total (map (* 2) (some' 2))
-- @ordered
-- 40
-- 60
-- 60
-- 62
-- 62
-- 42
-- 62
-- 62
-- 64
-- 64

-- >>> (take 2 (filter even (map step [0, 2] ++ failed)), zip "ab" (iterate (+ 1) 0))
-- ([0,2],[('a',0),('b',1)])

-- >>> and [n < 3 | n <- [1 ..], m <- [1 .. n], m > 0]
-- False

-- Call by value keeps the order in which the callee asks for its arguments.
backwards :: Int -> Int -> Int -> Int
backwards n a b = if n == 0 then b * 10 + a else backwards (n - 1) a b

-- >>> backwards 3 (step 1) (step 3)
-- @ordered
-- 31
-- 32
-- 41
-- 42

-- Where the order depends on the branch, neither argument is evaluated early.
either' :: Int -> Int -> Int -> Int
either' n a b = if n == 0 then a * 10 + b else if n == 1 then b + a * 10 else either' (n - 2) a b

-- >>> either' 3 (step 1) (step 3)
-- @ordered
-- 13
-- 23
-- 14
-- 24

-- An argument is not evaluated before a failure, be that a missing rule or another argument's.
sumAll :: Int -> [Int] -> Int
sumAll acc []       = acc
sumAll acc (n : ns) = sumAll (acc + n) ns

onlyZero :: Int -> Int -> Int
onlyZero n x | n == 0 = x + 1
             | n > 0  = onlyZero (n - 1) x

-- >>> sumAll (never 0) (1 : 2 : failed) ? onlyZero (-1) (never 0) ? onlyZero 3 4
-- 5

-- Nor before a binding that it waits for.
late :: Int -> Bool -> Int -> Int
late n ready x = if n == 0 then (ready &> x + 1) else late (n - 1) ready x

-- >>> let v free in late 2 (v =:= 4) (v * 2)
-- 9

-- Unpacking a pair evaluates neither component.
swaps :: Int -> (Int, Int) -> Int
swaps n (a, b) = if n == 0 then a else swaps (n - 1) (b, a)

-- >>> swaps 3 (never 0, bit)
-- @ordered
-- 0
-- 1

-- Speculation neither divides by zero nor squares without end, and a field that is sometimes a
-- choice is not taken for evaluated.
data Box = Box Int

ratios :: Int -> [Box]
ratios n = Box (12 `div` n) : ratios (n - 1)

squares :: Int -> [Int]
squares n = n : squares (n * n)

unbox :: Box -> Int
unbox (Box n) = n + 1

-- >>> (length (take 5 (ratios 2)), length (take 80 (squares 2)), map unbox [Box 1, Box bit])
-- @ordered
-- (5,80,[2,1])
-- (5,80,[2,2])

-- A parameter that is only evaluated is not unused.
forcing :: Int -> Int -> Int -> Char
forcing n unused forced = if n == 0 then forced `seq` 'f' else forcing (n - 1) (unused + 1) forced

-- >>> forcing 2 (never 0) bit
-- 'f'
-- 'f'

-- A constant is cached only if it is deterministic.
fibs :: [Int]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

noisy :: [Int]
noisy = [step n | n <- [0 ..]]

-- >>> map (\n -> fibs !! n + noisy !! 0) [5, 7]
-- @ordered
-- [5,13]
-- [5,14]
-- [6,13]
-- [6,14]

-- `=:=` and `&` are plain tests only where no variable can come.
isFive :: Int -> Bool
isFive n = n =:= 5

-- >>> let v free in (isFive (step 4) & step 1 + 1 =:= step 2) && isFive v &> v
-- 5
-- 5

-- Work does not move into or out of an encapsulation.

-- >>> let x = bit in (allValues (x + 10), x, allValues (x + 20))
-- @ordered
-- ([10,11],0,[20])
-- ([10,11],1,[21])

-- Functional patterns that are compiled: nested, named, with literals, and against a variable.
stretch :: [Int] -> [Int]
stretch (_ ++ part@(_ : _) ++ _) = part

mirrored :: [Int] -> Bool
mirrored []                  = True
mirrored (x : middle ++ [x]) = mirrored middle

around :: [Maybe Int] -> ([Maybe Int], Int)
around (before ++ Just 0 : Just n : _) = (before, n)

-- >>> stretch [1, 2, 3]
-- @ordered
-- [1]
-- [1,2]
-- [1,2,3]
-- [2]
-- [2,3]
-- [3]

-- >>> let s = stretch [1, 2, 2, 1, 1] in mirrored s &> s
-- [1,2,2,1]
-- [2,2]
-- [1,1]

-- >>> around [Nothing, Just 0, Just 0, Just 5, Just 0]
-- ([Nothing],0)
-- ([Nothing,Just 0],5)

-- >>> length (stretch [failed, failed])
-- 1
-- 2
-- 1

-- >>> let x, y free in mirrored [1, x, 2, y] &> (x, y)
-- (2,1)

-- The later part of a pattern binds the variable that the earlier one waits for.
-- >>> let k free in snd (around [Just (k - 7), Just k]) =:= 7 & k =:= 7
-- True

-- A relation moves behind the fork before it.
holds :: Int -> [Int] -> Bool
holds x (y : ys) = x =:= y ? holds x ys

-- >>> let a, b free in (holds 1 [a, b] && holds 2 [a, b] && holds (1 ? 3) [a, b]) &> [a, b]
-- @ordered
-- [1,2]
-- [2,1]
