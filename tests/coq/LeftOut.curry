{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
-- One of each thing that has no model. Only `kept` and its type have one.
module LeftOut where

import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)
import PFLP
import PFLP.Inference
import Test.Prop

data Kept = Kept

kept :: Kept
kept = Kept

data Untyped = Lambda (Untyped -> Untyped)

data Fix f = In (f (Fix f))

data Holder = Holder Untyped

identity :: Untyped
identity = Lambda id

main :: IO ()
main = print 1

guess :: Bool
guess = not x where x free

final :: [Int] -> Int
final (_ ++ [x]) = x

indirect :: Int
indirect = 1 + final [1]

further :: Int
further = 2 * indirect

count :: Int
count = length (allValues (1 ? 2))

zero :: Int -> Bool
zero 0 = True
zero'default _ = False

wave :: Float
wave = sin 1.0

foreign' :: Int -> Int
foreign' external

forced :: a -> a
forced x = id $!! x

everywhere :: Prop
everywhere = forAll [True] always

anyFails :: a -> (a -> Int) -> Bool
anyFails x f = isEmpty (set1 f x)

mapped :: Values [Bool]
mapped = set2 map not [True]

sampled :: [Bool]
sampled = samples 1 (certainly True)
