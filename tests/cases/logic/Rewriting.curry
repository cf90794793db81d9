-- Operations that look at an expression as it is. The answers are model-labelled.
import Control.Search.SetFunctions
import Control.Search.Unsafe
import System.IO.Unsafe

data Nat = Z | S Nat deriving (Eq, Show)

size :: Nat -> Int
size Z     = 0
size (S n) = 1 + size n

lastOf :: [Int] -> Int
lastOf (_ ++ [x]) = x

fresh :: () -> Bool
fresh () = not x where x free

hidden :: () -> [Bool]
hidden () = rewriteAll (not x) where x free

loop :: Int -> Int
loop n = loop (n + 1)

-- >>> (rewriteAll (1 ? 2 ? failed), rewriteSome (3 ? 4), rewriteSome (head []))
-- ([1,2],Just 3,Nothing)

-- >>> rewriteAll (size n ? 7) where n free
-- {n=_a} [7]

-- >>> rewriteAll (x =:= True ? x =:= x ? x =:= y ? (x =:<= False) ? (False =:<= x)) where x, y free
-- {x=_a, y=_b} [True]

-- >>> n =:= S Z &> rewriteAll (size n) where n free
-- {n=S Z} [1]

-- >>> (rewriteAll (fresh ()), rewriteAll (lastOf [1, 2]), hidden ())
-- ([False,True],[2],[])

-- >>> rewriteAll (isEmpty (set1 not x) ? False) where x free
-- {x=_a} [False]

-- >>> (rewriteAll (not x), not x) where x free
-- {x=False} ([],True)
-- {x=True} ([],False)

-- >>> showAnyExpression (Just (loop 0), 'x', [failed :: Int])
-- "(Just _,'x',[_])"

-- >>> let xs = 1 : 2 : xs in (xs !! 2) `seq` showAnyExpression xs
-- "1:2:_"

-- >>> let b = Just (False ? True) in b == b &> showAnyExpression (b, b)
-- "(Just False,Just False)"
-- "(Just True,Just True)"
