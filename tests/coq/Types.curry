-- Data types of each shape that Coq accepts, if they are written with care.
module Types where

data Empty
data Phantom a = Phantom deriving Show
data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Eq, Ord, Show)
data Rose a = Rose a [Rose a] deriving (Eq, Show)
data Json = Number Int | Array [[Json]] | Object [(String, Maybe Json)] deriving (Eq, Show)
data Nested = Nested (Rose (Tree Nested)) | Flat deriving Show

-- Mutually recursive, with the same parameters and with others.
data Even a = Zero | AfterOdd a (Odd a) deriving Show
data Odd b = AfterEven b (Even b) deriving Show
data Statement = Skip | Evaluate (Expression Int) Statement deriving Show
data Expression a = Value a | Block Statement (Expression a) deriving Show
data Swap a b = Stop | Swap a (Swap b a) deriving Show
data Perfect a = Bottom a | Level (Perfect (a, a)) deriving Show

-- With functions inside.
data Machine i o = Halt | Emit o (Machine i o) | Await (i -> Machine i o)
data Branching = End | Branching [Bool -> Maybe Branching]
data Predicate a = Predicate (a -> Bool)
data Guarded a b = Guarded (a -> Bool) b
data Chain = Last | Chain (Guarded Int Chain)

-- With parameters of higher kinds.
data Wrapped f a = Wrapped (f a)
data Compose f g a = Compose (f (g a))
data Higher t f = Higher (t f Int) | Lower (f Int)
data Stack f a = Empty | Push (f a) (Stack f a)

newtype Age = Age Int deriving (Eq, Ord, Show)
newtype Forest = Forest [Forest] deriving Show
newtype Parser a = Parser (String -> [(a, String)])

absurd :: Empty -> a
absurd _ = failed

feed :: Machine i o -> [i] -> [o]
feed Halt       _        = []
feed (Emit o m) is       = o : feed m is
feed (Await _)  []       = []
feed (Await k)  (i : is) = feed (k i) is

echo :: Machine Int Int
echo = Await (\n -> Emit (n ? negate n) (Await (\m -> Emit (n + m) Halt)))

leaves :: Perfect a -> Int
leaves (Bottom _) = 1
leaves (Level p)  = 2 * leaves p

copyEven :: Even a -> Even a
copyEven Zero           = Zero
copyEven (AfterOdd x o) = AfterOdd x (copyOdd o)

copyOdd :: Odd a -> Odd a
copyOdd (AfterEven x e) = AfterEven x (copyEven e)

copyPerfect :: Perfect a -> Perfect a
copyPerfect (Bottom x) = Bottom x
copyPerfect (Level p)  = Level (copyPerfect p)

unwrap :: Wrapped f a -> f a
unwrap (Wrapped x) = x

inside :: Higher Wrapped Maybe -> Maybe Int
inside (Higher w) = unwrap w

composed :: Compose [] Maybe Int -> [Maybe Int]
composed c = case normalForm c of Compose xs -> xs

older :: Age -> Age
older (Age n) = Age (n + 1)

lazily :: Age -> Bool
lazily (Age _) = True

parse :: Parser a -> String -> [(a, String)]
parse (Parser p) = p

item :: Parser Char
item = Parser (\text -> [(c, drop 1 text) | c <- take 1 text])

-- >>> (Node Leaf (1 ? 2) Leaf < Node Leaf 2 Leaf, Phantom :: Phantom Int)
-- >>> Rose 1 [Rose (2 ? 3) [], Rose 4 []] == Rose 1 [Rose 2 [], Rose 4 []]
-- >>> Object [("a", Just (Array [[Number (1 ? 2)]])), ("b", Nothing)]
-- >>> Nested (Rose (Node Leaf (Flat ? failed) Leaf) [])
-- >>> AfterOdd 'a' (AfterEven ('b' ? 'c') Zero)
-- >>> Evaluate (Block Skip (Value (1 ? 2))) Skip
-- >>> Swap 1 (Swap True Stop)
-- >>> let p = Level (Level (Bottom ((1, 2), (3, 4 ? 5)))) in (leaves p, p)
-- >>> feed echo [1, 2]
-- >>> inside (normalForm (Higher (Wrapped (Just (1 ? 2)))))
-- >>> length (composed (Compose [Just (1 ? 2)]))
-- >>> (older (Age 1), lazily failed, Forest [Forest []])
-- >>> Age (1 ? 2) `seq` ()
-- >>> parse item "ab"
-- >>> length [] + length [Nothing] + fst (1, failed)
-- >>> let none = [] in (1 : none, 'a' : none)
-- >>> let both f = (f 1, f 2); same x = x in (both same, same 'a')
