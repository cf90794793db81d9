--- Points in time and dates of the Gregorian calendar. It stands in for the package `time`.
module Data.Time
  ( ClockTime, CalendarTime (..), ctYear, ctMonth, ctDay, ctHour, ctMin, ctSec, ctTZ
  , getClockTime, getLocalTime, toUTCTime, toClockTime, toCalendarTime, clockTimeToInt
  , calendarTimeToString, toDayString, toTimeString
  , addSeconds, addMinutes, addHours, addDays, addMonths, addYears
  , daysOfMonth, validDate, compareCalendarTime, compareClockTime
  ) where

--- A point in time, to the second.
newtype ClockTime = CTime Int
  deriving (Eq, Ord, Show, Read)

--- Year, month, day, hour, minute, second, and the seconds by which the time zone is ahead of UTC.
data CalendarTime = CalendarTime Int Int Int Int Int Int Int
  deriving (Eq, Ord, Show, Read)

--- The year.
ctYear :: CalendarTime -> Int
ctYear (CalendarTime year _ _ _ _ _ _) = year

--- The month, from 1 to 12.
ctMonth :: CalendarTime -> Int
ctMonth (CalendarTime _ month _ _ _ _ _) = month

--- The day of the month, from 1.
ctDay :: CalendarTime -> Int
ctDay (CalendarTime _ _ day _ _ _ _) = day

--- The hour, from 0 to 23.
ctHour :: CalendarTime -> Int
ctHour (CalendarTime _ _ _ hour _ _ _) = hour

--- The minute.
ctMin :: CalendarTime -> Int
ctMin (CalendarTime _ _ _ _ minute _ _) = minute

--- The second.
ctSec :: CalendarTime -> Int
ctSec (CalendarTime _ _ _ _ _ second _) = second

--- The seconds by which the time zone is ahead of UTC.
ctTZ :: CalendarTime -> Int
ctTZ (CalendarTime _ _ _ _ _ _ zone) = zone

--- The present time.
getClockTime :: IO ClockTime
getClockTime = action_clock_time ()

--- The present time in the local time zone.
getLocalTime :: IO CalendarTime
getLocalTime = getClockTime >>= toCalendarTime

--- The seconds since the start of 1970 in UTC.
clockTimeToInt :: ClockTime -> Int
clockTimeToInt (CTime seconds) = seconds

--- A time in the local time zone, which `TZ` or `/etc/localtime` gives. Without either it is UTC.
toCalendarTime :: ClockTime -> IO CalendarTime
toCalendarTime time = (`inZone` time) <$> action_zone_offset time

--- A time in UTC.
toUTCTime :: ClockTime -> CalendarTime
toUTCTime time = inZone 0 time

inZone :: Int -> ClockTime -> CalendarTime
inZone zone (CTime seconds) =
  CalendarTime year month (days - dayNumber year month 1 + 1)
               (ofDay `div` 3600) (ofDay `div` 60 `mod` 60) (ofDay `mod` 60) zone
  where
    (days, ofDay) = (seconds + zone) `divMod` 86400
    -- 400 years have 146,097 days, so the estimate is at most two years late.
    year = until (\y -> dayNumber y 1 1 <= days) pred (1971 + days * 400 `div` 146097)
    month = until (\m -> dayNumber year m 1 <= days) pred 12

--- The point in time that a date names.
toClockTime :: CalendarTime -> ClockTime
toClockTime (CalendarTime year month day hour minute second zone) =
  CTime (((dayNumber year month day * 24 + hour) * 60 + minute) * 60 + second - zone)

-- The days since 1 January 1970. Years are counted from March, so that a leap day comes last.
dayNumber :: Int -> Int -> Int -> Int
dayNumber year month day =
  365 * years + years `div` 4 - years `div` 100 + years `div` 400 + (153 * months + 2) `div` 5 + day - 719469
  where (years, months) = (12 * year + month - 3) `divMod` 12

--- Like `Feb 5 13:51:04 2020`.
calendarTimeToString :: CalendarTime -> String
calendarTimeToString time =
  unwords [take 3 (monthName time), show (ctDay time), toTimeString time, show (ctYear time)]

--- Like `February 5, 2020`.
toDayString :: CalendarTime -> String
toDayString time = monthName time ++ " " ++ show (ctDay time) ++ ", " ++ show (ctYear time)

--- Like `13:51:04`.
toTimeString :: CalendarTime -> String
toTimeString time = twoDigits (ctHour time) ++ ":" ++ twoDigits (ctMin time) ++ ":" ++ twoDigits (ctSec time)
  where twoDigits n = ['0' | n < 10] ++ show n

monthName :: CalendarTime -> String
monthName time = words names !! (ctMonth time - 1)
  where names = "January February March April May June July August September October November December"

--- So many seconds later.
addSeconds :: Int -> ClockTime -> ClockTime
addSeconds n (CTime seconds) = CTime (seconds + n)

--- So many minutes later.
addMinutes :: Int -> ClockTime -> ClockTime
addMinutes n time = addSeconds (60 * n) time

--- So many hours later.
addHours :: Int -> ClockTime -> ClockTime
addHours n time = addMinutes (60 * n) time

--- So many days of 24 hours later.
addDays :: Int -> ClockTime -> ClockTime
addDays n time = addHours (24 * n) time

--- The same day of the month, in UTC, so many months later. Days beyond its end run into the next.
addMonths :: Int -> ClockTime -> ClockTime
addMonths n time = case toUTCTime time of
  CalendarTime year month day hour minute second zone ->
    toClockTime (CalendarTime year (month + n) day hour minute second zone)

--- So many times twelve months later.
addYears :: Int -> ClockTime -> ClockTime
addYears n time = addMonths (12 * n) time

--- The number of days of a month in a year.
daysOfMonth :: Int -> Int -> Int
daysOfMonth month year = dayNumber year (month + 1) 1 - dayNumber year month 1

--- Whether there is a date with that year, month and day.
validDate :: Int -> Int -> Int -> Bool
validDate year month day = month >= 1 && month <= 12 && day >= 1 && day <= daysOfMonth month year

--- Which of two dates is earlier, whatever their time zones.
compareCalendarTime :: CalendarTime -> CalendarTime -> Ordering
compareCalendarTime a b = compare (toClockTime a) (toClockTime b)

--- Which of two times is earlier.
compareClockTime :: ClockTime -> ClockTime -> Ordering
compareClockTime a b = compare a b

action_clock_time :: () -> IO ClockTime
action_clock_time external

action_zone_offset :: ClockTime -> IO Int
action_zone_offset external
