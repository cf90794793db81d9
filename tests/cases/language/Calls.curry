-- Calls of every shape: too few and too many arguments, more values than there are registers, and
-- each of those interrupted by a choice. The answers are model-labelled.

-- Keeps the optimiser from seeing which function is applied.
opaque :: a -> a
opaque f = iterate id f !! 3

digits :: [Int] -> Int
digits = foldl (\n d -> 10 * n + d) 0

type Five = Int -> Int -> Int -> Int -> Int -> Int

-- One function, taking its arguments in different groups.
groupings :: [Five]
groupings =
  [ \a b c d e -> digits [a, b, c, d, e]
  , \a -> opaque (\b c d e -> digits [a, b, c, d, e])
  , \a b -> opaque (\c -> opaque (\d e -> digits [a, b, c, d, e]))
  , \a b c -> opaque (\d e -> digits [a, b, c, d, e])
  , \a b c d -> opaque (\e -> digits [a, b, c, d, e])
  ]

applications :: Five -> [Int]
applications f =
  [ f 1 2 3 4 5, opaque (f 1) 2 3 4 5, opaque (f 1 2) 3 4 5, opaque (f 1 2 3) 4 5
  , opaque (f 1 2 3 4) 5, opaque (opaque (f 1) 2 3) 4 5, opaque (opaque (f 1) 2 3 4) 5 ]

-- >>> map (all (== 12345) . applications) groupings
-- [True,True,True,True,True]

-- The function that a call returns is a choice.
forking :: Int -> Int -> Int -> Int -> Int
forking a = opaque (\b -> first b ? second b) ? opaque (\b c d -> digits [d, c, b, a])
 where first b = opaque (\c d -> digits [a, b, c, d])
       second b c = opaque (\d -> digits [b, a, d, c]) ? failed

-- >>> opaque forking 1 2 3 4
-- @ordered
-- 1234
-- 2143
-- 4321

-- >>> opaque (opaque forking 1 2 3) 4
-- @ordered
-- 1234
-- 2143
-- 4321

-- >>> let f = opaque forking 1 2 in (f 3 4, f 5 6)
-- @ordered
-- (1234,1256)
-- (2143,2165)
-- (4321,6521)

-- Each round moves every argument, and keeps all of them over a call.
rotate :: Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int
       -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int
       -> Int -> [Int]
rotate n x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12 x13 x14 x15 x16 x17 x18 x19 x20 x21 x22 x23 x24
  | n == 0 =
      [x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20,
       x21, x22, x23, x24]
  | otherwise = case length (replicate x1 ()) of
      y -> rotate (n - 1) x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12 x13 x14 x15 x16 x17 x18 x19 x20 x21
                  x22 x23 x24 y

-- >>> opaque rotate 50 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 == [3 .. 24] ++ [1, 2]
-- True

-- >>> drop 21 (rotate 2 (0 ? 1) 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24)
-- @ordered
-- [24,0,2]
-- [24,1,2]

swapping :: Int -> Float -> Float -> Float -> [Float]
swapping n a b c | n == 0 = [a, b, c]
                 | even n = swapping (n - 1) b a 0.5
                 | otherwise = swapping (n - 1) c (a + b) a

-- >>> swapping 4 1.0 2.0 3.0
-- [0.5,3.5,3.0]

named :: Int -> Char -> String
named n c = (case n of { 7 -> "a"; -2 -> "b"; 0 -> "c"; 1000 -> "d"; _ -> "-" })
         ++ (case c of { 'z' -> "e"; 'a' -> "f"; 'm' -> "g"; _ -> "-" })

-- >>> zipWith named [7, -2, 0, 1000, 1, -3, 2 ^ 70, -(2 ^ 70)] "zamb~ az"
-- ["ae","bf","cg","d-","--","--","-f","-e"]

-- A loop through several calls and a join, which forks and is resumed in the middle of a round.
rounds :: (Int -> Int) -> Int -> Int -> Int -> Int -> Int -> [Int]
rounds f n a b c d
  | n == 0 = [a, b, c, d]
  | otherwise = let x = f a
                    y = if even x then f b else c
                    z = f (x + y)
                in x `seq` y `seq` z `seq` rounds f (n - 1) d x y z

-- >>> rounds (opaque (`mod` 7)) 100000 1 2 3 4
-- [3,1,5,6]

-- >>> rounds (opaque (\n -> if n == 4 then 0 ? 1 else n)) 2 1 2 3 4
-- @ordered
-- [0,0,1,1]
-- [0,1,3,0]
-- [0,1,3,1]
-- [1,0,1,1]
-- [1,1,3,0]
-- [1,1,3,1]

data Tree = Leaf Int | Fork Tree Tree

-- Both arms evaluate the subtree that they pick, and only that.
pick :: Tree -> Int -> Int
pick (Leaf x) _ = x
pick (Fork l r) i = pick (if even i then l else r) (i `div` 2)

-- >>> map (pick (opaque (Fork (Fork (Leaf 0) failed) (Leaf 1 ? Fork (Leaf 2) (Leaf 3))))) [0, 1, 3]
-- @ordered
-- [0,1,1]
-- [0,2,3]

-- >>> let x free in pick (Fork failed (fcase x of { True -> Leaf 1; False -> Leaf 2 })) (opaque 1)
-- @ordered
-- 1
-- 2
