--- Messages on standard error at the moment when an expression is evaluated, and assertions.
module Debug.Trace (trace, traceId, traceShow, traceShowId, traceIO, assert, assertIO) where

import System.IO (hPutStrLn, stderr)
import System.IO.Unsafe (unsafePerformIO)

--- Writes the message as a line, and gives the value.
trace :: String -> a -> a
trace message x = unsafePerformIO (traceIO message) `seq` x

--- Writes the message as a line, and gives it.
traceId :: String -> String
traceId message = trace message message

--- Shows the first value, and gives the second.
traceShow :: Show a => a -> b -> b
traceShow shown x = trace (show shown) x

--- Shows the value, and gives it.
traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

--- Writes the message as a line.
traceIO :: String -> IO ()
traceIO message = hPutStrLn stderr message

--- The value if the condition holds, and otherwise an error with the message.
assert :: Bool -> String -> a -> a
assert condition message x = if condition then x else error message

--- Raises an error with the message unless the condition holds.
assertIO :: Bool -> String -> IO ()
assertIO condition message = if condition then return () else fail message
