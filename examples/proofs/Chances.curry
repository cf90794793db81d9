-- Each side of the monad laws for `Dist`, as a query sees it.
module Chances where

import PFLP

plainly :: (a -> Bool) -> Dist a -> Probability
plainly test d = test ?? d

thenCertainly :: (a -> Bool) -> Dist a -> Probability
thenCertainly test d = test ?? (d >>>= certainly)

die :: Dist Int
die = uniform [1 .. 6]

anyThrow :: Probability
anyThrow = const True ?? die
