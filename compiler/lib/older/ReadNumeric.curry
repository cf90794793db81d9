--- An older name of `Numeric`, whose readers gave a `Maybe`.
module ReadNumeric (readInt, readNat, readHex, readOct, readBin) where

import Data.Maybe (listToMaybe)
import qualified Numeric

--- The number that starts the text, and the rest. Only `readInt` takes a minus sign.
readInt, readNat, readHex, readOct, readBin :: String -> Maybe (Int, String)
readInt = listToMaybe . Numeric.readInt
readNat = listToMaybe . Numeric.readNat
readHex = listToMaybe . Numeric.readHex
readOct = listToMaybe . Numeric.readOct
readBin = listToMaybe . Numeric.readBin
