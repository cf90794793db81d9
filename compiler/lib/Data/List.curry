--- More operations on lists. Outside its domain, a partial one has no value.
module Data.List
  ( last, init, inits, tails, replace, isPrefixOf, isSuffixOf, isInfixOf
  , find, findIndex, findIndices, elemIndex, elemIndices
  , nub, nubBy, delete, deleteBy, (\\), union, unionBy, intersect, intersectBy
  , intersperse, intercalate, transpose, diagonal, permutations
  , partition, group, groupBy, split, splitOn, sort, sortBy, insertBy
  , sum, product, maximum, minimum, maximumBy, minimumBy
  , scanl, scanl1, scanr, scanr1, mapAccumL, mapAccumR, cycle, unfoldr
  ) where

import Data.Maybe (listToMaybe)

infix 5 \\

-- Parts of a list

--- The last element.
last :: [a] -> a
last (first : rest) = lastOr first rest
  where
    lastOr x []       = x
    lastOr _ (y : ys) = lastOr y ys

--- All but the last element.
init :: [a] -> [a]
init (first : rest) = unlessLast first rest
  where
    unlessLast _ []       = []
    unlessLast x (y : ys) = x : unlessLast y ys

--- The prefixes, shortest first.
inits :: [a] -> [[a]]
inits []       = [[]]
inits (x : xs) = [] : map (x :) (inits xs)

--- The suffixes, longest first.
tails :: [a] -> [[a]]
tails []            = [[]]
tails list@(_ : xs) = list : tails xs

--- Puts the value in place of the element at an index, counted from 0, if there is one.
replace :: a -> Int -> [a] -> [a]
replace _   _     []       = []
replace new index (x : xs) = if index == 0 then new : xs else x : replace new (index - 1) xs

--- Whether the second list starts with the first.
isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf []       _        = True
isPrefixOf (_ : _)  []       = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys

--- Whether the second list ends with the first.
isSuffixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf part whole = reverse part `isPrefixOf` reverse whole

--- Whether the first list occurs in the second, in one piece.
isInfixOf :: Eq a => [a] -> [a] -> Bool
isInfixOf part whole = any (isPrefixOf part) (tails whole)

-- Searching

--- The first element that passes the test.
find :: (a -> Bool) -> [a] -> Maybe a
find _    []       = Nothing
find test (x : xs) = if test x then Just x else find test xs

--- The index of the first element that passes the test.
findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex test xs = listToMaybe (findIndices test xs)

--- The indices of the elements that pass the test.
findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices test list = from 0 list
  where
    from _     []       = []
    from index (x : xs) = index `seq` if test x then index : from (index + 1) xs else from (index + 1) xs

--- The index at which the value first occurs.
elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

--- The indices at which the value occurs.
elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

-- Lists as sets

--- The first occurrence of each element.
nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

--- `nub` under an equality test.
nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same list = unseen [] list
  where
    unseen _    []       = []
    unseen seen (x : xs) = if any (`same` x) seen then unseen seen xs else x : unseen (x : seen) xs

--- Removes the first occurrence of the value.
delete :: Eq a => a -> [a] -> [a]
delete x xs = deleteBy (==) x xs

--- `delete` under an equality test.
deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _    _ []       = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

--- Removes one occurrence from the first list for each element of the second.
(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ []       = xs
xs \\ (y : ys) = delete y xs \\ ys

--- The elements of the first list that are not in the second, and then the second.
union :: Eq a => [a] -> [a] -> [a]
union xs ys = filter (`notElem` ys) xs ++ ys

--- The first list, and then each other element of the second, once, under an equality test.
unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ filter (\y -> not (any (`same` y) xs)) (nubBy same ys)

--- The elements of the first list that are in the second.
intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = intersectBy (==) xs ys

--- `intersect` under an equality test.
intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy same xs ys = filter (\x -> any (same x) ys) xs

-- Rearranging

--- Puts the separator between each two elements.
intersperse :: a -> [a] -> [a]
intersperse _         []       = []
intersperse separator (x : xs) = x : foldr (\y rest -> separator : y : rest) [] xs

--- Joins the lists, with the separator between each two.
intercalate :: [a] -> [[a]] -> [a]
intercalate separator parts = concat (intersperse separator parts)

--- The columns of the rows. A short row adds nothing to the later columns.
transpose :: [[a]] -> [[a]]
transpose rows = case filter (not . null) rows of
  []   -> []
  rest -> map head rest : transpose (map tail rest)

--- Every element of every row, diagonal by diagonal. The rows may be endless, in both directions.
diagonal :: [[a]] -> [a]
diagonal rows = sweep [] [] rows
  where
    -- Takes an element of each open row, and then opens one more.
    sweep ([] : open)       swept later = sweep open swept later
    sweep ((x : xs) : open) swept later = x : sweep open (xs : swept) later
    sweep []                swept later = case later of
      []              -> if null swept then [] else sweep (reverse swept) [] []
      [] : rest       -> sweep [] swept rest
      (x : xs) : rest -> x : sweep (reverse (xs : swept)) [] rest

--- Every order of the elements. Those that move only the first n elements come first.
permutations :: [a] -> [[a]]
permutations list = list : moving [] list
  where
    moving _      []          = []
    moving passed (x : fixed) = concatMap (before x fixed) (permutations passed) ++ moving (x : passed) fixed
    -- Puts `x` before each element in turn.
    before _ _     []       = []
    before x fixed (y : ys) = (x : y : ys ++ fixed) : map (y :) (before x fixed ys)

-- Splitting

--- The elements that pass the test, and the others.
partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _    []       = ([], [])
partition test (x : xs) = if test x then (x : passed, others) else (passed, x : others)
  where (passed, others) = partition test xs

--- The runs of equal elements.
group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

--- The runs whose elements stand in the relation to their first.
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _       []       = []
groupBy related (x : xs) = let (run, rest) = span (related x) xs in (x : run) : groupBy related rest

--- The parts between the elements that pass the test.
split :: (a -> Bool) -> [a] -> [[a]]
split isSeparator xs = part : if null rest then [] else split isSeparator (tail rest)
  where (part, rest) = break isSeparator xs

--- The parts between the occurrences of a separator. An empty separator is an error.
splitOn :: Eq a => [a] -> [a] -> [[a]]
splitOn []                _    = error "splitOn: the separator is empty"
splitOn separator@(_ : _) list = parts list
  where
    parts [] = [[]]
    parts rest@(x : xs)
      | separator `isPrefixOf` rest = [] : parts (drop (length separator) rest)
      | otherwise                   = let later = parts xs in (x : head later) : tail later

-- Sorting

--- The elements in ascending order. Equal ones keep their order.
sort :: Ord a => [a] -> [a]
sort xs = sortBy (<=) xs

--- Sorts by a less-or-equal test, with O(n log n) calls of it, and O(n) for the first element.
sortBy :: (a -> a -> Bool) -> [a] -> [a]
sortBy atMost list = mergeAll (pairs list)
  where
    pairs []           = []
    pairs [x]          = [[x]]
    pairs (x : y : zs) = (if atMost x y then [x, y] else [y, x]) : pairs zs

    mergeAll []               = []
    mergeAll [run]            = run
    mergeAll runs@(_ : _ : _) = mergeAll (mergePairs runs)

    mergePairs []               = []
    mergePairs [run]            = [run]
    mergePairs (xs : ys : runs) = merge xs ys : mergePairs runs

    merge []            right          = right
    merge left@(_ : _)  []             = left
    merge left@(x : xs) right@(y : ys) = if atMost x y then x : merge xs right else y : merge left ys

--- Puts the value before the first element that it is at most, under a less-or-equal test.
insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy _      x []            = [x]
insertBy atMost x list@(y : ys) = if atMost x y then x : list else y : insertBy atMost x ys

-- Folding and unfolding

--- The sum of the elements.
sum :: Num a => [a] -> a
sum xs = accumulate (+) 0 xs

--- The product of the elements.
product :: Num a => [a] -> a
product xs = accumulate (*) 1 xs

--- The greatest element.
maximum :: Ord a => [a] -> a
maximum (x : xs) = accumulate max x xs

--- The least element.
minimum :: Ord a => [a] -> a
minimum (x : xs) = accumulate min x xs

--- The last of the greatest elements under a comparison.
maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order (x : xs) = select (\best y -> order best y /= GT) x xs

--- The first of the least elements under a comparison.
minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order (x : xs) = select (\best y -> order best y == GT) x xs

select :: (a -> a -> Bool) -> a -> [a] -> a
select _       best []       = best
select yieldTo best (x : xs) = if yieldTo best x then select yieldTo x xs else select yieldTo best xs

-- `foldl` in constant memory: each step is evaluated at once.
accumulate :: (b -> a -> b) -> b -> [a] -> b
accumulate _    total []       = total
accumulate step total (x : xs) = let next = step total x in next `seq` accumulate step next xs

--- The results of `foldl` for each prefix.
scanl :: (a -> b -> a) -> a -> [b] -> [a]
scanl step start list = start : fcase list of
  []     -> []
  x : xs -> scanl step (step start x) xs

--- `scanl`, starting from the first element.
scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _    []       = []
scanl1 step (x : xs) = scanl step x xs

--- The results of `foldr` for each suffix.
scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _    end []       = [end]
scanr step end (x : xs) = let later = scanr step end xs in step x (head later) : later

--- `scanr`, starting from the last element.
scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _    []       = []
scanr1 step (x : xs) = if null xs then [x] else let later = scanr1 step xs in step x (head later) : later

--- Maps from left to right, and hands a state along.
mapAccumL :: (state -> a -> (state, b)) -> state -> [a] -> (state, [b])
mapAccumL _    state []       = (state, [])
mapAccumL step state (x : xs) = (final, y : ys)
  where
    (next, y) = step state x
    (final, ys) = mapAccumL step next xs

--- Maps from right to left, and hands a state along.
mapAccumR :: (state -> a -> (state, b)) -> state -> [a] -> (state, [b])
mapAccumR _    state []       = (state, [])
mapAccumR step state (x : xs) = (final, y : ys)
  where
    (fromRight, ys) = mapAccumR step state xs
    (final, y) = step fromRight x

--- The list, repeated without end. The empty list has no such repetition.
cycle :: [a] -> [a]
cycle xs@(_ : _) = let endless = xs ++ endless in endless

--- Builds a list from a seed, until the step gives `Nothing`.
unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step seed = case step seed of
  Nothing        -> []
  Just (x, next) -> x : unfoldr step next
