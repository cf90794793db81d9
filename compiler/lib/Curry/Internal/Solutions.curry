--- The solutions of a predicate. It serves the older search modules, and is no stable interface.
module Curry.Internal.Solutions
  (allSolutions, oneSolution, someSolution, getAllSolutions, getOneSolution) where

import Control.Search.AllValues (getAllValues, getOneValue)
import Control.Search.Unsafe (allValues, oneValue, someValue)

--- The arguments for which the predicate can be made true, depth first. The list is lazy.
allSolutions :: Data a => (a -> Bool) -> [a]
allSolutions predicate = allValues (solving predicate)

--- The first solution, if there is one.
oneSolution :: Data a => (a -> Bool) -> Maybe a
oneSolution predicate = oneValue (solving predicate)

--- The first solution, and no other.
someSolution :: Data a => (a -> Bool) -> a
someSolution predicate = someValue (solving predicate)

--- `allSolutions` as an action.
getAllSolutions :: Data a => (a -> Bool) -> IO [a]
getAllSolutions predicate = getAllValues (solving predicate)

--- `oneSolution` as an action.
getOneSolution :: Data a => (a -> Bool) -> IO (Maybe a)
getOneSolution predicate = getOneValue (solving predicate)

solving :: Data a => (a -> Bool) -> a
solving predicate = predicate x &> x where x free
