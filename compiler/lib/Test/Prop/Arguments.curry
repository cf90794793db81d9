--- The arguments that a property is tried with. It serves `Test.Prop`, and is no stable interface.
module Test.Prop.Arguments (Argument (..)) where

import Curry.Internal.Shape
import System.IO.Unsafe (showAnyTerm)
import Test.Prop.Terms
import Test.Prop.Tiers

--- The types of the arguments that can be enumerated.
class Argument a where
  --- The values in tiers, each with its text.
  examples :: Supply -> [[(String, a)]]

instance Data a => Argument a where
  examples supply = case supply of
    Supply False [] -> map (map (\x -> (showAnyTerm x, x))) tiers
    _               -> byTerms supply failed

-- The last argument only gives the type.
byTerms :: Data a => Supply -> a -> [[(String, a)]]
byTerms supply witness = map (map (\term -> (showPartial "failed" shape term, fromTerm term))) (termsOf supply shape)
  where shape = shapeOf witness

-- The functions that are constant but for finitely many arguments.
instance (Data a, Argument b) => Argument (a -> b) where
  examples supply@(Supply isPartial _) = functions `mergeTiers` [[("failed", failed) | isPartial]]
    where
      results = examples supply
      functions = forEachTier results $ \usual ->
        map (map (function usual)) (exceptions (map (filter ((/= fst usual) . fst)) results) (concat tiers))

function :: Data a => (String, b) -> [(a, (String, b))] -> (String, a -> b)
function (usualText, usual) table = (text, \x -> head ([y | (point, (_, y)) <- table, x === point] ++ [usual]))
  where
    text | null table = "\\_ -> " ++ usualText
         | otherwise  = "\\x -> case x of { " ++ concatMap alternative table ++ "_ -> " ++ usualText ++ " }"
    alternative (point, (result, _)) = showAnyTerm point ++ " -> " ++ result ++ "; "

-- The ways to give some of the points a result. Later points count as larger.
exceptions :: [[b]] -> [a] -> [[[(a, b)]]]
exceptions results points = [[]] : if all null results then [] else starting points
  where
    starting []              = []
    starting (point : later) =
      forEachTier results (\y -> map (map ((point, y) :)) (exceptions results later)) `mergeTiers` ([] : starting later)
