{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
-- Tabled operations. The answers are model-labelled.
import Control.Search.SearchTree
import Control.Search.SetFunctions
import Control.Search.Unsafe

data Node = A | B | C | D | E deriving (Eq, Ord, Show)

edge :: Node -> Node
edge A = C
edge C = B
edge B = A ? D

{-# TABLE left, right, double #-}
left, right, double :: Node -> Node
left x = x ? edge (left x)
right x = x ? right (edge x)
double x = edge x ? double (double x)

-- The values come in ascending order, whichever call was first.
-- >>> left C
-- @ordered
-- A
-- B
-- C
-- D
-- >>> (allValues (right B), allValues (right C), allValues (double A), allValues (double E))
-- ([A,B,C,D],[A,B,C,D],[A,B,C,D],[])
-- >>> right C
-- @with --search bfs
-- @ordered
-- A
-- B
-- C
-- D
-- >>> right A
-- @with --search ids --limit 4
-- A
-- B
-- C
-- D
-- >>> allValuesBFS (someSearchTree (left B))
-- [A,B,C,D]

-- Call-time choice holds for a value, and each call chooses anew.
-- >>> let x = left A in length (allValues (x, x))
-- 4
-- >>> length (allValues (left A, left A))
-- 16
-- >>> left (D ? E ? D)
-- D
-- E
-- D
-- >>> sortValues (set1 left (B ? E))
-- [A,B,C,D]
-- [E]

{-# TABLE evens #-}
{-# TABLE odds #-}
evens, odds :: Int
evens = 0 ? (odds + 1) `mod` 6
odds = (evens + 1) `mod` 6

-- >>> (allValues odds, allValues evens)
-- ([1,3,5],[0,2,4])

{-# TABLE never #-}
never :: Int -> Int
never n = never n + 1

-- >>> never 1
-- >>> allValues (never 1)
-- []

-- It has a table for each type.
{-# TABLE fib #-}
fib :: Num a => Int -> a
fib n = if n < 2 then fromInt n else fib (n - 1) + fib (n - 2)

twiceFib :: Num a => Int -> a
twiceFib n = 2 * fib n

-- >>> (fib 100 :: Int, fib 10 :: Float, twiceFib 10 :: Int, twiceFib 10 :: Float)
-- (354224848179261915075,55.0,110,110.0)

newtype Loud = Loud Int
instance Show Loud where show (Loud n) = show n ++ "!"

{-# TABLE shown #-}
shown x = show x

-- >>> (shown (1 :: Int), shown (Loud 1))
-- ("1","1!")

{-# TABLE common #-}
common :: String -> String -> Int
common xs ys = case (xs, ys) of
  (x : xr, y : yr) -> if x == y then 1 + common xr yr else max (common xr ys) (common xs yr)
  _                -> 0

-- >>> common (concat (replicate 4 "functional")) (concat (replicate 4 "logical"))
-- 12

-- A left-recursive, ambiguous grammar: the ends of the sums that start at a position.
{-# TABLE sums #-}
sums :: String -> Int -> Int
sums text i = symbol '1' i ? sums text (symbol '+' (sums text i))
  where symbol c j | take 1 (drop j text) == [c] = j + 1

-- >>> allValues (sums "1+1+1+1+" 0)
-- [1,3,5,7]

road :: Node -> (Node, Int)
road A = (B, 7) ? (C, 2)
road C = (B, 3) ? (A, 1)
road B = (D, 1) ? (C, 0)

{-# TABLE minimum route #-}
route :: Node -> (Int, [Node])
route x | x == D = (0, [D])
        | otherwise = let (y, toll) = road x; (rest, way) = route y in (toll + rest, x : way)

-- >>> (route A, route C, allValues (route E))
-- ((6,[A,C,B,D]),(4,[C,B,D]),[])

{-# TABLE maximum widest #-}
widest :: Node -> Int
widest x = if x == D then 9 else let (y, width) = road x in min (width + 4) (widest y)

-- >>> map widest [A, B, C]
-- [5,5,5]

newtype Down = Down Int deriving (Eq, Show)
instance Ord Down where Down a <= Down b = b <= a

{-# TABLE minimum highest #-}
highest :: Down
highest = Down 0 ? (case highest of Down n -> Down (min 20 (n + 3)))

-- >>> highest
-- Down 20

-- A table in a cycle with a best value keeps nothing that rests on a worse one.
{-# TABLE minimum cost #-}
{-# TABLE offers #-}
cost, offers :: Node -> Int
cost x = if x == D then 0 else 100 ? offers x
offers x = let (y, toll) = road x in toll + cost y

-- >>> (allValues (offers A), cost A, allValues (offers C))
-- ([6,8],6,[4,7])

{-# TABLE mixed #-}
mixed :: Maybe (Either Float Int, Char)
mixed = Just (Right (2 ^ 70 ? negate (2 ^ 70) ? 3) ? Left (0.5 ? (-1.0)), 'b') ? Nothing ? mixed

-- >>> mixed
-- @ordered
-- Nothing
-- Just (Left (-1.0),'b')
-- Just (Left 0.5,'b')
-- Just (Right (-1180591620717411303424),'b')
-- Just (Right 3,'b')
-- Just (Right 1180591620717411303424,'b')

{-# TABLE (<+>) #-}
(<+>) :: [a] -> [a] -> [a]
xs <+> ys = xs ? ys ? ys <+> xs

-- >>> "ab" <+> ("a" ++ "b")
-- "ab"
-- >>> length ([not] <+> [])
-- @error an argument of `<+>` holds a function

-- A free variable in an argument waits.
-- >>> (left x == D) & x =:= B where x free
-- {x=B} True
-- >>> (([x] <+> []) =:= [E]) & x =:= E where x free
-- {x=E} True

{-# TABLE stuck #-}
stuck :: Int
stuck = 1 ? x + 1 where x free

-- It gives no value rather than some.
-- >>> stuck ? 2
-- 2

-- Encapsulation may ask for a table that does not depend on it.
{-# TABLE wins #-}
wins :: Int -> Bool
wins n | n >= k && not (wins (n - k)) = True where k = 1 ? 3 ? 4
wins'default _ = False

-- >>> filter (not . wins) [50, 49 .. 35]
-- [49,44,42,37,35]

{-# TABLE lonely #-}
lonely :: Node -> Bool
lonely x = null (allValues (solve (lonely (edge x))))

-- >>> lonely A
-- @error lonely A -> lonely C -> lonely B -> lonely A

{-# TABLE brittle #-}
brittle :: Node -> Node
brittle x = x ? (if x == B then error "broken" else brittle (edge x)) ? brittle A

-- An error leaves no table half filled.
-- >>> mapM_ (\x -> catch (print (allValues (brittle x))) print) [A, C, B]
-- user error: broken
-- user error: broken
-- user error: broken

{-# TABLE naturals #-}
naturals :: Int
naturals = 0 ? naturals + 1

-- >>> naturals ? fib 30
-- @with --search fair --limit 1
-- 832040
-- >>> naturals
-- @with --max-memory 8M
-- @error memory limit
