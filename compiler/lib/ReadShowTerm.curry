--- Terms of any type in `Data` as text, in the prefix notation that Curry systems exchange. It stands
--- in for the package `read-legacy`.
---
--- The readers know the type that is wanted, and accept only its values. So they need no list of
--- modules, and take constructors with or without a module before them.
module ReadShowTerm
  ( showTerm, readsUnqualifiedTerm, readUnqualifiedTerm, readsTerm, readTerm
  , showQTerm, readsQTerm, readQTerm, readQTermFile, readQTermListFile, writeQTermFile, writeQTermListFile
  ) where

import Curry.Internal.ReadTerm
import Curry.Internal.Shape

--- The text of a term, such as `(Just [1,2])`. It waits while the term holds a free variable.
showTerm :: Data a => a -> String
showTerm x = showWith False $## x

--- Like `showTerm`, with the module before each constructor that is not the Prelude's.
showQTerm :: Data a => a -> String
showQTerm x = showWith True $## x

--- The term at the start of the text, and the rest.
readsUnqualifiedTerm :: Data a => [String] -> String -> [(a, String)]
readsUnqualifiedTerm _ text = readsTerm text

--- The term that is the whole text. Anything else is an error.
readUnqualifiedTerm :: Data a => [String] -> String -> a
readUnqualifiedTerm _ text = readTerm text

--- The same as `readsTerm`.
readsQTerm :: Data a => String -> [(a, String)]
readsQTerm text = readsTerm text

--- The same as `readTerm`.
readQTerm :: Data a => String -> a
readQTerm text = readTerm text

--- The term in a file.
readQTermFile :: Data a => FilePath -> IO a
readQTermFile path = readTerm <$> readFile path

--- The terms in a file that has one on each line.
readQTermListFile :: Data a => FilePath -> IO [a]
readQTermListFile path = map readTerm . filter (not . all isSpace) . lines <$> readFile path

--- Writes a term to a file.
writeQTermFile :: Data a => FilePath -> a -> IO ()
writeQTermFile path x = writeFile path (showQTerm x)

--- Writes terms to a file, one on each line.
writeQTermListFile :: Data a => FilePath -> [a] -> IO ()
writeQTermListFile path xs = writeFile path (unlines (map showQTerm xs))

showWith :: Data a => Bool -> a -> String
showWith isQualified x = write (shapeOf x) (toTerm x) ""
  where
    write shape term = case (term, formOf shape) of
      (IntTerm n, _)   -> showsPrec 11 n
      (FloatTerm n, _) -> showsPrec 11 n
      (CharTerm c, _)  -> shows c
      (_, DataForm _ "[]" [element] _) -> case elementsOf term of
        letters@(CharTerm _ : _) -> shows [c | CharTerm c <- letters]
        items                    -> enclosed '[' (map (write element) items) ']'
      (Node index terms, DataForm home _ _ variants) ->
        let variant = variants !! index
        in applied home (variantName variant) (zipWith write (fieldsOf variant) terms)
      _ -> error "cannot show a term: a part of it has a type that is not known"

    applied home name arguments = case name of
      '(' : _ -> enclosed '(' arguments ')'
      _       -> showParen (not (null arguments)) $
        foldl (\left right -> left . showChar ' ' . right) (constructor home name) arguments

    constructor home name =
      showParen (take 1 name == ":") (showString (if isQualified && home /= "Prelude" then home ++ '.' : name else name))

elementsOf :: Term -> [Term]
elementsOf term = case term of
  Node _ [first, rest] -> first : elementsOf rest
  _                    -> []

enclosed :: Char -> [ShowS] -> Char -> ShowS
enclosed open items close rest = open : case items of
  []             -> close : rest
  first : others -> first (foldr (\item later -> ',' : item later) (close : rest) others)
