-- A `where` in the very column of a block's items. The answers are model-labelled.
{-# OPTIONS_FRONTEND -Wno-aligned-where #-}

-- It belongs to the item above it: at the top level, in an instance, after `let` and after `where`.
double :: Int -> Int
double m = twice
where twice = m + m

data Lamp = Lamp

instance Show Lamp where
  show _ = word
  where word = "lamp"

next :: Int -> Int
next m = let step i = i + one
             where one = 1
         in step m

area :: Int -> Int
area w = scaled w
  where scaled m = m * height
        where height = m + 1

-- >>> (double 4, Lamp, next 5, area 3)
-- (8,lamp,6,12)

n :: Int
n = 100

label :: String
label = "top"

-- So it does in a case, and further alternatives may follow.
bump, early :: Maybe Int -> Int
bump m = case m of
  Nothing -> 0
  Just n  -> more
  where more = n + 1
early m = case m of
  Just n  -> more
  where more = n + 1
  Nothing -> 0

-- >>> (bump (Just 1), early (Just 1), early Nothing)
-- (2,2,0)

-- Where that reading lacks a name, has a wrong type or cannot be parsed, Haskell's is taken.
byName, byType, byLayout :: Bool -> Int
byName b = case b of
  False -> k
  True  -> k + 1
  where k = 7
byType b = case b of
  False -> label
  True  -> label + 1
  where label = 7
byLayout b = case b of
  False -> k
  True  -> k + 1
  where
  k = 7

nested :: Bool -> Bool -> Int
nested a b = case a of
  False -> outer
  True  -> case b of
    False -> inner
    True  -> inner + outer
    where inner = 1
  where outer = 10

-- >>> ([f b | f <- [byName, byType, byLayout], b <- [False, True]], map (nested True) [False, True])
-- ([7,8,7,8,7,8],[1,11])
