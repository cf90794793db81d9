--- The verdict of a test, and the lines that explain it. It serves `Test.Prop`, and is no stable interface.
module Test.Prop.Report (verdict, sides, listing) where

import Control.Search.Unsafe (allValues)
import Data.List (intercalate)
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
  ([], _)       -> "no value"
  (first, rest) -> intercalate " ? " (first ++ ["..." | not (null rest)])
