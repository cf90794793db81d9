import Data.IORef
import System.IO.Unsafe

data Cell a = Cell (IORef [a])

instance Num (Cell a) where
  fromInt _ = Cell (unsafePerformIO (newIORef []))

place :: Cell a -> IORef [a]
place (Cell reference) = reference

main :: IO [String]
main = writeIORef (place cell) [True] >> readIORef (place cell) -- @reject
  where cell = 0 :: Cell a

-- @error must give `IO [String]`
