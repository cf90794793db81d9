--- Puts the talks of a conference into slots and rooms.
module Timetable (Talk (..), Room (..), Booking (..), timetable) where

--- A talk to be given.
data Talk = Talk
  { title :: String
  , speaker :: String
  , audience :: Int  -- ^ How many people want to hear it.
  }

--- A room that is free in every slot.
data Room = Room { name :: String, seats :: Int }

--- Where and when a talk takes place.
data Booking = Booking
  { slot :: Int  -- ^ Counted from 1.
  , room :: Room
  , talk :: Talk
  }

--- Each way to book all talks within so many slots, such that
---
--- - every audience has seats,
--- - no room and no speaker is booked twice at once, and
--- - every speaker is `available`.
timetable :: (String -> Int -> Bool) -> Int -> [Room] -> [Talk] -> [Booking]
timetable available slots rooms talks = reverse (foldl (\booked next -> booked `seq` book booked next) [] talks)
  where
    -- Without the `seq`, every talk would be placed before the first clash is looked for.
    book booked next
      | audience next <= seats place && available (speaker next) time && not (any clashes booked)
      = Booking time place next : booked
      where
        time  = anyOf [1 .. slots]
        place = anyOf rooms
        clashes other =
          slot other == time && (name (room other) == name place || speaker (talk other) == speaker next)
