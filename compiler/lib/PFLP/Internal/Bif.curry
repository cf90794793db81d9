--- Reads the text of a network in the Bayesian Interchange Format. It serves `PFLP.Network`, and is no
--- stable interface.
module PFLP.Internal.Bif (Complaint, Variable (..), Block (..), Entry (..), declarations) where

import Data.Char (isControl, toLower)
import Data.List (intercalate)

--- A line, and what is wrong there.
type Complaint = (Int, String)

--- Its line, its name and its states.
data Variable = Variable Int String [String]

--- The line of a `probability`, its variable, the parents of that, and its entries with their lines.
data Block = Block Int String [String] [(Int, Entry)]

--- The probabilities for some states of the parents, for all states without a row, or all at once.
data Entry = Row [String] [Float] | Default [Float] | Table [Float]

data Token = Word String | Mark Char | End
  deriving Eq

-- The last one is `End`, and is never taken.
type Tokens = [(Int, Token)]

type Parser a = Tokens -> Either Complaint (a, Tokens)

--- What a text declares, in its order.
declarations :: String -> Either Complaint ([Variable], [Block])
declarations text = tokens 1 [] (dropWhile (== '\65279') text) >>= from [] []
  where
    from variables blocks input@((line, token) : rest) = case keyword token of
      "network"     -> name "the network's name" rest >>= \(_, more) -> marks "{}" more >>= from variables blocks
      "variable"    -> variable line rest >>= \(it, more) -> from (it : variables) blocks more
      "probability" -> block line rest >>= \(it, more) -> from variables (it : blocks) more
      _ | token == End -> Right (reverse variables, reverse blocks)
        | otherwise    -> expected "`network`, `variable` or `probability`" input

-- Comments and properties leave no token.
tokens :: Int -> Tokens -> String -> Either Complaint Tokens
tokens line done text = line `seq` case text of
  []                 -> Right (reverse ((maybe 1 fst (headOf done), End) : done))
  '\r' : '\n' : rest -> tokens (line + 1) done rest
  '/' : '/' : rest   -> tokens line done (dropWhile (not . isLineEnd) rest)
  '/' : '*' : rest   -> comment line rest
  '"' : rest         -> case break (\c -> c == '"' || isLineEnd c) rest of
    (word, '"' : more) -> tokens line ((line, Word word) : done) more
    _                  -> Left (line, "a quotation mark is not closed")
  c : rest
    | isLineEnd c      -> tokens (line + 1) done rest
    | isBlank c        -> tokens line done rest
    | c `elem` allMarks -> tokens line ((line, Mark c) : done) rest
    | isControl c      -> Left (line, "it holds the control character " ++ show c ++ "; save the file as plain text in UTF-8")
    | otherwise        -> case wordOf text of
        (word, more) | isProperty word more -> property line False more
                     | otherwise            -> tokens line ((line, Word word) : done) more
  where
    headOf list = case list of { first : _ -> Just first; [] -> Nothing }
    isProperty word more = keyword (Word word) == "property"
      && maybe False ((`elem` map Mark "{;") . snd) (headOf done)
      && all (`notElem` ",}") (take 1 (dropWhile isBlank more))
    comment now rest = now `seq` case rest of
      '*' : '/' : more -> tokens now done more
      c : more         -> comment (after now c more) more
      []               -> Left (line, "a comment is not closed")
    property now isQuoted rest = now `seq` case rest of
      ';' : more | not isQuoted -> tokens now done more
      c : more | c `notElem` "{}" || isQuoted -> property (after now c more) (isQuoted /= (c == '"')) more
      _ -> Left (line, "a property does not end with `;`")
    after now c more = if c == '\n' || c == '\r' && take 1 more /= "\n" then now + 1 else now

wordOf :: String -> (String, String)
wordOf text = case text of
  '/' : c : _ | c `elem` "/*" -> ([], text)
  c : rest | not (isBlank c || isControl c || c == '"' || c `elem` allMarks) ->
    let (word, more) = wordOf rest in (c : word, more)
  _ -> ([], text)

allMarks :: String
allMarks = "{}()[],;|"

isLineEnd, isBlank :: Char -> Bool
isLineEnd c = c == '\n' || c == '\r'
isBlank c = c `elem` " \t\n\r\f\v\160"

keyword :: Token -> String
keyword token = case token of
  Word word -> map toLower word
  _         -> ""

expected :: String -> Tokens -> Either Complaint a
expected wanted ((line, token) : _) = Left (line, "expected " ++ wanted ++ ", but found " ++ found)
  where
    found = case token of
      Word word -> "`" ++ take 40 word ++ "`"
      Mark c    -> ['`', c, '`']
      End       -> "the end of the text"

marks :: String -> Tokens -> Either Complaint Tokens
marks []       input = Right input
marks (c : cs) input = if snd (head input) == Mark c then marks cs (tail input) else expected ['`', c, '`'] input

wordsOf :: Tokens -> ([String], Tokens)
wordsOf input = case input of
  (_, Word word) : rest -> let (more, after) = wordsOf rest in (word : more, after)
  _                     -> ([], input)

-- A name may be several words.
name :: String -> Parser String
name wanted input = case wordsOf input of
  ([], _)       -> expected wanted input
  (parts, rest) -> Right (unwords parts, rest)

-- Names with commas between them, or else single words unless there is to be only one.
names :: String -> Bool -> Parser [String]
names wanted isOne input = case wordsOf input of
  (parts@(_ : _), rest) | snd (head rest) /= Mark ',' && not isOne -> Right (parts, rest)
  _                                                                -> separated input
  where
    separated now = name wanted now >>= \(first, rest) -> case rest of
      (_, Mark ',') : more -> fmap (\(others, after) -> (first : others, after)) (separated more)
      _                    -> Right ([first], rest)

variable :: Int -> Parser Variable
variable line input = do
  (called, a) <- name "the name of a variable" input
  b <- marks "{" a >>= word "type" >>= word "discrete" >>= marks "["
  (count, c) <- case b of
    (_, Word digits) : rest | not (null digits) && all isDigit digits -> Right (read digits :: Int, rest)
    _ -> expected "the number of states" b
  (states, d) <- marks "]{" c >>= names "the name of a state" (count == 1)
  rest <- marks "};}" d
  if length states == count
    then Right (Variable line called states, rest)
    else Left (fst (head b), "`" ++ called ++ "` is said to have " ++ show count ++ " states, but has "
                             ++ show (length states) ++ ": " ++ intercalate ", " states)
  where word wanted now = if keyword (snd (head now)) == wanted then Right (tail now) else expected ("`" ++ wanted ++ "`") now

block :: Int -> Parser Block
block line input = do
  (first, a) <- marks "(" input >>= names "the name of a variable" False
  (called, parents, b) <- case a of
    (_, Mark '|') : more -> fmap (\(found, rest) -> (unwords first, found, rest)) (names "the name of a parent" False more)
    _                    -> Right (head first, tail first, a)
  (found, rest) <- marks "){" b >>= entries (length parents == 1) []
  return (Block line called parents found, rest)

entries :: Bool -> [(Int, Entry)] -> Parser [(Int, Entry)]
entries hasOneParent done input@((line, token) : rest)
  | token == Mark '}'          = Right (reverse done, rest)
  | token == Mark '('          = names "the name of a state" hasOneParent rest >>= \(states, more) -> marks ")" more >>= entry (Row states)
  | keyword token == "default" = entry Default rest
  | keyword token == "table"   = entry Table rest
  | otherwise                  = expected "`table`, `default`, states in parentheses or `}`" input
  where entry make now = numbers [] now >>= \(found, more) -> entries hasOneParent ((line, make found) : done) more

-- Up to their semicolon.
numbers :: [Float] -> Parser [Float]
numbers done input@((_, token) : rest) = case number (keyword token) of
  Nothing -> expected (if null done then "a probability" else "a probability or `;`") input
  Just x  -> x `seq` case rest of
    (_, Mark ';') : more -> Right (reverse (x : done), more)
    (_, Mark ',') : more -> numbers (x : done) more
    _                    -> numbers (x : done) rest

-- Like `1`, `.5` or `1.5e-05`.
number :: String -> Maybe Float
number word
  | null digits = Nothing
  | otherwise   = fmap (\tens -> prim_float_from_decimal (read digits) (tens - length part)) power
  where
    (whole, afterWhole) = span isDigit word
    (part, afterPart) = case afterWhole of
      '.' : rest -> span isDigit rest
      _          -> ("", afterWhole)
    digits = whole ++ part
    power = case afterPart of
      ""               -> Just 0
      'e' : '-' : rest -> fmap negate (small rest)
      'e' : '+' : rest -> small rest
      'e' : rest       -> small rest
      _                -> Nothing
    small text = if null text || length text > 4 || not (all isDigit text) then Nothing else Just (read text)

prim_float_from_decimal :: Int -> Int -> Float
prim_float_from_decimal external
