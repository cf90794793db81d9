--- An older name of `Test.Prop`, with what a library needs to run properties itself.
module Test.EasyCheck
  ( module Test.Prop, Test, Result (..), test, forAllValues, valuesOfSearchTree
  , testsOf, ioTestOf, result, args, updArgs, stamp
  ) where

import Control.Search.SearchTree (SearchTree, allValuesBFS)
import Test.Prop
import Test.Prop.Types

--- The list of all the expression's values passes the test.
test :: Show a => a -> ([a] -> Bool) -> Prop
test x passes = Prop [Test (if passes values then Ok else Falsified (map show (take 10 values))) [] []]
  where values = valuesOf x

--- The property holds for what the function makes of each element.
forAllValues :: Show a => (b -> Prop) -> [a] -> (a -> b) -> Prop
forAllValues property xs f = forAll xs (property . f)

--- The values of a tree, breadth first.
valuesOfSearchTree :: SearchTree a -> [a]
valuesOfSearchTree = allValuesBFS

--- The tests of a property.
testsOf :: Prop -> [Test]
testsOf (Prop tests) = tests

--- Given whether to be quiet and a name, it checks the property, and gives a message if that fails.
ioTestOf :: PropIO -> Bool -> String -> IO (Maybe String)
ioTestOf (PropIO check) = check

--- How a test came out.
result :: Test -> Result
result (Test outcome _ _) = outcome

--- The arguments that a test tried.
args :: Test -> [String]
args (Test _ arguments _) = arguments

--- Changes the arguments that a test reports.
updArgs :: ([String] -> [String]) -> Test -> Test
updArgs change (Test outcome arguments labels) = Test outcome (change arguments) labels

--- The labels of a test.
stamp :: Test -> [String]
stamp (Test _ _ labels) = labels
