--- Files as bytes, which are numbers from 0 to 255. It stands in for the package `bindata`.
module System.IO.BinaryFile (IOMode, Handle, openBinaryFile, hGetByte, hPutByte, hGetBinaryContents) where

import System.IO (Handle, IOMode, openFile)

--- The same as `openFile`: every handle can carry bytes.
openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile path mode = openFile path mode

--- The next byte. At the end of the input it is an error.
hGetByte :: Handle -> IO Int
hGetByte handle = action_extra_read_byte handle

--- Writes a byte. Any other number is an error.
hPutByte :: Handle -> Int -> IO ()
hPutByte handle byte = action_extra_write_byte (handle, byte)

--- All the bytes that are left. It closes the handle.
hGetBinaryContents :: Handle -> IO [Int]
hGetBinaryContents handle = action_extra_read_bytes handle

action_extra_read_byte :: Handle -> IO Int
action_extra_read_byte external

action_extra_write_byte :: (Handle, Int) -> IO ()
action_extra_write_byte external

action_extra_read_bytes :: Handle -> IO [Int]
action_extra_read_bytes external
