--- A Bayesian network: is the grass wet from the rain or from the sprinkler? (Dylus 2019, section 4.6.1)
module WetGrass where

import PFLP
import PFLP.Inference

data Morning = Morning { rain :: Bool, sprinkler :: Bool, wet :: Bool }
  deriving (Eq, Ord, Show)

morning :: Dist Morning
morning = do
  rains <- biasedCoin 0.2
  sprinkles <- biasedCoin (if rains then 0.01 else 0.4)
  Morning rains sprinkles <$> biasedCoin (soaking rains sprinkles)
  where
    soaking True  True  = 0.99
    soaking True  False = 0.8
    soaking False True  = 0.9
    soaking False False = 0.0

main :: IO ()
main = putStrLn ("Given wet grass, it has rained with probability " ++ show (condProb [rain] [wet] morning))

-- >>> (allProb [rain, wet] morning, condProb [rain] [wet] morning)
-- @approx
-- @source Dylus 2019, section 4.6.1
-- (0.16038,0.35768768)

-- >>> exactTable (rain <$> observe wet morning)
-- @source arithmetic: 16038 / 44838
-- [(False,1600/2491),(True,891/2491)]

-- The sprinkler explains the wet grass, so rain becomes unlikely again.

-- >>> condProb [rain] [wet, sprinkler] morning
-- @approx
-- @source arithmetic: 0.00198 / 0.28998
-- 6.828057107386716e-3

-- >>> condProb [rain] [wet, not . rain, not . sprinkler] morning
-- @error the condition is impossible
