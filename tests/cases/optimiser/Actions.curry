-- Actions keep their order, and `catch` sees the error that comes first. The answers are
-- model-labelled.
module Actions where

report :: IO () -> IO ()
report action = action `catch` \problem -> print problem

-- An argument is not evaluated before the actions that precede its use.
announce :: Int -> Int -> IO ()
announce n x = if n == 0 then print (x + 1) else print n >> announce (n - 1) x

-- >>> announce 2 (error "late")
-- @io
-- @error late
-- 2
-- 1

-- An action that is named once runs each time, and one that is only evaluated never.

-- >>> let hello = putStrLn "hello" in hello >> (putStrLn "unseen" `seq` hello)
-- @io
-- hello
-- hello

-- An action whose result is unused still runs, also when its loop has no needed parameter left.
ticks :: Int -> IO Int
ticks n = if n == 0 then return 0 else putStrLn "tick" >> ticks (n - 1)

-- >>> ticks 2 >> ticks 1 >> return ()
-- @io
-- tick
-- tick
-- tick

-- Of two errors, the one that is met first is caught.
guarded :: Int -> Int -> Int
guarded n x | n < 0     = error "first"
            | n == 0    = x + 1
            | otherwise = guarded (n - 2) x

-- >>> report (print (guarded 3 (error "second")))
-- @io
-- user error: first

-- A division by zero is not folded, nor done before it is needed.

-- >>> let q = 1 `div` 0 in putStrLn "before" >> (print (q + 1) `catch` \_ -> putStrLn "caught")
-- @io
-- before
-- caught
