{-# LANGUAGE MultiParamTypeClasses, FunctionalDependencies, FlexibleInstances #-}
-- Dictionaries: superclasses, defaults, higher kinds, and instances that are recursive.
module Classes where

class Marker a

class (Eq a, Marker a) => Shape a where
  area :: a -> Int
  describe :: a -> String
  describe x = "area " ++ show (area x) ++ suffix where suffix = if x == x then "" else "?"
  scaled :: Num n => n -> a -> n
  scaled factor x = factor * fromInt (area x)

data Square = Square Int deriving Eq

instance Marker Square
instance Marker a => Marker [a]

instance Shape Square where
  area (Square side) = side * side

instance Shape a => Shape [a] where
  area = foldr (\x total -> area x + total) 0
  describe _ = "several" ? "many"

summary :: Shape a => a -> (String, Int)
summary x = (describe x, scaled 2 x)

class Container f where
  none :: f a
  put :: a -> f a -> f a
  contents :: f a -> [a]

instance Container [] where
  none = []
  put = (:)
  contents = id

instance Container Maybe where
  none = Nothing
  put x _ = Just x
  contents = maybe [] (\x -> [x])

filled :: Container f => [a] -> f a
filled = foldr put none

class Convert a b | a -> b where
  convert :: a -> b

instance Convert Bool Int where
  convert b = if b then 1 else 0

twice :: Convert a b => a -> [b]
twice x = [convert x, convert x]

newtype StateT s m a = StateT (s -> m (a, s))

runStateT :: StateT s m a -> s -> m (a, s)
runStateT (StateT step) = step

instance Monad m => Functor (StateT s m) where
  fmap f action = action >>= return . f

instance Monad m => Applicative (StateT s m) where
  pure x = StateT (\s -> return (x, s))
  (<*>) = ap

instance Monad m => Monad (StateT s m) where
  action >>= next = StateT (\s -> runStateT action s >>= \(x, s') -> runStateT (next x) s')

tick :: Monad m => StateT Int m Int
tick = StateT (\n -> return (n, n + (1 ? 10)))

numbered :: Monad m => [a] -> m ([(Int, a)], Int)
numbered xs = runStateT (mapM label xs) 0
  where label x = do { n <- tick; return (n, x) }

largest :: Ord a => [a] -> a
largest (x : xs) = go x xs
  where go best []       = best
        go best (y : ys) = go (if y > best then y else best) ys

same :: Data a => a -> a -> a
same x x = x

-- >>> (summary (Square 2), summary [Square 1, Square 2])
-- >>> (contents (filled "ab" :: [Char]), contents (filled "ab" :: Maybe Char))
-- >>> twice (True ? False)
-- >>> numbered "ab" :: Maybe ([(Int, Char)], Int)
-- >>> runStateT ((,) <$> tick <*> tick) 0 :: [((Int, Int), Int)]
-- >>> (do { x <- (+ 1); y <- (* 2); return (x + y) }) 3
-- >>> sequence [Right 1, Left "no", Right 2]
-- >>> (largest [(1, 'b'), (2, 'a')], largest ["b", "ab"])
-- >>> same [1, 2 ? 3] [1 ? 0, 3]
-- >>> [minBound .. maxBound] :: [Ordering]
-- >>> read "(1,[True])" :: (Int, [Bool])
