--- Checks what a file declares, and makes the nodes of a network of it. It serves `PFLP.Network`, and
--- is no stable interface.
module PFLP.Internal.Nodes (Node (..), Rows (..), nodesOf, quoted, noState) where

import Control.Monad (foldM)
import Data.List (intercalate)
import qualified Data.Map as Map
import Data.Maybe (fromMaybe, isNothing)
import qualified Data.Set as Set
import PFLP.Internal.Bif
import PFLP.Internal.Weight (preciseSum)

--- A variable with its table.
data Node = Node { nameOf :: String, stateNames :: [String], parentNames :: [String], rowsOf :: Rows }

--- The probabilities of the states, or the rows for each state of the next parent.
data Rows = Probabilities [Float] | ByParent [Rows]

--- Each node comes after its parents, and otherwise in the order of the file.
nodesOf :: [Variable] -> [Block] -> Either Complaint [Node]
nodesOf variables blocks = do
  refuseIf (null variables) 1 "it declares no variable"
  states <- foldM declare Map.empty variables
  nodes <- foldM (define states) Map.empty blocks
  mapM_ (\(Variable line name _) -> refuseIf (not (Map.member name nodes)) line (quoted name ++ " has no `probability`")) variables
  fmap (reverse . snd) (foldM (place nodes []) (Set.empty, []) [name | Variable _ name _ <- variables])

refuseIf :: Bool -> Int -> String -> Either Complaint ()
refuseIf isWrong line cause = if isWrong then Left (line, cause) else Right ()

--- A name in a message.
quoted :: String -> String
quoted name = "`" ++ name ++ "`"

--- That a variable with these states does not have that one.
noState :: String -> [String] -> String -> String
noState variable states state = quoted variable ++ " has no state " ++ quoted state ++ ", only " ++ intercalate ", " states

once :: Int -> String -> [String] -> Either Complaint ()
once line holder names = fmap (const ()) (foldM add Set.empty names)
  where add seen name = fmap (const (Set.insert name seen)) (refuseIf (Set.member name seen) line (holder ++ quoted name ++ " twice"))

declare :: Map.Map String [String] -> Variable -> Either Complaint (Map.Map String [String])
declare known (Variable line name states) = do
  refuseIf (Map.member name known) line (quoted name ++ " is declared twice")
  once line (quoted name ++ " has the state ") states
  return (Map.insert name states known)

define :: Map.Map String [String] -> Map.Map String (Int, Node) -> Block -> Either Complaint (Map.Map String (Int, Node))
define declared known (Block line name parents entries) = do
  states <- statesOf name
  ofParents <- mapM statesOf parents
  refuseIf (Map.member name known) line (quoted name ++ " has a second `probability`")
  once line (quoted name ++ " has the parent ") parents
  given <- foldM (enter name (length states) (zip parents ofParents)) Map.empty entries
  let rowFor key = Map.lookup (Just key) given <|> Map.lookup Nothing given
      lacking = if Map.member Nothing given then [] else filter (isNothing . rowFor) (combinations ofParents)
  mapM_ (\key -> Left (line, rowName name key ++ " has no probabilities")) lacking
  return (Map.insert name (line, Node name states parents (tree (fromMaybe [] . rowFor) ofParents [])) known)
  where statesOf variable = maybe (Left (line, quoted variable ++ " is not declared")) Right (Map.lookup variable declared)

-- The rows by the states of the parents. The default has none.
type Given = Map.Map (Maybe [String]) [Float]

rowName :: String -> [String] -> String
rowName name key = quoted name ++ if null key then "" else " for (" ++ intercalate ", " key ++ ")"

-- The last parent changes fastest.
combinations :: [[String]] -> [[String]]
combinations []              = [[]]
combinations (states : rest) = [state : others | state <- states, others <- combinations rest]

tree :: ([String] -> [Float]) -> [[String]] -> [String] -> Rows
tree row []              before = Probabilities (row (reverse before))
tree row (states : rest) before = ByParent [tree row rest (state : before) | state <- states]

enter :: String -> Int -> [(String, [String])] -> Given -> (Int, Entry) -> Either Complaint Given
enter name count parents given (line, entry) = case entry of
  Default row -> add given (Nothing, row)
  Row key row -> do
    refuseIf (length key /= length parents) line
      ("the row names " ++ show (length key) ++ " states, but " ++ quoted name ++ " has " ++ show (length parents) ++ " parents")
    mapM_ (\((parent, states), state) -> refuseIf (state `notElem` states) line (noState parent states state)) (zip parents key)
    add given (Just key, row)
  Table cells -> do
    refuseIf (length cells /= count * size) line
      ("the table of " ++ quoted name ++ " needs " ++ show (count * size) ++ " probabilities, but has " ++ show (length cells))
    foldM add given (zip (map Just (combinations (map snd parents))) (columns cells))
  where
    size = foldr ((*) . length . snd) 1 parents
    columns cells = if null cells then repeat [] else zipWith (:) (take size cells) (columns (drop size cells))
    add known (key, row) = do
      let whose = rowName name (fromMaybe [] key)
          whole = preciseSum row
      refuseIf (length row /= count) line (whose ++ " needs " ++ show count ++ " probabilities, but has " ++ show (length row))
      refuseIf (not (abs (whole - 1) <= 0.0101)) line ("the probabilities of " ++ whose ++ " sum to " ++ show whole ++ ", not to 1")
      refuseIf (Map.member key known) line ("the probabilities of " ++ whose ++ " are given twice")
      return (Map.insert key row known)

-- Puts a node after its parents. `below` are the nodes that wait for it.
place :: Map.Map String (Int, Node) -> [String] -> (Set.Set String, [Node]) -> String -> Either Complaint (Set.Set String, [Node])
place nodes below placed name = case Map.lookup name nodes of
  Just (line, node) | not (Set.member name (fst placed)) -> do
    refuseIf (name `elem` below) line
      ("the network has a cycle: " ++ intercalate " -> " (map quoted (name : takeWhile (/= name) below ++ [name])))
    (done, order) <- foldM (place nodes (name : below)) placed (parentNames node)
    return (Set.insert name done, node : order)
  _ -> Right placed
