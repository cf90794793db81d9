--- Tests and conversions for characters. Letters and digits are those of ASCII.
module Data.Char
  ( isAscii, isLatin1, isAsciiUpper, isAsciiLower, isControl
  , isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace
  , toUpper, toLower, digitToInt, intToDigit, ord, chr
  ) where

--- Whether its code point is below 128.
isAscii :: Char -> Bool
isAscii c = c < '\128'

--- Whether its code point is below 256.
isLatin1 :: Char -> Bool
isLatin1 c = c < '\256'

--- Whether it is one of `A` to `Z`.
isAsciiUpper :: Char -> Bool
isAsciiUpper c = isUpper c

--- Whether it is one of `a` to `z`.
isAsciiLower :: Char -> Bool
isAsciiLower c = isLower c

--- Whether it is a control character.
isControl :: Char -> Bool
isControl c = c < ' ' || c >= '\DEL' && c < '\160'

--- The capital of a small letter, and any other character unchanged.
toUpper :: Char -> Char
toUpper c = if isLower c then chr (ord c - 32) else c

--- The small letter of a capital, and any other character unchanged.
toLower :: Char -> Char
toLower c = if isUpper c then chr (ord c + 32) else c

--- The value of a hexadecimal digit. Any other character is an error.
digitToInt :: Char -> Int
digitToInt c
  | isDigit c    = ord c - ord '0'
  | isHexDigit c = ord (toLower c) - ord 'a' + 10
  | otherwise    = error ("digitToInt: not a digit: " ++ ['\'', c, '\''])

--- The hexadecimal digit of a number from 0 to 15, with capitals. Any other number is an error.
intToDigit :: Int -> Char
intToDigit n
  | n < 0 || n > 15 = error ("intToDigit: not a digit: " ++ show n)
  | n < 10          = chr (ord '0' + n)
  | otherwise       = chr (ord 'A' + n - 10)
