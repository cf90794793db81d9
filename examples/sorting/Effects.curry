--- Effects as data: the search tree as a monad, and the free monad (Dylus 2019, sections 2.1 and 3.2.2).
module Effects
  ( Free (..), foldFree, Stop (..), stop, runPartial, Ask (..), ask, answers, drawQuestions
  , module Control.Search.SearchTree
  ) where

import Control.Search.SearchTree (SearchTree (..), allValuesDFS)

instance Functor SearchTree where
  fmap f tree = tree >>= return . f

instance Applicative SearchTree where
  pure = Value
  (<*>) = ap

instance Monad SearchTree where
  Value x       >>= next = next x
  Fail reason   >>= _    = Fail reason
  Or left right >>= next = Or (left >>= next) (right >>= next)

--- A result, or an operation of `f` whose arguments are the ways to go on.
data Free f a = Done a | Step (f (Free f a))

--- Gives a meaning to the results and to the operations.
foldFree :: Functor f => (a -> b) -> (f b -> b) -> Free f a -> b
foldFree done _    (Done x)         = done x
foldFree done step (Step operation) = step (foldFree done step <$> operation)

instance Functor f => Functor (Free f) where
  fmap f = foldFree (Done . f) Step

instance Functor f => Applicative (Free f) where
  pure = Done
  (<*>) = ap

instance Functor f => Monad (Free f) where
  program >>= next = foldFree next Step program

--- Partiality: an operation with no way to go on.
data Stop rest = Stop

instance Functor Stop where
  fmap _ Stop = Stop

stop :: Free Stop a
stop = Step Stop

runPartial :: Free Stop a -> Maybe a
runPartial = foldFree Just (const Nothing)

--- Non-determinism: a question, and how to go on after yes and after no.
data Ask rest = Ask String rest rest

instance Functor Ask where
  fmap f (Ask question yes no) = Ask question (f yes) (f no)

ask :: String -> Free Ask Bool
ask question = Step (Ask question (Done True) (Done False))

answers :: Free Ask a -> [a]
answers = foldFree (: []) (\(Ask _ yes no) -> yes ++ no)

drawQuestions :: Show a => Free Ask a -> String
drawQuestions = unlines . foldFree (\x -> [show x]) node
  where
    node (Ask question yes no) = question : hang "├─ yes: " "│       " yes ++ hang "└─ no:  " "        " no
    hang first others = zipWith (++) (first : repeat others)

-- A bind runs its first argument even if the rest ignores the result. An argument in Curry stays lazy.

-- >>> (runPartial (stop >>= \x -> return (const 42 x)), const 42 failed)
-- @source Dylus 2019, section 2.1.2
-- (Nothing,42)

-- >>> answers (ask "heads?" >>= \x -> return (const 42 x))
-- @source Dylus 2019, section 3.2.1
-- [42,42]

-- >>> allValuesDFS (liftA2 (+) (Or (Value 1) (Value 2)) (Or (Fail 0) (Value 10)))
-- @source arithmetic
-- [11,12]
