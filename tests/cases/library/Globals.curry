-- A name and a type identify a global, however the type comes to it. The answers are model-labelled.
import Data.Global

count :: GlobalT Int
count = globalT "state" 12345

names :: GlobalT [String]
names = globalT "state" ["a", "b"]

-- >>> readGlobalT count >>= print >> readGlobalT names >>= print . reverse
-- @io
-- @ordered
-- 12345
-- ["b","a"]

stack :: GlobalT [a]
stack = globalT "stack" []

push :: a -> IO ()
push x = readGlobalT stack >>= writeGlobalT stack . (x :)

-- >>> push 1 >> push "a" >> push 2 >> (,) <$> readGlobalT stack <*> readGlobalT stack :: IO ([Int], [String])
-- ([2,1],["a"])

-- >>> push 'x' >> readGlobalT (globalT "stack" "unused")
-- "x"

-- The type passes through local functions, recursion and type constructors.
nested :: Show a => Int -> a -> IO String
nested n x
  | n == 0    = show . (`asTypeOf` [x]) <$> readGlobalT stack
  | otherwise = both [x] x >> nested (n - 1) [x]
  where
    both y z = one y >> one z
    one y = push y

-- >>> nested 2 True
-- "[[[True]]]"

wrapped :: f a -> GlobalT (f a)
wrapped x = globalT "wrapped" x

-- >>> writeGlobalT (wrapped Nothing) (Just 'j') >> (,) <$> readGlobalT (wrapped "s") <*> readGlobalT (globalT "wrapped" (Just '?'))
-- ("s",Just 'j')

-- >>> let new = globalT "local" in writeGlobalT (new 1) 2 >> (,) <$> readGlobalT (new 3) <*> readGlobalT (new "s")
-- (2,"s")

class Remembered a where
  remember :: a -> IO ()

instance Remembered Bool where
  remember b = push b

instance Remembered (Maybe a) where
  remember m = push m

-- >>> remember True >> readGlobalT stack >>= print . and
-- @io
-- True

-- >>> remember (Just True)
-- @error the type of a global variable or of a table is not known here
