--- A distribution as something to run. It serves `PFLP`, and is no stable interface.
module PFLP.Internal.Model
  ( Model, certainModel, tableModel, mapModel, bindModel, joinModel
  , evidenceModel, listedModel, conditionedModel
  , Source (..), Record (..), Purpose (..), Evidence (..), Course (..)
  , allOutcomes, outcomeFrom, runFrom, mayHoldEvidence, likelihoodOf, follow, smallSearch
  ) where

import PFLP.Internal.Random
import PFLP.Internal.Weight

--- The ways to run a model.
data Model a = Model
  { draw :: Source -> a                     -- one outcome, lazily
  , run :: Source -> (a, Evidence)          -- the same, and the evidence on the way
  , list :: Precision -> [(a, Weight)]      -- every combination of draws
  , isCrowded :: Bool                       -- whether listing has to normalise very many outcomes first
  }

--- What decides the draws.
data Source
  = Random Seed
  | Searched Precision Record
    --- The runtime's inference, which knows a draw by its address.
  | Traced Precision Int
    --- For a part of the model that no draw comes before.
  | Outermost Purpose Source

--- The draws that a branch of the search has made. A part that nobody has demanded is a free variable.
data Record = Sequence Record Record | Drew Weight

--- Why a model is run: to see whether its search is small, to estimate how large that is, or to infer.
data Purpose = Trial | Survey | Inference

--- What a run has met. It is lazy, like the outcome.
data Evidence = Silent | Refuted | Likelihood Weight | Both Evidence Evidence

--- A run as the runtime follows it. One that is refuted has no value.
data Course a = Likely Number (Course a) | Ends a

--- A search with no more forks than this is simply made.
smallSearch :: Int
smallSearch = 2000

--- The model without a draw.
certainModel :: a -> Model a
certainModel x = Model (\_ -> x) (\_ -> (x, Silent)) (\precision -> [(x, share precision 1)]) False

--- One draw from a table whose weights sum to 1.
tableModel :: (Precision -> [(a, Weight)]) -> Model a
tableModel table = Model (drawFrom table) (\source -> (drawFrom table source, Silent)) table False

drawFrom :: (Precision -> [(a, Weight)]) -> Source -> a
drawFrom table (Random seed)               = select (fraction seed) (table Rounded)
drawFrom table (Searched precision record) = case anyOf (table precision) of (x, w) -> record =:= Drew w &> x
drawFrom table (Outermost _ source)        = drawFrom table source
drawFrom table (Traced precision address)  = numbered [] [] (table precision)
  where
    -- One loop sees all weights, so that the runtime can tell which of them go together.
    numbered xs         numbers ((x, w) : rest) = (\n -> numbered (x : xs) (n : numbers) rest) $!! toNumber w
    numbered xs@(_ : _) numbers []              = indexed (strides xs) (prim_draw_at address numbers)

-- Like `(!!)` on the list that has these strides, which all indices share.
indexed :: [[a]] -> Int -> a
indexed parts index = index `seq` (parts !! (index `div` 256) !! (index `mod` 256))

strides :: [a] -> [[a]]
strides xs = xs : strides (drop 256 xs)

-- The outcome at that point of the unit interval. The last one takes what rounding leaves.
select :: Float -> [(a, Weight)] -> a
select point ((x, w) : rest) = if null rest || point < p then x else select (point - p) rest
  where p = toProbability w

--- Applies a function to the outcome.
mapModel :: (a -> b) -> Model a -> Model b
mapModel f model = Model
  { draw = \source -> f (outcomeFrom model source)
  , run = \source -> let (x, evidence) = runFrom model source in (f x, evidence)
  , list = \precision -> [(f x, w) | (x, w) <- allOutcomes model precision]
  , isCrowded = isCrowded model }

--- One model, and then the one for its outcome.
bindModel :: Model a -> (a -> Model b) -> Model b
bindModel first next = sequenced (\source -> halves source) first next (isCrowded first)

--- Two independent models.
joinModel :: (a -> b -> c) -> Model a -> Model b -> Model c
joinModel combine first second =
  sequenced equalHalves first (\x -> mapModel (combine x) second) (isCrowded first || isCrowded second)
  where
    equalHalves source = case source of
      Outermost purpose inner -> case halves inner of (early, late) -> (Outermost purpose early, Outermost purpose late)
      _                       -> halves source

sequenced :: (Source -> (Source, Source)) -> Model a -> (a -> Model b) -> Bool -> Model b
sequenced split first next crowded = Model
  { draw = \source -> case split source of (early, late) -> outcomeFrom (next (outcomeFrom first early)) late
  , run = \source -> case split source of
      (early, late) -> let (x, before) = runFrom first early
                           (y, after) = runFrom (next x) late
                       in (y, Both before after)
  , list = \precision ->
      [(y, v `times` w) | (x, v) <- allOutcomes first precision, (y, w) <- allOutcomes (next x) precision]
  , isCrowded = crowded }

halves :: Source -> (Source, Source)
halves (Random seed)               = (Random (leftSeed seed), Random (rightSeed seed))
halves (Searched precision record) =
  record =:= Sequence early late &> (Searched precision early, Searched precision late)
  where early, late free
halves (Traced precision address)  = early `seq` late `seq` (Traced precision early, Traced precision late)
  where
    early = prim_early_address $! address
    late = early + 1
halves (Outermost purpose source)  = case halves source of (early, late) -> (Outermost purpose early, late)

precisionOf :: Source -> Precision
precisionOf (Random _)             = Rounded
precisionOf (Searched precision _) = precision
precisionOf (Traced precision _)   = precision
precisionOf (Outermost _ source)   = precisionOf source

--- Evidence with that likelihood, which is not negative.
evidenceModel :: Float -> Model ()
evidenceModel likelihood = Model
  { draw = \_ -> ()
  , run = \source -> case prim_evidence $! source of marked -> marked `seq` ((), weighing (precisionOf marked))
  , list = \precision -> [((), weight precision likelihood) | likelihood > 0]
  , isCrowded = False }
  where
    weighing precision
      | likelihood == 0 = Refuted
      | otherwise       = Likelihood (weight precision likelihood)

--- One draw from a table that was made from a model. Its weights sum to that model's evidence.
listedModel :: Model a -> (Precision -> [(b, Weight)]) -> Model b
listedModel origin table = Model
  { draw = drawListed origin table
  , run = \source -> (drawListed origin table source, maybe Refuted Likelihood (total (table (precisionOf source))))
  , list = table
  , isCrowded = isCrowded origin }

drawListed :: Model a -> (Precision -> [(b, Weight)]) -> Source -> b
drawListed origin table source = drawFrom (if mayHoldEvidence origin then normalised . table else table) source

--- A model given the evidence of its outcome, with the table of that and the message if it is impossible.
---
--- Where no draw comes before it, normalising on the spot is the same as normalising the query. Then
--- inference needs no table, and a trial gives up rather than make a long one.
conditionedModel :: String -> (Precision -> a -> Evidence) -> Model a -> (Precision -> [(a, Weight)]) -> Model a
conditionedModel complaint evidenceOf origin table = Model
  { draw = \source -> fst (conditioned source), run = conditioned, list = table, isCrowded = crowded }
  where
    crowded = isCrowded origin || not (null (drop smallSearch (allOutcomes origin Rounded)))
    conditioned source = case source of
      Outermost Inference (Traced precision address) ->
        let (x, evidence) = runFrom origin (fst (halves source))
            course = follow [evidenceOf precision x] (Ends ())
        in (((prim_condition_query $! address) $!! complaint) course `seq` x, evidence)
      Outermost Survey _ ->
        let (x, evidence) = runFrom origin source
        in (maybe failed (const x) (likelihoodOf Rounded (evidenceOf Rounded x)), evidence)
      Outermost Trial _ | crowded -> endless ()
      _ -> run (listedModel origin table) source
    endless () = failed ? endless ()

--- The outcome, whatever the evidence.
outcomeFrom :: Model a -> Source -> a
outcomeFrom model source = draw model source

--- The outcome and the evidence. It does not look for evidence in a model that cannot hold any.
runFrom :: Model a -> Source -> (a, Evidence)
runFrom model source = if mayHoldEvidence model then run model source else (draw model source, Silent)

--- Whether `evidenceModel` can be reached from it. It evaluates nothing.
mayHoldEvidence :: Model a -> Bool
mayHoldEvidence model = prim_may_hold_evidence model

--- The outcome of every combination of draws. It makes no choice, so it may run inside another model.
allOutcomes :: Model a -> Precision -> [(a, Weight)]
allOutcomes model precision = list model precision

--- The product of the likelihoods, unless it is 0.
likelihoodOf :: Precision -> Evidence -> Maybe Weight
likelihoodOf precision evidence = from (share precision 1) [evidence]
  where
    from product []                    = Just product
    from product (Silent : rest)       = from product rest
    from _       (Refuted : _)         = Nothing
    from product (Likelihood w : rest) = (from $! product `times` w) rest
    from product (Both a b : rest)     = from product (a : b : rest)

--- The evidence, and then the end.
follow :: [Evidence] -> Course a -> Course a
follow []                    end = end
follow (Silent : rest)       end = follow rest end
follow (Likelihood w : rest) end = Likely (toNumber w) (follow rest end)
follow (Both a b : rest)     end = follow (a : b : rest) end
follow (Refuted : _)         _   = failed

prim_early_address :: Int -> Int
prim_early_address external

prim_draw_at :: Int -> [Number] -> Int
prim_draw_at external

prim_condition_query :: Int -> String -> Course () -> ()
prim_condition_query external

prim_evidence :: a -> a
prim_evidence external

prim_may_hold_evidence :: a -> Bool
prim_may_hold_evidence external
