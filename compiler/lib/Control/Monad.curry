--- Loops and other operations on monads.
module Control.Monad
  ( Functor (..), Applicative (..), Monad (..)
  , (>=>), (<=<), join, void, liftM3, when, unless, forever, forM, forM_
  , filterM, foldM, foldM_, mapAndUnzipM, zipWithM, zipWithM_, replicateM, replicateM_
  ) where

import Control.Applicative

infixr 1 >=>, <=<

--- Composition with effects, the left function first.
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(>=>) first second x = first x >>= second

--- Composition with effects, the right function first.
(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(<=<) second first x = first x >>= second

--- The outer effect, and then the one that it yields.
join :: Monad m => m (m a) -> m a
join outer = outer >>= id

--- Drops the result.
void :: Functor f => f a -> f ()
void effect = () <$ effect

--- Combines three results.
liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f a b c = a >>= \x -> liftM2 (f x) b c

--- The effect, only if the condition does not hold.
unless :: Applicative f => Bool -> f () -> f ()
unless condition effect = if condition then pure () else effect

--- Repeats the effect without end.
forever :: Applicative f => f a -> f b
forever effect = effect *> forever effect

--- `mapM` with its arguments swapped.
forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM xs f = mapM f xs

--- `mapM_` with its arguments swapped.
forM_ :: Monad m => [a] -> (a -> m b) -> m ()
forM_ xs f = mapM_ f xs

--- `filter` with a test that has effects.
filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
filterM _    []       = pure []
filterM test (x : xs) = liftA2 (\keep rest -> if keep then x : rest else rest) (test x) (filterM test xs)

--- `foldl` with a step that has effects.
foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM _    state []       = return state
foldM step state (x : xs) = step state x >>= \next -> foldM step next xs

--- `foldM` without its result.
foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ step state xs = foldM step state xs >> return ()

--- Maps with effects, and unzips the results.
mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
mapAndUnzipM f xs = unzip <$> sequenceA (map f xs)

--- `zipWith` with a function that has effects.
zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

--- `zipWithM` without its result.
zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
zipWithM_ f xs ys = sequenceA_ (zipWith f xs ys)

--- The effect so many times, with the list of the results.
replicateM :: Applicative m => Int -> m a -> m [a]
replicateM n effect = if n <= 0 then pure [] else liftA2 (:) effect (replicateM (n - 1) effect)

--- The effect so many times.
replicateM_ :: Applicative m => Int -> m a -> m ()
replicateM_ n effect = if n <= 0 then pure () else effect *> replicateM_ (n - 1) effect
