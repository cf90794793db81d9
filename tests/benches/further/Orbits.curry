-- Floats in records: three bodies under gravity, stepped forward in time.
import System.Environment (getArgs)

data Vector = Vector Float Float Float
data Body = Body { position :: Vector, velocity :: Vector, mass :: Float }

vector :: Float -> Float -> Float -> Vector
vector x y z = x `seq` y `seq` z `seq` Vector x y z

plus :: Vector -> Vector -> Vector
plus (Vector a b c) (Vector x y z) = vector (a + x) (b + y) (c + z)

scale :: Float -> Vector -> Vector
scale k (Vector x y z) = vector (k * x) (k * y) (k * z)

norm :: Vector -> Float
norm (Vector x y z) = sqrt (x * x + y * y + z * z + 0.01)

pull :: Body -> Body -> Vector
pull body other = scale (mass other / (r * r * r)) d
 where d = plus (position other) (scale (-1) (position body))
       r = norm d

step :: [Body] -> [Body]
step bodies = go bodies
 where
  go [] = []
  go (body : rest) =
    let v = plus (velocity body) (scale 0.001 (foldl plus (vector 0 0 0) (map (pull body) bodies)))
        p = plus (position body) (scale 0.001 v)
        later = go rest
    in p `seq` later `seq` (body { position = p, velocity = v } : later)

simulate :: Int -> [Body] -> [Body]
simulate n bodies = if n == 0 then bodies else simulate (n - 1) $! step bodies

run :: Int -> Bool
run n = all (\body -> norm (position body) < 1000) (simulate n start)
 where start = [ Body (vector 0 0 0) (vector 0 0 0) 100
               , Body (vector 10 0 0) (vector 0 3 0) 0.01
               , Body (vector 0 20 1) (vector (-2) 0 0) 0.01 ]

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
