--- Evidence inside a model. It weighs the whole run, and the queries of `PFLP.Inference` normalise.
---
--- `??` does not: it gives the probability of the event and the evidence together.
module PFLP.Evidence (condition, factor, given) where

import PFLP
import PFLP.Internal.Dist (fromEvidence)
import PFLP.Internal.Weight (checkWeight)

--- Only the runs count in which this holds.
condition :: Bool -> Dist ()
condition holds = fromEvidence (if holds then 1 else 0)

--- Multiplies the weight of the run by a likelihood. That may be above 1, as a density is. It is an
--- error if it is negative, infinite or not a number.
factor :: Float -> Dist ()
factor likelihood = fromEvidence (checkWeight "factor" likelihood)

--- The model, with the evidence that its outcome passes the test.
given :: (a -> Bool) -> Dist a -> Dist a
given test dist = dist >>>= \x -> fmap (const x) (condition (test x))
