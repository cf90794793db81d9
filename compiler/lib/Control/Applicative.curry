--- Operations on applicative functors.
module Control.Applicative (Applicative (..), liftA, liftA3, when, sequenceA, sequenceA_) where

--- `fmap` by way of `<*>`.
liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f a = pure f <*> a

--- Combines three results.
liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f a b c = liftA2 f a b <*> c

--- The effect, only if the condition holds.
when :: Applicative f => Bool -> f () -> f ()
when condition effect = if condition then effect else pure ()

--- Each effect in turn, with the list of the results.
sequenceA :: Applicative f => [f a] -> f [a]
sequenceA []             = pure []
sequenceA (first : rest) = liftA2 (:) first (sequenceA rest)

--- Each effect in turn.
sequenceA_ :: Applicative f => [f a] -> f ()
sequenceA_ []             = pure ()
sequenceA_ (first : rest) = first *> sequenceA_ rest
