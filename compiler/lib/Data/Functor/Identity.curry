--- The monad without effects.
module Data.Functor.Identity (Identity (..)) where

--- A plain value.
newtype Identity a = Identity { runIdentity :: a }
  deriving (Eq, Ord, Show, Read)

instance Functor Identity where
  fmap f plain = Identity (f (runIdentity plain))

instance Applicative Identity where
  pure x = Identity x
  a <*> b = fmap (runIdentity a) b

instance Monad Identity where
  plain >>= next = next (runIdentity plain)
