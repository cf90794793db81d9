--- An older name of `System.Environment`, `System.Process` and `System.CPUTime`.
module System
  ( module System.CPUTime, module System.Process, getArgs, getProgName, getHostname, isPosix, isWindows
  , getEnviron, setEnviron, unsetEnviron
  ) where

import System.CPUTime
import System.Environment
import System.Process

--- The same as `getEnv`.
getEnviron :: String -> IO String
getEnviron = getEnv

--- The same as `setEnv`.
setEnviron :: String -> String -> IO ()
setEnviron = setEnv

--- The same as `unsetEnv`.
unsetEnviron :: String -> IO ()
unsetEnviron = unsetEnv
