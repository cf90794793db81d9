--- What Curry 3 has dropped from the Prelude. A module gets it by importing a flat name such as `List`.
module Curry.Internal.OlderPrelude
  ( done, returnIO, sequenceIO, sequenceIO_, mapIO, mapIO_, forIO, forIO_, foldIO, liftIO, liftM
  , when, unless, forM, forM_, foldM, whenM, unlessM, failure, if_then_else, showError, negateFloat
  , findall, findfirst
  ) where

import Control.Monad
import Curry.Internal.Rust
import Curry.Internal.Solutions
import System.IO.Unsafe (showAnyTerm)

-- Where an older module lacks an instance, the compiler takes that of `Opaque AnyTerm`.
external data AnyTerm

instance Shown AnyTerm where
  shown precedence value = case value of
    Left x   -> let text = showAnyTerm x in showParen (precedence > 10 && isApplication text) (showString text) ""
    Right xs -> showAnyTerm xs

isApplication :: String -> Bool
isApplication text = take 1 text == "-" || ' ' `elem` text && all (`notElem` "([\"'") (take 1 text)

--- `return ()`
done :: Monad m => m ()
done = return ()

--- `return` for actions.
returnIO :: a -> IO a
returnIO = return

--- `sequence` for actions.
sequenceIO :: [IO a] -> IO [a]
sequenceIO = sequence

--- `sequence_` for actions.
sequenceIO_ :: [IO a] -> IO ()
sequenceIO_ = sequence_

--- `mapM` for actions.
mapIO :: (a -> IO b) -> [a] -> IO [b]
mapIO = mapM

--- `mapM_` for actions.
mapIO_ :: (a -> IO b) -> [a] -> IO ()
mapIO_ = mapM_

--- `forM` for actions.
forIO :: [a] -> (a -> IO b) -> IO [b]
forIO = forM

--- `forM_` for actions.
forIO_ :: [a] -> (a -> IO b) -> IO ()
forIO_ = forM_

--- `foldM` for actions.
foldIO :: (a -> b -> IO a) -> a -> [b] -> IO a
foldIO = foldM

--- `fmap` for actions.
liftIO :: (a -> b) -> IO a -> IO b
liftIO = fmap

--- `fmap` for a monad.
liftM :: Monad m => (a -> b) -> m a -> m b
liftM f action = action >>= return . f

--- `when` and `unless` with a condition that is computed in the monad.
whenM, unlessM :: Monad m => m Bool -> m () -> m ()
whenM condition action = condition >>= \holds -> when holds action
unlessM condition action = condition >>= \holds -> unless holds action

--- `failed`. The arguments, which once said why, are not used.
failure :: a -> b -> c
failure _ _ = failed

--- `ifThenElse`
if_then_else :: Bool -> a -> a -> a
if_then_else = ifThenElse

--- `show` for errors.
showError :: IOError -> String
showError = show

--- `negate` for floats.
negateFloat :: Float -> Float
negateFloat = negate

--- The arguments for which the predicate can be made true, depth first.
findall :: Data a => (a -> Bool) -> [a]
findall = allSolutions

--- The first of them, and no other.
findfirst :: Data a => (a -> Bool) -> a
findfirst = someSolution
