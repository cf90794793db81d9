--- Servers and clients over TCP. It stands in for the package `socket`.
---
--- A connection is a handle that can be both read and written. A server listens on every IPv4 address
--- of the machine, unless the environment variable `CURRY_LISTEN_ADDRESS` names one.
module Network.Socket
  (Socket, listenOn, listenOnFresh, accept, waitForSocketAccept, close, connectToSocket) where

import Data.Maybe (listToMaybe)
import System.IO (Handle, hClose)

--- Where a server waits for its clients.
newtype Socket = Socket Handle

--- Starts to listen on that port.
listenOn :: Int -> IO Socket
listenOn port = snd <$> action_extra_listen port

--- Starts to listen on a port that is free, and tells which.
listenOnFresh :: IO (Int, Socket)
listenOnFresh = action_extra_listen 0

--- Waits for the next client, and gives its address and the connection.
accept :: Socket -> IO (String, Handle)
accept socket = head <$> action_extra_accept (socket, -1)

--- Like `accept`, but gives up after so many milliseconds, unless that number is negative.
waitForSocketAccept :: Socket -> Int -> IO (Maybe (String, Handle))
waitForSocketAccept socket milliseconds = listToMaybe <$> action_extra_accept (socket, milliseconds)

--- Stops listening. The connections that were accepted stay open.
close :: Socket -> IO ()
close (Socket handle) = hClose handle

--- Connects to a port of a host, which is given by its name or its address.
connectToSocket :: String -> Int -> IO Handle
connectToSocket host port = action_extra_connect (host, port)

action_extra_listen :: Int -> IO (Int, Socket)
action_extra_listen external

action_extra_accept :: (Socket, Int) -> IO [(String, Handle)]
action_extra_accept external

action_extra_connect :: (String, Int) -> IO Handle
action_extra_connect external
