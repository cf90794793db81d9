-- Files, handles, the environment and commands of a POSIX shell. The goals make and remove files in
-- the current folder. The answers are model-labelled, from the modules' documentation.
module World where

import Data.Global
import Data.Time
import Debug.Profile
import System.Directory
import System.Environment
import System.IO
import System.IOExts
import System.Process

attempt :: IO a -> IO ()
attempt action = (action >> putStrLn "done") `catch` print

seeking :: IO ()
seeking = do
  withFile "seek" WriteMode (\h -> hPutStrLn h "één" >> hPutStr h "two")
  withFile "seek" AppendMode (`hPutChar` '!')
  h <- openFile "seek" ReadMode
  first <- hGetChar h
  hSeek h RelativeSeek 2
  line <- hGetLine h
  hSeek h SeekFromEnd (-2)
  end <- hGetLine h
  ended <- hIsEOF h
  hSeek h AbsoluteSeek 6
  rest <- hGetContents h
  putStrLn (unwords [[first], line, end, show ended, rest])
  attempt (hGetLine h)
  removeFile "seek"

misuse :: IO ()
misuse = do
  h <- openFile "misuse" WriteMode
  hPutStr h "not yet flushed"
  readFile "misuse" >>= putStrLn
  attempt (hGetChar h)
  hClose h >> hClose h
  attempt (writeFile "misuse" ('a' : error "half way"))
  attempt (copyFile "misuse" "./misuse")
  withFile "misuse" ReadMode (\r -> attempt (hPutStr r "x") >> hGetLine r >>= putStrLn >> attempt (hGetLine r))
  system "printf '\\377' > misuse" >> attempt (readFile "misuse")
  removeFile "misuse"
  attempt (readFile "misuse")

directories :: IO ()
directories = do
  createDirectoryIfMissing True "top/deep" >> createDirectoryIfMissing False "top"
  writeFile "top/a.txt" "λ" >> copyFile "top/a.txt" "top/b" >> renameFile "top/b" "top/deep/c"
  getDirectoryContents "top" >>= print
  sequence [doesFileExist "top", doesDirectoryExist "top", doesFileExist "top/deep/c"] >>= print
  getFileSize "top/deep/c" >>= print
  findFileWithSuffix "a" [".md", ".txt"] ["top/deep", "top/"] >>= print
  attempt (removeDirectory "top")
  mapM_ removeFile ["top/a.txt", "top/deep/c"] >> mapM_ removeDirectory ["top/deep", "top"]

conversation :: IO ()
conversation = do
  h <- connectToCommand "read name; echo hello $name"
  before <- hReady h
  hPutStrLn h "world"
  after <- hWaitForInput h (-1)
  answer <- hGetLine h
  hClose h
  print (before, after, answer)

counter :: GlobalT Int
counter = globalT "World.counter" 1

stored :: GlobalP [Int]
stored = globalPersistent "stored" [1]

globals :: IO ()
globals = do
  readGlobalT counter >>= writeGlobalT counter . (+ 1) >> readGlobalT counter >>= print
  readGlobalP stored >> readFile "stored" >>= putStr
  exclusiveIO "stored.lock" (readGlobalP stored >>= writeGlobalP stored . (2 :))
  readGlobalP stored >>= print
  writeFile "stored" "damaged" >> attempt (readGlobalP stored) >> safeReadGlobalP stored [] >>= print
  mapM_ removeFile ["stored", "stored.lock"]

-- >>> seeking
-- @io
-- @ordered
-- é n o! True two!
-- i/o error: cannot read a handle: it is closed

-- >>> misuse
-- @io
-- @ordered
-- not yet flushed
-- i/o error: cannot read `misuse`: it is open for writing
-- user error: half way
-- i/o error: cannot copy `misuse` to `./misuse`: they are the same file
-- i/o error: cannot write `misuse`: it is open for reading
-- not yet flushed
-- i/o error: cannot read `misuse`: end of file
-- i/o error: cannot read `misuse`: it is not text in UTF-8 at line 1, byte 1 (0xFF)
-- i/o error: cannot read `misuse`: No such file or directory

-- >>> directories
-- @io
-- @ordered
-- [".","..","a.txt","deep"]
-- [False,True,True]
-- 2
-- Just "top/a.txt"
-- i/o error: cannot remove `top`: Directory not empty

-- >>> setEnv "GREETING" "hello" >> putStr "says " >> system "echo $GREETING; exit 3" >>= print >> unsetEnv "GREETING" >> getEnv "GREETING" >>= print
-- @io
-- @ordered
-- says hello
-- 3
-- ""

-- >>> attempt (setEnv "A=B" "c") >> attempt (exitWith 256)
-- @io
-- @ordered
-- i/o error: cannot set the environment variable `A=B`: its name is empty, or holds `=` or a null character
-- i/o error: cannot exit with status 256: it is not from 0 to 255

-- No shell sees the arguments, and a text that fills the pipes blocks nobody.

-- >>> evalCmd "echo" ["$HOME; *"] "" >>= print >> evalCmd "cat" [] (replicate 140000 'x') >>= \(status, text, _) -> print (status, length text)
-- @io
-- @ordered
-- (0,"$HOME; *\n","")
-- (0,140000)

-- >>> execCmd "cat; echo oops >&2" >>= \(i, o, e) -> hPutStr i "text" >> hClose i >> mapM hGetContents [o, e] >>= print
-- @io
-- ["text","oops\n"]

-- >>> conversation
-- @io
-- (False,True,"hello world")

-- >>> globals
-- @io
-- @ordered
-- 2
-- [1]
-- [2,1]
-- i/o error: stored holds no value of the global variable's type
-- []

-- >>> setEnv "TZ" "CET-1CEST,M3.5.0,M10.5.0/3" >> toCalendarTime (toClockTime (CalendarTime 2024 7 31 23 0 0 0)) >>= print
-- @io
-- CalendarTime 2024 8 1 1 0 0 7200

-- >>> getTimings (garbageCollect >> mapM_ (const (getEnv "")) "abc") >>= \(_, running, elapsed, collections) -> print (running >= 0, elapsed >= 0, collections > 0)
-- @io
-- (True,True,True)

-- >>> getLine >>= putStrLn >> attempt getChar
-- @io
-- @ordered
-- @stdin "no line break"
-- no line break
-- i/o error: cannot read standard input: end of file

-- >>> sleep 1000
-- @io
-- @with --timeout 50ms
-- @error timeout
