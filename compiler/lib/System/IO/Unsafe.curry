--- Operations whose results depend on the order of evaluation.
module System.IO.Unsafe
  ( unsafePerformIO, trace, isVar, identicalVar, isGround, compareAnyTerm, showAnyTerm
  , spawnConstraint, showAnyExpression, readsAnyUnqualifiedTerm, readAnyUnqualifiedTerm
  ) where

import Curry.Internal.ReadTerm (readTerm, readsTerm)
import System.IO (hPutStrLn, stderr)

--- Runs the action when its result is needed. Backtracking does not undo it.
unsafePerformIO :: IO a -> a
unsafePerformIO action = prim_perform action

--- Writes the text to standard error as a line, and gives the value.
trace :: String -> a -> a
trace text x = unsafePerformIO (hPutStrLn stderr text) `seq` x

--- Whether it evaluates to a variable that is unbound at this moment.
isVar :: Data a => a -> Bool
isVar x = prim_is_variable x

--- Whether both evaluate to the same unbound variable.
identicalVar :: Data a => a -> a -> Bool
identicalVar x y = prim_same_variable x y

--- Whether its normal form holds no unbound variable.
isGround :: Data a => a -> Bool
isGround x = prim_is_ground x

--- Compares two normal forms by structure. Variables come first, the oldest first.
compareAnyTerm :: a -> a -> Ordering
compareAnyTerm x y = prim_compare_terms x y

--- Shows a normal form of any type, like a derived `Show` instance.
showAnyTerm :: a -> String
showAnyTerm x = prim_display "" x

--- The value, provided that the constraint holds. While the constraint waits, the value is evaluated
--- to head normal form, and may bind its variables. The result is there once both are done.
spawnConstraint :: Bool -> a -> a
spawnConstraint constraint x = (constraint & (x `seq` True)) &> x

--- Like `showAnyTerm`, but evaluates nothing: `_` stands for each part that is not evaluated yet,
--- and for the place where a cyclic term comes back to itself.
showAnyExpression :: a -> String
showAnyExpression x = prim_display_as_it_is x

--- Reads a term from the start of a text. Its type tells the constructors, so the modules are not needed.
readsAnyUnqualifiedTerm :: Data a => [String] -> String -> [(a, String)]
readsAnyUnqualifiedTerm _ text = readsTerm text

--- Reads a whole text as a term. It is an error if that holds none of the type.
readAnyUnqualifiedTerm :: Data a => [String] -> String -> a
readAnyUnqualifiedTerm _ text = readTerm text

prim_perform :: IO a -> a
prim_perform external

prim_is_variable, prim_is_ground :: a -> Bool
prim_is_variable external
prim_is_ground external

prim_same_variable :: a -> a -> Bool
prim_same_variable external

prim_compare_terms :: a -> a -> Ordering
prim_compare_terms external

prim_display :: String -> a -> String
prim_display external

prim_display_as_it_is :: a -> String
prim_display_as_it_is external
