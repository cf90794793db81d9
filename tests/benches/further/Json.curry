-- A parser that returns a list of successes, in applicative style, on generated JSON.
import Control.Applicative
import Data.Char (isDigit, isSpace, ord)
import System.Environment (getArgs)

newtype Parser a = Parser (String -> [(a, String)])

parse :: Parser a -> String -> [(a, String)]
parse (Parser p) = p

instance Functor Parser where
  fmap f p = Parser (\s -> [(f x, rest) | (x, rest) <- parse p s])
instance Applicative Parser where
  pure x = Parser (\s -> [(x, s)])
  p <*> q = Parser (\s -> [(f x, after) | (f, rest) <- parse p s, (x, after) <- parse q rest])
instance Monad Parser where
  return = pure
  p >>= k = Parser (\s -> concat [parse (k x) rest | (x, rest) <- parse p s])
instance Alternative Parser where
  empty = Parser (const [])
  p <|> q = Parser (\s -> case parse p s of { [] -> parse q s; found -> found })
  many p = some p <|> pure []
  some p = (:) <$> p <*> many p

satisfy :: (Char -> Bool) -> Parser Char
satisfy test = item >>= \c -> if test c then return c else empty
 where item = Parser (\s -> case s of { [] -> []; c : rest -> [(c, rest)] })

token :: Parser a -> Parser a
token p = p <* many (satisfy isSpace)

symbol :: Char -> Parser Char
symbol c = token (satisfy (== c))

commas :: Parser a -> Parser [a]
commas p = ((:) <$> p <*> many (symbol ',' *> p)) <|> pure []

data Json = Number Int | Text String | Array [Json] | Object [(String, Json)]

json :: Parser Json
json = Number . foldl (\n c -> 10 * n + ord c - 48) 0 <$> token (some (satisfy isDigit))
  <|> Text <$> text
  <|> Array <$> (symbol '[' *> commas json <* symbol ']')
  <|> Object <$> (symbol '{' *> commas ((,) <$> text <* symbol ':' <*> json) <* symbol '}')
 where text = satisfy (== '"') *> many (satisfy (/= '"')) <* symbol '"'

source :: Int -> Int -> String
source depth seed
  | depth == 0 = if even seed then show seed else show ("k" ++ show seed)
  | even depth = "[" ++ below (seed + 1) ++ ", " ++ below (seed * 3) ++ "]"
  | otherwise  = "{\"a\": " ++ below (seed + 2) ++ ", \"bc\": " ++ below (seed * 5) ++ "}"
 where below = source (depth - 1)

size :: Json -> Int
size (Number n)       = n `mod` 10
size (Text s)         = length s
size (Array values)   = foldr (+) 0 (map size values)
size (Object members) = foldr (+) 0 [length key + size value | (key, value) <- members]

run :: Int -> Int
run n = foldl (+) 0 [size (fst (head (parse json (source 6 i)))) | i <- [1 .. n]]

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
