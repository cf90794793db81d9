-- What Curry's front end accepts, and public packages rely on. The answers are model-labelled.
{-# LANGUAGE CPP #-}
{-# OPTIONS_FRONTEND -DLEVEL=2 -D FLAG -Wno-hidden-constructors #-}

import qualified Stock as S
import Stock
import System.IO

-- A constructor whose fields alone are exported.
total :: Item -> Item -> Int
total (Item _ m) S.Item { count = n } = m + n

-- >>> total (Item "nail" 40) Item { label = "screw", count = 2 }
-- 42

level :: String
#if LEVEL == 2 && FLAG
level = "two"
#else
level = "unset"
#endif

-- >>> level
-- "two"

-- Instances that `base` lacks and our libraries have.
instance Show IOMode where
  show mode = if mode == ReadMode then "r" else "w"

instance Ord a => Ord (a, b, c, d, e, f) where
  (a, _, _, _, _, _) <= (b, _, _, _, _, _) = a <= b

instance Eq a => Eq (a, b, c, d, e, f) where
  (a, _, _, _, _, _) == (b, _, _, _, _, _) = a == b

-- >>> (Just AppendMode, AbsoluteSeek, (1, 9, id, id, id, id) <= (1, 0, not, not, not, not))
-- (Just w,AbsoluteSeek,True)
