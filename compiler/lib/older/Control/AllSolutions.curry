--- An older name of `Control.Search.AllValues`, with the solutions of predicates.
module Control.AllSolutions (module Control.Search.AllValues, getAllSolutions, getOneSolution) where

import Control.Search.AllValues
import Curry.Internal.Solutions
