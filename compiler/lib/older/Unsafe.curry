--- An older name of `System.IO.Unsafe`. Here the tests for variables need no instance of `Data`.
module Unsafe (module System.IO.Unsafe, isVar, identicalVar, isGround, showAnyQTerm, readsAnyQTerm, readAnyQTerm) where

import System.IO.Unsafe hiding (identicalVar, isGround, isVar)

--- Whether it evaluates to a variable that is unbound at this moment.
isVar :: a -> Bool
isVar x = prim_is_variable x

--- Whether both evaluate to the same unbound variable.
identicalVar :: a -> a -> Bool
identicalVar x y = prim_same_variable x y

--- Whether its normal form holds no unbound variable.
isGround :: a -> Bool
isGround x = prim_is_ground x

--- The same as `showAnyTerm`: the readers need no modules before the constructors.
showAnyQTerm :: a -> String
showAnyQTerm = showAnyTerm

--- Reads a term from the start of a text.
readsAnyQTerm :: Data a => String -> [(a, String)]
readsAnyQTerm = readsAnyUnqualifiedTerm []

--- Reads a whole text as a term.
readAnyQTerm :: Data a => String -> a
readAnyQTerm = readAnyUnqualifiedTerm []

prim_is_variable, prim_is_ground :: a -> Bool
prim_is_variable external
prim_is_ground external

prim_same_variable :: a -> a -> Bool
prim_same_variable external
