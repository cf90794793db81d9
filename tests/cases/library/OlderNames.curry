-- The libraries under their names from before Curry 3, and from before late 2023.
-- The answers are model-labelled, from the documentation of those libraries.
import AllSolutions (getAllSolutions, getOneSolution)
import Char (toUpper)
import Control.AllValues (allValues, oneSolution)
import Control.SearchTree (allValuesBFS, someSearchTree)
import Control.SearchTree.Generators
import Control.SearchTree.Traversal
import Control.SetFunctions (set1, sortValues)
import Findall
import Float
import Function
import Integer
import IOExts
import List
import Maybe
import Read
import qualified ReadNumeric
import qualified SetFunctions
import ShowS
import Sort
import System
import Test.EasyCheck
import Unsafe

-- Written before there was `Data`, and before there were classes.
data Colour = Red | Mixed Colour Int

final :: [a] -> a
final xs | _ ++ [x] =:= xs = x where x free

ordered :: [a] -> Bool
ordered xs = and (zipWith (<=) xs (tail xs))

-- >>> (final "abc", ordered [Red, Mixed Red 1], ordered "ba", described)
-- ('c',True,False,(True,"Just (Mixed Red (-1))","[Red]"))

described :: (Bool, String, String)
described = (Red /= Mixed Red 0, show (Just (Mixed Red (-1))), show [Red])

step :: Int -> Int
step n = n + 1 ? n + 2

-- >>> (map toUpper (nub "curry"), sum (allValues (step 0)), fromJust (Just 'x' >>- Just), mplus Nothing (Just 1))
-- ("CURY",3,'x',Just 1)

-- >>> sortValues (SetFunctions.set1 step (0 ? 10))
-- [1,2]
-- [11,12]

-- >>> (findall (\(xs, ys) -> xs ++ ys =:= [1]), oneSolution (\b -> not b), map unpack (best (\n -> n =:= step 0) (>)))
-- ([([],[1]),([1],[])],Just False,[2])

-- >>> browseList (solveAll (\b -> b ? not b)) >> getAllSolutions (\xs -> xs ++ [2] =:= [1, 2]) >>= print
-- @io
-- @ordered
-- True
-- False
-- [[1]]

-- >>> (mergeSortBy leqStringIgnoreCase ["b", "A", "C"], permSort [2, 3, 1], sorted [2, 1], leqLexGerman "Äb" "ac", cmpList compare [1] [1, 0])
-- (["A","b","C"],[1,2,3],False,True,LT)

-- >>> (map isqrt [0, 1, 15, 16], ilog 1000, binomial 5 2, bitAnd 12 10, bitOr 12 10, bitXor (-1) 5, bitNot 0, bitTrunc 2 7)
-- ([0,1,3,4],3,10,8,14,-6,4294967295,3)

-- >>> (1.0 +. 2.0 *. i2f 3 ^. 2, readInt " -12x", readHex "ff", ReadNumeric.readNat "7 up", both negate (1, 2))
-- (19.0,-12,255,Just (7," up"),(-1,-2))

-- >>> (sep space [shows 1, replicateS 2 (showChar 'x')] "", isGround [id])
-- ("1 xx",True)

-- >>> setEnviron "OLDER" "a" >> setAssoc "k" "b" >> sequence [Just <$> getEnviron "OLDER", getAssoc "k", getAssoc "l"] >>= print
-- @io
-- [Just "a",Just "b",Nothing]

-- >>> (take 3 (valuesOfSearchTree (genList genBool)), sort (take 7 (allValuesBFS genNat)))
-- ([[],[False],[True]],[1,2,3,4,5,6,7])

-- >>> nub [sort (order (genPair genBool genBool)) | order <- [depthDiag, rndDepthDiag 1, levelDiag, rndLevelDiag 2, rndLevelDiagFlat 1 3]]
-- [[(False,False),(False,True),(True,False),(True,True)]]

-- >>> [() | Ok <- map result (testsOf (test (step 0) ((== 2) . length)))]
-- [()]
