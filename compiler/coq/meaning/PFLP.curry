-- What the operations of PFLP mean. A model is made from these rules, in place of the library's own.
--
-- Each stands for the export of the same name and type. The module gets its header when it is loaded,
-- and can import nothing.

infixl 1 >>>=
infixr 1 ??

-- `event` is one draw, made of choices, and `factors` multiply to its probability. They stay a list,
-- so that the monad laws hold in spite of rounding. `weighted` is every outcome, and holds no choice.
-- With evidence, its weights do not sum to 1.
data Dist a = Dist { event :: a, factors :: [Float], weighted :: [(a, Float)] }

instance Functor Dist where
  fmap f d = Dist (f (event d)) (factors d) [(f x, p) | (x, p) <- weighted d]

instance Applicative Dist where
  pure x = certainly x
  liftA2 f d e = joinWith f d e

instance Monad Dist where
  d >>= next = d >>>= next

certainly :: a -> Dist a
certainly x = Dist x [] [(x, 1)]

(>>>=) :: Dist a -> (a -> Dist b) -> Dist b
d >>>= next = Dist (event e) (factors d ++ factors e) combined
  where
    e = next (event d)
    combined = [(y, p * q) | (x, p) <- weighted d, (y, q) <- weighted (next x)]

joinWith :: (a -> b -> c) -> Dist a -> Dist b -> Dist c
joinWith f d e = Dist (f (event d) (event e)) (factors d ++ factors e) combined
  where combined = [(f x y, p * q) | (x, p) <- weighted d, (y, q) <- weighted e]

replicateDist :: Int -> (() -> Dist a) -> Dist [a]
replicateDist n make
  | n <= 0    = certainly []
  | otherwise = joinWith (:) (make ()) (replicateDist (n - 1) make)

(??) :: (a -> Bool) -> Dist a -> Float
test ?? d = sumOfFloats (valuesOf (if test (event d) then foldl (*) 1 (factors d) else failed))

-- Makes every choice of its argument.
valuesOf :: Float -> [Float]
valuesOf external

-- Single draws

drawOne :: [(a, Float)] -> Dist a
drawOne pairs = Dist (fst chosen) [snd chosen] pairs
  where chosen = anyOf pairs

uniform :: [a] -> Dist a
uniform xs = drawOne (if null xs then error "uniform: there are no outcomes" else [(x, p) | x <- xs])
  where p = 1 / fromInt (length xs)

enum :: [a] -> [Float] -> Dist a
enum xs ps = drawOne checked
  where
    pairs = positive "enum" (zip xs ps)
    checked
      | length (zip xs ps) < length xs  = error "enum: too few weights"
      | abs (mass pairs - 1) <= 1.0e-12 = pairs
      | abs (mass pairs - 1) <= 1.0e-4  = rescaled "" pairs
      | otherwise                       = error "enum: the weights do not sum to 1"

biasedCoin :: Float -> Dist Bool
biasedCoin p = biasedChoice p True False

biasedChoice :: Float -> a -> a -> Dist a
biasedChoice p x y
  | 0 <= p && p <= 1 = drawOne (filter ((> 0) . snd) [(x, p), (y, 1 - p)])
  | otherwise        = error "the probability is not between 0 and 1"

normalise :: [(a, Float)] -> Dist a
normalise pairs = drawOne (rescaled "normalise: no weight is positive" (positive "normalise" pairs))

merge :: Ord a => Dist a -> Dist a
merge d = drawOne (grouped (weighted d))

observe :: (a -> Bool) -> Dist a -> Dist a
observe test d = revised "observe: the condition is impossible" d (passing [test] (weighted d))

reweight :: (a -> Float) -> Dist a -> Dist a
reweight likelihood d = revised "reweight: the evidence is impossible" d pairs
  where pairs = positive "reweight" [(x, p * likelihood x) | (x, p) <- weighted d]

-- New proportions, with the whole weight that the distribution had.
revised :: String -> Dist a -> [(a, Float)] -> Dist a
revised complaint d pairs = drawOne [(x, p * whole) | not (null (weighted d)), (x, p) <- rescaled complaint pairs]
  where whole = mass (weighted d)

-- Evidence

factor :: Float -> Dist ()
factor likelihood = Dist () [snd (head pairs)] pairs
  where pairs = positive "factor" [((), likelihood)]

condition :: Bool -> Dist ()
condition holds = factor (if holds then 1 else 0)

given :: (a -> Bool) -> Dist a -> Dist a
given test d = d >>>= \x -> fmap (const x) (condition (test x))

-- Queries that go through all outcomes

givenEvidence :: Dist a -> [(a, Float)]
givenEvidence d = rescaled "the evidence is impossible" (weighted d)

probability :: (a -> Bool) -> Dist a -> Float
probability test d = allProb [test] d

allProb :: [a -> Bool] -> Dist a -> Float
allProb tests d = mass (passing tests (givenEvidence d))

condProb :: [a -> Bool] -> [a -> Bool] -> Dist a -> Float
condProb tests conditions d = mass (passing tests possible)
  where possible = rescaled "condProb: the condition is impossible" (passing conditions (weighted d))

table :: Ord a => Dist a -> [(a, Float)]
table d = grouped (givenEvidence d)

expectation :: Real a => Dist a -> Float
expectation d = sumOfFloats [toFloat x * p | (x, p) <- givenEvidence d]

variance :: Real a => Dist a -> Float
variance d = sumOfFloats [off * off * p | (x, p) <- givenEvidence d, let off = toFloat x - centre]
  where centre = expectation d

mostProbable :: Ord a => Dist a -> (a, Float)
mostProbable d = head [pair | pair <- pairs, snd pair * (1 + 1.0e-12) >= highest]
  where
    pairs = table d
    highest = foldr (max . snd) 0 pairs

-- Lists of outcomes with their weights

mass :: [(a, Float)] -> Float
mass pairs = sumOfFloats (map snd pairs)

passing :: [a -> Bool] -> [(a, Float)] -> [(a, Float)]
passing tests pairs = [(x, p) | (x, p) <- pairs, all (\test -> test x) tests]

positive :: String -> [(a, Float)] -> [(a, Float)]
positive operation pairs = filter (isKept . snd) pairs
  where
    isKept p | p >= 0 && p - p == 0 = p > 0
             | otherwise            = error (operation ++ ": a weight is negative or not finite")

rescaled :: String -> [(a, Float)] -> [(a, Float)]
rescaled complaint pairs = if null pairs then error complaint else [(x, p / whole) | (x, p) <- pairs]
  where whole = mass pairs

grouped :: Ord a => [(a, Float)] -> [(a, Float)]
grouped pairs = foldl (\seen (x, p) -> add x p seen) [] pairs
  where
    add x p []              = [(x, p)]
    add x p ((y, q) : rest) = case compare x y of
      LT -> (x, p) : (y, q) : rest
      EQ -> (y, q + p) : rest
      GT -> (y, q) : add x p rest

-- Adds what each step has rounded off at the end, so that six sixths make 1.
sumOfFloats :: [Float] -> Float
sumOfFloats xs = go xs 0 0
  where
    go []       total missed = total + missed
    go (y : ys) total missed
      | abs total >= abs y = go ys both (missed + (total - both + y))
      | otherwise          = go ys both (missed + (y - both + total))
      where both = total + y
