--- Reads terms of any type in `Data`. It serves the other libraries, and is no stable interface.
---
--- The text is parsed once, without backtracking, and then held against the type. Constructors may
--- be qualified, and may be written as a derived `Show` instance writes them.
module Curry.Internal.ReadTerm (readsTerm, readTerm) where

import Curry.Internal.Shape

--- The term at the start of the text, and the rest.
readsTerm :: Data a => String -> [(a, String)]
readsTerm text = case reading failed text of
  Right parse -> [parse]
  Left _      -> []

--- The term that is the whole text. Anything else is an error.
readTerm :: Data a => String -> a
readTerm text = case reading failed text of
  Right (x, rest) | all isSpace rest -> x
                  | otherwise        -> refuse ("it is followed by " ++ excerpt rest)
  Left problem                       -> refuse problem
  where refuse problem = error ("cannot read a term: " ++ problem)

-- The first argument only gives the type.
reading :: Data a => a -> String -> Either String (a, String)
reading witness text = case expression text of
  Stuck rest         -> Left ("there is none at " ++ excerpt rest)
  Parsed syntax rest -> case resolve (shapeOf witness) syntax of
    Left problem -> Left problem
    Right term   -> Right (fromTerm term, rest)

excerpt :: String -> String
excerpt text = case dropWhile isSpace text of
  []   -> "the end of the text"
  rest -> show (take 30 rest)

-- Parsing

data Syntax
  = Applied String [Syntax]
  | Record String [(String, Syntax)]
  | Operators Syntax [(String, Syntax)]
  | Elements [Syntax]
  | Whole Int
  | Decimal Float
  | Letter Char

data Parse a = Parsed a String | Stuck String

andThen :: Parse a -> (a -> String -> Parse b) -> Parse b
andThen parse continue = case parse of
  Parsed x rest -> continue x rest
  Stuck rest    -> Stuck rest

skip :: String -> String
skip text = dropWhile isSpace text

expression :: String -> Parse Syntax
expression text = application text `andThen` \first -> operands first []
  where
    operands first earlier rest = case infixName (skip rest) of
      Parsed name after -> application after `andThen` \x -> operands first ((name, x) : earlier)
      Stuck _           -> Parsed (if null earlier then first else Operators first (reverse earlier)) rest

infixName :: String -> Parse String
infixName text = case text of
  ':' : _      -> word text
  '`' : quoted -> word quoted `andThen` \name -> closing '`' name
  _            -> Stuck text

application :: String -> Parse Syntax
application text = atom text `andThen` \first rest -> case first of
  Applied name [] -> arguments name [] rest
  _               -> Parsed first rest
  where
    arguments name earlier rest = case skip rest of
      next@(c : _) | isNamePart c || c `elem` "([\"'" -> atom next `andThen` \x -> arguments name (x : earlier)
      _                                               -> Parsed (Applied name (reverse earlier)) rest

atom :: String -> Parse Syntax
atom spaced = case skip spaced of
  '[' : rest      -> separated expression ']' rest `andThen` (Parsed . Elements)
  '(' : rest      -> parenthesised rest
  text@('"' : _)  -> literal (Elements . map Letter) text
  text@('\'' : _) -> literal Letter text
  '-' : rest      -> atom rest `andThen` negated
  text@(c : _)
    | isDigit c    -> case dropWhile isDigit text of
        e : next : _ | e `elem` ".eE" && (isDigit next || e /= '.' && next `elem` "+-") -> literal Decimal text
        _                                                                            -> literal Whole text
    | isNamePart c -> word text `andThen` perhapsRecord
  text            -> Stuck text
  where
    negated x rest = case x of
      Whole n               -> Parsed (Whole (negate n)) rest
      Decimal n             -> Parsed (Decimal (negate n)) rest
      Applied "Infinity" [] -> Parsed (Decimal (-1.0 / 0.0)) rest
      _                     -> Stuck spaced

literal :: Read a => (a -> Syntax) -> String -> Parse Syntax
literal make text = case reads text of
  (x, rest) : _ -> Parsed (make x) rest
  []            -> Stuck text

parenthesised :: String -> Parse Syntax
parenthesised text = case word text of
  Parsed name@(':' : _) (')' : rest) -> perhapsRecord name rest
  _ -> separated expression ')' text `andThen` \items -> Parsed $ case items of
    [only] -> only
    _      -> Applied ('(' : map (const ',') (drop 1 items) ++ ")") items

perhapsRecord :: String -> String -> Parse Syntax
perhapsRecord name text = case skip text of
  '{' : rest -> separated field '}' rest `andThen` (Parsed . Record name)
  _          -> Parsed (Applied name []) text
  where
    field rest = label (skip rest) `andThen` closing '=' `andThen` \own after ->
      expression after `andThen` \x -> Parsed (own, x)
    label rest = case rest of
      '(' : operator -> word operator `andThen` closing ')'
      _              -> word rest

-- Items with commas between them, up to the closing bracket.
separated :: (String -> Parse a) -> Char -> String -> Parse [a]
separated item bracket text = case skip text of
  c : rest | c == bracket -> Parsed [] rest
  rest                    -> from [] rest
  where
    from earlier rest = item rest `andThen` \x after -> case skip after of
      ',' : more -> from (x : earlier) more
      more       -> closing bracket (reverse (x : earlier)) more

closing :: Char -> a -> String -> Parse a
closing wanted x text = case skip text of
  c : rest | c == wanted -> Parsed x rest
  rest                   -> Stuck rest

-- An identifier or an operator, without the modules before it.
word :: String -> Parse String
word text = case span isNamePart text of
  (_ : _, '.' : rest@(c : _)) | isNamePart c || c == ':' -> word rest
  (name@(_ : _), rest)                                   -> Parsed name rest
  _ -> case span (`elem` "!@#$%&*+./<=>?\\^|:-~") text of
    ([], _)          -> Stuck text
    (operator, rest) -> Parsed operator rest

isNamePart :: Char -> Bool
isNamePart c = isAlphaNum c || c == '_' || c == '\'' || c > '\DEL' && not (isSpace c)

-- Holding it against a type

resolve :: Shape -> Syntax -> Either String Term
resolve shape syntax = case (formOf shape, syntax) of
  (IntForm, Whole n)                 -> Right (IntTerm n)
  (FloatForm, Decimal x)             -> Right (FloatTerm x)
  (FloatForm, Whole n)               -> Right (FloatTerm (fromInt n))
  (FloatForm, Applied "Infinity" []) -> Right (FloatTerm (1.0 / 0.0))
  (FloatForm, Applied "NaN" [])      -> Right (FloatTerm (0.0 / 0.0))
  (CharForm, Letter c)               -> Right (CharTerm c)
  (DataForm _ "[]" [element] _, Elements items) ->
    resolveAll (foldl (\rest x -> Node 1 [x, rest]) (Node 0 [])) (repeat element) items []
  (DataForm _ _ _ variants, Applied name arguments) -> node variants name (\_ -> arguments)
  (DataForm _ _ _ variants, Record name fields) ->
    node variants name (\variant -> [x | label <- labelsOf variant, (own, x) <- fields, own == label])
  (DataForm _ _ _ variants, Operators first others) ->
    maybe mismatch (resolve shape) (splitAtLoosest variants first others)
  _ -> mismatch
  where
    mismatch = Left (describe syntax ++ " is no value of " ++ typeName shape)
    node variants name argumentsFor = case [found | found@(_, v) <- zip [0 ..] variants, variantName v == name] of
      [] -> mismatch
      (index, variant) : _
        | length fields == length arguments -> resolveAll (Node index . reverse) fields arguments []
        | otherwise -> Left (describe syntax ++ " needs " ++ show (length fields) ++ " fields")
        where
          fields = fieldsOf variant
          arguments = argumentsFor variant

-- `finish` gets the terms with the last one first.
resolveAll :: ([Term] -> Term) -> [Shape] -> [Syntax] -> [Term] -> Either String Term
resolveAll finish shapes items done = case (items, shapes) of
  (item : later, shape : others) -> case resolve shape item of
    Right term -> resolveAll finish others later (term : done)
    problem    -> problem
  _ -> Right (finish done)

-- Of the operators that are constructors of the type, the one that binds least is the outermost.
splitAtLoosest :: [Variant a] -> Syntax -> [(String, Syntax)] -> Maybe Syntax
splitAtLoosest variants first others
  | null candidates = Nothing
  | otherwise       = case splitAt (snd (foldl1 looser candidates)) others of
      (before, (name, next) : after) -> Just (Applied name [chain first before, chain next after])
  where
    candidates = [(bindingOf v, n) | (n, (name, _)) <- zip [0 ..] others, v <- variants, variantName v == name]
    looser a b = if fst b < fst a || fst b == fst a && odd (fst a) then b else a
    chain x rest = if null rest then x else Operators x rest

describe :: Syntax -> String
describe syntax = case syntax of
  Applied name _               -> "`" ++ name ++ "`"
  Record name _                -> "`" ++ name ++ "`"
  Operators _ ((name, _) : _)  -> "`" ++ name ++ "`"
  Whole n                      -> show n
  Decimal x                    -> show x
  Letter c                     -> show c
  _                            -> "a list"

typeName :: Shape -> String
typeName shape = case formOf shape of
  IntForm             -> "`Int`"
  FloatForm           -> "`Float`"
  CharForm            -> "`Char`"
  DataForm _ "[]" _ _ -> "a list type"
  DataForm _ name _ _ -> "`" ++ name ++ "`"
  NoForm              -> "a type that can be read"
