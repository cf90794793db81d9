-- Parser combinators with backtracking: arithmetic is printed, parsed again and evaluated.
import System.Environment (getArgs)

newtype Parser a = Parser (String -> Maybe (a, String))

parse :: Parser a -> String -> Maybe (a, String)
parse (Parser p) = p

instance Functor Parser where
  fmap f p = p >>= \x -> return (f x)
instance Applicative Parser where
  pure x = Parser (\s -> Just (x, s))
  p <*> q = p >>= \f -> fmap f q
instance Monad Parser where
  return = pure
  p >>= k = Parser (\s -> case parse p s of
    Nothing        -> Nothing
    Just (x, rest) -> parse (k x) rest)

orElse :: Parser a -> Parser a -> Parser a
orElse p q = Parser (\s -> maybe (parse q s) Just (parse p s))

satisfy :: (Char -> Bool) -> Parser Char
satisfy test = Parser (\s -> case s of
  c : rest | test c -> Just (c, rest)
  _                 -> Nothing)

anyNumber, atLeastOne :: Parser a -> Parser [a]
anyNumber p = atLeastOne p `orElse` return []
atLeastOne p = do { x <- p; xs <- anyNumber p; return (x : xs) }

symbol :: Char -> Parser Char
symbol c = satisfy (== c) <* anyNumber (satisfy (== ' '))

chain :: Parser a -> Parser (a -> a -> a) -> Parser a
chain operand operator = operand >>= more
 where more x = (do { f <- operator; y <- operand; more (f x y) }) `orElse` return x

data Expr = Number Int | Add Expr Expr | Mul Expr Expr

expression, term, factor :: Parser Expr
expression = chain term (Add <$ symbol '+')
term = chain factor (Mul <$ symbol '*')
factor = numeral `orElse` (symbol '(' *> expression <* symbol ')')
 where
  numeral = fmap (Number . foldl digit 0) (atLeastOne (satisfy (`elem` "0123456789")))
              <* anyNumber (satisfy (== ' '))
  digit n c = 10 * n + fromEnum c - 48

source :: Int -> Int -> String -> String
source depth seed
  | depth == 0 = shows (seed `mod` 1000)
  | even seed  = showParen True (left . showString " + " . right)
  | otherwise  = left . showString " * " . right
 where left  = source (depth - 1) (seed * 31 `div` 7 `mod` 100003)
       right = source (depth - 1) (seed * 17 `div` 3 `mod` 100019)

value :: Expr -> Int
value (Number n) = n
value (Add a b)  = (value a + value b) `mod` 1000003
value (Mul a b)  = value a * value b `mod` 1000003

run :: Int -> Int
run n = foldl (+) 0 [maybe (-1) (value . fst) (parse expression (source 7 i "")) | i <- [1 .. n]]

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
