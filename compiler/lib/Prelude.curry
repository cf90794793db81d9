--- The types, classes and operations that every module sees.
---
--- An operation defined by rules narrows a free variable; one that uses `case`, `if` or arithmetic
--- waits for it. Outside its domain, a partial operation has no value and raises no error.
---
--- The compiler derives `Data`, `Eq` and `Ord` for lists, and every derivable class for the unit and
--- for tuples.
module Prelude
  ( Char, Int, Float, Bool (..), Ordering (..), Maybe (..), Either (..), String
  , Data (..), (/==), Eq (..), eqString, Ord (..), Bounded (..), Enum (..)
  , Show (..), ShowS, shows, showChar, showString, showParen, showTuple
  , Read (..), ReadS, reads, readParen, read, lex
  , Num (..), Fractional (..), Real (..), Integral (..), RealFrac (..), Floating (..)
  , even, odd, fromIntegral, realToFrac, (^)
  , Monoid (..), Functor (..), (<$>), Applicative (..), Alternative (..), Monad (..), MonadFail (..)
  , (=<<), ap, liftM2, sequence, sequence_, mapM, mapM_
  , isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace
  , ord, chr, lines, unlines, words, unwords
  , head, tail, null, (++), length, (!!), map, foldl, foldl1, foldr, foldr1, filter
  , zip, zip3, zipWith, zipWith3, unzip, unzip3, concat, concatMap, iterate, repeat, replicate
  , take, drop, splitAt, takeWhile, dropWhile, span, break, reverse
  , and, or, any, all, elem, notElem, lookup
  , ($), ($!), ($!!), ($#), ($##), seq, ensureNotFree, ensureSpine, normalForm, groundNormalForm
  , (.), id, const, asTypeOf, curry, uncurry, flip, until, apply
  , (&&), (||), not, otherwise, ifThenElse, maybe, either, fst, snd, failed, error
  , IO, getChar, getLine, putChar, putStr, putStrLn, print
  , FilePath, readFile, writeFile, appendFile, IOError (..), userError, ioError, catch
  , Success, success, solve, doSolve, cond, (=:=), (=:<=), (=:<<=), constrEq, (&), (&>)
  , (?), anyOf, unknown, DET, PEVAL
  ) where

infixr 9 .
infixl 9 !!
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++
infix  4 ==, /=, <, >, <=, >=, ===, /==, =:=, =:<=, =:<<=, `elem`, `notElem`
infixl 4 <$, <$>, <*>, <*, *>
infixl 3 <|>
infixr 3 &&
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<
infixr 0 ?, $, $!, $!!, $#, $##, `seq`, &, &>

-- Types

--- A Unicode code point.
external data Char

--- An integer of any size.
external data Int

--- A floating-point number of double precision.
external data Float

--- A truth value.
data Bool = False | True
  deriving (Eq, Ord, Show, Read, Enum, Bounded)

--- The result of `compare`.
data Ordering = LT | EQ | GT
  deriving (Eq, Ord, Show, Read, Enum, Bounded)

--- An optional value.
data Maybe a = Nothing | Just a
  deriving (Eq, Ord, Show, Read)

--- A value of one of two types.
data Either a b = Left a | Right b
  deriving (Eq, Ord, Show, Read)

--- Text is a list of characters.
type String = [Char]

-- Choice, failure and constraints

--- The values of both arguments, the left ones first.
(?) :: a -> a -> a
(?) external

--- No value.
failed :: a
failed external

--- Any element of the list.
anyOf :: [a] -> a
anyOf (x : xs) = thisOrLater x xs

thisOrLater :: a -> [a] -> a
thisOrLater x []       = x
thisOrLater x (y : ys) = x ? thisOrLater y ys

--- A new free variable.
unknown :: Data a => a
unknown = let x free in x

--- The type of a constraint, which is `True` or has no value.
type Success = Bool

--- The constraint that always holds.
success :: Success
success = True

--- `True` if the condition can be made true, and otherwise no value.
solve :: Bool -> Bool
solve True = True

--- Solves a condition inside an action.
doSolve :: Bool -> IO ()
doSolve True = return ()

--- The second argument, provided that the condition holds.
(&>) :: Bool -> a -> a
True &> x = x

--- The same as `&>`.
cond :: Bool -> a -> a
cond True x = x

--- Concurrent conjunction: `True` if both sides are, and otherwise no value. While one side waits
--- for a variable, the other side runs.
(&) :: Bool -> Bool -> Bool
a & b = prim_both a b

--- Unification: `True` if both sides evaluate to the same finite term once their variables are
--- bound, and otherwise no value.
(=:=) :: Data a => a -> a -> Bool
x =:= y = prim_unify x y

--- Unification without the demand for a `Data` instance.
constrEq :: a -> a -> Bool
constrEq x y = prim_unify x y

--- Lazy unification, as a functional pattern uses it: a variable on the left is bound to the
--- unevaluated expression on the right.
(=:<=) :: Data a => a -> a -> Bool
x =:<= y = prim_unify_lazily x y

--- Lazy unification with a pattern in which no variable occurs twice.
(=:<<=) :: Data a => a -> a -> Bool
x =:<<= y = prim_unify_lazily x y

--- Marks the result type of an operation that is meant to have a single value.
type DET a = a

--- Marks an expression for a partial evaluator. It is the identity.
PEVAL :: a -> a
PEVAL x = x

--- Raises an error with the message. Only `catch` can handle it.
error :: String -> a
error message = prim_error message

-- Functions and evaluation order

--- Composition: first the right function, then the left one.
(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g x = f (g x)

--- Its argument.
id :: a -> a
id x = x

--- Its first argument.
const :: a -> b -> a
const x _ = x

--- Its first argument, at the type of the second.
asTypeOf :: a -> a -> a
asTypeOf x _ = x

--- Turns a function of a pair into a function of two arguments.
curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

--- Turns a function of two arguments into a function of a pair.
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (x, y) = f x y

--- Swaps the arguments of a function.
flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

--- Applies the function again and again, until the test holds.
until :: (a -> Bool) -> (a -> a) -> a -> a
until done step x = if done x then x else until done step (step x)

--- Applies a function.
apply :: (a -> b) -> a -> b
apply f x = f x

--- Application with the lowest precedence.
($) :: (a -> b) -> a -> b
f $ x = f x

--- Application to an argument in head normal form, which a free variable is too.
($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x

--- Application to an argument in normal form.
($!!) :: (a -> b) -> a -> b
f $!! x = f $! prim_normal_form x

--- Like `$!`, but waits while the argument is a free variable.
($#) :: (a -> b) -> a -> b
f $# x = f $! ensureNotFree x

--- Like `$!!`, but waits while the argument holds a free variable.
($##) :: (a -> b) -> a -> b
f $## x = f $! prim_ground_normal_form x

--- Evaluates the first argument to head normal form, and gives the second.
seq :: a -> b -> b
seq external

--- Its argument in head normal form. Waits while that is a free variable.
ensureNotFree :: a -> a
ensureNotFree external

--- The same list, but whoever reads it waits where its spine is a free variable.
ensureSpine :: [a] -> [a]
ensureSpine xs = case xs of
  []     -> []
  y : ys -> y : ensureSpine ys

--- Its argument, evaluated in full.
normalForm :: a -> a
normalForm x = prim_normal_form x

--- Its argument, evaluated in full. Waits while that holds a free variable.
groundNormalForm :: a -> a
groundNormalForm x = prim_ground_normal_form x

-- Truth values, pairs and alternatives

--- Conjunction. The right side is evaluated only if the left one is true.
(&&) :: Bool -> Bool -> Bool
True  && b = b
False && _ = False

--- Disjunction. The right side is evaluated only if the left one is false.
(||) :: Bool -> Bool -> Bool
True  || _ = True
False || b = b

--- Negation.
not :: Bool -> Bool
not True  = False
not False = True

--- `True`, for the last guard.
otherwise :: Bool
otherwise = True

--- `if` as a function.
ifThenElse :: Bool -> a -> a -> a
ifThenElse test yes no = if test then yes else no

--- The first component of a pair.
fst :: (a, b) -> a
fst (x, _) = x

--- The second component of a pair.
snd :: (a, b) -> b
snd (_, y) = y

--- The function applied to the optional value, or the default if there is none.
maybe :: b -> (a -> b) -> Maybe a -> b
maybe none _ Nothing  = none
maybe _    f (Just x) = f x

--- Applies the first function to a `Left` value, and the second to a `Right` one.
either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x)  = f x
either _ g (Right y) = g y

-- Lists

--- The first element.
head :: [a] -> a
head (x : _) = x

--- All but the first element.
tail :: [a] -> [a]
tail (_ : xs) = xs

--- Whether the list is empty.
null :: [a] -> Bool
null []      = True
null (_ : _) = False

--- One list after the other.
(++) :: [a] -> [a] -> [a]
[]       ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

--- The number of elements.
length :: [a] -> Int
length xs = lengthPlus xs 0

lengthPlus :: [a] -> Int -> Int
lengthPlus []       n = n
lengthPlus (_ : xs) n = let m = n + 1 in m `seq` lengthPlus xs m

--- The element at an index, counted from 0.
(!!) :: [a] -> Int -> a
(x : xs) !! n = if n > 0 then xs !! (n - 1) else if n < 0 then failed else x

--- Applies the function to each element.
map :: (a -> b) -> [a] -> [b]
map _ []       = []
map f (x : xs) = f x : map f xs

--- Combines the elements from the left: `foldl f z [a, b]` is `f (f z a) b`.
foldl :: (a -> b -> a) -> a -> [b] -> a
foldl _ z []       = z
foldl f z (x : xs) = foldl f (f z x) xs

--- `foldl`, starting from the first element.
foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

--- Combines the elements from the right: `foldr f z [a, b]` is `f a (f b z)`.
foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z []       = z
foldr f z (x : xs) = f x (foldr f z xs)

--- `foldr`, starting from the last element.
foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 f (x : xs) = foldOnto f x xs

foldOnto :: (a -> a -> a) -> a -> [a] -> a
foldOnto _ x []       = x
foldOnto f x (y : ys) = f x (foldOnto f y ys)

--- The elements that pass the test.
filter :: (a -> Bool) -> [a] -> [a]
filter _    []       = []
filter keep (x : xs) = if keep x then x : filter keep xs else filter keep xs

--- Pairs the elements of two lists, as far as the shorter one goes.
zip :: [a] -> [b] -> [(a, b)]
zip []       _        = []
zip (_ : _)  []       = []
zip (x : xs) (y : ys) = (x, y) : zip xs ys

--- `zip` for three lists.
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (\x y z -> (x, y, z)) xs ys zs

--- Combines the elements of two lists, as far as the shorter one goes.
zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ []       _        = []
zipWith _ (_ : _)  []       = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

--- `zipWith` for three lists.
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 _ []       _        _        = []
zipWith3 _ (_ : _)  []       _        = []
zipWith3 _ (_ : _)  (_ : _)  []       = []
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs

--- The first components and the second components.
unzip :: [(a, b)] -> ([a], [b])
unzip []              = ([], [])
unzip ((x, y) : rest) = let (xs, ys) = unzip rest in (x : xs, y : ys)

--- `unzip` for triples.
unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 []                 = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)

--- The lists, one after the other.
concat :: [[a]] -> [a]
concat []         = []
concat (xs : xss) = xs ++ concat xss

--- Maps each element to a list, and joins the lists.
concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ []       = []
concatMap f (x : xs) = f x ++ concatMap f xs

--- The endless list `[x, f x, f (f x), ...]`.
iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

--- The endless list of one value.
repeat :: a -> [a]
repeat x = let xs = x : xs in xs

--- A list that holds one value so many times.
replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

--- The first elements, at most so many.
take :: Int -> [a] -> [a]
take n xs = if n <= 0 then [] else fcase xs of
  []     -> []
  y : ys -> y : take (n - 1) ys

--- What `take` leaves.
drop :: Int -> [a] -> [a]
drop n xs = if n <= 0 then xs else fcase xs of
  []     -> []
  _ : ys -> drop (n - 1) ys

--- `take` and `drop` at once.
splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs = if n <= 0 then ([], xs) else fcase xs of
  []     -> ([], [])
  y : ys -> let (front, back) = splitAt (n - 1) ys in (y : front, back)

--- The elements before the first one that fails the test.
takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _    []       = []
takeWhile test (x : xs) = if test x then x : takeWhile test xs else []

--- What `takeWhile` leaves.
dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _    []            = []
dropWhile test list@(x : xs) = if test x then dropWhile test xs else list

--- `takeWhile` and `dropWhile` at once.
span :: (a -> Bool) -> [a] -> ([a], [a])
span _    []            = ([], [])
span test list@(x : xs) =
  if test x then let (front, back) = span test xs in (x : front, back) else ([], list)

--- Splits the list before the first element that passes the test.
break :: (a -> Bool) -> [a] -> ([a], [a])
break test xs = span (\x -> not (test x)) xs

--- The elements, last first.
reverse :: [a] -> [a]
reverse xs = reverseOnto xs []

reverseOnto :: [a] -> [a] -> [a]
reverseOnto []       done = done
reverseOnto (x : xs) done = reverseOnto xs (x : done)

--- Whether all are true.
and :: [Bool] -> Bool
and []       = True
and (b : bs) = b && and bs

--- Whether one is true.
or :: [Bool] -> Bool
or []       = False
or (b : bs) = b || or bs

--- Whether some element passes the test.
any :: (a -> Bool) -> [a] -> Bool
any _    []       = False
any test (x : xs) = test x || any test xs

--- Whether every element passes the test.
all :: (a -> Bool) -> [a] -> Bool
all _    []       = True
all test (x : xs) = test x && all test xs

--- Whether the value is in the list.
elem :: Eq a => a -> [a] -> Bool
elem _ []       = False
elem x (y : ys) = x == y || elem x ys

--- Whether the value is not in the list.
notElem :: Eq a => a -> [a] -> Bool
notElem _ []       = True
notElem x (y : ys) = x /= y && notElem x ys

--- The value of the first pair with that key.
lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _   []                   = Nothing
lookup key ((other, x) : pairs) = if key == other then Just x else lookup key pairs

-- Characters and strings

--- The code point of a character.
ord :: Char -> Int
ord c = prim_char_to_int c

--- The character with that code point, or the nearest one.
chr :: Int -> Char
chr n = prim_int_to_char n

within :: Char -> Char -> Char -> Bool
within low high c = prim_char_at_most low c && prim_char_at_most c high

--- Whether it is one of `A` to `Z`.
isUpper :: Char -> Bool
isUpper c = within 'A' 'Z' c

--- Whether it is one of `a` to `z`.
isLower :: Char -> Bool
isLower c = within 'a' 'z' c

--- Whether it is a letter of ASCII.
isAlpha :: Char -> Bool
isAlpha c = isLower c || isUpper c

--- Whether it is one of `0` to `9`.
isDigit :: Char -> Bool
isDigit c = within '0' '9' c

--- Whether it is a letter of ASCII or a digit.
isAlphaNum :: Char -> Bool
isAlphaNum c = isAlpha c || isDigit c

--- Whether it is `0` or `1`.
isBinDigit :: Char -> Bool
isBinDigit c = within '0' '1' c

--- Whether it is one of `0` to `7`.
isOctDigit :: Char -> Bool
isOctDigit c = within '0' '7' c

--- Whether it is a digit, or one of `a` to `f` in either case.
isHexDigit :: Char -> Bool
isHexDigit c = isDigit c || within 'a' 'f' c || within 'A' 'F' c

--- Whether it is a blank, a tab, a line or page break, or one of Unicode's spaces.
isSpace :: Char -> Bool
isSpace c = if c < '\160' then c == ' ' || within '\t' '\r' c else isWideSpace c

isWideSpace :: Char -> Bool
isWideSpace c =
  within '\8192' '\8202' c || c == '\160' || c == '\5760' || c == '\8239' || c == '\8287' || c == '\12288'

--- The lines of a text, without their line breaks.
lines :: String -> [String]
lines []           = []
lines text@(_ : _) = let (line, rest) = firstLine text in line : lines rest

firstLine :: String -> (String, String)
firstLine []       = ([], [])
firstLine (c : cs) =
  if c == '\n' then ([], cs) else let (line, rest) = firstLine cs in (c : line, rest)

--- Joins lines, with a line break after each.
unlines :: [String] -> String
unlines []            = []
unlines (line : rest) = line ++ '\n' : unlines rest

--- The parts of a text between white space.
words :: String -> [String]
words text = fcase skipSpace text of
  []           -> []
  rest@(_ : _) -> let (word, after) = break isSpace rest in word : words after

--- Joins words, with a blank between each two.
unwords :: [String] -> String
unwords []            = []
unwords (word : rest) = word ++ concatMap (' ' :) rest

skipSpace :: String -> String
skipSpace text = dropWhile isSpace text

-- Data

--- The types whose values can be compared by structure and enumerated, and so be held by a free
--- variable. The compiler derives an instance for every type that holds no function.
class Data a where
  --- Whether both are the same term. Unlike `==`, it cannot be redefined.
  (===) :: a -> a -> Bool
  --- Any value of the type.
  aValue :: a

--- The negation of `===`.
(/==) :: Data a => a -> a -> Bool
x /== y = not (x === y)

-- Small values come first and near the root, so that every strategy meets each value in the end.
instance Data Int where
  x === y = prim_int_equal x y
  aValue = 0 ? intsFrom 1

intsFrom :: Int -> Int
intsFrom n = n `seq` (n ? negate n ? intsFrom (n + 1))

instance Data Char where
  x === y = prim_char_equal x y
  aValue = anyOf (familiar ++ filter (`notElem` familiar) (['!' ..] ++ ['\0' .. ' ']))
    where familiar = "ab A0\ncB1"

instance Data Float where
  x === y = prim_float_equal x y
  aValue = 0.0 ? floatsFrom 1.0 1.0 1.0

-- Round `bound` has the multiples of `step` up to `bound` that no earlier round had.
floatsFrom :: Float -> Float -> Float -> Float
floatsFrom bound step x
  | x > bound = floatsFrom (bound + 1.0) (step / 2.0) (step / 2.0)
  | x + 1.0 > bound = x ? negate x ? floatsFrom bound step (x + step)
  | otherwise = x ? negate x ? floatsFrom bound step (x + 2.0 * step)

-- Equality and order

--- Equality. Define `==` or `/=`.
class Eq a where
  --- Whether both are equal.
  (==) :: a -> a -> Bool
  --- Whether they differ.
  (/=) :: a -> a -> Bool

  x == y = not (x /= y)
  x /= y = not (x == y)

instance Eq Int where
  x == y = prim_int_equal x y

instance Eq Char where
  x == y = prim_char_equal x y

instance Eq Float where
  x == y = prim_float_equal x y

--- `==` on strings.
eqString :: String -> String -> Bool
eqString a b = a == b

--- A total order. Define `compare` or `<=`.
class Eq a => Ord a where
  --- How the first stands to the second.
  compare :: a -> a -> Ordering
  --- The four comparisons.
  (<), (>), (<=), (>=) :: a -> a -> Bool
  --- The smaller and the greater one. Of two equal values, each gives the first.
  min, max :: a -> a -> a

  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = case compare x y of { LT -> True; _ -> False }
  x > y = not (x <= y)
  x <= y = case compare x y of { GT -> False; _ -> True }
  x >= y = y <= x
  min x y = if x <= y then x else y
  max x y = if x >= y then x else y

instance Ord Int where
  compare x y = if prim_int_less x y then LT else if prim_int_equal x y then EQ else GT
  x < y = prim_int_less x y
  x > y = not (prim_int_at_most x y)
  x <= y = prim_int_at_most x y
  x >= y = not (prim_int_less x y)

instance Ord Char where
  compare x y = if prim_char_less x y then LT else if prim_char_equal x y then EQ else GT
  x < y = prim_char_less x y
  x > y = not (prim_char_at_most x y)
  x <= y = prim_char_at_most x y
  x >= y = not (prim_char_less x y)

instance Ord Float where
  compare x y = if prim_float_less x y then LT else if prim_float_equal x y then EQ else GT
  x < y = prim_float_less x y
  x > y = x `seq` prim_float_less y x
  x <= y = prim_float_at_most x y
  x >= y = x `seq` prim_float_at_most y x

-- The second comparison decides if the first is a tie. Derived instances use it too.
thenCompare :: Ordering -> Ordering -> Ordering
thenCompare LT _     = LT
thenCompare EQ later = later
thenCompare GT _     = GT

-- Enumerations

--- The types with a least and a greatest value.
class Bounded a where
  --- The least and the greatest value.
  minBound, maxBound :: a

instance Bounded Char where
  minBound = '\0'
  maxBound = '\1114111'

--- The types whose values can be counted through. Define `toEnum` and `fromEnum`.
class Enum a where
  --- The next and the previous value.
  succ, pred :: a -> a
  --- The value with that number.
  toEnum :: Int -> a
  --- The number of a value.
  fromEnum :: a -> Int
  --- `[x ..]`
  enumFrom :: a -> [a]
  --- `[x, y ..]`
  enumFromThen :: a -> a -> [a]
  --- `[x .. z]`
  enumFromTo :: a -> a -> [a]
  --- `[x, y .. z]`
  enumFromThenTo :: a -> a -> a -> [a]

  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum (upwards (fromEnum x) 1)
  enumFromThen x y = map toEnum (enumFromThen (fromEnum x) (fromEnum y))
  enumFromTo x z = map toEnum (upTo (fromEnum x) (fromEnum z))
  enumFromThenTo x y z = map toEnum (enumFromThenTo (fromEnum x) (fromEnum y) (fromEnum z))

instance Enum Int where
  succ n = n + 1
  pred n = n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom n = upwards n 1
  enumFromThen n next = upwards n (next - n)
  enumFromTo n end = upTo n end
  enumFromThenTo n next end =
    if n <= next then stepUpTo n (next - n) end else stepDownTo n (next - n) end

-- Each element is evaluated with its cell, so no chain of additions builds up.
upwards :: Int -> Int -> [Int]
upwards n step = n `seq` (n : upwards (n + step) step)

upTo :: Int -> Int -> [Int]
upTo n end = if n <= end then n : upTo (n + 1) end else []

stepUpTo :: Int -> Int -> Int -> [Int]
stepUpTo n step end = if n <= end then n : stepUpTo (n + step) step end else []

stepDownTo :: Int -> Int -> Int -> [Int]
stepDownTo n step end = if n < end then [] else n : stepDownTo (n + step) step end

instance Enum Char where
  succ c | c < maxBound = chr (ord c + 1)
  pred c | c > minBound = chr (ord c - 1)
  toEnum n = chr n
  fromEnum c = ord c
  enumFrom c = enumFromTo c maxBound
  enumFromThen c next = enumFromThenTo c next (if c <= next then maxBound else minBound)

-- Numbers

--- Numbers. Define everything but one of `-` and `negate`.
class Num a where
  --- Sum, difference and product.
  (+), (-), (*) :: a -> a -> a
  --- The number with the other sign.
  negate :: a -> a
  --- The number without its sign.
  abs :: a -> a
  --- -1, 0 or 1, as the number is negative, zero or positive.
  signum :: a -> a
  --- The number that an integer literal stands for.
  fromInt :: Int -> a

  x - y = x + negate y
  negate x = 0 - x

instance Num Int where
  x + y = prim_int_add x y
  x - y = prim_int_subtract x y
  x * y = prim_int_multiply x y
  negate x = prim_int_subtract 0 x
  abs x = if x < 0 then negate x else x
  signum x = if x < 0 then -1 else if x == 0 then 0 else 1
  fromInt n = n

instance Num Float where
  x + y = prim_float_add x y
  x - y = prim_float_subtract x y
  x * y = prim_float_multiply x y
  negate x = prim_float_negate x
  abs x = if x <= 0.0 then 0.0 - x else x
  signum x = if x < 0.0 then -1.0 else if x > 0.0 then 1.0 else x
  fromInt n = prim_int_to_float n

--- Numbers with division. Define `fromFloat`, and `/` or `recip`.
class Num a => Fractional a where
  --- The quotient.
  (/) :: a -> a -> a
  --- One divided by the number.
  recip :: a -> a
  --- The number that a literal with a point or an exponent stands for.
  fromFloat :: Float -> a

  x / y = x * recip y
  recip x = 1 / x

instance Fractional Float where
  x / y = prim_float_divide x y
  recip x = prim_float_divide 1.0 x
  fromFloat x = x

--- Numbers that lie on the real line.
class (Num a, Ord a) => Real a where
  --- The nearest `Float`.
  toFloat :: a -> Float

instance Real Int where
  toFloat n = prim_int_to_float n

instance Real Float where
  toFloat x = x

--- Whole numbers. Define `toInt`, and each division either by its parts or as a pair.
class (Real a, Enum a) => Integral a where
  --- The quotient rounded down, and the remainder, which has the sign of the divisor.
  div, mod :: a -> a -> a
  --- The quotient rounded towards zero, and the remainder, which has the sign of the dividend.
  quot, rem :: a -> a -> a
  --- `div` and `mod` at once.
  divMod :: a -> a -> (a, a)
  --- `quot` and `rem` at once.
  quotRem :: a -> a -> (a, a)
  --- The same number as an `Int`.
  toInt :: a -> Int

  div x y = fst (divMod x y)
  mod x y = snd (divMod x y)
  quot x y = fst (quotRem x y)
  rem x y = snd (quotRem x y)
  divMod x y = (div x y, mod x y)
  quotRem x y = (quot x y, rem x y)

instance Integral Int where
  div x y = prim_int_div x y
  mod x y = prim_int_mod x y
  quot x y = prim_int_quot x y
  rem x y = prim_int_rem x y
  toInt n = n

--- Real numbers that can be rounded. Define `properFraction`.
class (Real a, Fractional a) => RealFrac a where
  --- The whole part and the rest, which both have the sign of the number.
  properFraction :: Integral b => a -> (b, a)
  --- Rounds towards zero.
  truncate :: Integral b => a -> b
  --- Rounds to the nearest whole number, and to the even one between two.
  round :: Integral b => a -> b
  --- Rounds up.
  ceiling :: Integral b => a -> b
  --- Rounds down.
  floor :: Integral b => a -> b

  truncate x = fst (properFraction x)
  round x = case properFraction x of
    (whole, rest) ->
      let away = if rest < 0 then whole - 1 else whole + 1
      in case compare (abs rest) 0.5 of
           LT -> whole
           EQ -> if even whole then whole else away
           GT -> away
  ceiling x = case properFraction x of (whole, rest) -> if rest > 0 then whole + 1 else whole
  floor x = case properFraction x of (whole, rest) -> if rest < 0 then whole - 1 else whole

instance RealFrac Float where
  properFraction x = let whole = prim_float_truncate x in (fromInt whole, x - fromInt whole)
  truncate x = fromInt (prim_float_truncate x)
  round x = fromInt (prim_float_round x)
  ceiling x = let n = prim_float_truncate x in fromInt (if fromInt n < x then n + 1 else n)
  floor x = let n = prim_float_truncate x in fromInt (if x < fromInt n then n - 1 else n)

--- Numbers with roots, logarithms and trigonometry. Angles are in radians.
class Fractional a => Floating a where
  --- The circumference of a circle over its diameter.
  pi :: a
  --- The natural exponential, the natural logarithm and the square root.
  exp, log, sqrt :: a -> a
  --- A power, and the logarithm of the second number to the base of the first.
  (**), logBase :: a -> a -> a
  --- The circular functions.
  sin, cos, tan :: a -> a
  --- The inverse circular functions.
  asin, acos, atan :: a -> a
  --- The hyperbolic functions.
  sinh, cosh, tanh :: a -> a
  --- The inverse hyperbolic functions.
  asinh, acosh, atanh :: a -> a

  sqrt x = x ** 0.5
  x ** y = exp (log x * y)
  logBase base x = log x / log base
  tan x = sin x / cos x
  tanh x = sinh x / cosh x

instance Floating Float where
  pi = 3.141592653589793
  exp x = prim_float_exp x
  log x = prim_float_log x
  sqrt x = prim_float_sqrt x
  x ** y = prim_float_power x y
  sin x = prim_float_sin x
  cos x = prim_float_cos x
  tan x = prim_float_tan x
  asin x = prim_float_asin x
  acos x = prim_float_acos x
  atan x = prim_float_atan x
  sinh x = prim_float_sinh x
  cosh x = prim_float_cosh x
  tanh x = prim_float_tanh x
  asinh x = prim_float_asinh x
  acosh x = prim_float_acosh x
  atanh x = prim_float_atanh x

--- Whether the number is a multiple of two.
even :: Integral a => a -> Bool
even n = n `rem` 2 == 0

--- Whether the number is no multiple of two.
odd :: Integral a => a -> Bool
odd n = not (even n)

--- A whole number at any numeric type.
fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInt (toInt n)

--- A real number at any fractional type.
realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromFloat (toFloat x)

--- A power, by repeated squaring. A negative exponent is an error.
(^) :: (Num a, Integral b) => a -> b -> a
x ^ n = case compare (toInt n) 0 of
  LT -> error "Negative exponent"
  EQ -> 1
  GT -> positivePower x (toInt n)

positivePower :: Num a => a -> Int -> a
positivePower x n
  | n == 1    = x
  | even n    = positivePower (x * x) (n `quot` 2)
  | otherwise = x * positivePower (x * x) (n `quot` 2)

-- Showing

--- Text that is put before another text, so that joining takes constant time.
type ShowS = String -> String

--- The types whose values can be written as text. Define `show` or `showsPrec`.
class Show a where
  --- The text of a value.
  show :: a -> String
  --- The text of a value as an operand at that precedence, from 0 to 11.
  showsPrec :: Int -> a -> ShowS
  --- The text of a list of values.
  showList :: [a] -> ShowS

  show x = showsPrec 0 x ""
  showsPrec _ x rest = show x ++ rest
  showList xs rest = '[' : showElements xs rest

showElements :: Show a => [a] -> ShowS
showElements []       rest = ']' : rest
showElements (x : xs) rest = showsPrec 0 x (showLaterElements xs rest)

showLaterElements :: Show a => [a] -> ShowS
showLaterElements []       rest = ']' : rest
showLaterElements (x : xs) rest = ',' : showsPrec 0 x (showLaterElements xs rest)

--- The text of a value, before another text.
shows :: Show a => a -> ShowS
shows x rest = showsPrec 0 x rest

--- A character before a text.
showChar :: Char -> ShowS
showChar c rest = c : rest

--- A string before a text.
showString :: String -> ShowS
showString text rest = text ++ rest

--- Puts the text in parentheses if the condition holds.
showParen :: Bool -> ShowS -> ShowS
showParen needed inner rest = if needed then '(' : inner (')' : rest) else inner rest

--- Puts the texts in parentheses, with commas between them.
showTuple :: [ShowS] -> ShowS
showTuple []             rest = '(' : ')' : rest
showTuple (first : more) rest = '(' : first (showEachAfter ',' more (')' : rest))

showEachAfter :: Char -> [ShowS] -> ShowS
showEachAfter _         []             rest = rest
showEachAfter separator (part : parts) rest = separator : part (showEachAfter separator parts rest)

instance Show Int where
  showsPrec precedence n rest =
    if precedence > 6 && n < 0 then '(' : prim_int_shows n (')' : rest) else prim_int_shows n rest

instance Show Float where
  showsPrec precedence x rest =
    if precedence > 6 && (x < 0.0 || 1.0 / x < 0.0)
      then '(' : prim_float_shows x (')' : rest)
      else prim_float_shows x rest

instance Show Char where
  showsPrec _ c rest = '\'' : showQuoted '\'' [c] rest
  showList text rest = '"' : showQuoted '"' text rest

instance Show a => Show [a] where
  showsPrec _ xs rest = showList xs rest

-- The inside of a literal and its closing quote.
showQuoted :: Char -> String -> ShowS
showQuoted quote []       rest = quote : rest
showQuoted quote (c : cs) rest
  | c == quote || c == '\\' = '\\' : c : later
  | within ' ' '~' c        = c : later
  | otherwise               = '\\' : showEscape c later
  where later = showQuoted quote cs rest

-- `\&` ends an escape that the next character would prolong.
showEscape :: Char -> ShowS
showEscape c rest
  | c > '\DEL'         = prim_int_shows (ord c) (endBefore '0' '9')
  | c == '\DEL'        = 'D' : 'E' : 'L' : rest
  | c == '\SO'         = 'S' : 'O' : endBefore 'H' 'H'
  | within '\a' '\r' c = (letterEscapes !! (ord c - 7)) : rest
  | otherwise          = controlName (ord c) ++ rest
  where
    endBefore low high = case rest of
      next : _ | within low high next -> '\\' : '&' : rest
      _                               -> rest

-- The escapes of the code points from 7 to 13.
letterEscapes :: String
letterEscapes = "abtnvfr"

-- The name of a code point up to 32.
controlName :: Int -> String
controlName code = case drop (3 * code) names of
  a : b : c : _ -> a : b : (if c == ' ' then [] else [c])
  where names = "NULSOHSTXETXEOTENQACKBELBS HT LF VT FF CR SO SI DLEDC1DC2DC3DC4NAKSYNETBCANEM SUBESCFS GS RS US SP "

-- For derived instances: a constructor and its arguments.
showsPrefix :: Int -> String -> [ShowS] -> ShowS
showsPrefix precedence name arguments rest =
  showParen (precedence > 10 && not (null arguments)) (\after -> name ++ showEachAfter ' ' arguments after) rest

-- For derived instances: an operator of precedence `own` between its operands.
showsInfix :: Int -> Int -> String -> ShowS -> ShowS -> ShowS
showsInfix precedence own name left right rest =
  showParen (precedence > own) (\after -> left (' ' : name ++ ' ' : right after)) rest

-- For derived instances: a constructor and its labelled fields.
showsRecord :: Int -> String -> [(String, ShowS)] -> ShowS
showsRecord precedence name fields rest =
  showParen (precedence > 10) (\after -> name ++ ' ' : '{' : showFields fields ('}' : after)) rest

showFields :: [(String, ShowS)] -> ShowS
showFields []                      rest = rest
showFields ((label, value) : more) rest =
  label ++ ' ' : '=' : ' ' : value (if null more then rest else ',' : ' ' : showFields more rest)

-- Reading

--- A parser: each way to read a value from the start of a text, with the text that remains.
type ReadS a = String -> [(a, String)]

--- The types whose values can be read from text. Define `readsPrec`.
class Read a where
  --- Reads a value as an operand at that precedence, from 0 to 11.
  readsPrec :: Int -> ReadS a
  --- Reads a list of values.
  readList :: ReadS [a]

  readList text = readParen False readBracketed text

readBracketed :: Read a => ReadS [a]
readBracketed text = afterChar '[' elements text
  where
    elements inside = afterChar ']' (readsValue []) inside ++ readElements [] inside

readElements :: Read a => [a] -> ReadS [a]
readElements earlier text = concatMap continue (readsPrec 0 text)
  where
    continue (x, rest) = case skipSpace rest of
      ',' : more -> readElements (x : earlier) more
      ']' : more -> [(reverse (x : earlier), more)]
      _          -> []

--- Reads a value from the start of a text.
reads :: Read a => ReadS a
reads text = readsPrec 0 text

--- The value that the whole text stands for. It has no value unless there is exactly one.
read :: Read a => String -> a
read text = case complete (readsPrec 0 text) of
  [x] -> x
  _   -> prim_unreadable text

complete :: [(a, String)] -> [a]
complete []                   = []
complete ((x, rest) : others) =
  if null (skipSpace rest) then x : complete others else complete others

--- Lets a parser's text stand in parentheses. If the condition holds, it must.
readParen :: Bool -> ReadS a -> ReadS a
readParen needed parser text = if needed then enclosed else parser text ++ enclosed
  where enclosed = afterChar '(' (\inside -> closeParen (readParen False parser inside)) text

closeParen :: [(a, String)] -> [(a, String)]
closeParen []                   = []
closeParen ((x, rest) : others) = case skipSpace rest of
  ')' : after -> (x, after) : closeParen others
  _           -> closeParen others

afterChar :: Char -> ReadS a -> ReadS a
afterChar wanted parser text = case skipSpace text of
  c : rest | c == wanted -> parser rest
  _                      -> []

-- For derived instances: reads nothing.
readsValue :: a -> ReadS a
readsValue x text = [(x, text)]

-- For derived instances: the parser, and then the token.
readsToken :: ReadS a -> String -> ReadS a
readsToken parser wanted text =
  [(x, after) | (x, rest) <- parser text, (token, after) <- lex rest, token == wanted]

-- For derived instances: a function, and then its argument.
readsField :: ReadS (a -> b) -> ReadS a -> ReadS b
readsField function argument text =
  [(f x, after) | (f, rest) <- function text, (x, after) <- argument rest]

-- For derived instances: what any of the parsers reads.
readsAny :: [ReadS a] -> ReadS a
readsAny parsers text = concatMap (\parser -> parser text) parsers

instance Read Int where
  readsPrec _ text = readSigned readNatural text

instance Read Float where
  readsPrec _ text = readSigned readUnsignedFloat text

instance Read Char where
  readsPrec _ text = readParen False (afterChar '\'' single) text
    where single inside = [(c, rest) | ([c], rest) <- readQuoted '\'' [] inside]
  readList text = readParen False quotedOrBracketed text
    where quotedOrBracketed inside = afterChar '"' (readQuoted '"' []) inside ++ readBracketed inside

instance Read a => Read [a] where
  readsPrec _ text = readList text

readSigned :: Num a => ReadS a -> ReadS a
readSigned unsigned text = case skipSpace text of
  '(' : inside -> closeParen (readSigned unsigned inside)
  '-' : rest   -> case unsigned (skipSpace rest) of
    [(n, after)] -> [(negate n, after)]
    _            -> []
  rest         -> unsigned rest

-- The digits before a point and more digits are no integer.
readNatural :: ReadS Int
readNatural text
  | startsWithDigit text = case readDigits 0 text of
      (_, '.' : fraction) | startsWithDigit fraction -> []
      parse                                          -> [parse]
  | otherwise = []

startsWithDigit :: String -> Bool
startsWithDigit []      = False
startsWithDigit (c : _) = isDigit c

-- Appends the decimal digits at the start of the text to a number.
readDigits :: Int -> String -> (Int, String)
readDigits n text = n `seq` case text of
  c : rest | isDigit c -> readDigits (10 * n + ord c - 48) rest
  _                    -> (n, text)

readUnsignedFloat :: ReadS Float
readUnsignedFloat text
  | startsWithDigit text = case readDigits 0 text of
      (whole, '.' : fraction) | startsWithDigit fraction -> case readDigits whole fraction of
        (digits, rest) -> scaled digits (length (takeWhile isDigit fraction)) rest
      (whole, rest) -> scaled whole 0 rest
  | otherwise = case span isAlpha text of
      ("Infinity", rest) -> [(1.0 / 0.0, rest)]
      ("NaN", rest)      -> [(0.0 / 0.0, rest)]
      _                  -> []
  where
    scaled digits places rest = case lexExponent rest of
      (_ : written, after) -> [(prim_float_from_decimal digits (signed written - places), after)]
      ([], _)              -> [(prim_float_from_decimal digits (negate places), rest)]
    signed written = case written of
      '-' : digits -> negate (fst (readDigits 0 digits))
      '+' : digits -> fst (readDigits 0 digits)
      _            -> fst (readDigits 0 written)

-- Reads up to the closing quote. `earlier` holds the characters so far, last first.
readQuoted :: Char -> String -> ReadS String
readQuoted quote earlier text = case text of
  []                -> []
  '\\' : '&' : rest -> readQuoted quote earlier rest
  '\\' : c : rest
    | isSpace c     -> afterChar '\\' (readQuoted quote earlier) rest
    | otherwise     -> case readEscape c rest of
        (escaped, after) : _ -> readQuoted quote (escaped : earlier) after
        []                   -> []
  c : rest
    | c == quote    -> [(reverse earlier, rest)]
    | otherwise     -> readQuoted quote (c : earlier) rest

-- Reads an escape whose first character is given. The first result counts: `SOH` is before `SO`.
readEscape :: Char -> ReadS Char
readEscape c text
  | c `elem` "\\'\"" = [(c, text)]
  | isDigit c        = number 10 (span isDigit (c : text))
  | c == 'x'         = number 16 (span isHexDigit text)
  | c == 'o'         = number 8 (span isOctDigit text)
  | c == '^'         = [(chr (ord d - 64), drop 1 text) | d <- take 1 text, within '@' '_' d]
  | isLower c        = [(escaped, text) | (letter, escaped) <- zip letterEscapes ['\a' ..], letter == c]
  | otherwise        =
      [ (chr code, rest)
      | (name, code) <- ("DEL", 127) : [(controlName n, n) | n <- [0 .. 32]]
      , let (written, rest) = splitAt (length name) (c : text)
      , written == name ]
  where
    number :: Int -> (String, String) -> [(Char, String)]
    number base (digits, rest) =
      let code = foldl (\n d -> n * base + (if isDigit d then ord d - 48 else ord d `mod` 32 + 9)) 0 digits
      in [(chr code, rest) | not (null digits), code <= 1114111]

--- Reads the next token of Curry after any white space. At the end of the text, that is `""`.
lex :: ReadS String
lex input = case skipSpace input of
  [] -> [("", "")]
  text@(c : rest)
    | c `elem` ",;()[]{}`"  -> [([c], rest)]
    | c == '"' || c == '\'' -> lexQuoted c [c] rest
    | isDigit c             -> [lexNumber text]
    | isSymbol c            -> [span isSymbol text]
    | isNamePart c          -> [span isNamePart text]
    | otherwise             -> []
  where
    isSymbol c = c `elem` "!@#$%&*+./<=>?\\^|:-~"
    isNamePart c = isAlphaNum c || c == '_' || c == '\'' || c > '\DEL' && not (isSpace c)

lexQuoted :: Char -> String -> ReadS String
lexQuoted quote earlier text = case text of
  []              -> []
  '\\' : c : rest
    | isSpace c   -> afterChar '\\' (lexQuoted quote ('&' : '\\' : earlier)) rest
    | otherwise   -> lexQuoted quote (c : '\\' : earlier) rest
  c : rest
    | c == quote  -> [(reverse (c : earlier), rest)]
    | otherwise   -> lexQuoted quote (c : earlier) rest

lexNumber :: String -> (String, String)
lexNumber text = (whole ++ fraction ++ scale, rest)
  where
    (whole, afterWhole) = span isDigit text
    (fraction, afterFraction) = case afterWhole of
      '.' : digits | startsWithDigit digits -> lexDigitsAfter "." digits
      _                                     -> ([], afterWhole)
    (scale, rest) = lexExponent afterFraction

lexExponent :: String -> (String, String)
lexExponent text = case text of
  e : next : rest | e `elem` "eE" && (isDigit next || next `elem` "+-" && startsWithDigit rest)
    -> lexDigitsAfter [e, next] rest
  _ -> ([], text)

lexDigitsAfter :: String -> String -> (String, String)
lexDigitsAfter start text = let (digits, rest) = span isDigit text in (start ++ digits, rest)

-- Monoids, functors and monads

--- The types with an associative operation and its neutral element.
class Monoid a where
  --- The neutral element.
  mempty :: a
  --- The operation.
  mappend :: a -> a -> a
  --- Combines all the elements.
  mconcat :: [a] -> a

  mconcat xs = foldr mappend mempty xs

instance Monoid () where
  mempty = ()
  mappend _ _ = ()

instance Monoid Ordering where
  mempty = EQ
  mappend a b = thenCompare a b

instance Monoid [a] where
  mempty = []
  mappend xs ys = xs ++ ys

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty
  mappend f g x = mappend (f x) (g x)

instance Monoid a => Monoid (Maybe a) where
  mempty = Nothing
  mappend Nothing  other    = other
  mappend (Just x) Nothing  = Just x
  mappend (Just x) (Just y) = Just (mappend x y)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)
  mappend (a, b) (a', b') = (mappend a a', mappend b b')

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)
  mappend (a, b, c) (a', b', c') = (mappend a a', mappend b b', mappend c c')

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)
  mappend (a, b, c, d) (a', b', c', d') =
    (mappend a a', mappend b b', mappend c c', mappend d d')

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)
  mappend (a, b, c, d, e) (a', b', c', d', e') =
    (mappend a a', mappend b b', mappend c c', mappend d d', mappend e e')

--- The types that hold values to which a function can be applied. Define `fmap`.
class Functor f where
  --- Applies the function to each value inside.
  fmap :: (a -> b) -> f a -> f b
  --- Replaces each value inside.
  (<$) :: a -> f b -> f a

  x <$ box = fmap (\_ -> x) box

--- `fmap` as an operator.
(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> box = fmap f box

--- Functors whose effects can be put in sequence. Define `pure`, and `<*>` or `liftA2`.
class Functor f => Applicative f where
  --- A value without an effect.
  pure :: a -> f a
  --- Applies the first result to the second.
  (<*>) :: f (a -> b) -> f a -> f b
  --- Both effects, and the second result.
  (*>) :: f a -> f b -> f b
  --- Both effects, and the first result.
  (<*) :: f a -> f b -> f a
  --- Combines two results.
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c

  a <*> b = liftA2 (\f x -> f x) a b
  a *> b = (id <$ a) <*> b
  a <* b = liftA2 const a b
  liftA2 f a b = fmap f a <*> b

--- Applicative functors with a choice. Define `empty` and `<|>`.
class Applicative f => Alternative f where
  --- The neutral element of `<|>`.
  empty :: f a
  --- The choice.
  (<|>) :: f a -> f a -> f a
  --- Once or more.
  some :: f a -> f [a]
  --- Any number of times.
  many :: f a -> f [a]

  some one = fmap (:) one <*> many one
  many one = some one <|> pure []

--- Applicative functors in which an effect may depend on an earlier result. Define `>>=`.
class Applicative m => Monad m where
  --- Hands the result of the first to the second.
  (>>=) :: m a -> (a -> m b) -> m b
  --- The first, and then the second.
  (>>) :: m a -> m b -> m b
  --- The same as `pure`.
  return :: a -> m a

  a >> b = a >>= \_ -> b
  return x = pure x

--- The monads in which a pattern of a `do` block may fail to match.
class Monad m => MonadFail m where
  --- Gives up, for that reason.
  fail :: String -> m a

--- `>>=` with its arguments swapped.
(=<<) :: Monad m => (a -> m b) -> m a -> m b
next =<< first = first >>= next

--- `<*>` by way of `>>=`.
ap :: Monad m => m (a -> b) -> m a -> m b
ap a b = a >>= \f -> b >>= \x -> return (f x)

--- `liftA2` by way of `>>=`.
liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f a b = a >>= \x -> b >>= \y -> return (f x y)

--- Runs each in turn, and collects the results.
sequence :: Monad m => [m a] -> m [a]
sequence []             = return []
sequence (first : rest) = liftM2 (:) first (sequence rest)

--- Runs each in turn.
sequence_ :: Monad m => [m a] -> m ()
sequence_ []             = return ()
sequence_ (first : rest) = first >> sequence_ rest

--- Runs the function on each element in turn, and collects the results.
mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM _ []       = return []
mapM f (x : xs) = liftM2 (:) (f x) (mapM f xs)

--- Runs the function on each element in turn.
mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ _ []       = return ()
mapM_ f (x : xs) = f x >> mapM_ f xs

instance Functor [] where
  fmap f xs = map f xs

instance Applicative [] where
  pure x = [x]
  fs <*> xs = concatMap (\f -> map f xs) fs
  xs *> ys = concatMap (\_ -> ys) xs

instance Alternative [] where
  empty = []
  xs <|> ys = xs ++ ys

instance Monad [] where
  xs >>= f = concatMap f xs

instance MonadFail [] where
  fail _ = []

instance Functor Maybe where
  fmap _ Nothing  = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure x = Just x
  Nothing <*> _     = Nothing
  Just f  <*> other = fmap f other
  Nothing *> _     = Nothing
  Just _  *> other = other

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> other = other
  Just x  <|> _     = Just x

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x  >>= f = f x

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either e) where
  fmap _ (Left e)  = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure x = Right x
  Left e  <*> _     = Left e
  Right f <*> other = fmap f other

instance Monad (Either e) where
  Left e  >>= _ = Left e
  Right x >>= f = f x

instance Functor ((->) r) where
  fmap f g x = f (g x)

instance Applicative ((->) r) where
  pure x _ = x
  (<*>) f g x = f x (g x)

instance Monad ((->) r) where
  (>>=) f next x = next (f x) x

-- Input and output

--- An action on the world with a result of type `a`. A choice between actions is an error.
newtype IO a = IO (() -> IOResult a)

-- Evaluating an action's function to this constructor performs it; the result stays lazy.
data IOResult a = IOResult a

runIO :: IO a -> () -> IOResult a
runIO (IO action) world = action world

instance Functor IO where
  fmap f action = IO (\world -> case runIO action world of IOResult x -> IOResult (f x))

instance Applicative IO where
  pure x = IO (\_ -> IOResult x)
  a <*> b = ap a b
  a *> b = a >> b

instance Alternative IO where
  empty = fail "mzero"
  a <|> b = catch a (\_ -> b)

instance Monad IO where
  action >>= next = IO (\world -> case runIO action world of IOResult x -> runIO (next x) world)
  action >> next = IO (\world -> case runIO action world of IOResult _ -> runIO next world)

instance MonadFail IO where
  fail message = ioError (userError message)

instance Monoid a => Monoid (IO a) where
  mempty = return mempty
  mappend a b = liftM2 mappend a b

--- Reads a character from standard input.
getChar :: IO Char
getChar = action_read_char 0

--- Reads a line from standard input, without its line break.
getLine :: IO String
getLine = action_read_line 0

--- Writes a character to standard output.
putChar :: Char -> IO ()
putChar c = putStr [c]

--- Writes a string to standard output.
putStr :: String -> IO ()
putStr text = prim_write 1 text

--- Writes a string and a line break to standard output.
putStrLn :: String -> IO ()
putStrLn text = putStr text >> putStr "\n"

--- Shows a value on a line of standard output.
print :: Show a => a -> IO ()
print x = putStrLn (show x)

--- The name of a file or a directory.
type FilePath = String

--- The whole text of a file in UTF-8.
readFile :: FilePath -> IO String
readFile path = action_read_file path

--- Replaces the text of a file. The text is evaluated first, so an error in it leaves the file alone.
writeFile :: FilePath -> String -> IO ()
writeFile path text = action_write_file (path, prim_pack text)

--- Adds text to the end of a file.
appendFile :: FilePath -> String -> IO ()
appendFile path text = action_append_file (path, prim_pack text)

--- Why an action stopped: the system refused, the program called `error` or `fail`, an operand had
--- no value, or it had several.
data IOError = IOError String | UserError String | FailError String | NondetError String
  deriving Eq

instance Show IOError where
  show (IOError message)     = "i/o error: " ++ message
  show (UserError message)   = "user error: " ++ message
  show (FailError message)   = "fail error: " ++ message
  show (NondetError message) = "nondet error: " ++ message

--- An error that the program itself raises.
userError :: String -> IOError
userError message = UserError message

--- Raises an error.
ioError :: IOError -> IO a
ioError problem = prim_throw problem

--- Runs the action, and the handler if that raises an error.
catch :: IO a -> (IOError -> IO a) -> IO a
catch action handler = prim_catch action handler

-- What the runtime implements

prim_int_add :: Int -> Int -> Int
prim_int_add external

prim_int_subtract :: Int -> Int -> Int
prim_int_subtract external

prim_int_multiply :: Int -> Int -> Int
prim_int_multiply external

prim_int_div :: Int -> Int -> Int
prim_int_div external

prim_int_mod :: Int -> Int -> Int
prim_int_mod external

prim_int_quot :: Int -> Int -> Int
prim_int_quot external

prim_int_rem :: Int -> Int -> Int
prim_int_rem external

prim_int_equal :: Int -> Int -> Bool
prim_int_equal external

prim_int_less :: Int -> Int -> Bool
prim_int_less external

prim_int_at_most :: Int -> Int -> Bool
prim_int_at_most external

prim_int_to_float :: Int -> Float
prim_int_to_float external

prim_int_to_char :: Int -> Char
prim_int_to_char external

prim_int_shows :: Int -> String -> String
prim_int_shows external

prim_char_to_int :: Char -> Int
prim_char_to_int external

prim_char_equal :: Char -> Char -> Bool
prim_char_equal external

prim_char_less :: Char -> Char -> Bool
prim_char_less external

prim_char_at_most :: Char -> Char -> Bool
prim_char_at_most external

prim_float_add :: Float -> Float -> Float
prim_float_add external

prim_float_subtract :: Float -> Float -> Float
prim_float_subtract external

prim_float_multiply :: Float -> Float -> Float
prim_float_multiply external

prim_float_divide :: Float -> Float -> Float
prim_float_divide external

prim_float_power :: Float -> Float -> Float
prim_float_power external

prim_float_equal :: Float -> Float -> Bool
prim_float_equal external

prim_float_less :: Float -> Float -> Bool
prim_float_less external

prim_float_at_most :: Float -> Float -> Bool
prim_float_at_most external

prim_float_negate :: Float -> Float
prim_float_negate external

prim_float_sqrt :: Float -> Float
prim_float_sqrt external

prim_float_exp :: Float -> Float
prim_float_exp external

prim_float_log :: Float -> Float
prim_float_log external

prim_float_sin :: Float -> Float
prim_float_sin external

prim_float_cos :: Float -> Float
prim_float_cos external

prim_float_tan :: Float -> Float
prim_float_tan external

prim_float_asin :: Float -> Float
prim_float_asin external

prim_float_acos :: Float -> Float
prim_float_acos external

prim_float_atan :: Float -> Float
prim_float_atan external

prim_float_sinh :: Float -> Float
prim_float_sinh external

prim_float_cosh :: Float -> Float
prim_float_cosh external

prim_float_tanh :: Float -> Float
prim_float_tanh external

prim_float_asinh :: Float -> Float
prim_float_asinh external

prim_float_acosh :: Float -> Float
prim_float_acosh external

prim_float_atanh :: Float -> Float
prim_float_atanh external

prim_float_truncate :: Float -> Int
prim_float_truncate external

prim_float_round :: Float -> Int
prim_float_round external

prim_float_shows :: Float -> String -> String
prim_float_shows external

prim_float_from_decimal :: Int -> Int -> Float
prim_float_from_decimal external

prim_unify :: a -> a -> Bool
prim_unify external

prim_unify_lazily :: a -> a -> Bool
prim_unify_lazily external

prim_both :: Bool -> Bool -> Bool
prim_both external

prim_normal_form :: a -> a
prim_normal_form external

prim_ground_normal_form :: a -> a
prim_ground_normal_form external

prim_error :: String -> a
prim_error external

prim_unreadable :: String -> a
prim_unreadable external

-- A text as bytes.
external data Packed

prim_pack :: String -> Packed
prim_pack external

prim_write :: Int -> String -> IO ()
prim_write external

prim_catch :: IO a -> (IOError -> IO a) -> IO a
prim_catch external

prim_throw :: IOError -> IO a
prim_throw external

action_read_char :: Int -> IO Char
action_read_char external

action_read_line :: Int -> IO String
action_read_line external

action_read_file :: String -> IO String
action_read_file external

action_write_file :: (String, Packed) -> IO ()
action_write_file external

action_append_file :: (String, Packed) -> IO ()
action_append_file external
