-- A journey planner for a network with cycles and one-way lines, by three tables.
import Control.Search.Unsafe (allValues)
import Data.List (intercalate)

data Stop = Harbour | Market | Station | Campus | Museum | Airport | Lighthouse | Island
  deriving (Eq, Ord, Show)

data Line = Tram | Bus | Express | Ferry
  deriving (Eq, Ord, Show)

-- The first stop of a line, and each later one with the minutes to it.
course :: Line -> (Stop, [(Int, Stop)])
course Tram    = (Harbour, [(4, Market), (3, Station), (6, Campus), (5, Museum), (7, Harbour)])
course Bus     = (Market, [(9, Museum), (25, Airport), (25, Museum), (9, Market)])
course Express = (Station, [(18, Airport), (18, Station)])
course Ferry   = (Harbour, [(20, Lighthouse)])

-- One leg from a stop: the line, the minutes, and the next stop.
leg :: Stop -> (Line, Int, Stop)
leg from | from == start = (line, minutes, next)
  where
    line                     = Tram ? Bus ? Express ? Ferry
    (first, later)           = course line
    (start, (minutes, next)) = anyOf (zip (first : map snd later) later)

-- Without its table, this rule would go round the tram's ring for ever.
{-# TABLE reachable #-}
reachable :: Stop -> Stop
reachable from = from ? next where (_, _, next) = leg (reachable from)

-- The minutes and the legs. A pair is ordered by its first part, so this keeps the fastest journey.
{-# TABLE minimum fastest #-}
fastest :: Stop -> Stop -> (Int, [(Line, Stop)])
fastest from to
  | from == to = (0, [])
  | otherwise  = let (line, minutes, next) = leg from
                     (rest, legs)          = fastest next to
                 in (minutes + rest, (line, next) : legs)

-- The fewest vehicles to board, for someone who sits in one or in none.
{-# TABLE minimum boardings #-}
boardings :: Maybe Line -> Stop -> Stop -> Int
boardings seat from to
  | from == to = 0
  | otherwise  = let (line, _, next) = leg from
                 in (if seat == Just line then 0 else 1) + boardings (Just line) next to

plan :: Stop -> Stop -> String
plan from to = case allValues (fastest from to) of
  []                  -> "no connection"
  (minutes, legs) : _ -> show minutes ++ " minutes: " ++ intercalate ", " (map shown legs)
  where shown (line, stop) = show line ++ " to " ++ show stop

-- >>> allValues (reachable Campus)
-- [Harbour,Market,Station,Campus,Museum,Airport,Lighthouse]

-- >>> plan Harbour Airport
-- "25 minutes: Tram to Market, Tram to Station, Express to Airport"

-- >>> plan Airport Lighthouse
-- "52 minutes: Bus to Museum, Tram to Harbour, Ferry to Lighthouse"

-- >>> plan Lighthouse Harbour
-- "no connection"

-- >>> (boardings Nothing Market Airport, fst (fastest Market Airport))
-- (1,21)

main :: IO ()
main = putStrLn (plan Campus Airport)
