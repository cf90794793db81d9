--- Properties of random strings over two letters (Dylus 2019, section 4.6.2).
module RandomStrings where

import Data.List (isInfixOf)
import PFLP
import PFLP.Inference

letter :: () -> Dist Char
letter () = uniform "ab"

word :: Int -> Dist String
word n = replicateDist n letter

--- `reverse` needs only the spine, so a letter is drawn when it is compared with its mirror image.
isPalindrome :: String -> Bool
isPalindrome text = text == reverse text

--- The same pruning, written out: letters are drawn in pairs, from the outside in.
mirrored :: Int -> Dist Bool
mirrored n
  | n <= 1    = certainly True
  | otherwise = joinWith (&&) (joinWith (==) (letter ()) (letter ())) (mirrored (n - 2))

--- How many b's end a word of n letters, or 2 once it has held two in a row. Merging keeps three
--- states after each letter, so this takes linear time.
trailingBs :: Int -> Dist Int
trailingBs n = if n == 0 then certainly 0 else merge (trailingBs (n - 1) >>>= extend)
  where extend run = if run == 2 then certainly 2 else biasedChoice 0.5 (run + 1) 0

main :: IO ()
main = print (isPalindrome ?? word 30)

-- >>> (isPalindrome ?? word 5, isInfixOf "bb" ?? word 10)
-- @source Dylus 2019, section 4.6.2
-- (0.25,0.859375)

-- >>> (isPalindrome ?? word 16, id ?? mirrored 16)
-- @source arithmetic: 2^-8
-- (3.90625e-3,3.90625e-3)

-- >>> map (exactProbability (== 2) . trailingBs) [8, 10]
-- @source arithmetic: 1 - F(n + 2) / 2^n
-- [201/256,55/64]

-- >>> logProbability (< 2) (trailingBs 5000)
-- @approx
-- @source arithmetic: ln F(5002) - 5000 ln 2
-- -1059.5190728078069
