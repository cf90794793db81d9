--- An older name of `Data.Maybe`, with what the instances of `Maybe` do today.
module Maybe (module Data.Maybe, (>>-), sequenceMaybe, mapMMaybe, mplus) where

import Data.Maybe

infixl 1 >>-

--- `>>=` for `Maybe`.
(>>-) :: Maybe a -> (a -> Maybe b) -> Maybe b
(>>-) = (>>=)

--- `sequence` for `Maybe`.
sequenceMaybe :: [Maybe a] -> Maybe [a]
sequenceMaybe = sequence

--- `mapM` for `Maybe`.
mapMMaybe :: (a -> Maybe b) -> [a] -> Maybe [b]
mapMMaybe = mapM

--- `<|>` for `Maybe`.
mplus :: Maybe a -> Maybe a -> Maybe a
mplus = (<|>)
