--- Tests whether a context could tell two operations apart. It serves `Test.Prop`, and is no stable
--- interface.
---
--- Both get the same arguments, which may be `failed` in any place. Their results must then have the
--- same partial values. So the results are probed together, one place after the other, breadth first.
--- A probe asks which constructors can stand in its place, given those that the probes before it chose.
module Test.Prop.Equivalence (Operation, Provided (..), Depth (..), equivalence) where

import Control.Search.SearchTree (SearchTree (..), someSearchTree)
import Control.Search.Unsafe (allValues)
import Curry.Internal.Shape
import Data.List (nubBy)
import System.IO.Unsafe (compareAnyTerm, isVar, showAnyTerm)
import Test.Prop.Arguments
import Test.Prop.Report
import Test.Prop.Terms
import Test.Prop.Tiers
import Test.Prop.Types

--- How much of the results is compared: the values alone, for arguments that are values; the start of
--- results that are endless; much of results that may be; or all of results that are not.
data Depth = Ground | Productive | Unknown | Terminating
  deriving Eq

--- A result that counts only if the conditions can all be true.
data Provided a = Provided [Bool] a

--- The tests of two operations, from small arguments to large ones.
equivalence :: Operation a => [Generator] -> Depth -> a -> a -> Prop
equivalence generators depth f g = Prop
  [ Test (judge (probesOf number)) arguments []
  | (number, (arguments, judge)) <- zip [1 ..] (concat (outcomes (Supply (depth /= Ground) generators) f g)) ]
  where
    probesOf number = case depth of
      Ground      -> Nothing
      Productive  -> Just 40
      Unknown     -> Just (max 40 (4000 `div` number))
      Terminating -> Just (10 ^ 18)

--- The types of operations with any number of arguments.
class Operation a where
  -- The arguments in tiers. Each has its verdict for a number of probes, or for whole values.
  outcomes :: Supply -> a -> a -> [[([String], Maybe Int -> Result)]]

instance (Argument a, Operation b) => Operation (a -> b) where
  outcomes supply f g = forEachTier (examples supply) $ \(text, x) ->
    map (map (\(arguments, judge) -> (text : arguments, judge))) (outcomes supply (f x) (g x))

instance Operation a => Operation (Provided a) where
  outcomes supply (Provided conditions x) (Provided _ y) =
    if or (allValues (and conditions)) then outcomes supply x y else [[([], const Undef)]]

-- This instance is taken for each type that has no other.
instance Data a => Operation a where
  outcomes _ x y = [[([], maybe (sameValues x y) (samePartialValues x y))]]

sameValues :: a -> a -> Result
sameValues x y = verdict (all (`isIn` ys) xs && all (`isIn` xs) ys) report
  where
    xs = allValues x
    ys = allValues y
    report = sides "both operations should have the same set of values" (listed xs) (listed ys)
    listed values = listing (map showAnyTerm (nubBy same values))

same :: a -> a -> Bool
same a b = compareAnyTerm a b == EQ

isIn :: a -> [a] -> Bool
isIn x ys = any (same x) ys

-- What was decided for a place: its constructor, whose fields are `Undefined`, or itself `Undefined`
-- if it is left alone. A free variable that stands for a number or a character is `Node (-1) []`.
type Step = Term

-- One result: the places that are open once all that is the same in every branch has been taken off,
-- and how many branches the steps since then have made fail.
data Side = Side [Term] Int

-- All steps, the last one first; those that the sides have not had yet, the first one first; how many
-- places are open after them; and both results.
data Probe = Probe [Step] [Step] Int Side Side

samePartialValues :: Data a => a -> a -> Int -> Result
samePartialValues x y most = search most [Probe [] [] 1 (Side [toTerm x] 0) (Side [toTerm y] 0)] []
  where
    search left probes later = case probes of
      _ | left <= 0 || null probes && null later -> Ok
      []             -> search left (reverse later) []
      first : others -> case examine first of
        Right next           -> search (left - 1) others (reverse [p | p@(Probe _ _ n _ _) <- next, n > 0] ++ later)
        Left (isLeft, steps) -> Falsified (report isLeft (abridged (showPartial "_" (shapeOf x) (assemble steps))))
    report isLeft text =
      [ "both operations should have the same partial values, but only the "
          ++ (if isLeft then "left" else "right") ++ " one has: " ++ text ]
    abridged text = if length text < 200 then text else take 60 text ++ " ... " ++ reverse (take 100 (reverse text))

-- The steps that only one side allows, and whether that is the left; or else the probes that follow.
examine :: Probe -> Either (Bool, [Step]) [Probe]
examine (Probe steps pending open (Side lefts leftFailures) (Side rights rightFailures)) =
  case ([s | isRightWhole, s <- xs, not (s `isIn` ys)], [s | isLeftWhole, s <- ys, not (s `isIn` xs)]) of
    (step : _, _) -> Left (True, step : steps)
    (_, step : _) -> Left (False, step : steps)
    _ | isCertain                         -> Right [settled (head (xs ++ [Undefined]))]
      | not (isLeftWhole && isRightWhole) -> Right [skipping]
      | otherwise -> Right ([after s newLeft newRight | s <- xs] ++ [skipping | newLeft > leftFailures || newRight > rightFailures])
  where
    leftTree = someSearchTree (stepAfter pending lefts)
    rightTree = someSearchTree (stepAfter pending rights)
    (xs, newLeft, isLeftWhole) = survey leftTree
    (ys, newRight, isRightWhole) = survey rightTree

    -- Without a choice, the place can be evaluated here, and later probes need not pass it again.
    isCertain = null pending && not (isChoice leftTree || isChoice rightTree)
    settled step = Probe (step : steps) [] (opened step) (Side (follow step lefts) 0) (Side (follow step rights) 0)

    -- Leaving the place alone shows more only if evaluating it has made a branch fail.
    skipping = after Undefined leftFailures rightFailures
    after step l r = Probe (step : steps) (pending ++ [step]) (opened step) (Side lefts l) (Side rights r)
    opened step = open - 1 + length (childrenOf step)

isChoice :: SearchTree a -> Bool
isChoice tree = case tree of
  Or _ _ -> True
  _      -> False

-- The constructor in the place that is next after the steps.
stepAfter :: [Step] -> [Term] -> Step
stepAfter steps places = stepOf (head (foldl (flip follow) places steps))

stepOf :: Term -> Step
stepOf term = case term of
  Node index fields     -> Node index (map (const Undefined) fields)
  IntTerm n   | isVar n -> Node (-1) []
  FloatTerm x | isVar x -> Node (-1) []
  CharTerm c  | isVar c -> Node (-1) []
  _                     -> term

-- The places that are open after a step. It fails if the first of them does not take the step.
follow :: Step -> [Term] -> [Term]
follow step (place : others) = case step of
  Undefined                    -> others
  _ | same step (stepOf place) -> others ++ childrenOf place

childrenOf :: Term -> [Term]
childrenOf term = case term of
  Node _ fields -> fields
  _             -> []

-- The different values of a tree, its failures, and whether it is small enough to be seen whole.
survey :: SearchTree Step -> ([Step], Int, Bool)
survey root = visit (2000 :: Int) [] 0 [root] []
  where
    visit left found failures level below = failures `seq` case level of
      [] | null below       -> (reverse found, failures, True)
         | otherwise        -> visit left found failures (reverse below) []
      _ | left <= 0         -> (reverse found, failures, False)
      Value step : rest     -> visit (left - 1) (if step `isIn` found then found else step : found) failures rest below
      Fail _ : rest         -> visit (left - 1) found (failures + 1) rest below
      Or first other : rest -> visit (left - 1) found failures rest (other : first : below)

-- The term that steps spell, given the last one first. Each step takes its fields from the terms after it.
assemble :: [Step] -> Term
assemble steps = head terms
  where
    terms = from (reverse steps) (tail terms)
    from []             _      = repeat Undefined
    from (step : later) fields = let (own, rest) = splitAt (length (childrenOf step)) fields in
      (case step of { Node index _ -> Node index own; _ -> step }) : from later rest
