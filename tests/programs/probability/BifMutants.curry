-- Damages the text of a network at random. Each mutant must be refused with a line and a cause, or be a
-- network whose posteriors are distributions.
module BifMutants (check) where

import Control.Search.Unsafe (allValues)
import Data.List (isPrefixOf, sum)
import PFLP
import PFLP.Inference (samples)
import PFLP.Network

-- A sort of damage, two places, and a piece of text.
type Damage = (Int, Int, Int, String)

damage :: Int -> Dist Damage
damage size = (,,,) <$> uniform [0 .. 4] <*> uniform [0 .. size] <*> uniform [0 .. size] <*> uniform pieces
  where
    pieces = words "{ } ( ) [ ] , ; | \" // /* */ 0 1 - . e 1e9999 99999999999999999999 nan table default variable property yes Rain"
             ++ ["\n", " ", "\0", "\233"]

damaged :: String -> Damage -> String
damaged text (sort, at, other, piece) = case sort of
  0 -> before ++ piece ++ after
  1 -> before ++ piece ++ dropWhile isAlphaNum after
  2 -> before ++ drop (1 + other `mod` 40) after
  3 -> before ++ take (1 + at `mod` 60) (drop other text) ++ after
  _ -> unlines [line | (number, line) <- zip [0 ..] (lines text), number /= at `mod` length (lines text)]
  where (before, after) = splitAt at text

data Verdict = Refused | Accepted | Faulty
  deriving Eq

verdict :: String -> Verdict
verdict text = case allValues (either refusal soundness (parseBif text)) of
  [only] -> only
  _      -> Faulty
  where
    refusal cause = if "line " `isPrefixOf` cause && length (words cause) > 3 then Refused else Faulty
    soundness network =
      if and [abs (sum (map snd (posterior network [] it)) - 1) < 1.0e-9 | it <- variables network] then Accepted else Faulty

check :: String -> Int -> Int -> IO ()
check path seed count = do
  text <- readFile path
  let mutants = map (damaged text) (take count (samples seed (damage (length text))))
      verdicts = map verdict mutants
  mapM_ print [mutant | (mutant, Faulty) <- zip mutants verdicts]
  putStrLn ("some refused: " ++ show (Refused `elem` verdicts) ++ ", some accepted: " ++ show (Accepted `elem` verdicts))
