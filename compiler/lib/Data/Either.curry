--- Operations on values of one of two types.
module Data.Either
  (Either (..), either, isLeft, isRight, fromLeft, fromRight, lefts, rights, partitionEithers) where

--- Whether it is a `Left` value.
isLeft :: Either a b -> Bool
isLeft (Left _)  = True
isLeft (Right _) = False

--- Whether it is a `Right` value.
isRight :: Either a b -> Bool
isRight (Left _)  = False
isRight (Right _) = True

--- The value inside `Left`. For `Right` there is none.
fromLeft :: Either a b -> a
fromLeft (Left x) = x

--- The value inside `Right`. For `Left` there is none.
fromRight :: Either a b -> b
fromRight (Right y) = y

--- The `Left` values of a list.
lefts :: [Either a b] -> [a]
lefts values = [x | Left x <- values]

--- The `Right` values of a list.
rights :: [Either a b] -> [b]
rights values = [y | Right y <- values]

--- `lefts` and `rights` at once.
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers []               = ([], [])
partitionEithers (Left x : rest)  = let (xs, ys) = partitionEithers rest in (x : xs, ys)
partitionEithers (Right y : rest) = let (xs, ys) = partitionEithers rest in (xs, y : ys)
