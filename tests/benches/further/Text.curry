-- Strings: derived `show`, splitting into words and lines, and reading numbers back.
import System.Environment (getArgs)

data Entry = Entry { number :: Int, label :: String, parts :: [Maybe Int] }
  deriving Show

entry :: Int -> Entry
entry n = Entry n (take (n `mod` 7) (drop (n `mod` 5) "the quick brown fox")) (map part [1 .. 3])
 where part k = if (n + k) `mod` 3 == 0 then Nothing else Just (n * k - 50)

report :: Int -> String
report n = unlines [show i ++ " " ++ show (entry i) | i <- [1 .. n]]

isNumeral :: String -> Bool
isNumeral word = not (null word) && all (\c -> c >= '0' && c <= '9') word

numeral :: String -> Int
numeral = foldl (\n c -> 10 * n + fromEnum c - fromEnum '0') 0

score :: String -> Int
score line = sum' (map numeral (filter isNumeral ws)) + length (unwords (reverse ws))
 where ws = words line

sum' :: [Int] -> Int
sum' = foldl (+) 0

run :: Int -> Int
run n = sum' (map score (lines (report n)))

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
