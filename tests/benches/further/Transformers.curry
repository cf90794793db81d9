-- Overloading: a random walk written against classes of monads, and run in a stack of them.
import System.Environment (getArgs)

newtype Identity a = Identity a
newtype StateT s m a = StateT (s -> m (a, s))
newtype MaybeT m a = MaybeT (m (Maybe a))

runStateT :: StateT s m a -> s -> m (a, s)
runStateT (StateT f) = f

runMaybeT :: MaybeT m a -> m (Maybe a)
runMaybeT (MaybeT m) = m

instance Functor Identity where
  fmap f (Identity x) = Identity (f x)
instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)
instance Monad Identity where
  return = pure
  Identity x >>= k = k x

instance Monad m => Functor (StateT s m) where
  fmap f m = m >>= \x -> return (f x)
instance Monad m => Applicative (StateT s m) where
  pure x = StateT (\s -> return (x, s))
  f <*> m = f >>= \g -> fmap g m
instance Monad m => Monad (StateT s m) where
  return = pure
  m >>= k = StateT (\s -> runStateT m s >>= \(x, t) -> runStateT (k x) t)

instance Monad m => Functor (MaybeT m) where
  fmap f m = m >>= \x -> return (f x)
instance Monad m => Applicative (MaybeT m) where
  pure x = MaybeT (return (Just x))
  f <*> m = f >>= \g -> fmap g m
instance Monad m => Monad (MaybeT m) where
  return = pure
  m >>= k = MaybeT (runMaybeT m >>= maybe (return Nothing) (runMaybeT . k))

class Monad m => MonadRandom m where
  random :: m Int

class Monad m => MonadAbort m where
  abort :: m a

newtype Seed = Seed Int

class Generator s where
  next :: s -> (Int, s)

instance Generator Seed where
  next (Seed s) = let t = s * 48271 `mod` 2147483647 in t `seq` (t, Seed t)

instance (Generator s, Monad m) => MonadRandom (StateT s m) where
  random = StateT (\s -> return $! next s)

instance MonadRandom m => MonadRandom (MaybeT m) where
  random = MaybeT (random >>= return . Just)

instance Monad m => MonadAbort (MaybeT m) where
  abort = MaybeT (return Nothing)

walk :: (MonadRandom m, MonadAbort m) => Int -> Int -> m Int
walk steps place
  | steps == 0     = return place
  | abs place > 20 = abort
  | otherwise      = do
      r <- random
      walk (steps - 1) (if r `mod` 5 < 2 then place - 1 else if r `mod` 5 > 2 then place + 1 else place)

survivors :: MonadRandom m => Int -> Int -> m Int
survivors n count
  | n == 0    = return count
  | otherwise = do
      outcome <- runMaybeT (walk 300 0)
      survivors (n - 1) $! maybe count (const (count + 1)) outcome

run :: Int -> Int
run n = case runStateT (survivors n 0) (Seed 1) of Identity (count, _) -> count

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
