--- Shortens the text of a value. It serves the REPL's `printdepth`, and is no stable interface.
module Curry.Internal.Abridge (abridge) where

--- Writes `...` for what lies deeper than so many brackets. Each element of a list counts as one deeper
--- than the one before it.
abridge :: Int -> String -> String
abridge most whole = from 0 [] whole
  where
    -- `outer` has the depth around each open bracket, and whether that bracket starts a list.
    from depth outer text = case (text, outer) of
      ([], _)                                       -> []
      (c : rest, _) | c `elem` "([{"                -> c : deeper (depth + 1) ((depth, c == '[') : outer) rest
      (',' : rest, (_, True) : _)                   -> ',' : deeper (depth + 1) outer rest
      (c : rest, (around, _) : more) | isClosing c  -> c : from around more rest
      _                                             -> let (piece, rest) = token text in piece ++ from depth outer rest
    deeper depth outer text
      | depth <= most || all isClosing (take 1 text) = from depth outer text
      | otherwise                                    = "..." ++ from depth outer (closing 0 text)

isClosing :: Char -> Bool
isClosing c = c `elem` ")]}"

-- The text from the bracket that closes the present one, after so many others have been closed.
closing :: Int -> String -> String
closing open text = case text of
  [] -> []
  c : rest | isClosing c    -> if open == 0 then text else closing (open - 1) rest
           | c `elem` "([{" -> closing (open + 1) rest
           | otherwise      -> closing open (snd (token text))

-- A name or a literal is taken whole, since it may hold quotes or brackets.
token :: String -> (String, String)
token text = case lex text of
  [(piece, rest)] | not (isSpace (head text)) -> (piece, rest)
  _                                           -> splitAt 1 text
