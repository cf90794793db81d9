--- Checks one property for `curryc test`. It is no stable interface.
---
--- The report goes to the file that `CURRYC_REPORT` names. Its first line is `running`, `passed`,
--- `failed`, `broke` or `gave-up`, and the number of tests. The other lines are for the user.
module Test.Prop.Runner (Testable, run, shown) where

import Control.Monad (when)
import Data.List (group, sort, sortBy)
import System.Environment (getEnv)
import Test.Prop.Arguments
import Test.Prop.Report (lacksValue)
import Test.Prop.Terms
import Test.Prop.Tiers
import Test.Prop.Types

--- A `Prop`, a function that leads to one, or a `PropIO`. An action is never given made-up arguments.
class Testable p where
  trials :: Supply -> p -> [Trial]

-- Arguments, and the action that gives the tests for them.
data Trial = Trial [String] (IO [Test])

instance Testable PropIO where
  trials _ property = [Trial [] (return property >>= \(PropIO check) -> toTests <$> check True "")]
    where toTests problem = [Test (maybe Ok (Falsified . lines) problem) [] []]

instance Testable Prop where
  trials supply property = concat (trialTiers supply property)

instance (Argument a, Property p) => Testable (a -> p) where
  trials supply property = concat (trialTiers supply property)

class Property p where
  trialTiers :: Supply -> p -> [[Trial]]

instance Property Prop where
  trialTiers _ property = [[Trial [] (return property >>= \(Prop tests) -> return tests)]]

instance (Argument a, Property p) => Property (a -> p) where
  trialTiers supply property = forEachTier (examples supply) (\(text, x) -> given text (trialTiers supply (property x)))

given :: String -> [[Trial]] -> [[Trial]]
given text = map (map (\(Trial arguments tests) -> Trial (text : arguments) tests))

--- The same property, whose arguments are reported by their `Show` instances.
shown :: ShownProperty p => p -> Shown
shown property = Shown (`shownTiers` property)

newtype Shown = Shown (Supply -> [[Trial]])

instance Testable Shown where
  trials supply (Shown from) = concat (from supply)

class ShownProperty p where
  shownTiers :: Supply -> p -> [[Trial]]

instance ShownProperty Prop where
  shownTiers supply property = trialTiers supply property

instance (Argument a, Show a, ShownProperty p) => ShownProperty (a -> p) where
  shownTiers supply property = forEachTier (examples supply) (\(_, x) -> given (show x) (shownTiers supply (property x)))

-- How many tests have passed, how many were skipped, and the labels of those that passed.
data Tally = Tally { passed :: Int, skipped :: Int, labels :: [String] }

-- The tally so far, and the state and the report of a failure.
type Outcome = (Tally, Maybe (String, [String]))

--- Checks the property with at most so many tests, provided that `CURRYC_PROPERTY` is its index.
run :: Testable p => Int -> Int -> [Generator] -> p -> IO ()
run index most generators property = do
  wanted <- getEnv "CURRYC_PROPERTY"
  path <- getEnv "CURRYC_REPORT"
  let report state count text = writeFile path (unlines ((state ++ " " ++ show count) : text))
  when (wanted == show index) $ do
    (tally, failure) <- repeatedly most (runTrial most (report "running")) (trials (Supply False generators) property)
    let count = passed tally
    case failure of
      Just (state, text) -> report state (count + 1) text
      Nothing
        | skipped tally > 0 && (count == 0 || tooManySkipped most tally) ->
            report "gave-up" count ["the precondition was false for " ++ show (skipped tally) ++ " arguments"]
        | otherwise -> report "passed" count (statistics tally)

-- Takes steps until one fails, enough tests have passed, or too many were skipped.
repeatedly :: Int -> (Tally -> a -> IO Outcome) -> [a] -> IO Outcome
repeatedly most step = from (Tally 0 0 [])
  where
    from tally items
      | passed tally >= most || tooManySkipped most tally || null items = return (tally, Nothing)
      | otherwise = step tally (head items) >>= \outcome -> case outcome of
          (next, Nothing) -> from next (tail items)
          _               -> return outcome

tooManySkipped :: Int -> Tally -> Bool
tooManySkipped most tally = skipped tally >= 100 * most

-- A trial with arguments counts as one test, however many its property makes of them.
runTrial :: Int -> (Int -> [String] -> IO ()) -> Tally -> Trial -> IO Outcome
runTrial most announce before (Trial arguments getTests) = guarded before arguments $ do
  when (not (null arguments)) (announce (passed before + 1) (showArguments arguments))
  (inner, failure) <- getTests >>= repeatedly most (runTest arguments)
  return (if null arguments then inner else including inner failure, failure)
  where
    including inner failure
      | failure /= Nothing = before
      | passed inner == 0  = before { skipped = skipped before + 1 }
      | otherwise          = before { passed = passed before + 1, labels = distinct inner ++ labels before }
    distinct inner = map head (group (sort (labels inner)))

runTest :: [String] -> Tally -> Test -> IO Outcome
runTest outer tally (Test result inner new) = guarded tally arguments $ return result >>= \found -> case found of
  Undef                -> return (tally { skipped = skipped tally + 1 }, Nothing)
  Ok                   -> return $!! (tally { passed = passed tally + 1, labels = new ++ labels tally }, Nothing)
  Falsified text       -> failure (if any lacksValue text then "broke" else "failed") text
  Ambigious []    text -> failure "broke" (text ++ ["the test on these values has no value itself"])
  Ambigious _     text -> failure "failed" (text ++ ["the test on these values has several values itself"])
  where
    arguments = outer ++ inner
    failure state text = (\report -> return (tally, Just (state, report))) $!! showArguments arguments ++ text

-- Turns an error into a failure.
guarded :: Tally -> [String] -> IO Outcome -> IO Outcome
guarded tally arguments action =
  action `catch` \problem -> return (tally, Just ("broke", showArguments arguments ++ [explain problem]))
  where
    explain problem = case problem of
      FailError _   -> "the property has no value: some rule does not apply"
      NondetError _ -> "the property is non-deterministic outside the operands that it examines"
      _             -> show problem

showArguments :: [String] -> [String]
showArguments arguments = case arguments of
  [only] -> ["argument: " ++ only]
  _      -> ["argument " ++ show n ++ ": " ++ text | (n, text) <- zip [1 :: Int ..] arguments]

-- The share of the tests that has each label, the most frequent first.
statistics :: Tally -> [String]
statistics tally =
  [show (100 * length same `div` passed tally) ++ "% " ++ head same | same <- sortBy atLeastAsLong groups]
  where
    groups = group (sort (labels tally))
    atLeastAsLong a b = length a >= length b
