--- Wrappers that say which monoid is meant.
module Data.Monoid (All (..), Any (..), Sum (..), Product (..), First (..), Last (..)) where

--- Truth values under `&&`.
newtype All = All { getAll :: Bool }
  deriving (Eq, Ord, Show, Read)

instance Monoid All where
  mempty = All True
  mappend (All a) (All b) = All (a && b)

--- Truth values under `||`.
newtype Any = Any { getAny :: Bool }
  deriving (Eq, Ord, Show, Read)

instance Monoid Any where
  mempty = Any False
  mappend (Any a) (Any b) = Any (a || b)

--- Numbers under `+`.
newtype Sum a = Sum { getSum :: a }
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Sum a) where
  mempty = Sum 0
  mappend (Sum x) (Sum y) = Sum (x + y)

instance Functor Sum where
  fmap f (Sum x) = Sum (f x)

instance Applicative Sum where
  pure x = Sum x
  Sum f <*> Sum x = Sum (f x)

instance Monad Sum where
  Sum x >>= next = next x

--- Numbers under `*`.
newtype Product a = Product { getProduct :: a }
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Product a) where
  mempty = Product 1
  mappend (Product x) (Product y) = Product (x * y)

instance Functor Product where
  fmap f (Product x) = Product (f x)

instance Applicative Product where
  pure x = Product x
  Product f <*> Product x = Product (f x)

instance Monad Product where
  Product x >>= next = next x

--- Optional values, of which the first that is there counts.
newtype First a = First { getFirst :: Maybe a }
  deriving (Eq, Ord, Show, Read)

instance Monoid (First a) where
  mempty = First Nothing
  mappend (First a) (First b) = First (a <|> b)

instance Functor First where
  fmap f (First a) = First (fmap f a)

instance Applicative First where
  pure x = First (Just x)
  First a <*> First b = First (a <*> b)

instance Monad First where
  First a >>= next = First (a >>= getFirst . next)

--- Optional values, of which the last that is there counts.
newtype Last a = Last { getLast :: Maybe a }
  deriving (Eq, Ord, Show, Read)

instance Monoid (Last a) where
  mempty = Last Nothing
  mappend (Last a) (Last b) = Last (b <|> a)

instance Functor Last where
  fmap f (Last a) = Last (fmap f a)

instance Applicative Last where
  pure x = Last (Just x)
  Last a <*> Last b = Last (a <*> b)

instance Monad Last where
  Last a >>= next = Last (a >>= getLast . next)
