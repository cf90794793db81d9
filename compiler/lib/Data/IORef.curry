--- Mutable references.
module Data.IORef (IORef, newIORef, readIORef, writeIORef, modifyIORef) where

--- A place that holds one value, which may be unevaluated.
external data IORef a

--- A new reference that holds the value.
newIORef :: a -> IO (IORef a)
newIORef x = prim_new_reference x

--- What the reference holds now.
readIORef :: IORef a -> IO a
readIORef reference = prim_read_reference reference

--- Replaces what the reference holds.
writeIORef :: IORef a -> a -> IO ()
writeIORef reference x = prim_write_reference reference x

--- Applies a function, lazily, to what the reference holds.
modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef reference f = readIORef reference >>= \x -> writeIORef reference (f x)

prim_new_reference :: a -> IO (IORef a)
prim_new_reference external

prim_read_reference :: IORef a -> IO a
prim_read_reference external

prim_write_reference :: IORef a -> a -> IO ()
prim_write_reference external
