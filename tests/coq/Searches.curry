-- Labelled choices, and set functions on arguments of awkward types.
module Searches where

import Control.Search.Label
import Control.Search.SetFunctions

ask :: Show a => a -> Bool
ask x = labelled question True False where question = peek x ++ "?"

data Rose a = Rose a [Rose a]
data Tree = Tree Int Forest
data Forest = Bare | Plant Tree Forest
data Colour = Red | Green
  deriving (Eq, Ord, Show)
data Wrapped f = Wrapped (f Colour)

node :: Rose a -> a
node (Rose x others) = x ? node (anyOf others)

label :: Tree -> Int
label (Tree n _)           = n
label (Tree _ (Plant t _)) = label t

unwrapped :: Wrapped Maybe -> Colour
unwrapped (Wrapped (Just colour)) = colour ? Red

near :: Int -> Int
near n = n - 1 ? n + 1

nearest :: Int -> [Int]
nearest n = sortValues (set1 near n)

-- A model may hide what it uses of the library.
outside, set_values :: Int
outside = 1
set_values = 2

data Below = Ordered Int

-- >>> (ask 'a', ask (failed :: Int))

-- >>> zipWith (labelled failed) "a" "b" ++ map (\pick -> pick "" 'c' 'd') [labelled]

-- >>> sortValues (set1 node (Rose 'a' [Rose ('b' ? 'c') ([] ? [Rose 'd' []])]))

-- >>> sortValues (set1 label (Tree outside (Plant (Tree (set_values ? 3) Bare) failed)))

-- >>> sortValues (set1 label (Tree 1 (Plant (Tree failed Bare) Bare ? Bare)))

-- >>> sortValues (set1 unwrapped (Wrapped (Just (Red ? Green))))

-- >>> map (sortValues . set2 (\x y -> near x * y) (10 ? 20)) [1, 2]

-- >>> sortValues (set1 nearest (10 ? 20))

-- >>> sortValues (set1 (\n -> sortValues (set0 (near n))) (10 ? 20))

-- >>> sortValues (set1 (\n -> n ? error "inside") (1 :: Int))
