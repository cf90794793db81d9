--- The values of an expression as the result of an action.
module Control.Search.AllValues (getAllValues, getOneValue, getAllFailures) where

import Control.Search.Unsafe

--- The normal forms of the expression, depth first. All but the first are found on demand.
getAllValues :: a -> IO [a]
getAllValues x = startSearch allValues x

--- The first value, if there is one.
getOneValue :: a -> IO (Maybe a)
getOneValue x = startSearch oneValue x

--- The values of the expression for which the constraint has no value. `False` is a value: to list
--- those for which a test does not hold, put `solve` around it.
getAllFailures :: a -> (a -> Bool) -> IO [a]
getAllFailures x constraint = filter (\value -> isFail (constraint value)) <$> getAllValues x

-- The search begins when the action runs, and sees the bindings of that moment.
startSearch :: (a -> b) -> a -> IO b
startSearch search x = return x >>= \y -> return $! search y
