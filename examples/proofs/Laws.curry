-- Programs to prove things about. The proofs are in Proofs.v.
module Laws where

import Test.Prop

appendIsAssociative :: [Int] -> [Int] -> [Int] -> Prop
appendIsAssociative xs ys zs = (xs ++ ys) ++ zs -=- xs ++ (ys ++ zs)

coin :: Int
coin = 0 ? 1

double :: Int -> Int
double n = n + n

doubleIsEven :: Int -> Bool
doubleIsEven n = even (double n)

-- `unused` is shared, and never needed.
ignore :: a -> b -> a
ignore x unused = const (const x unused) unused

ignoreCoin :: a -> a
ignoreCoin x = let c = coin in const (const x c) c

-- The choice lies below a constructor, and each mention of `both` sees the same one.
sumOfShared :: Int
sumOfShared = fst both + fst both where both = (coin, ())

eitherWay :: a -> a -> Bool
eitherWay _ _ = True ? False

insert :: (a -> a -> Bool) -> a -> [a] -> [a]
insert _      x []       = [x]
insert before x (y : ys) = if before x y then x : y : ys else y : insert before x ys

sort :: (a -> a -> Bool) -> [a] -> [a]
sort _      []       = []
sort before (x : xs) = insert before x (sort before xs)

-- Its values are all permutations.
shuffle :: [a] -> [a]
shuffle xs = sort eitherWay xs

size :: [a] -> Int
size []       = 0
size (_ : xs) = 1 + size xs

shuffleIsEveryOrder :: Prop
shuffleIsEveryOrder = shuffle [1, 2] <~> ([2, 1] ? [1, 2 :: Int])

-- >>> doubleIsEven coin
-- True
-- True
