--- One functor inside another.
module Data.Functor.Compose (Compose (..)) where

--- The functor `f` around the functor `g`.
newtype Compose f g a = Compose { getCompose :: f (g a) }

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f nested = Compose (fmap f <$> getCompose nested)

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure x = Compose (pure (pure x))
  a <*> b = Compose (liftA2 (<*>) (getCompose a) (getCompose b))
