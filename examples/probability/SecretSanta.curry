--- Everybody draws a name from a hat. How often must the game start again, because somebody is left
--- with their own? (Dylus 2019, section 4.6.3)
module SecretSanta where

import Data.List (delete)
import PFLP
import PFLP.Inference

type Person = Int

--- Who gives to whom, or `Nothing` if the game is spoilt.
type Game = Maybe [(Person, Person)]

spoilt :: Game -> Bool
spoilt = maybe True (any (uncurry (==)))

-- Lets each person draw from the hat by a rule, which may give up.
play :: (Person -> [Person] -> Dist (Maybe Person)) -> Int -> Dist Game
play rule n = turns [1 .. n] [1 .. n]
  where
    turns []              _   = certainly (Just [])
    turns (giver : later) hat = rule giver hat >>>= maybe (certainly Nothing) (\name ->
      fmap ((giver, name) :) <$> turns later (delete name hat))

drawFrom :: [Person] -> Dist (Maybe Person)
drawFrom hat = if null hat then certainly Nothing else Just <$> uniform hat

--- Nobody looks until all have drawn.
blind :: Int -> Dist Game
blind = play (\_ hat -> drawFrom hat)

--- One's own name is taken out of the hat beforehand.
withoutOwnName :: Int -> Dist Game
withoutOwnName = play (\giver hat -> drawFrom (delete giver hat))

--- Whoever draws their own name draws another, and then puts theirs back.
secondDraw :: Int -> Dist Game
secondDraw = play $ \giver hat ->
  drawFrom hat >>>= \name -> if name == Just giver then drawFrom (delete giver hat) else certainly name

--- Whoever draws their own name puts it back and tries again. The game ends at so many such draws.
retrying :: Int -> Int -> Dist Game
retrying patience n = turns patience [1 .. n] [1 .. n]
  where
    turns _    []                  _   = certainly (Just [])
    turns left queue@(giver : later) hat
      | left == 0 = certainly Nothing
      | otherwise = uniform hat >>>= \name ->
          if name == giver then turns (left - 1) queue hat
                           else fmap ((giver, name) :) <$> turns left later (delete name hat)

--- Whether the last draw closed a cycle of givers or left one open, or somebody has their own name.
data Progress = Closed | Open | OwnName
  deriving (Eq, Ord, Show)

--- `blind` in linear time. The order of the draws does not matter, so whoever was just drawn draws
--- next. Then exactly one name in the hat closes the cycle, and it is one's own if the cycle is new.
byCycles :: Int -> Dist Progress
byCycles n = after n
  where
    after draws = if draws == 0 then certainly Closed else merge (after (draws - 1) >>>= draw (n - draws + 1))
    draw names state = case state of
      Closed  -> biasedChoice (1 / fromInt names) OwnName Open
      Open    -> biasedChoice (1 / fromInt names) Closed Open
      OwnName -> certainly OwnName

main :: IO ()
main = print (spoilt ?? blind 8)

-- >>> blind 3
-- @approx
-- @source Dylus 2019, section 4.6.3
-- Dist {event = Just [(1,1),(2,2),(3,3)], prob = 0.16666666666666666}
-- Dist {event = Just [(1,1),(2,3),(3,2)], prob = 0.16666666666666666}
-- Dist {event = Just [(1,2),(2,1),(3,3)], prob = 0.16666666666666666}
-- Dist {event = Just [(1,2),(2,3),(3,1)], prob = 0.16666666666666666}
-- Dist {event = Just [(1,3),(2,1),(3,2)], prob = 0.16666666666666666}
-- Dist {event = Just [(1,3),(2,2),(3,1)], prob = 0.16666666666666666}

-- >>> [exactProbability spoilt (game 3) | game <- [blind, withoutOwnName, secondDraw, retrying 1]]
-- @source Dylus 2019, section 4.6.3
-- [2/3,1/4,1/4,2/3]

-- >>> [spoilt ?? retrying patience 3 | patience <- [5, 10, 20]]
-- @approx
-- @source Dylus 2019, section 4.6.3
-- [0.2802211934156378,0.2509723287280479,0.2500009536026171]

-- >>> (exactProbability spoilt (blind 6), exactProbability (== OwnName) (byCycles 6))
-- @source arithmetic: 265 of the 720 permutations move everybody
-- (91/144,91/144)

-- >>> [(== OwnName) ?? byCycles n | n <- [8, 1000]]
-- @approx
-- @source arithmetic: it tends to 1 - 1/e
-- [0.6321180555555556,0.6321205588285577]
