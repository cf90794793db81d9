--- Older names for putting text together with the Prelude's `ShowS`.
module ShowS (ShowS, showString, showChar, showParen, shows, space, nl, sep, replicateS, concatS) where

import Data.List (intersperse)

--- A space, and a line break.
space, nl :: ShowS
space = showChar ' '
nl = showChar '\n'

--- The texts, with a separator between them.
sep :: ShowS -> [ShowS] -> ShowS
sep separator texts = concatS (intersperse separator texts)

--- The text, so many times.
replicateS :: Int -> ShowS -> ShowS
replicateS count text = concatS (replicate count text)

--- The texts, one after the other.
concatS :: [ShowS] -> ShowS
concatS texts = foldr (.) id texts
