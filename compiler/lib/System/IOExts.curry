--- Talking to other programs, and locking. It stands in for the package `io-extra`.
module System.IOExts (execCmd, evalCmd, connectToCommand, readCompleteFile, updateFile, exclusiveIO) where

import System.IO (Handle, hClose)

--- Starts a shell command, and gives its standard input, output and error. Close all three.
execCmd :: String -> IO (Handle, Handle, Handle)
execCmd command = action_start_shell command

--- Runs a program with arguments and a text as its input, and gives its exit status, output and
--- error output. No shell sees the arguments.
evalCmd :: String -> [String] -> String -> IO (Int, String, String)
evalCmd program arguments input = action_run_program (program, arguments, prim_pack input)

--- Starts a shell command. The handle writes to its input and reads from its output.
connectToCommand :: String -> IO Handle
connectToCommand command = action_connect_to_shell command

--- The whole text of a file, read at once.
readCompleteFile :: FilePath -> IO String
readCompleteFile path = readFile path

--- Applies a function to the text of a file.
updateFile :: (String -> String) -> FilePath -> IO ()
updateFile change path = readFile path >>= writeFile path . change

--- Runs the action while it holds a lock on the file, so that no other process with that lock runs
--- meanwhile. The file is made if it is missing, and stays.
exclusiveIO :: FilePath -> IO a -> IO a
exclusiveIO path action = do
  lock <- action_lock_file path
  result <- action `catch` \problem -> hClose lock >> ioError problem
  hClose lock
  return result

-- A text as bytes.
external data Packed

prim_pack :: String -> Packed
prim_pack external

action_start_shell :: String -> IO (Handle, Handle, Handle)
action_start_shell external

action_run_program :: (String, [String], Packed) -> IO (Int, String, String)
action_run_program external

action_connect_to_shell, action_lock_file :: String -> IO Handle
action_connect_to_shell external
action_lock_file external
