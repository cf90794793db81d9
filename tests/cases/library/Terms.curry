-- Terms of any type as text. The answers are model-labelled, from the documentation of `read-legacy`.
import ReadShowTerm
import System.IO.Unsafe (readAnyUnqualifiedTerm, readsAnyUnqualifiedTerm)

infixl 6 :+:
infixl 7 :*:

data T = L | N T Int | R { size :: Float, name :: String } deriving (Eq, Show)
data Sum = Lit Int | Sum :+: Sum | Sum :*: Sum deriving (Eq, Show)
newtype Wrapped a = Wrapped [a] deriving (Eq, Show)
data Nested a = Flat a | Deeper (Nested (a, a)) deriving (Eq, Show)
data Phantom a = Phantom deriving Show

-- The type is known only to the caller.
roundTrip :: Data a => a -> a
roundTrip x = readUnqualifiedTerm ["Terms"] (showTerm x)

-- >>> putStrLn (showTerm ([N L (-3), R 1.5 "a\"b"], Just 'x', "", (), Wrapped [Lit 1 :+: Lit 2]))
-- @io
-- ([(N L (-3)),(R 1.5 "a\"b")],(Just 'x'),[],(),(Wrapped [((:+:) (Lit 1) (Lit 2))]))

-- >>> putStrLn (showQTerm (Just (N L 1), Lit 1 :+: Lit 2))
-- @io
-- ((Just (Terms.N Terms.L 1)),((Terms.:+:) (Terms.Lit 1) (Terms.Lit 2)))

-- >>> roundTrip ([N L (-3), R (-1.0e-7) "\n\1234"], Wrapped "ab", Deeper (Flat (1, 2 ^ 70)), Lit 1 :*: Lit 2)
-- ([N L (-3),R {size = -1.0e-7, name = "\n\1234"}],Wrapped "ab",Deeper (Flat (1,1180591620717411303424)),Lit 1 :*: Lit 2)

-- >>> readQTerm (showQTerm [Lit 1 :+: Lit 2]) :: [Sum]
-- [Lit 1 :+: Lit 2]

-- >>> roundTrip (Phantom :: Phantom (Int -> Int))
-- Phantom

-- >>> let sum = Lit 1 :*: Lit 2 :+: Lit 3 :+: Lit 4 :*: Lit 5 in readTerm (show sum) == sum && readTerm "Lit 1 :*: Lit 2 :+: Lit 3 :+: Lit 4 :*: Lit 5" == sum
-- True

-- >>> readTerm " ( R {name = \"x\", size = 2}, 1 : 2 : [] ) " :: (T, [Int])
-- (R {size = 2.0, name = "x"},[1,2])

-- >>> readsUnqualifiedTerm [] "(Just 3) and more" :: [(Maybe Int, String)]
-- [(Just 3," and more")]

-- >>> [readsAnyUnqualifiedTerm [] text | text <- ["Just 'x'", "Just", "Just 1 2", "L", "Just (1", "1.5", ""]] :: [[(Maybe Int, String)]]
-- [[],[],[],[],[],[],[]]

-- >>> readAnyUnqualifiedTerm [] "[N L 1, Lit 2]" :: [T]
-- @error `Lit` is no value of `T`

-- >>> readTerm "N L 1)" :: T
-- @error it is followed by ")"

-- >>> length (roundTrip [1 .. 3000 :: Int])
-- 3000
