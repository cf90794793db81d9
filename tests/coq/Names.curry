-- Names and texts that mean something else in Coq.
module Names where

import Prelude hiding (pure, (++))

data Set = Prop | Type | E | A | S Set | O deriving (Eq, Show)
data List a = Nil | Cons a (List a) deriving Show
data Free a = Free a | Pure | Impure deriving Show
data Nat = Z | Nat Nat deriving Show
data lower = small | pair lower lower deriving Show
data Both a b = a :*: b | a `With` b deriving Show
data Record = Record { fix :: Int, end :: Bool } deriving Show
data List_normal = List_induction | Nil_value deriving Show

fun, match, forall, exists, at, by, using, with, fuel, supply, größe, gru00F6u00DFe :: Int
fun = 1
match = fun + 1
forall = match + 1
exists = forall + 1
at = exists + 1
by = at + 1
using = by + 1
with = using + 1
fuel = with + 1
supply = fuel ? 0
größe = 20
gru00F6u00DFe = 30

pure :: a -> a
pure bind = bind

(++), (+++), (<*|*>), append, append_rec :: Int -> Int -> Int
a ++ b = a + b
a +++ b = a * b
a <*|*> b = a - b
append a b = a ++ b ++ 1
append_rec a b = append a b +++ 2

sides :: (Int, Int) -> [Int] -> Maybe Int -> Int
sides (left, right) (nil : cons : tt) (Just true) = left + right + nil + cons + length tt + true

countDown :: Int -> Set
countDown fuel = if fuel == 0 then O else S (countDown (fuel - 1))

shadows :: Int -> Int
shadows s = let v = s + 1; b = v ? s; x = b + b in (\s' -> (\s -> s + s' + x) (s' + 1)) v

variables :: e -> a -> a' -> set -> (e, a, a', set)
variables e a a' free' = (e, a, a', free')

texts :: [String]
texts = ["*) Axiom wrong : False. (*", "\"", "\"\"", "a\nb", "\\", "é", "", "%string"]

-- >>> [fun, match, forall, exists, at, by, using, with, fuel, supply, größe, gru00F6u00DFe]
-- >>> (1 ++ 2, 2 +++ 3, 1 <*|*> 2, append 1 2, append_rec 1 2, pure 'x')
-- >>> sides (1, 2) [3, 4, 5] (Just 6)
-- >>> (countDown 2, Prop == Type, Cons (Free E) Nil, Nat Z)
-- >>> (pair small small, 1 :*: 'x', True `With` (), List_induction)
-- >>> (Record { fix = 1, end = True }) { fix = -2 }
-- >>> shadows 1
-- >>> variables 1 'a' () [A]
-- >>> texts
-- >>> map ord "\"\0\1114111'"
