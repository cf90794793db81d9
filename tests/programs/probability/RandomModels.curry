-- Compares the queries with plain enumeration in fractions, on random small models.
-- `check FIRST COUNT` prints what differs for those seeds, and then how many models it has tried.
module RandomModels (check) where

import Data.List (maximum, nub, partition, sort, sum)
import PFLP
import PFLP.Evidence
import PFLP.Inference
import PFLP.Internal.Dist (modelOf)
import PFLP.Internal.Graph
import PFLP.Internal.Weight

-- A number from 0 to 2, from the values that are bound so far.
data Expr = Var Int | Number Int | Add Expr Expr | If Expr Expr Expr | Overlapping Expr Expr | Partial Expr Expr
  deriving Show

-- Each step binds one more value.
data Step
  = Rows Expr [[Int]] | Weights [Expr] | OneOf [Expr] | Branch Expr Block Block | Repeated Block | Shared Block
  | Merged Block | Reweighted Block | Condition Expr | Factor Expr | FailsIf Expr
  deriving Show

data Block = Block [Step] Expr
  deriving Show

-- Whether it has evidence, its steps, and the parts of its outcome.
data Model = Model Bool [Step] [Expr]
  deriving Show

newtype Random a = Random (Int -> (a, Int))

instance Functor Random where
  fmap f random = random >>= return . f

instance Applicative Random where
  pure x = Random (\seed -> (x, seed))
  f <*> x = f >>= (<$> x)

instance Monad Random where
  Random first >>= next = Random (\seed -> case first seed of (x, later) -> case next x of Random rest -> rest later)

below :: Int -> Random Int
below n = Random (\seed -> let next = (seed * 48271 + 11) `mod` 2147483647 in (next `div` 64 `mod` n, next))

oneOf :: [Random a] -> Random a
oneOf options = below (length options) >>= (options !!)

several :: Int -> Random a -> Random [a]
several n random = sequence (replicate n random)

randomModel :: Int -> Model
randomModel seed = case model of Random run -> fst (run (seed * 7919))
  where
    model = do
      weighs <- (> 0) <$> below 3
      count <- (+ 2) <$> below 4
      made <- mapM (\bound -> below 8 >>= \n -> if n == 0 then FailsIf <$> expr bound 1 else step weighs bound 1) [0 .. count - 1]
      width <- (+ 1) <$> below 3
      Model weighs made <$> several width (oneOf ((Partial <$> expr count 0 <*> expr count 0) : replicate 6 (expr count 2)))

expr :: Int -> Int -> Random Expr
expr bound depth
  | bound == 0 = Number <$> below 3
  | depth == 0 = Var <$> below bound
  | otherwise  = oneOf [part, part, Add <$> part <*> part, If <$> part <*> part <*> part, Overlapping <$> part <*> part]
  where part = expr bound (depth - 1)

step :: Bool -> Int -> Int -> Random Step
step weighs bound depth = oneOf $
  [Rows <$> part <*> several 3 row, Rows <$> part <*> several 3 row, Weights <$> several 3 part, OneOf <$> several 2 part]
  ++ [it | weighs && bound > 0, it <- [Condition <$> part, Factor <$> part]]
  ++ [it | depth > 0, it <- [Branch <$> part <*> block <*> block, oneOf (map (<$> block) [Repeated, Shared, Merged, Reweighted])]]
  where
    part = expr bound 1
    row = (\weights -> if sum weights == 0 then [1, 0, 2] else weights) <$> several 3 (below 4)
    block = below 2 >>= \more ->
      Block <$> mapM (\n -> step weighs (bound + n) (depth - 1)) [0 .. more] <*> expr (bound + more + 1) 1

value :: [Int] -> Expr -> Int
value bound e = case e of
  Var n           -> bound !! n
  Number n        -> n
  Add a b         -> (value bound a + value bound b) `mod` 3
  If c a b        -> if value bound c == 0 then value bound a else value bound b
  Overlapping a b -> overlapping (value bound a) (value bound b)
  Partial a b     -> if value bound a == 0 then failed else value bound b
  where
    overlapping 0 _         = 1
    overlapping a b | a > 0 = b

-- The model as a distribution. Evidence is a parameter, so that a model without any is known to have none.
distribution :: (Float -> Dist ()) -> Model -> Dist [Int]
distribution weigh (Model _ all parts) = steps [] all (\bound -> return (map (value bound) parts))
  where
    steps :: [Int] -> [Step] -> ([Int] -> Dist a) -> Dist a
    steps bound []                 end = end bound
    steps bound (FailsIf e : rest) end = if value bound e == 2 then failed else steps (0 : bound) rest end
    steps bound (it : rest)        end | not (fails it) = draw bound it >>= \x -> steps (x : bound) rest end
    fails it = case it of { FailsIf _ -> True; _ -> False }
    block bound (Block inner e) = steps bound inner (\more -> return (value more e))
    draw bound it = case it of
      Rows e rows  -> normalise (zip [0 ..] (map fromInt (rows !! value bound e)))
      Weights es   -> normalise (zip [0 ..] [fromInt (value bound e + 1) | e <- es])
      OneOf es     -> uniform (map (value bound) es)
      Branch e a b -> if value bound e == 0 then block bound a else block bound b
      Repeated b   -> (`mod` 3) . sum <$> replicateDist 2 (\() -> block bound b)
      Shared b     -> let once = block bound b in joinWith max once once
      Merged b     -> merge (block bound b)
      Reweighted b -> reweight (\x -> fromInt (x + 1)) (block bound b)
      Condition e  -> const 0 <$> weigh (if value bound e > 0 then 1 else 0)
      Factor e     -> const 0 <$> weigh (0.5 + fromInt (value bound e))

-- Each outcome with its weight, by the plainest means.
enumerated :: Model -> [([Int], Fraction)]
enumerated (Model _ all parts) =
  summed [(map (value bound) parts, w) | (bound, w) <- steps [] all, and [value bound a > 0 | Partial a _ <- parts]]
  where
    steps bound []          = [(bound, 1)]
    steps bound (it : rest) = [(more, v * w) | (x, v) <- draw bound it, (more, w) <- steps (x : bound) rest]
    block bound (Block inner e) = summed [(value more e, w) | (more, w) <- steps bound inner]
    both f outcomes = summed [(f x y, v * w) | (x, v) <- outcomes, (y, w) <- outcomes]
    draw bound it = case it of
      Rows e rows  -> shares [(x, fromInt w) | (x, w) <- zip [0 ..] (rows !! value bound e), w > 0]
      Weights es   -> shares (zip [0 ..] [fromInt (value bound e + 1) | e <- es])
      OneOf es     -> shares [(value bound e, 1) | e <- es]
      Branch e a b -> block bound (if value bound e == 0 then a else b)
      Repeated b   -> both (\x y -> (x + y) `mod` 3) (block bound b)
      Shared b     -> both max (block bound b)
      Merged b     -> block bound b
      Reweighted b -> let before = block bound b
                      in [(x, w * mass before) | (x, w) <- shares [(x, w * fromInt (x + 1)) | (x, w) <- before]]
      Condition e  -> [(0, 1) | value bound e > 0]
      Factor e     -> [(0, 1 / 2 + fromInt (value bound e))]
      FailsIf e    -> [(0, 1) | value bound e /= 2]

mass :: [(a, Fraction)] -> Fraction
mass pairs = sum (map snd pairs)

shares :: [(a, Fraction)] -> [(a, Fraction)]
shares pairs = let whole = mass pairs in [(x, w / whole) | (x, w) <- pairs]

summed :: Ord a => [(a, Fraction)] -> [(a, Fraction)]
summed pairs = [(x, mass (filter ((== x) . fst) pairs)) | x <- sort (nub (map fst pairs))]

near :: Float -> Fraction -> Bool
near x exact = abs (x - toFloat exact) <= 1.0e-9 * toFloat exact

alike :: Eq a => [(a, Float)] -> [(a, Fraction)] -> Bool
alike found wanted = map fst found == map fst wanted && and (zipWith near (map snd found) (map snd wanted))

-- The least of the likeliest.
best :: [(a, Fraction)] -> (a, Fraction)
best pairs = head (filter ((== maximum (map snd pairs)) . snd) pairs)

-- What is explored beyond the real runs may make a small model too wide. The queries then enumerate it.
-- That is no wrong answer, but it may happen to only one model in a hundred.
narrow :: String
narrow = "the width"

-- The runtime's inference on its own, which the queries would not ask about so small a model. With
-- evidence, only the proportions of its weights count.
direct :: Int -> Bool -> Dist [Int] -> [([Int], Fraction)] -> [(String, Bool)]
direct seed weighs dist wanted =
  [ (narrow, not (isTooWide exactly))
  , ("exact inference", isTooWide exactly || holds (\found -> [(x, toFraction w) | (x, w) <- scaled found] == truth) exactly)
  , ("rounded inference", holds (\found -> alike [(x, toProbability w) | (x, w) <- scaled found] truth) (inferred thorough Rounded id model))
  , ("the likeliest", holds (\found -> alike [(x, toProbability (if weighs then w `over` whole else w)) | (x, w, whole) <- found] [best truth | not (null truth)]) (likeliest thorough model))
  , ("weighted samples", holds (\found -> all (isSampled found) truth && all ((`elem` map fst truth) . first) found) (weightedSamples seed 4000 id model)) ]
  where
    model = modelOf dist
    exactly = inferred thorough Exact id model
    isTooWide result = case result of { Left (TooWide _ _ _) -> True; _ -> False }
    truth = if weighs then shares wanted else wanted
    scaled found = if weighs then normalised (merged found) else merged found
    holds test = either (const False) test
    first (x, _, _) = x
    -- Within five standard errors, or too rare to tell.
    isSampled found (x, exact) =
      let p = toFloat (exact / mass truth)
          off y = (if y == x then 1 else 0) - p
          variance = sum [off y * off y * toProbability squares | (y, _, squares) <- found]
      in abs (sum [off y * toProbability w | (y, w, _) <- found]) <= 5 * sqrt variance + 1.0e-6 || min p (1 - p) < 0.02

-- Every query demands the whole outcome, so a failure in any part of it counts.
queries :: Bool -> Dist [Int] -> [([Int], Fraction)] -> [(String, Bool)]
queries weighs lazy truth =
  [ ("table", alike (table dist) posterior)
  , ("exactTable", exactTable dist == posterior)
  , ("probability", near (probability test dist) chance)
  , ("logProbability", near (exp (logProbability test dist)) chance)
  , ("exactProbability", exactProbability test dist == chance)
  , ("expectation", near (expectation (sum <$> dist)) (sum [fromInt (sum x) * w | (x, w) <- counted]))
  , ("mostProbable", alike [mostProbable dist] [best posterior]) ]
  ++ [ it | not (null passing), it <-
       [ ("condProb", near (condProb [(== 1) . head] [test] dist) (mass (filter ((== 1) . head . fst) (shares passing))))
       , ("given", alike (table (given test dist)) (shares passing)) ] ]
  where
    dist = (id $!!) <$> lazy
    test outcome = even (sum outcome)
    posterior = shares truth
    counted = if weighs then posterior else truth
    passing = filter (test . fst) truth
    chance = mass (filter (test . fst) counted)

-- Too large to be simply searched, and with the same outcomes.
padded :: Dist a -> Dist a
padded dist = replicateDist 12 (\() -> biasedCoin 0.5) >>= \coins -> length (filter id coins) `seq` dist

differences :: Int -> [(String, String)]
differences seed = [(name, show seed ++ ": " ++ name ++ " differs on " ++ show model) | (name, False) <- verdicts]
  where
    model@(Model weighs all parts) = randomModel seed
    dist () = if weighs then distribution factor model else distribution (const (return ())) model
    truth = enumerated model
    isTotal = null [() | FailsIf _ <- all] && null [() | Partial _ _ <- parts]
    observed = filter (even . head . fst) truth
    verdicts = direct seed weighs (dist ()) truth
      ++ [it | not (null truth), it <- queries weighs (if seed `mod` 8 == 0 then padded (dist ()) else dist ()) truth]
      ++ [ ("observe", exactTable (observe (even . head) (padded (dist ()))) == shares observed)
         | seed `mod` 4 == 1, isTotal, not (null observed) ]

check :: Int -> Int -> IO ()
check first count = do
  let (wide, wrong) = partition ((== narrow) . fst) (concatMap differences [first .. first + count - 1])
  mapM_ (putStrLn . snd) (wrong ++ drop (count `div` 100) wide)
  putStrLn (show count ++ " models")
