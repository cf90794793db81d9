--- An older name of `Control.Search.Unsafe`, with the solutions of predicates.
module Control.Findall (module Control.Search.Unsafe, getAllValues, allSolutions, oneSolution, someSolution) where

import Control.Search.AllValues
import Control.Search.Unsafe
import Curry.Internal.Solutions
