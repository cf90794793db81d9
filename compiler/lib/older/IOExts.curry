--- An older name of `System.IOExts` and `Data.IORef`.
module IOExts (module System.IOExts, module Data.IORef, setAssoc, getAssoc) where

import Data.Global
import Data.IORef
import System.IOExts

--- Stores a text under a key, for as long as the program runs.
setAssoc :: String -> String -> IO ()
setAssoc key text = writeGlobalT (association key) (Just text)

--- The text that was stored under the key, if any.
getAssoc :: String -> IO (Maybe String)
getAssoc key = readGlobalT (association key)

association :: String -> GlobalT (Maybe String)
association key = globalT ("IOExts.association " ++ key) Nothing
