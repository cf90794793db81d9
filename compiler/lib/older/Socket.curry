--- An older name of `Network.Socket`.
module Socket (Socket, listenOn, listenOnFresh, socketAccept, waitForSocketAccept, sClose, connectToSocket) where

import Network.Socket
import System.IO (Handle)

--- The same as `accept`.
socketAccept :: Socket -> IO (String, Handle)
socketAccept = accept

--- The same as `close`.
sClose :: Socket -> IO ()
sClose = close
