--- Bayesian networks that are read at run time, in the Bayesian Interchange Format.
---
--- Evidence is a list of variables with their states. A name that the network does not have is an error.
module PFLP.Network
  ( Network, readBif, parseBif, variables, states, parents
  , posterior, explanation
  , World, joint, stateOf, is
  ) where

import Data.List (elemIndex, intercalate, nub)
import qualified Data.Map as Map
import PFLP
import PFLP.Evidence (given)
import PFLP.Inference (normalise)
import PFLP.Internal.Bif (declarations)
import PFLP.Internal.Dist (modelOf)
import PFLP.Internal.Nodes
import PFLP.Internal.Query
import PFLP.Internal.Weight (Precision (..), toProbability)

--- Variables with finitely many states, each with its probabilities given its parents.
data Network = Network [Node] (Map.Map String Node)

--- Reads a file. If that holds no sound network, the error names the line and the cause.
readBif :: String -> IO Network
readBif path = readFile path >>= either (\cause -> ioError (userError (path ++ ": " ++ cause))) return . parseBif

--- Reads a text, or tells the line and the cause.
parseBif :: String -> Either String Network
parseBif text = case declarations text >>= uncurry nodesOf of
  Left (line, cause) -> Left ("line " ++ show line ++ ": " ++ cause)
  Right nodes        -> Right (Network nodes (Map.fromList [(nameOf node, node) | node <- nodes]))

--- Each comes after its parents.
variables :: Network -> [String]
variables (Network nodes _) = map nameOf nodes

--- Of a variable, in the order of the file.
states, parents :: Network -> String -> [String]
states network variable = stateNames (nodeIn network variable)
parents network variable = parentNames (nodeIn network variable)

nodeIn :: Network -> String -> Node
nodeIn (Network _ named) variable =
  maybe (error ("the network has no variable " ++ quoted variable)) id (Map.lookup variable named)

--- The probability of each state of a variable, given the evidence. Impossible evidence is an error.
posterior :: Network -> [(String, String)] -> String -> [(String, Probability)]
posterior network evidence variable =
  [(state, maybe 0 toProbability (lookup index found)) | (index, state) <- zip [0 ..] (states network variable)]
  where
    found = posteriorOf (asker "posterior" network 0) "the evidence is impossible" Rounded view (modelOf (joint network))
    view world = if fits network evidence world then indexOf variable world else failed

--- The states that these variables most probably have together, given the evidence, and how probable
--- that is. The other variables are summed over.
explanation :: Network -> [(String, String)] -> [String] -> ([(String, String)], Probability)
explanation network evidence asked = case bestOf (asker "explanation" network 1) (modelOf model) of
  (indices, p) -> ([(variable, states network variable !! index) | (variable, index) <- zip asked indices], p)
  where model = fmap (\world -> map (`indexOf` world) asked) (given (fits network evidence) (joint network))

-- The step of `joint` at which a draw is made is that of its variable.
asker :: String -> Network -> Int -> Asker
asker operation network depth = Asker operation $ \draws ->
  "the variables " ++ intercalate ", " (nub [name | step : _ <- map (drop depth) draws, name <- take 1 (drop (step - 1) (variables network))])

-- Each name is checked, even if an earlier state is impossible.
fits :: Network -> [(String, String)] -> World -> Bool
fits network evidence world = (all (\(variable, index) -> indexOf variable world == index)) $!!
  [(variable, indexIn network variable state) | (variable, state) <- evidence]

--- A state for each variable of a network.
data World = World Network (Map.Map String Int)

--- The network as a model, for any query of `PFLP.Inference`. A row that does not quite sum to 1 is
--- normalised.
joint :: Network -> Dist World
joint network@(Network nodes _) = from Map.empty nodes
  where
    from drawn []            = certainly (World network drawn)
    from drawn (node : rest) =
      chosen (World network drawn) (parentNames node) (rowsOf node) >>>= \index -> from (Map.insert (nameOf node) index drawn) rest
    chosen _     _                 (Probabilities row) = normalise (zip [0 ..] row)
    chosen world (parent : others) (ByParent rows)     = chosen world others (rows !! indexOf parent world)

indexOf :: String -> World -> Int
indexOf variable (World network drawn) = maybe (nodeIn network variable `seq` 0) id (Map.lookup variable drawn)

indexIn :: Network -> String -> String -> Int
indexIn network variable state = maybe (error (noState variable known state)) id (elemIndex state known)
  where known = states network variable

--- The state of a variable.
stateOf :: String -> World -> String
stateOf variable world@(World network _) = states network variable !! indexOf variable world

--- Whether the variable has that state.
is :: String -> String -> World -> Bool
is variable state world@(World network _) = indexIn network variable state == indexOf variable world
