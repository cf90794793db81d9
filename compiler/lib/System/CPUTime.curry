--- Clocks for measuring a program.
module System.CPUTime (getCPUTime, getElapsedTime) where

--- The processor time that the process has used, in milliseconds. Outside Linux, the elapsed time.
getCPUTime :: IO Int
getCPUTime = action_processor_time ()

--- Milliseconds on a clock that never goes back. Only differences have a meaning.
getElapsedTime :: IO Int
getElapsedTime = action_elapsed_time ()

action_processor_time :: () -> IO Int
action_processor_time external

action_elapsed_time :: () -> IO Int
action_elapsed_time external
