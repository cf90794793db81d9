-- Each operator of Test.Prop that has a proposition. Properties.v proves them.
module Properties where

import Test.Prop

coin :: Int
coin = 0 ? 1

equal, sameSet, sameCounts, more, fewer, three, tested, conditions, labelled, fuelled :: Prop
equal = reverse [1, 2] -=- [2, 1 :: Int]
sameSet = coin + coin <~> (2 ? 1 ? 0)
sameCounts = coin <~~> (1 ? 0)
more = coin ~> 1
fewer = 1 <~ coin
three = coin + coin # 3
tested = coin `isAlways` (< 2)
conditions = coin == 1 ==> always (let c = coin in c == c)
labelled = label "none" $ failing (head ([] :: [Int]))
fuelled = [1 .. 3] -=- [1, 2, 3 :: Int]

wrong :: Prop
wrong = coin -=- coin

agree :: (Eq b, Show b) => (a -> b) -> (a -> b) -> a -> Prop
agree f g x = f x -=- g x

twiceNot :: Bool -> Prop
twiceNot b = agree (not . not) id b

swapped :: (Int, [Bool]) -> Prop
swapped (n, bs) = if null bs then successful n else deterministic n

anyLength :: [a] -> Prop
anyLength xs = eventually (null xs || True)

noneOf :: [Int] -> Prop
noneOf xs = failing (head xs)

-- Only the signature of `noneOf` gives the type of this list.
noneOfNothing :: Prop
noneOfNothing = noneOf []
