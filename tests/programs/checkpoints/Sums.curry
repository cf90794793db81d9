-- The checkpoints beside this file hold a digest of its code, so that must stay as it is.
parts :: Int -> [Int]
parts n | n == 0    = []
        | otherwise = first : parts (n - first)
  where first = anyOf [1 .. n]
