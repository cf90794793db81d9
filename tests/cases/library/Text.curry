-- Showing and reading at the edges, and dates. The answers are model-labelled, from the Haskell Report
-- and the calendar.
module Text where

import Data.List (sort, transpose)
import Data.Time

-- >>> show "\0\SO\&H\SOH\ESC\DEL\200\&1\955x"
-- "\"\\NUL\\SO\\&H\\SOH\\ESC\\DEL\\200\\&1\\955x\""

-- >>> let text = concat [[c, '1', c, 'H'] | c <- ['\0' .. '\130'] ++ "\955\1114111"] in (read (show text) == text, all (\c -> read (show c) == c) text)
-- (True,True)

-- >>> map ord (read "\"\\x41\\o101\\65\\^A\\SP\\  \\!\"")
-- [65,65,65,1,32,33]

-- >>> (read "['a','b']" :: String, reads "\"open" :: [(String, String)], reads "'ab'" :: [(Char, String)], reads "'\\1114112'" :: [(Char, String)])
-- ("ab",[],[],[])

-- >>> (map read ["1e3", "1.5E-2", "( -0.1 )", "5e-324", "1e400", "-Infinity"] :: [Float], reads "1.e" :: [(Float, String)], reads "1.5" :: [(Int, String)])
-- ([1000.0,1.5e-2,-0.1,5.0e-324,Infinity,-Infinity],[(1.0,".e")],[])

-- >>> (Just (negate 0.0), Just (abs (negate 0.0)), Just (0 / 0))
-- (Just (-0.0),Just 0.0,Just NaN)

-- >>> map lex ["'\\'' x", "1e-3e", "1e-", "x'y.z", "\"a\\\"b\" c", "\"open"]
-- [[("'\\''"," x")],[("1e-3","e")],[("1","e-")],[("x'y",".z")],[("\"a\\\"b\""," c")],[]]

-- >>> (read " [ ] " :: [Int], read "[[1],[],[2,3]]" :: [[Int]], reads "[1,]" :: [([Int], String)], read "((), (Left 1))" :: ((), Either Int ()))
-- ([],[[1],[],[2,3]],[],((),Left 1))

-- >>> (words "a\160b\8195c", take 2 (lines (concat (repeat "ab\n"))), transpose ["abc", "", "d"], take 3 (sort [2000, 1999 .. 1]))
-- (["a","b","c"],["ab","ab"],["ad","b","c"],[1,2,3])

-- >>> map (toUTCTime . read) ["CTime 0", "CTime (-1)", "CTime 951825600", "CTime 4107542400"]
-- [CalendarTime 1970 1 1 0 0 0 0,CalendarTime 1969 12 31 23 59 59 0,CalendarTime 2000 2 29 12 0 0 0,CalendarTime 2100 3 1 0 0 0 0]

-- >>> and [toUTCTime (toClockTime date) == date | year <- [-400, 1, 1900, 2024, 9999], (month, day) <- [(1, 1), (2, 28), (3, 1), (12, 31)], let date = CalendarTime year month day 23 0 5 0]
-- True

-- >>> let start = toClockTime (CalendarTime 2023 11 30 9 5 0 3600) in map (calendarTimeToString . toUTCTime) [start, addMonths 2 start, addYears (-1) start, addDays 32 start]
-- ["Nov 30 08:05:00 2023","Jan 30 08:05:00 2024","Nov 30 08:05:00 2022","Jan 1 08:05:00 2024"]

-- >>> (map (daysOfMonth 2) [1900, 2000, 2024], validDate 2023 2 29, validDate 2023 13 1, toDayString (CalendarTime 2020 2 5 0 0 0 0))
-- ([28,29,29],False,False,"February 5, 2020")

-- >>> (succ 'a', pred 'b') ? (succ maxBound, 'x') ? ('x', pred minBound)
-- @source as for the other bounded types, there is no value beyond the ends
-- ('b','a')
