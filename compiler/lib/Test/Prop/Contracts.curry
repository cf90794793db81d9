--- The properties that contracts stand for. It serves `curryc test`, and is no stable interface.
module Test.Prop.Contracts (provided, ensures, isDeterministic, alike, isCondition) where

import Control.Search.Unsafe (allValues, isFail)
import Data.List (nubBy)
import System.IO.Unsafe (compareAnyTerm, showAnyTerm)
import Test.Prop ((==>))
import Test.Prop.Report
import Test.Prop.Types

--- The property, for the arguments that meet all the preconditions.
provided :: [Bool] -> Prop -> Prop
provided conditions property = and conditions ==> property

--- Each value of a call meets its postcondition. A postcondition that has no value is not met.
ensures :: a -> (a -> Bool) -> Prop
ensures call condition = Prop [Test (verdict holds report) [] []]
  where
    holds = case allValues (condition call) of
      []       -> isFail call
      verdicts -> and verdicts
    wrong = [x | x <- allValues call, let verdicts = allValues (condition x), null verdicts || not (and verdicts)]
    report = ["the postcondition does not hold" ++ concat [" for the result " ++ showAnyTerm x | x <- take 1 wrong]]

--- A call has at most one value, however often.
isDeterministic :: a -> Prop
isDeterministic call = Prop [Test (verdict (length values < 2) report) [] []]
  where
    values = take 2 (nubBy (\x y -> compareAnyTerm x y == EQ) (allValues call))
    report = ["it is declared `DET`, but has several values: " ++ listing (map showAnyTerm values)]

--- It only asks that both have one type.
alike :: a -> a -> ()
alike _ _ = ()

--- It only asks for a truth value.
isCondition :: Bool -> ()
isCondition _ = ()
