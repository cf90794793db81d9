--- Pseudo-random numbers from seeds that split, so that lazy draws need no order. It serves `PFLP`,
--- and is no stable interface.
module PFLP.Internal.Random (Seed, seedFrom, leftSeed, rightSeed, fraction) where

--- Two numbers modulo a prime of 29 bits, so that no product needs a big integer.
data Seed = Seed Int Int

prime :: Int
prime = 536870909

--- The seed for a number. Numbers less than 10^17 apart have different seeds.
seedFrom :: Int -> Seed
seedFrom n = scramble 97531 (Seed (n `div` prime `mod` prime) (n `mod` prime))

--- Two seeds that are independent of each other and of the seed's fraction.
leftSeed, rightSeed :: Seed -> Seed
leftSeed seed = scramble 314159265 seed
rightSeed seed = scramble 271828183 seed

--- A number that is uniform between 0 and 1.
fraction :: Seed -> Float
fraction seed = case scramble 161803399 seed of
  Seed high low -> (fromInt high + fromInt low / fromInt prime) / fromInt prime

-- A permutation of the seeds for each key: four Feistel rounds of a quadratic polynomial.
scramble :: Int -> Seed -> Seed
scramble key seed = feistel 4 seed
  where
    feistel :: Int -> Seed -> Seed
    feistel rounds (Seed a b)
      | rounds == 0 = Seed a b
      | otherwise   = feistel (rounds - 1) . Seed b $! (a + (b + key) * (b + rounds) + key * rounds) `mod` prime
