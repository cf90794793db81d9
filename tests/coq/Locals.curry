-- Local definitions whose types take care: polymorphic values, annotations, and types that only a
-- dictionary or a default shows.
{-# LANGUAGE MultiParamTypeClasses, FunctionalDependencies, FlexibleInstances, FlexibleContexts #-}
{-# OPTIONS_FRONTEND -Wnone #-}

annotated :: [Int]
annotated = ([] :: [a]) ++ ((\x -> [x]) :: b -> [b]) (1 :: Num c => c)

twoTypes :: ([Maybe Int], [Maybe Bool])
twoTypes = (Just 1 : take 1 none, Just True : take 1 none)
 where none = Nothing : none

copied :: (Int, Bool)
copied = (fst both 1, snd both True)
 where both = (\x -> case [x] of [y] | False -> y
                                 _ -> let same z = z in same x, again)
       again = id

overloadedInCopy :: (String, String)
overloadedInCopy = (fst pair (), fst pair 'x')
 where pair = (\_ -> let twice y = show y ++ show y in twice True ++ twice (), ())

-- The type of `n` is a variable of `pong` alone, so in `ping` it is `Int`.
ping x = pong x 0
pong x n = if n == 0 then x else ping x

localPing :: Bool
localPing = there True
 where there x = back x 0
       back x n = if n == 0 then x else there x

class Holds c e | c -> e where
  first :: c -> e

instance Holds [a] a where
  first = head

class Sized c where
  size :: c -> Int
  sizeOr :: a -> (Int -> a) -> c -> a
  sizeOr none some c = if size c == 0 then none else keep (some (size c))
   where keep b = b

newtype Box b = Box b

instance (Holds b e, Show e) => Sized (Box b) where
  size (Box c) = length (show (first c))

width :: (Holds c e, Show e) => c -> Int
width c = length (show (first c))

undecided :: Int
undecided = length [] + count (const 1)
 where count f = f (fmap id (failed `asTypeOf` Nothing))

lazily :: [(Int, Box Bool)] -> Int
lazily ~((a, Box b) : _) = if b then a + c + d else 0
 where (c : _, d) = ([1], 2)

-- Only annotations decide these types.
data Tag t = Tag deriving Eq

onlyAnnotated :: (Int, Bool, Bool, Int, Int)
onlyAnnotated = ( length ([] :: [Int]), null [Nothing :: Maybe Char], (Tag :: Tag Int) == Tag
                , fst (1, failed :: Bool), skip "ab" "" )

skip :: [a] -> [b] -> Int
skip []       ys = length ys
skip (_ : xs) _  = skip xs ([] :: [Bool])

-- >>> onlyAnnotated
-- (0,False,True,1,0)

-- >>> (annotated, twoTypes, copied, overloadedInCopy)
-- ([1],([Just 1,Nothing],[Just True,Nothing]),(1,True),("TrueTrue()()","TrueTrue()()"))

-- >>> (ping 'a', localPing, undecided, lazily [(1, Box True)])
-- ('a',True,1,4)

-- >>> (width [True], size (Box "a"), sizeOr [] (: []) (Box [False]))
-- (4,3,[5])
