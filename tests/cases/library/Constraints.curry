-- CLP.FD and CLP.FD.Extended. The answers are model-labelled. The solver's own tests compare it with brute force.
import CLP.FD
import CLP.FD.Extended
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)

one :: Int -> Int -> (FDExpr -> a) -> a
one low high model = model (head (domain low high))

two :: Int -> Int -> (FDExpr -> FDExpr -> a) -> a
two low high model = one low high (\x -> one low high (model x))

money :: [Int]
money = solveFD [] letters $
  s ># 0 /\ m ># 0 /\ allDifferent letters /\ word [s, e, n, d] + word [m, o, r, e] =# word [m, o, n, e, y]
  where letters@[s, e, n, d, m, o, r, y] = take 8 (domain 0 9)
        word = foldl (\front digit -> 10 * front + digit) 0

-- >>> money
-- [9,5,6,7,1,0,8,2]

queens :: ([FDExpr] -> FDConstr -> a) -> Int -> a
queens solve n = solve qs (allC allDifferent [qs, zipWith (+) qs rows, zipWith (-) qs rows])
  where qs = take n (domain 1 n)
        rows = map fd [1 .. n]

-- >>> queens (solveFD []) 6
-- @ordered
-- [2,4,6,1,3,5]
-- [3,6,2,5,1,4]
-- [4,1,5,2,6,3]
-- [5,3,1,6,4,2]

-- >>> queens (solveFD []) 4
-- @with --search parallel --threads 2
-- [2,4,1,3]
-- [3,1,4,2]

-- >>> queens (solveFD [Down]) 4
-- @with --search ids
-- [2,4,1,3]
-- [3,1,4,2]

-- >>> queens (solveFD []) 4
-- @with --search fair --path RR
-- [3,1,4,2]

-- >>> [queens (solveFDAll options) 6 == allValues (queens (solveFD options) 6) | options <- [[FirstFail, Bisect], [Max, Enum, Down], [RandomVariable 1, RandomValue 2]]]
-- [True,True,True]

-- >>> (sortValues (set1 (queens (solveFD [])) 4), queens (solveFDAll []) 3, queens (solveFDOne [FirstFailConstrained]) 5)
-- ([[2,4,1,3],[3,1,4,2]],[],[1,3,5,2,4])

-- The options decide the order.
-- >>> one 0 2 (\x -> one 0 1 (\y -> [concatMap (concatMap show) (solveFDAll options [x, y] true) | options <- [[], [Down], [FirstFail], [Min], [Min, Enum], [Down, Up, Minimize 0]]]))
-- ["000110112021","212011100100","001020011121","000110201121","000110112021","00"]

-- >>> one 1 3 (\x -> solveFD [Assumptions n] [x] true) where n free
-- @ordered
-- {n=1} [1]
-- {n=2} [2]
-- {n=2} [3]

-- >>> let xs = take 4 (domain 0 3) in solveFDAll [] xs (andC [count (fd n) xs Equ x | (n, x) <- zip [0 ..] xs])
-- [[1,2,1,0],[2,0,2,0]]

-- >>> two 0 3 (\x y -> [length (solveFDAll [] [x, y] (scalarProduct [2, 1] [x, y] relation 3)) | relation <- [Equ, Neq, Lt, Leq, Gt, Geq]])
-- [2,14,4,6,10,12]

-- A constraint may be a choice. Only `solveFD` leaves that choice outside.
-- >>> one 1 9 (\x -> solveFD [] [x] (x <# 2 ? x ># 8))
-- [1]
-- [9]

-- >>> one 1 9 (\x -> (solveFDAll [] [x] (x <# 2 ? x ># 8), maximizeFD [] [x] x (x <# 5 ? x <# 8 ? false)))
-- ([[1],[9]],[7])

-- A variable that is not listed needs some value, and one that is keeps its own.
-- >>> two 1 3 (\x y -> (solveFDAll [] [x] (x <# y), one 1 2 (\a -> one 1 2 (\b -> one 1 2 (\c -> solveFDAll [] [x] (a /=# b /\ b /=# c /\ a /=# c))))))
-- ([[1],[2]],[])

-- >>> two 1 2 (\x y -> let first = solveFD [] [x] true in first `seq` (first, show (x + 2 * y), solveFD [] [y] (x /=# y)))
-- ([1],"1 + 2 * _[1..2]",[2])
-- ([2],"2 + 2 * _[1..2]",[1])

-- >>> one 3 2 (\x -> solveFD [] [x] true)

-- >>> two (-2 ^ 60) (2 ^ 60) (\x y -> take 2 (solveFDAll [Down] [x, y] (x + 3 * y =# 1 /\ x /=# fd (2 ^ 60))))
-- [[1152921504606846973,-384307168202282324],[1152921504606846970,-384307168202282323]]

-- >>> one (-9) 9 (\x -> solveFDAll [] [x, x `divFD` 4, x `modFD` 4, absFD x, signum x, minFD x 0, maxFD x 0] (x `oneOf` [-7, 5]))
-- [[-7,-2,1,7,-1,-7,0],[5,1,1,5,1,0,5]]

-- >>> one 0 4 (\x -> map (concat . solveFDAll [] [x]) [x =# 0 \/ 6 `divFD` x =# 3, neg (element x [5, 7, 5] =# 5), x ># 1 `implies` x ># 3, x <# 2 `equivalent` x ># 0])
-- [[0,2],[1,3,4],[0,1,4],[1]]

-- >>> let xs = take 4 (domain 0 3) in (length (solveFDAll [] xs (circuit xs)), solveFDAll [] (take 2 xs) (allowed (take 2 xs) [[3, 1], [4, 0], [0, 2]]))
-- (6,[[0,2],[3,1]])

-- >>> let [a, b, c] = take 3 (domain 0 9) in minimizeFD [] [a, b, c] (maxFD (a + 3) (maxFD (b + 2) (c + 2))) (cumulative [(a, 3, 2), (b, 2, 1), (c, 2, 1)] 2)
-- [0,3,3]

-- >>> one 0 9 (\x -> minimizeFD [] [x] x (x ># 9))

-- >>> two 0 (2 ^ 40) (\x y -> solveFD [] [x] (x * y =# 7))
-- @error the numbers in `_[0..1099511627776] * _[0..1099511627776]` may be too large

-- >>> solveFD [] [x] (x =# 1) where x free
-- @error solveFD: an expression or a constraint is a free variable

-- >>> two 0 1 (\x y -> solveFD [] [x] (allowed [x, y] [[1]]))
-- @error allowed: the row [1] is for 2 expressions

-- >>> one 0 1 (\x -> solveFD [] [x] (cumulative [(x, -1, 1)] 1))
-- @error cumulative: the task (_[0..1],-1,1) has a negative duration or use

-- >>> two 0 (2 ^ 60) (\x y -> solveFD [] [x] (x <# y /\ y <# x))
-- @with --timeout 100ms
-- @error timeout
