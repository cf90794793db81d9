-- Exactly the functions whose names start with `fuelled` take fuel.
module Recursion where

data Nat = Z | S Nat deriving (Eq, Show)
data Tree a = Tree a (Forest a)
data Forest a = None | Some (Tree a) (Forest a)
data Rose = Rose [Rose]

add :: Nat -> Nat -> Nat
add Z     n = n
add (S m) n = S (add m n)

-- On the second parameter, below a test, and in one of two overlapping rules.
onSecond :: Int -> [a] -> [a]
onSecond n xs | n <= 0    = []
              | otherwise = case xs of
                  []     -> []
                  y : ys -> y : onSecond (n - 1) ys

insert :: a -> [a] -> [a]
insert x ys       = x : ys
insert x (y : ys) = y : insert x ys

permute :: [a] -> [a]
permute []       = []
permute (x : xs) = insert x (permute xs)

-- Two steps at a time, and on a list that is built again.
half :: Nat -> Nat
half Z         = Z
half (S Z)     = Z
half (S (S n)) = S (half n)

ascending :: [Int] -> Bool
ascending []           = True
ascending [_]          = True
ascending (x : y : ys) = x <= y && ascending (y : ys)

isEven, isOdd :: Nat -> Bool
isEven Z     = True
isEven (S n) = isOdd n
isOdd Z     = False
isOdd (S n) = isEven n

treeSize :: Tree a -> Int
treeSize (Tree _ forest) = 1 + forestSize forest

forestSize :: Forest a -> Int
forestSize None           = 0
forestSize (Some t other) = treeSize t + forestSize other

-- Through a local function, `$`, a lambda, a lazy pattern and alternatives that fall through.
throughLocal :: [Int] -> Int
throughLocal []       = 0
throughLocal (x : xs) = plus x where plus n = n + throughLocal xs

throughDollar :: [a] -> Int
throughDollar []       = 0
throughDollar (_ : xs) = (+ 1) $ throughDollar $ xs

throughLambda :: [Int] -> Int -> Int
throughLambda []       = id
throughLambda (x : xs) = \n -> throughLambda xs (n + (x ? 0))

deal :: [a] -> ([a], [a])
deal []       = ([], [])
deal (x : xs) = (x : rights, lefts) where (lefts, rights) = deal xs

positives :: [Int] -> [Int]
positives list = case list of
  x : xs | x > 0 -> x : positives xs
  _ : xs         -> positives xs
  _              -> []

pairs :: [a] -> [b] -> [(a, b)]
pairs xs ys = case (xs, ys) of
  (a : as, b : bs) -> (a, b) : pairs as bs
  _                -> []

squares :: [Int] -> [Int]
squares xs = [x * y | x <- xs, x > 1, y <- xs]

fuelledFactorial :: Int -> Int
fuelledFactorial n = if n == 0 then 1 else n * fuelledFactorial (n - 1)

fuelledCaller :: Int
fuelledCaller = fuelledFactorial 5

fuelledAckermann :: Nat -> Nat -> Nat
fuelledAckermann Z     n     = S n
fuelledAckermann (S m) Z     = fuelledAckermann m (S Z)
fuelledAckermann (S m) (S n) = fuelledAckermann m (fuelledAckermann (S m) n)

fuelledDepth :: Rose -> Int
fuelledDepth (Rose children) = 1 + foldr max 0 (map fuelledDepth children)

-- An element is smaller than its list, but Coq cannot see it.
fuelledRoses :: [Rose] -> Int
fuelledRoses []                = 0
fuelledRoses (Rose rs : other) = 1 + fuelledRoses rs + fuelledRoses other

fuelledSame :: [a] -> Int
fuelledSame []           = 0
fuelledSame list@(_ : _) = 0 ? 1 + fuelledSame list

fuelledFar :: [a] -> Int
fuelledFar list = case list of
  _ : _ : _ : _ : _ : _ : _ : _ : _ : _ : _ : _ : _ : _ : _ : _ : _ : _ : rest -> 1 + fuelledFar rest
  _ -> 0

fuelledOnes :: [Int]
fuelledOnes = (1 ? 2) : fuelledOnes

fuelledKnot :: [Int]
fuelledKnot = xs where xs = (1 ? 2) : ys
                       ys = 3 : zs
                       zs = map (+ 1) xs

fuelledFibonacci :: [Int]
fuelledFibonacci = fibs where fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

-- >>> (add (S Z) (S Z), half (S (S (S Z))), isEven (S Z), S Z == S Z)
-- >>> onSecond (1 ? 2) "abc"
-- >>> permute [1, 2, 3]
-- >>> ascending [1, 2 ? 4, 3]
-- >>> treeSize (Tree 1 (Some (Tree 2 None) None))
-- >>> (throughLocal [1, 2], throughDollar "abc", throughLambda [1, 2] 0)
-- >>> (deal "abcde", positives [1, -2, 3], pairs [1, 2] "a", squares [1, 2])
-- >>> (fuelledCaller, fuelledAckermann (S (S Z)) (S Z), fuelledFar "abc")
-- >>> (fuelledDepth (Rose [Rose [], Rose [Rose []]]), fuelledRoses [Rose [Rose []]])
-- >>> take 2 fuelledOnes
-- >>> take 5 fuelledKnot
-- >>> take 10 fuelledFibonacci
