-- Lists in bulk: merge sort and quicksort must agree.
import System.Environment (getArgs)

mergeSort :: Ord a => [a] -> [a]
mergeSort = mergeAll . map (: [])
 where
  mergeAll runs = case runs of
    []   -> []
    [xs] -> xs
    _    -> mergeAll (pairs runs)
  pairs runs = case runs of
    xs : ys : rest -> merge xs ys : pairs rest
    _              -> runs

merge :: Ord a => [a] -> [a] -> [a]
merge []       ys       = ys
merge (x : xs) []       = x : xs
merge (x : xs) (y : ys) = if x <= y then x : merge xs (y : ys) else y : merge (x : xs) ys

quickSort :: Ord a => [a] -> [a]
quickSort []       = []
quickSort (p : xs) = quickSort [x | x <- xs, x < p] ++ p : quickSort [x | x <- xs, x >= p]

agreement :: Int -> Int
agreement seed = length (filter id (zipWith (==) (mergeSort xs) (quickSort xs)))
 where xs = take 20000 (iterate (\s -> s * 48271 `mod` 2147483647) seed)

run :: Int -> Int
run n = foldr (+) 0 (map agreement [1 .. n])

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
