--- An older name of `Data.Time`.
module Time (module Data.Time, compareDate) where

import Data.Time

--- The same as `compareCalendarTime`.
compareDate :: CalendarTime -> CalendarTime -> Ordering
compareDate = compareCalendarTime
