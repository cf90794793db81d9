--- Reading and writing through handles. Text is UTF-8.
module System.IO
  ( Handle, IOMode (..), SeekMode (..), stdin, stdout, stderr
  , openFile, hClose, withFile, hFlush, hSeek, hIsReadable, hIsWritable, hIsTerminalDevice
  , hIsEOF, isEOF, hWaitForInput, hWaitForInputs, hReady
  , hGetChar, hGetLine, hGetContents, getContents, hPutChar, hPutStr, hPutStrLn, hPrint
  ) where

--- An open file, pipe or standard stream.
newtype Handle = Handle Int
  deriving Eq

--- What a file is opened for. `WriteMode` empties it.
data IOMode = ReadMode | WriteMode | AppendMode
  deriving (Eq, Show)

--- Where a position counts from: the start, the present position or the end.
data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd
  deriving (Eq, Show)

--- Standard input.
stdin :: Handle
stdin = Handle 0

--- Standard output.
stdout :: Handle
stdout = Handle 1

--- Standard error.
stderr :: Handle
stderr = Handle 2

--- Opens a file.
openFile :: FilePath -> IOMode -> IO Handle
openFile path ReadMode   = action_open_to_read path
openFile path WriteMode  = action_open_to_write path
openFile path AppendMode = action_open_to_append path

--- Flushes and closes a handle. Closing it again does nothing.
hClose :: Handle -> IO ()
hClose handle = action_close handle

--- Opens a file for the action, and closes it afterwards, also after an error.
withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode action = do
  handle <- openFile path mode
  result <- action handle `catch` \problem -> hClose handle >> ioError problem
  hClose handle
  return result

--- Writes out what is buffered.
hFlush :: Handle -> IO ()
hFlush handle = action_flush handle

--- Moves to a position in a file, counted in bytes.
hSeek :: Handle -> SeekMode -> Int -> IO ()
hSeek handle AbsoluteSeek offset = action_seek (handle, 0, offset)
hSeek handle RelativeSeek offset = action_seek (handle, 1, offset)
hSeek handle SeekFromEnd  offset = action_seek (handle, 2, offset)

--- Whether the handle is open for reading.
hIsReadable :: Handle -> IO Bool
hIsReadable handle = action_is_readable handle

--- Whether the handle is open for writing.
hIsWritable :: Handle -> IO Bool
hIsWritable handle = action_is_writable handle

--- Whether the handle is connected to a terminal.
hIsTerminalDevice :: Handle -> IO Bool
hIsTerminalDevice handle = action_is_terminal handle

--- Whether the input has ended. It waits until that is known.
hIsEOF :: Handle -> IO Bool
hIsEOF handle = action_is_at_end handle

--- Whether standard input has ended.
isEOF :: IO Bool
isEOF = hIsEOF stdin

--- Whether input, or its end, arrives within so many milliseconds. A negative time is no limit.
hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput handle milliseconds = (== 0) <$> hWaitForInputs [handle] milliseconds

--- Like `hWaitForInput`: the index of the first handle that is ready, or -1 if none is in time.
hWaitForInputs :: [Handle] -> Int -> IO Int
hWaitForInputs handles milliseconds = action_wait_for_input (handles, milliseconds)

--- Whether reading would not have to wait.
hReady :: Handle -> IO Bool
hReady handle = hWaitForInput handle 0

--- Reads a character. The end of the input is an error.
hGetChar :: Handle -> IO Char
hGetChar handle = action_read_char handle

--- Reads a line, without its line break. The end of the input is an error.
hGetLine :: Handle -> IO String
hGetLine handle = action_read_line handle

--- Reads all that is left, and closes the handle. Standard input is read as by `getContents`.
hGetContents :: Handle -> IO String
hGetContents handle = if handle == stdin then getContents else action_read_rest handle

--- All that is left of standard input. It is read on demand, so a program can answer line by line.
getContents :: IO String
getContents = return stdin >>= \handle -> return (readOnDemand handle)

readOnDemand :: Handle -> String
readOnDemand handle = case prim_perform (action_read_available handle) of
  []    -> []
  chunk -> chunk ++ readOnDemand handle

--- Writes a character.
hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

--- Writes a string.
hPutStr :: Handle -> String -> IO ()
hPutStr handle text = prim_write handle text

--- Writes a string and a line break.
hPutStrLn :: Handle -> String -> IO ()
hPutStrLn handle text = hPutStr handle (text ++ "\n")

--- Shows a value on a line.
hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

prim_write :: Handle -> String -> IO ()
prim_write external

prim_perform :: IO a -> a
prim_perform external

action_open_to_read, action_open_to_write, action_open_to_append :: FilePath -> IO Handle
action_open_to_read external
action_open_to_write external
action_open_to_append external

action_close, action_flush :: Handle -> IO ()
action_close external
action_flush external

action_seek :: (Handle, Int, Int) -> IO ()
action_seek external

action_is_readable, action_is_writable, action_is_terminal, action_is_at_end :: Handle -> IO Bool
action_is_readable external
action_is_writable external
action_is_terminal external
action_is_at_end external

action_wait_for_input :: ([Handle], Int) -> IO Int
action_wait_for_input external

action_read_char :: Handle -> IO Char
action_read_char external

action_read_line, action_read_rest, action_read_available :: Handle -> IO String
action_read_line external
action_read_rest external
action_read_available external
