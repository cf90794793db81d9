--- The program's arguments and environment.
module System.Environment
  (getArgs, getProgName, getEnv, setEnv, unsetEnv, getHostname, isPosix, isWindows) where

import System.IO.Unsafe (unsafePerformIO)

--- The arguments of the program, without its name.
getArgs :: IO [String]
getArgs = action_arguments ()

--- The name of the program.
getProgName :: IO String
getProgName = action_program_name ()

--- The value of an environment variable, or `""` if it is not set.
getEnv :: String -> IO String
getEnv name = action_get_variable name

--- Sets an environment variable, for `getEnv` and for the commands that the program starts.
setEnv :: String -> String -> IO ()
setEnv name value = action_set_variable (name, value)

--- Removes an environment variable.
unsetEnv :: String -> IO ()
unsetEnv name = action_unset_variable name

--- The name of this computer.
getHostname :: IO String
getHostname = action_host_name ()

--- Whether the operating system is not Windows.
isPosix :: Bool
isPosix = not isWindows

--- Whether the operating system is Windows.
isWindows :: Bool
isWindows = unsafePerformIO (action_is_windows ())

action_arguments :: () -> IO [String]
action_arguments external

action_program_name :: () -> IO String
action_program_name external

action_get_variable :: String -> IO String
action_get_variable external

action_set_variable :: (String, String) -> IO ()
action_set_variable external

action_unset_variable :: String -> IO ()
action_unset_variable external

action_host_name :: () -> IO String
action_host_name external

action_is_windows :: () -> IO Bool
action_is_windows external
