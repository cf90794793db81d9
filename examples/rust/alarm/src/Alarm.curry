--- Which part of a service is down, given which of its unreliable alarms have gone off?
module Alarm (Part (..), Probe (..), outages, quiet) where

import PFLP
import PFLP.Inference

--- Something that may be down.
data Part = Part { part :: String, downtime :: Probability }

--- An alarm that watches some parts. It is wrong with the probability `noise`.
data Probe = Probe { watches :: [String], noise :: Probability }

--- The parts that are down.
down :: [Part] -> Dist [String]
down = foldr add (certainly [])
  where add p rest = joinWith (\isDown others -> [part p | isDown] ++ others) (biasedCoin (downtime p)) rest

--- The probability that an alarm goes off.
ringing :: Probe -> [String] -> Probability
ringing probe broken = if any (`elem` broken) (watches probe) then 1 - noise probe else noise probe

--- Each set of parts that may be down with its probability, once it is known which alarms ring.
outages :: [Part] -> [(Probe, Bool)] -> [([String], Probability)]
outages parts seen = table (reweight (\broken -> foldr ((*) . likelihood broken) 1 seen) (down parts))
  where likelihood broken (probe, rings) = let p = ringing probe broken in if rings then p else 1 - p

--- The probability that an alarm does not ring.
quiet :: [Part] -> Probe -> Probability
quiet parts probe = not ?? (down parts >>>= \broken -> biasedCoin (ringing probe broken))
