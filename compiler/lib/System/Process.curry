--- This process and shell commands. It stands in for the package `process`.
module System.Process (getPID, system, exitWith, sleep) where

--- The number of this process.
getPID :: IO Int
getPID = action_process_id ()

--- Runs a shell command on the program's standard streams, and gives its exit status.
system :: String -> IO Int
system command = action_run_shell command

--- Ends the program with that exit status.
exitWith :: Int -> IO a
exitWith status = action_exit status

--- Waits for so many seconds.
sleep :: Int -> IO ()
sleep seconds = action_sleep seconds

action_process_id :: () -> IO Int
action_process_id external

action_run_shell :: String -> IO Int
action_run_shell external

action_exit :: Int -> IO a
action_exit external

action_sleep :: Int -> IO ()
action_sleep external
