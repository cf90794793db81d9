--- Parsers for integers. Each skips white space first, and gives at most one result.
module Numeric (readInt, readNat, readHex, readOct, readBin) where

import Data.Char (digitToInt)

--- Reads decimal digits, which a minus sign may precede.
readInt :: ReadS Int
readInt text = case dropWhile isSpace text of
  '-' : unsigned -> [(negate n, rest) | (n, rest) <- readNat unsigned]
  unsigned       -> readNat unsigned

--- Reads decimal digits.
readNat :: ReadS Int
readNat text = readInBase 10 isDigit text

--- Reads hexadecimal digits, without a prefix.
readHex :: ReadS Int
readHex text = readInBase 16 isHexDigit text

--- Reads octal digits, without a prefix.
readOct :: ReadS Int
readOct text = readInBase 8 isOctDigit text

--- Reads binary digits, without a prefix.
readBin :: ReadS Int
readBin text = readInBase 2 isBinDigit text

readInBase :: Int -> (Char -> Bool) -> ReadS Int
readInBase base isValid text = case span isValid (dropWhile isSpace text) of
  ([], _)        -> []
  (digits, rest) -> [(foldl (\n digit -> n * base + digitToInt digit) 0 digits, rest)]
