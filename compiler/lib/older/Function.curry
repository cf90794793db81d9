--- An older name of `Data.Function`, with functions on pairs.
module Function (module Data.Function, first, second, both, (***), (&&&)) where

import Data.Function

--- Applies the function to the first component.
first :: (a -> b) -> (a, c) -> (b, c)
first f = f *** id

--- Applies the function to the second component.
second :: (a -> b) -> (c, a) -> (c, b)
second f = id *** f

--- Applies the function to both components.
both :: (a -> b) -> (a, a) -> (b, b)
both f = f *** f

--- Applies one function to each component.
(***) :: (a -> b) -> (c -> d) -> (a, c) -> (b, d)
(***) f g (x, y) = (f x, g y)

--- Applies both functions to one argument.
(&&&) :: (a -> b) -> (a -> c) -> a -> (b, c)
(&&&) f g x = (f x, g x)
