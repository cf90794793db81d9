--- Helpers for `Show` instances. The Prelude has its own of the same names, so import this module
--- qualified, or hide those.
module Text.Show (ShowS, showString, showChar, showParen, shows) where

--- Text that is put before another text.
type ShowS = String -> String

--- A string before a text.
showString :: String -> ShowS
showString = Prelude.showString

--- A character before a text.
showChar :: Char -> ShowS
showChar = Prelude.showChar

--- Puts the text in parentheses if the condition holds.
showParen :: Bool -> ShowS -> ShowS
showParen = Prelude.showParen

--- The text of a value, before another text.
shows :: Show a => a -> ShowS
shows = Prelude.shows
