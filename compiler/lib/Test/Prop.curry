--- Properties, which `curryc test` finds by their types and checks.
---
--- A property speaks of all the values of its operands. The arguments of a property are enumerated
--- from small to large.
module Test.Prop
  ( Prop, (-=-), (<~>), (~>), (<~), (<~~>), (#), (#<), (#>), (<=>), (==>)
  , is, isAlways, isEventually, uniquely, always, eventually, failing, successful, deterministic
  , solutionOf, valuesOf, for, forAll, label, classify, trivial, collect, collectAs
  , PropIO, returns, sameReturns, toError, toIOError
  ) where

import Control.Search.SearchTree (allValuesBFS, someSearchTree)
import Control.Search.Unsafe (allValues)
import Data.List ((\\), diagonal, nub)
import System.Environment (getEnv)
import System.IO.Unsafe (showAnyTerm, unsafePerformIO)
import Test.Prop.Equivalence
import Test.Prop.Report
import Test.Prop.Types

infix  1 -=-, <~>, ~>, <~, <~~>, #, #<, #>, <=>
infix  1 `is`, `isAlways`, `isEventually`, `trivial`, `returns`, `sameReturns`
infixr 0 ==>

-- A property that needs all the values searches depth first, which is the fastest way. One that
-- needs only some uses `valuesOf`, which finds them in an endless search space too.

--- Each side has exactly one value, and the two are equal.
(-=-) :: (Eq a, Show a) => a -> a -> Prop
x -=- y = comparing "each side should have one value, and both the same" same (allValues x) (allValues y)
  where
    same xs ys = case (xs, ys) of
      ([a], [b]) -> a == b
      _          -> False

--- Both sides have the same set of values.
(<~>) :: (Eq a, Show a) => a -> a -> Prop
x <~> y = comparing "both sides should have the same set of values" same (allValues x) (allValues y)
  where same xs ys = xs `within` ys && ys `within` xs

--- Each value of the right side is a value of the left side.
(~>) :: (Eq a, Show a) => a -> a -> Prop
x ~> y = comparing "each value on the right should be on the left" (flip within) (valuesOf x) (allValues y)

--- Each value of the left side is a value of the right side.
(<~) :: (Eq a, Show a) => a -> a -> Prop
x <~ y = comparing "each value on the left should be on the right" within (allValues x) (valuesOf y)

--- Both sides have the same values, and each equally often.
(<~~>) :: (Eq a, Show a) => a -> a -> Prop
x <~~> y = comparing "both sides should have the same values, equally often" same (allValues x) (allValues y)
  where same xs ys = length (take (length ys + 1) xs) == length ys && null (xs \\ ys)

within :: Eq a => [a] -> [a] -> Bool
within xs ys = all (`elem` ys) xs

--- The expression has exactly so many different values.
(#) :: (Eq a, Show a) => a -> Int -> Prop
x # n = counting "exactly" (==) n (allValues x)

--- The expression has fewer than so many different values.
(#<) :: (Eq a, Show a) => a -> Int -> Prop
x #< n = counting "fewer than" (<) n (allValues x)

--- The expression has more than so many different values.
(#>) :: (Eq a, Show a) => a -> Int -> Prop
x #> n = counting "more than" (>) n (valuesOf x)

counting :: (Eq a, Show a) => String -> (Int -> Int -> Bool) -> Int -> [a] -> Prop
counting relation test n values =
  examining ("it should have " ++ relation ++ " " ++ show n ++ " different values")
            (\xs -> length (take (n + 1) (nub xs)) `test` n) values

--- No context tells the two operations apart: for all arguments, even those that are `failed` in
--- some place, their results have the same partial values. The results may be endless.
(<=>) :: Operation a => a -> a -> Prop
f <=> g = equivalence [] depth f g
  where
    -- `curryc test` tells it from its flags and from the property's name.
    depth = case unsafePerformIO (getEnv "CURRYC_EQUIVALENCE") of
      "Ground"      -> Ground
      "Productive"  -> Productive
      "Terminating" -> Terminating
      _             -> Unknown

--- The property need hold only where the condition can be true. Other arguments do not count as tests.
(==>) :: Bool -> Prop -> Prop
condition ==> property = if or (valuesOf condition) then property else Prop [Test Undef [] []]

--- The expression has exactly one value, which passes the test.
is :: Show a => a -> (a -> Bool) -> Prop
x `is` test = examining "it should have one value, which passes the test" (single test) (allValues x)

single :: (a -> Bool) -> [a] -> Bool
single test values = case values of
  [x] -> test x
  _   -> False

--- Every value of the expression passes the test.
isAlways :: Show a => a -> (a -> Bool) -> Prop
x `isAlways` test = Prop [Test (verdict (null wrong) report) [] []]
  where
    wrong = filter (not . test) (allValues x)
    report = ["every value should pass the test, but this one does not: " ++ describe (head wrong)]

--- Some value of the expression passes the test.
isEventually :: Show a => a -> (a -> Bool) -> Prop
x `isEventually` test = examining "some value should pass the test" (any test) (valuesOf x)

--- The condition has exactly one value, which is `True`.
uniquely :: Bool -> Prop
uniquely condition = examining "it should have one value, which is True" (single id) (allValues condition)

--- Every value of the condition is `True`.
always :: Bool -> Prop
always condition = examining "every value should be True" and (allValues condition)

--- Some value of the condition is `True`.
eventually :: Bool -> Prop
eventually condition = examining "some value should be True" or (valuesOf condition)

--- The expression has no value.
failing :: Show a => a -> Prop
failing x = examining "it should have no value" null (take 1 (allValues x))

--- The expression has a value.
successful :: Show a => a -> Prop
successful x = examining "it should have a value" (not . null) (valuesOf x)

--- The expression has exactly one value.
deterministic :: Show a => a -> Prop
deterministic x = examining "it should have exactly one value" (single (const True)) (allValues x)

--- Any value for which the predicate can be made true.
solutionOf :: Data a => (a -> Bool) -> a
solutionOf predicate = let x free in predicate x &> x

--- The values of an expression, breadth first, so that an endless branch hides none.
valuesOf :: a -> [a]
valuesOf x = allValuesBFS (someSearchTree x)

--- The property holds for each value of the expression.
for :: Show a => a -> (a -> Prop) -> Prop
for x property = forAll (valuesOf x) property

--- The property holds for each element of the list.
forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll xs property = Prop (diagonal (map testsFor xs))
  where
    testsFor x = case property x of
      Prop tests -> [Test result (describe x : arguments) labels | Test result arguments labels <- tests]

--- Labels the tests of a property. The report says how often each label occurred.
label :: String -> Prop -> Prop
label text (Prop tests) = Prop [Test result arguments (text : labels) | Test result arguments labels <- tests]

--- Labels the tests if the condition holds.
classify :: Bool -> String -> Prop -> Prop
classify condition text property = if condition then label text property else property

--- Labels the tests as `trivial` if the condition holds.
trivial :: Bool -> Prop -> Prop
trivial condition property = classify condition "trivial" property

--- Labels the tests with a value.
collect :: Show a => a -> Prop -> Prop
collect x property = label (show x) property

--- Labels the tests with a name and a value.
collectAs :: Show a => String -> a -> Prop -> Prop
collectAs name x property = label (name ++ ": " ++ show x) property

--- The action has that result.
returns :: (Eq a, Show a) => IO a -> a -> PropIO
action `returns` expected = agreeing "the action should return the value on the right" action (return expected)

--- Both actions, run one after the other, have the same result.
sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
first `sameReturns` second = agreeing "both actions should return the same" first second

agreeing :: (Eq a, Show a) => String -> IO a -> IO a -> PropIO
agreeing claim first second = PropIO $ \_ _ -> do
  x <- first
  y <- second
  return $! if x == y then Nothing else Just (unlines (sides claim (describe x) (describe y)))

--- Evaluating the expression raises an error. Having no value is not an error.
toError :: a -> PropIO
toError x = raising "the expression" (return x >>= \y -> return $! length (allValues y))

--- The action raises an error.
toIOError :: IO a -> PropIO
toIOError action = raising "the action" action

raising :: String -> IO a -> PropIO
raising subject action = PropIO $ \_ _ ->
  (action >> return (Just (subject ++ " should raise an error, but raised none"))) `catch` \_ -> return Nothing

examining :: Show a => String -> ([a] -> Bool) -> [a] -> Prop
examining claim test values =
  Prop [Test (verdict (test values) [claim, "found: " ++ listing (map describe values)]) [] []]

comparing :: Show a => String -> ([a] -> [a] -> Bool) -> [a] -> [a] -> Prop
comparing claim test xs ys = Prop [Test (verdict (test xs ys) (sides claim (listed xs) (listed ys))) [] []]
  where listed values = listing (map describe values)

describe :: Show a => a -> String
describe x = if prim_is_ground x then show x else showAnyTerm x

prim_is_ground :: a -> Bool
prim_is_ground external
