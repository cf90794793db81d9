--- The instances with which Rust calls a polymorphic operation. It serves curryc, and is no stable
--- interface.
---
--- Rust admits only types whose instances are derived, so one instance that looks at the terms
--- themselves does for them all.
module Curry.Internal.Rust (Opaque, Shown (..)) where

--- A value of whatever type Rust has chosen. The parameter only tells dictionaries apart.
external data Opaque a

instance Eq (Opaque a) where
  x == y = order x y == EQ

instance Ord (Opaque a) where
  compare x y = order x y

instance Data (Opaque a) where
  x === y = order x y == EQ
  aValue = _

--- Rust supplies the dictionary, since a term does not tell a string from another empty list.
class Shown a where
  --- The text of a value or of a list, in a place of the given precedence.
  shown :: Int -> Either (Opaque a) [Opaque a] -> String

instance Shown a => Show (Opaque a) where
  showsPrec precedence x rest = shown precedence (Left x) ++ rest
  showList xs rest = shown 0 (Right xs) ++ rest

order :: a -> a -> Ordering
order x y = (prim_compare_terms $## x) $## y

prim_compare_terms :: a -> a -> Ordering
prim_compare_terms external
