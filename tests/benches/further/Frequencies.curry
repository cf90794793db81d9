-- A balanced map with strings and pairs as keys: counting, updating and folding.
import System.Environment (getArgs)

data Map k v = Tip | Bin Int (Map k v) k v (Map k v)

height :: Map k v -> Int
height Tip             = 0
height (Bin h _ _ _ _) = h

bin :: Map k v -> k -> v -> Map k v -> Map k v
bin l k v r = let h = 1 + max (height l) (height r) in h `seq` Bin h l k v r

balance :: Map k v -> k -> v -> Map k v -> Map k v
balance l k v r
  | height l > height r + 1 = case l of
      Bin _ a x u b | height a >= height b -> bin a x u (bin b k v r)
      Bin _ a x u (Bin _ b y w c)          -> bin (bin a x u b) y w (bin c k v r)
      _                                    -> error "unbalanced"
  | height r > height l + 1 = case r of
      Bin _ b x u c | height c >= height b -> bin (bin l k v b) x u c
      Bin _ (Bin _ a y w b) x u c          -> bin (bin l k v a) y w (bin b x u c)
      _                                    -> error "unbalanced"
  | otherwise = bin l k v r

insertWith :: Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWith _ k v Tip = Bin 1 Tip k v Tip
insertWith f k v (Bin h l x u r) = case compare k x of
  LT -> balance (insertWith f k v l) x u r
  EQ -> let w = f v u in w `seq` Bin h l k w r
  GT -> balance l x u (insertWith f k v r)

find :: Ord k => k -> Map k v -> Maybe v
find _ Tip = Nothing
find k (Bin _ l x v r) | k < x     = find k l
                       | k > x     = find k r
                       | otherwise = Just v

toList :: Map k v -> [(k, v)]
toList m = go m []
 where go Tip rest             = rest
       go (Bin _ l k v r) rest = go l ((k, v) : go r rest)

count :: Ord k => [k] -> Map k Int
count = foldl (\m k -> insertWith (+) k 1 m) Tip

randoms :: Int -> [Int]
randoms = tail . iterate (\s -> s * 48271 `mod` 2147483647)

word :: Int -> String
word n = if n < 6 then "" else "etaoin" !! (n `mod` 6) : word (n `div` 6)

run :: Int -> Int
run n = foldl (+) 0 [c * maybe 0 id (find (length w, c `mod` 10) shapes) | (w, c) <- toList counts]
 where counts = count (map (word . (`mod` 20000)) (take n (randoms 1)))
       shapes = count [(length w, c `mod` 10) | (w, c) <- toList counts]

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
