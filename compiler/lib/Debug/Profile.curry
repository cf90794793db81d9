--- The time and memory that a program uses. It stands in for the package `profiling`.
module Debug.Profile
  ( ProcessInfo (..), getProcessInfos, showMemInfo, printMemInfo
  , garbageCollect, garbageCollectorOff, garbageCollectorOn
  , profileTime, profileTimeNF, profileSpace, profileSpaceNF, getTimings, getTimingsNF, getElapsedTimeNF
  ) where

import Data.List (intercalate)
import System.CPUTime

--- What can be measured. Times are in milliseconds and sizes in bytes.
data ProcessInfo = RunTime | ElapsedTime | Memory | Code | Stack | Heap | Choices | GarbageCollections
  deriving (Eq, Show)

--- The present figures: `RunTime`, `ElapsedTime`, `Heap`, `GarbageCollections`, and on Linux `Memory`.
getProcessInfos :: IO [(ProcessInfo, Int)]
getProcessInfos = do
  running <- getCPUTime
  elapsed <- getElapsedTime
  (resident, heap, collections) <- action_memory_use ()
  return ([(RunTime, running), (ElapsedTime, elapsed)] ++ [(Memory, resident) | resident > 0]
          ++ [(Heap, heap), (GarbageCollections, collections)])

--- The sizes among the figures, on one line.
showMemInfo :: [(ProcessInfo, Int)] -> String
showMemInfo figures =
  intercalate ", " [show kind ++ ": " ++ show size ++ " bytes" | (kind, size) <- figures, kind `elem` sizes]
  where sizes = [Memory, Code, Stack, Heap, Choices]

--- Prints the present sizes.
printMemInfo :: IO ()
printMemInfo = getProcessInfos >>= putStrLn . showMemInfo

--- Asks for a garbage collection, which takes place before the program goes much further.
garbageCollect :: IO ()
garbageCollect = action_collect_garbage ()

--- Has no effect: the collector always runs when the heap is full.
garbageCollectorOff :: IO ()
garbageCollectorOff = return ()

--- Has no effect: the collector is never off.
garbageCollectorOn :: IO ()
garbageCollectorOn = return ()

--- Runs the action, and prints its times and the number of its collections.
profileTime :: IO a -> IO a
profileTime action = do
  (result, running, elapsed, collections) <- getTimings action
  putStrLn ("Run time:            " ++ show running ++ " ms")
  putStrLn ("Elapsed time:        " ++ show elapsed ++ " ms")
  putStrLn ("Garbage collections: " ++ show collections)
  return result

--- `profileTime` for the evaluation of an expression to normal form.
profileTimeNF :: a -> IO ()
profileTimeNF x = profileTime (evaluate x)

--- Like `profileTime`, and prints the sizes after the action too.
profileSpace :: IO a -> IO a
profileSpace action = profileTime action <* printMemInfo

--- `profileSpace` for the evaluation of an expression to normal form.
profileSpaceNF :: a -> IO ()
profileSpaceNF x = profileSpace (evaluate x)

--- The result of the action, its processor time, its elapsed time and the number of its collections.
getTimings :: IO a -> IO (a, Int, Int, Int)
getTimings action = do
  before <- getProcessInfos
  result <- action
  after <- getProcessInfos
  let growth kind = maybe 0 id (liftA2 (-) (lookup kind after) (lookup kind before))
  return (result, growth RunTime, growth ElapsedTime, growth GarbageCollections)

--- The three figures of `getTimings` for the evaluation of an expression to normal form.
getTimingsNF :: a -> IO (Int, Int, Int)
getTimingsNF x = do
  (_, running, elapsed, collections) <- getTimings (evaluate x)
  return (running, elapsed, collections)

--- The result of the action in normal form, and the time that elapsed until it was.
getElapsedTimeNF :: IO a -> IO (a, Int)
getElapsedTimeNF action = do
  (result, _, elapsed, _) <- getTimings (action >>= \x -> return $!! x)
  return (result, elapsed)

evaluate :: a -> IO ()
evaluate x = return x >>= \y -> const (return ()) $!! y

action_memory_use :: () -> IO (Int, Int, Int)
action_memory_use external

action_collect_garbage :: () -> IO ()
action_collect_garbage external
