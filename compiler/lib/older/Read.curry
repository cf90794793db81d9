--- Older names for reading numbers with `Numeric`. Each reads what starts the text, after white space,
--- and gives 0 if that is no number.
module Read (readNat, readInt, readHex) where

import qualified Numeric

--- Reads decimal digits.
readNat :: String -> Int
readNat text = orZero (Numeric.readNat text)

--- Reads decimal digits, which a minus sign may precede.
readInt :: String -> Int
readInt text = orZero (Numeric.readInt text)

--- Reads hexadecimal digits.
readHex :: String -> Int
readHex text = orZero (Numeric.readHex text)

orZero :: [(Int, String)] -> Int
orZero parses = head (map fst parses ++ [0])
