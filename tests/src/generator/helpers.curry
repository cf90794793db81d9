data Colour = Red | Green | Blue deriving (Eq, Ord, Show, Enum)

data Nat = Z | S Nat deriving (Eq, Ord, Show)

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Eq, Ord, Show)
instance Functor Tree where
  fmap _ Leaf         = Leaf
  fmap f (Node l x r) = Node (fmap f l) (f x) (fmap f r)

data Box a = Box { content :: a, weight :: Int }

coin :: Int
coin = 0 ? 1

near :: Int -> Int
near n = n ? n + 1

endless :: Int -> Int
endless n = endless (n + 1) ? endless (n + 2)

spin :: Int -> a
spin n = if n < 0 then failed else spin (n + 1)

unlessNegative :: Int -> a -> a -> a
unlessNegative n bad good = if n < 0 then bad else good

digit :: Int -> Int
digit 0 = 5
digit 1 = 6
digit 2 = 7

rotate :: Colour -> Colour
rotate Red   = Green
rotate Green = Blue
rotate Blue  = Red

plus :: Nat -> Nat -> Nat
plus Z     n = n
plus (S m) n = S (plus m n)

count :: Nat -> Int
count Z     = 0
count (S n) = 1 + count n

twice :: (a -> a) -> a -> a
twice f = f . f

flatten :: Tree a -> [a]
flatten Leaf         = []
flatten (Node l x r) = flatten l ++ x : flatten r

insertAnywhere :: a -> [a] -> [a]
insertAnywhere x ys       = x : ys
insertAnywhere x (y : ys) = y : insertAnywhere x ys

permutation :: [a] -> [a]
permutation = foldr insertAnywhere []

sublist :: [a] -> [a]
sublist []       = []
sublist (x : xs) = let rest = sublist xs in rest ? x : rest

final :: Data a => [a] -> a
final (_ ++ [x]) = x

member :: Data a => [a] -> a
member (_ ++ x : _) = x

prefix :: Data a => [a] -> [a]
prefix (xs ++ _) = xs

twiceIn :: Data a => [a] -> a
twiceIn (_ ++ [x] ++ _ ++ [x] ++ _) = x

stretch :: Data a => [a] -> [a]
stretch (_ ++ part@(_ : _) ++ _) = part

mirrored :: Data a => [a] -> Bool
mirrored []                  = True
mirrored [_]                 = True
mirrored (x : middle ++ [x]) = mirrored middle

holds :: Int -> [Int] -> Bool
holds x (y : ys) = x =:= y ? holds x ys

duplicate :: a -> (a, a)
duplicate x = (x, x)

diagonal :: Data a => (a, a) -> a
diagonal (duplicate x) = x

half :: Nat -> Nat
half (plus n n ? S (plus n n)) = n

total :: [Int] -> Int
total stream = case stream of
  []       -> 0
  n : rest -> n + total rest

produce :: [Int] -> [Int] -> Bool
produce []       out = out =:= []
produce (n : ns) out = let rest free in out =:= n : rest & produce ns rest

class Sampled a where
  sample :: a
  size :: a -> Int
  size _ = 1
  blend :: a -> a -> a
  blend x y = x ? y
instance Sampled Int where
  sample = 3 ? 4
  size = abs
  blend x y = x + y + sample
instance Sampled Bool where
  sample = False ? True
instance Sampled a => Sampled [a] where
  sample = [sample]
  size = foldr ((+) . size) 0
instance (Sampled a, Sampled b) => Sampled (a, b) where
  sample = (sample, sample)
  size (x, y) = size x + size y
  blend (x, y) ~(u, v) = (blend x u, blend y v)

samples :: Sampled a => [a]
samples = [sample, sample]

newtype Counter a = Counter (Int -> (a, Int))
runCounter :: Counter a -> Int -> (a, Int)
runCounter (Counter f) = f
tick :: Counter Int
tick = Counter (\n -> (n, n + 1))
instance Functor Counter where
  fmap f m = m >>= return . f
instance Applicative Counter where
  pure x = Counter (\n -> (x, n))
  (<*>) = ap
instance Monad Counter where
  m >>= f = Counter (\n -> let (x, k) = runCounter m n in runCounter (f x) k)
