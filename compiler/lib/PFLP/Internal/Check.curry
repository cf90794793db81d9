--- Finds the mistakes that make `??` give a number that is no probability. It serves
--- `PFLP.Inference`, and is no stable interface.
module PFLP.Internal.Check (checkedProbability) where

import Control.Search.Unsafe (allValues)
import Data.Maybe (listToMaybe, mapMaybe)
import PFLP
import PFLP.Internal.Dist (modelOf)
import PFLP.Internal.Model
import PFLP.Internal.Weight

--- `??`, or an error that names the cause if the model breaks one of its rules. It evaluates every
--- outcome in full, so try it on a small instance of a model. It normalises evidence.
checkedProbability :: (a -> Bool) -> Dist a -> Probability
checkedProbability test dist = case continuations dist <|> outcomes test dist <|> draws dist <|> observations test dist of
  Just cause -> error ("checkedProbability: " ++ cause)
  Nothing
    | mayHoldEvidence (modelOf dist) -> (test ?? dist) / (const True ?? dist)
    | otherwise                      -> test ?? dist

-- Listing a sound model makes no choice and does not fail.
continuations :: Dist a -> Maybe String
continuations dist = case take 2 (allValues (length (allOutcomes (modelOf dist) Rounded))) of
  []  -> Just "a partial continuation: for some outcome, the function after `>>>=` has no value"
  [_] -> Nothing
  _   -> Just "a non-deterministic event or continuation: for some outcome, the function after `>>>=` has several values"

outcomes :: (a -> Bool) -> Dist a -> Maybe String
outcomes test dist = listToMaybe (mapMaybe (examine . fst) (allOutcomes (modelOf dist) Rounded))
  where
    examine outcome = case take 2 (allValues outcome) of
      [] -> Just "a partial event: some outcome has no value"
      [x]
        | not (prim_is_ground x) -> Just ("a non-deterministic event: the outcome " ++ shown x ++ " holds a free variable")
        | otherwise              -> case take 2 (allValues (test x)) of
            []  -> Just ("a partial test: it has no value for " ++ shown x)
            [_] -> Nothing
            _   -> Just ("a non-deterministic test: it has several values for " ++ shown x)
      x : y : _ -> Just ("a non-deterministic event: one outcome is both " ++ shown x ++ " and " ++ shown y)
    shown x = prim_display "" x

-- A draw that is bound twice has one outcome, but its probability counts twice.
draws :: Dist a -> Maybe String
draws dist
  | evidence == 0             = Just "the evidence is impossible"
  | abs (whole - 1) <= 1.0e-9 = Nothing
  | otherwise = Just ("a shared draw: a variable that holds a distribution is bound twice, so the probabilities sum to "
                      ++ show whole ++ "; make it a function of `()`")
  where
    evidence = maybe 0 toProbability (total (allOutcomes (modelOf dist) Rounded))
    whole = (const True ?? dist) / if mayHoldEvidence (modelOf dist) then evidence else 1

-- An `observe` after a draw hides how well its condition fits that draw.
observations :: (a -> Bool) -> Dist a -> Maybe String
observations test dist
  | abs (onTheSpot - asEvidence) <= 1.0e-9 * max onTheSpot asEvidence = Nothing
  | otherwise = Just ("an `observe` or `reweight` inside the model: it normalises on the spot, which gives " ++ show onTheSpot
                      ++ "; as evidence about the earlier draws, with `condition` or `factor` of PFLP.Evidence, it gives "
                      ++ show asEvidence)
  where
    onTheSpot = listed Rounded
    asEvidence = listed Unnormalised
    listed precision = maybe 0 toProbability (total (filter (test . fst) (normalised (allOutcomes (modelOf dist) precision))))

prim_is_ground :: a -> Bool
prim_is_ground external

prim_display :: String -> a -> String
prim_display external
