-- Where dictionaries come from: recursive groups, local functions, annotations and derived contexts.
module Dictionaries where

import Data.List (sort)

-- `second` has a constraint on a type that `first` does not show, so there it defaults.
first x = if x then "done" else second True 1
second b n = show (n + 1) ++ first b

-- The members of a local group each take their own dictionaries.
localGroup :: (String, String)
localGroup = (ping (2 :: Int) 'a', pong (1.0 :: Float) True)
  where ping n x = if n == 0 then show x else pong (n - 1) x
        pong n x = '.' : ping n x

-- A recursive call from inside another local function passes the outer dictionary.
countDown n = if n == 0 then [] else step 'x'
  where step c = (show c, n) : countDown (n - 1)

-- A local function with a signature, in one group with an inferred one.
mixedGroup :: String
mixedGroup = outer True
  where outer :: Show a => a -> String
        outer x = show x ++ if length (show x) > 3 then inner 'c' else ""
        inner y = outer [[y]] `seq` outer ()

-- A value is generalised, but never over a class.
values = ('a' : nil, True : nil, same 'b', same (), twice not True, twice tail "abc")
  where nil = []
        same = id
        twice = \f -> f . f

overloadedValue :: (Int, Float)
overloadedValue = (one, one)
  where one :: Num a => a
        one = 1

-- A variable and a function that need each other.
knot :: [Int]
knot = take 5 xs
  where xs = 1 : next 2
        next k = map (* k) xs

-- The pattern is an Int or a Float, as its use decides.
floatPattern :: Float -> Bool
floatPattern x = isOne x
  where isOne y = case y of { 1 -> True; _ -> False }

halved x = case x / 2 of { 1 -> "one"; _ -> "other" }

annotatedPattern :: Int
annotatedPattern = n + length s
  where n :: Int
        (n, s) = (read "4", "ab")

-- The superclass of a superclass, from a dictionary with a context.
class Ord a => Ranked a where
  rank :: a -> Int

instance Ranked Int where
  rank = id

instance Ranked a => Ranked [a] where
  rank = foldr ((+) . rank) 0

tie :: Ranked a => a -> a -> Bool
tie a b = [a] == [b] || rank [a] == rank [b]

-- The method's own variable has the name of the instance's.
class Container f where
  describeWith :: Show a => a -> f b -> String

instance Show a => Container (Either a) where
  describeWith :: (Show c, Show d) => c -> Either d e -> String
  describeWith x = either (\a -> show x ++ show a) (const (show x))

-- The most specific instance wins.
class Kind a where
  kind :: a -> String

instance Kind a where
  kind _ = "any"

instance Kind [a] where
  kind _ = "list"

instance Kind [Char] where
  kind _ = "string"

-- More constructors than are compared in pairs.
data Token = Open | Number Int | Close | Word String Bool | End
  deriving (Eq, Ord, Show, Read)

data Operator = Int `Plus` Int | (:-) Int | Named { (%%) :: Int }
  deriving (Eq, Show, Read)

-- A derived context covers only the parameters that a field holds.
data Phantom t = Phantom Int
  deriving (Eq, Show)

data Wrapped f a = Wrapped (f a)
  deriving (Eq, Show)

data Entry a = Short { key :: a } | Long { key :: a, note :: String }
  deriving Show

-- >>> (first False, second True 1.5)
-- ("2done","2.5done")
-- >>> localGroup
-- ("..'a'","..True")
-- >>> (countDown 2, countDown 1.0)
-- ([("'x'",2),("'x'",1)],[("'x'",1.0)])
-- >>> mixedGroup
-- "True()"
-- >>> values
-- ("a",[True],'b',(),True,"c")
-- >>> (overloadedValue, knot, annotatedPattern)
-- ((1,1.0),[1,2,4,8,16],6)
-- >>> (map floatPattern [1, 1.5], halved 2)
-- ([True,False],"one")
-- >>> (tie [1, 2] [3 :: Int], tie [[1]] [[2 :: Int]])
-- (True,False)
-- >>> describeWith 'x' (Left True)
-- "'x'True"
-- >>> [kind True, kind [True], kind "s"]
-- ["any","list","string"]
-- >>> ((negate 2 :: Num a => a) + 0.5, (const :: a -> b -> a) 'k' ())
-- (-1.5,'k')
-- >>> sort [End, Word "b" False, Word "a" True, Close, Number 2, Number 1, Open]
-- [Open,Number 1,Number 2,Close,Word "a" True,Word "b" False,End]
-- >>> [Open == Open, Open == End, Number 1 == Number 1, Word "a" failed == Word "b" failed, End === End]
-- [True,False,True,False,True]
-- >>> (t == Close, case t of { Number _ -> Open; Word _ _ -> Open; _ -> t }) where t free
-- {t=Open} (False,Open)
-- {t=Number _a} (False,Open)
-- {t=Close} (True,Close)
-- {t=Word _a _b} (False,Open)
-- {t=End} (False,End)
-- >>> read "[End, (Number (-1)), Word \"w\" True]" :: [Token]
-- [End,Number (-1),Word "w" True]
-- >>> [1 `Plus` 2, (:-) 3, Named 4]
-- [1 `Plus` 2,(:-) 3,Named {(%%) = 4}]
-- >>> let os = [1 `Plus` 2, (:-) 3, Named 4] in read (show os) == os
-- True
-- >>> (Phantom 1 == (Phantom 1 :: Phantom (Int -> Int)), Wrapped (Just 1) == Wrapped Nothing, Wrapped "s")
-- (True,False,Wrapped "s")
-- >>> let t = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15) in (read (show t) `compare` t, t === t)
-- (EQ,True)
-- >>> let e = (Long 0 "n") { key = 1 ? 2 } in [key e, key e]
-- [1,1]
-- [2,2]

-- A type may have the name that the compiler gives to a part of a class.
class Upper a where
  upper :: a -> Int
class Upper a => Lower a
data super0 = Super
instance Upper super0 where
  upper _ = 1
instance Lower super0

throughLower :: Lower a => a -> Int
throughLower x = upper x

-- >>> throughLower Super
-- @source model-labelled: the only instance gives 1
-- 1
