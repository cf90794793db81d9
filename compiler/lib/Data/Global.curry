--- Global variables, in memory or in a file. It stands in for the package `global`.
module Data.Global
  ( GlobalT, globalT, readGlobalT, writeGlobalT
  , GlobalP, globalP, globalPersistent, readGlobalP, safeReadGlobalP, writeGlobalP
  ) where

import Data.IORef
import System.Directory (doesFileExist, renameFile)
import System.Process (getPID)

--- A variable that lasts while the program runs.
newtype GlobalT a = GlobalT (IO (IORef a))

--- Declares a variable with its first value. The name, such as `"Game.score"`, and the type identify
--- it: with one name and two types, there are two variables.
globalT :: String -> a -> GlobalT a
globalT name initial = GlobalT (prim_named_reference name initial)

--- The present value.
readGlobalT :: GlobalT a -> IO a
readGlobalT (GlobalT reference) = reference >>= readIORef

--- Evaluates a value in full, and stores it.
writeGlobalT :: GlobalT a -> a -> IO ()
writeGlobalT (GlobalT reference) x = reference >>= \place -> writeIORef place $## x

--- A variable that is kept in a file, from one run to the next.
data GlobalP a = GlobalP FilePath a String

--- Declares a variable with its file, and its first value. Reading makes the file if it is missing.
globalP :: (Read a, Show a) => FilePath -> a -> GlobalP a
globalP path initial = GlobalP path initial (show initial)

--- The same as `globalP`.
globalPersistent :: (Read a, Show a) => FilePath -> a -> GlobalP a
globalPersistent path initial = globalP path initial

--- The present value. It is an error if the file holds no value of the type.
readGlobalP :: Read a => GlobalP a -> IO a
readGlobalP (GlobalP path initial shown) = do
  there <- doesFileExist path
  if there then readFile path >>= parse else action_create_file (path, shown ++ "\n") >> return initial
  where
    parse text = case [x | (x, rest) <- reads text, all isSpace rest] of
      [x] -> return x
      _   -> ioError (IOError (path ++ " holds no value of the global variable's type"))

--- Like `readGlobalP`, but if the file cannot be read, it stores the given value and gives that.
safeReadGlobalP :: (Read a, Show a) => GlobalP a -> a -> IO a
safeReadGlobalP global fallback = readGlobalP global `catch` \_ -> writeGlobalP global fallback >> return fallback

--- Stores a value. Another process reads either the old value or the new one, never a part.
writeGlobalP :: Show a => GlobalP a -> a -> IO ()
writeGlobalP (GlobalP path _ _) x = do
  draft <- (\process -> path ++ ".new" ++ show process) <$> getPID
  writeFile draft (show x ++ "\n")
  renameFile draft path

action_create_file :: (FilePath, String) -> IO ()
action_create_file external

prim_named_reference :: String -> a -> IO (IORef a)
prim_named_reference external
