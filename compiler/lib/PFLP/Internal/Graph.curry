--- The way to the runtime's inference, which follows a model's structure. It serves `PFLP.Inference`,
--- and is no stable interface.
module PFLP.Internal.Graph
  (Budget, glance, modest, thorough, Obstacle (..), inferred, likeliest, weightedSamples) where

import Control.Search.Unsafe (oneValue)
import PFLP.Internal.Model
import PFLP.Internal.Weight

--- The steps that exploring may take, those that each draw adds, the rows of a factor, and whether it
--- gives up on a step or a model that seems endless.
data Budget = Budget Int Int Int Bool

--- From a moment to some seconds, for a model of a few dozen draws.
glance, modest, thorough :: Budget
glance = Budget 3000 60 8192 True
modest = Budget 40000 400 32768 True
thorough = Budget 1500000 3000 4194304 False

--- Why there is no answer. A draw is the steps that lead to it.
data Obstacle
    --- The model does what only a search can.
  = Unruly
    --- The draws that were found, the steps that were made, and the last draws.
  | TooManySteps Int Int [[Int]]
    --- The values and the rows of a factor, and their draws.
  | TooWide Int Int [[Int]]

--- The normal forms of a view of the outcome, with their weights.
inferred :: Budget -> Precision -> (a -> b) -> Model a -> Either Obstacle [(b, Weight)]
inferred budget precision view model =
  fmap (\rows -> [(x, w) | (x, [w]) <- rows]) (infer [method, 0, 0] budget precision (\x -> Ends $!! view x) model)
  where method = case precision of { Exact -> 1; _ -> 0 }

--- The outcome of the greatest weight, that weight, and the weight of all. Of several it is the least
--- by its constructors.
likeliest :: Budget -> Model a -> Either Obstacle [(a, Weight, Weight)]
likeliest budget model = fmap pairs (infer [2, 0, 0] budget Rounded Ends model)

--- From a seed and a number of runs: each view, with the sum of its runs' weights and of their squares.
weightedSamples :: Int -> Int -> (a -> b) -> Model a -> Either Obstacle [(b, Weight, Weight)]
weightedSamples seed runs view model =
  fmap pairs (infer [3, seed `mod` 2 ^ (60 :: Int), max 0 runs] (Budget 400000 0 0 True) Rounded (\x -> Ends $!! view x) model)

pairs :: [(a, [Weight])] -> [(a, Weight, Weight)]
pairs rows = [(x, v, w) | (x, [v, w]) <- rows]

infer :: [Int] -> Budget -> Precision -> (a -> Course b) -> Model a -> Either Obstacle [(b, [Weight])]
infer method (Budget steps stepsPerDraw rows isWary) precision end model =
  case oneValue (prim_infer (method ++ [steps, stepsPerDraw, rows, fromEnum isWary]) course) of
    Just (Right found)                    -> Right [(x, map fromNumber numbers) | (x, numbers) <- found]
    Just (Left (1, [draws, made], last))  -> Left (TooManySteps draws made last)
    Just (Left (2, [width, size], draws)) -> Left (TooWide width size draws)
    _                                     -> Left Unruly
  where
    course address = case runFrom model (Outermost Inference (Traced precision address)) of
      (x, evidence) -> follow [evidence] (end x)

prim_infer :: [Int] -> (Int -> Course a) -> Either (Int, [Int], [[Int]]) [(a, [Number])]
prim_infer external
