-- Maps and sets, held against lists. The answers are model-labelled, from the documentation of `containers`.
import Data.List (nub, sort)
import Data.Map (Map (..))
import qualified Data.Map as Map
import qualified Data.Set as Set

isSound :: Map Int a -> Bool
isSound tree = balanced tree && Map.keys tree == sort (nub (Map.keys tree))
  where
    balanced Tip                    = True
    balanced (Bin _ _ n left right) =
      n == Map.size left + Map.size right + 1 && fits left right && fits right left && balanced left && balanced right
    fits a b = Map.size a + 1 <= 3 * (Map.size b + 1)

samples :: [[Int]]
samples = [[], [3], [1 .. 30], [40, 38 .. 2], [n * 17 `mod` 41 | n <- [1 .. 25]]]

tagged :: String -> [Int] -> Map Int String
tagged tag xs = Map.fromList [(x, tag) | x <- xs]

agrees :: [Int] -> [Int] -> Bool
agrees xs ys = and
  [ Map.union a b `has` ([(x, "a") | x <- xs] ++ [(y, "b") | y <- ys, y `notElem` xs])
  , Map.difference a b `has` [(x, "a") | x <- xs, x `notElem` ys]
  , Map.deleteAll ys a `has` [(x, "a") | x <- xs, x `notElem` ys]
  , Map.intersectionWith (++) a b `has` [(x, "ab") | x <- xs, x `elem` ys]
  , Map.filterWithKey (\x _ -> x `elem` ys) a `has` [(x, "a") | x <- xs, x `elem` ys] ]
  where
    (a, b) = (tagged "a" xs, tagged "b" ys)
    tree `has` pairs = isSound tree && Map.toList tree == sort pairs

-- >>> [(xs, ys) | xs <- samples, ys <- samples, not (agrees xs ys)]
-- []

-- >>> Map.toList (Map.insertListWith (++) [(1, "b"), (2, "c"), (1, "d")] (Map.fromList [(1, "x"), (1, "a")]))
-- [(1,"dba"),(2,"c")]

-- >>> Map.elems (Map.unionWith (++) (tagged "a" [1, 2]) (Map.adjust reverse 2 (tagged "bc" [2, 3])))
-- ["a","acb","bc"]

-- >>> let m = tagged "a" [2, 5, 9] in (Map.lookup 5 m, Map.findWithDefault "-" 4 m, Map.lookupMin m, Map.lookupMax m, Map.member 3 m)
-- (Just "a","-",Just (2,"a"),Just (9,"a"),False)

-- >>> case Map.splitLookup 4 (tagged "a" [1 .. 6]) of (below, found, above) -> (Map.keys below, found, Map.keys above)
-- ([1,2,3],Just "a",[5,6])

-- >>> (tagged "a" [1 .. 9] == tagged "a" [9, 8 .. 1], Map.sortWithMap "banana", Map.toPreOrderList (tagged "" [2, 1, 3]))
-- (True,"abn",[(2,""),(1,""),(3,"")])

-- >>> Set.toList (Set.delete 'u' (Set.insert 'z' (Set.difference (Set.fromList "curry") (Set.singleton 'c'))))
-- "ryz"
