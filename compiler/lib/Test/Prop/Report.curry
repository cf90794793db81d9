--- The verdict of a test, and the lines that explain it. It serves `Test.Prop`, and is no stable interface.
module Test.Prop.Report (verdict, sides, listing, lacksValue) where

import Control.Search.Unsafe (allValues)
import Data.List (intercalate, isSuffixOf)
import Test.Prop.Types

--- A user's test may choose or fail too, and `==` guesses the variables in a value.
verdict :: Bool -> [String] -> Result
verdict holds report = case take 2 (allValues holds) of
  [True]  -> Ok
  [False] -> Falsified report
  others  -> Ambigious others report

--- A claim, and what was found on each side.
sides :: String -> String -> String -> [String]
sides claim left right = [claim, " left: " ++ left, "right: " ++ right]

--- The first few values.
listing :: [String] -> String
listing texts = case splitAt 10 texts of
  ([], _)       -> noValue
  (first, rest) -> intercalate " ? " (first ++ ["..." | not (null rest)])

--- Whether a line tells of an expression without a value.
lacksValue :: String -> Bool
lacksValue line = (' ' : noValue) `isSuffixOf` line

noValue :: String
noValue = "no value"
