{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
-- How answers are shown, the order of overlapping rules, and where `==` binds a variable.
-- The answers below are model-labelled.
module Answers where

newtype Name = Name String

newtype Count = Count { count :: Int }

infixr 5 :+

data Row a = End | a :+ Row a | Row { name :: Name, (%) :: [Count] }

-- Its `Show` hides a field, and its `Eq` ignores it.
data Secret = Secret Int Int

instance Show Secret where
  show (Secret n _) = "secret " ++ show n

instance Eq Secret where
  Secret a _ == Secret b _ = a == b

-- >>> (Name "", [Row (Name "\SO\&H\200\&1") [Count (-1)]], Just (-1.5 :+ 2 :+ End))
-- (Name "",[Row {name = Name "\SO\&H\200\&1", (%) = [Count {count = -1}]}],Just (-1.5 :+ (2.0 :+ End)))
-- >>> (map, Just, 1 : _, ['a', _], [[] :: String, "x"])
-- (map,Just,1:_a,['a',_b],["","x"])
-- >>> (x =:= Secret 1 2 & y =:= Secret z 3) &> (w :: Bool, z) where x, y, z, w free
-- {x=secret 1, y=Secret _a 3, z=_a, w=_b} (_b,_a)
-- >>> putStr "is " >> return (Name "it")
-- is Name "it"

-- The rules that look at an argument come before those that do not.
insert :: a -> [a] -> [a]
insert x ys       = x : ys
insert x (y : ys) = y : insert x ys

-- >>> insert 0 [1, 2]
-- @ordered
-- [1,2,0]
-- [1,0,2]
-- [0,1,2]

final :: (Data a, Eq a) => [a] -> a
final xs | _ ++ [x] == xs = x where x free

matches :: Eq a => a -> a -> Bool
matches x y = if x /= y then failed else True

-- Which instance of `Eq` it is may be known only when the program runs.

-- >>> final [Just 1, Just 2]
-- Just 2
-- >>> matches [n, 2] [1, m] where n, m free
-- {n=1, m=2} True
-- >>> matches [Secret 1 2] [Secret 1 3]
-- True
-- >>> solve $ not (n /= 3) && (False || m == n) where n, m free
-- {n=3, m=3} True

-- A default rule sees the guards, the local declarations and the dictionaries of the others.
clamp :: Ord a => a -> a -> a
clamp limit x | x > top = top where top = limit
clamp'default _ x = x

-- >>> map (clamp 2) [1, 3]
-- [1,2]

-- A lazy pattern is matched once, as a whole.
both :: (Maybe Int, Int) -> (Int, Int)
both ~(Just a, b) = (a, b)

-- >>> both ((Just 1, 2) ? (Just 3, 4) ? (Nothing, 5))
-- (1,2)
-- (3,4)
-- >>> map (`Secret` (0 ? 1)) [1, 2] === [Secret 1 0, Secret 2 1]
-- False
-- False

-- >>> ((+ 1), map not, Just (\x -> x), (+))
-- @source a function that no name stands for
-- (<function>,<function>,Just <function>,<function>)

-- >>> (not, Just)
-- @source named operations
-- (not,Just)
