-- A job shop. Each job visits machines in its own order, and a machine works on one job at a time.
import CLP.FD
import CLP.FD.Extended
import Data.List (last, nub, tails)

-- For each step, its machine and its duration.
type Job = [(Int, Int)]

-- Fisher and Thompson's six jobs on six machines. The shortest schedule is known to take 55.
sixBySix :: [Job]
sixBySix =
  [ [(2, 1), (0, 3), (1, 6), (3, 7), (5, 3), (4, 6)]
  , [(1, 8), (2, 5), (4, 10), (5, 10), (0, 10), (3, 4)]
  , [(2, 5), (3, 4), (5, 8), (0, 9), (1, 1), (4, 7)]
  , [(1, 5), (0, 5), (2, 5), (3, 3), (4, 8), (5, 9)]
  , [(2, 9), (1, 3), (4, 5), (5, 4), (0, 3), (3, 1)]
  , [(1, 3), (3, 3), (5, 9), (0, 10), (4, 4), (2, 1)]
  ]

-- The end of a shortest schedule within the horizon, and the start of each step.
shortest :: Int -> [Job] -> (Int, [[Int]])
shortest horizon jobs = (last values, shaped jobs (drop (length orders) values))
  where
    values = minimizeFD [] (orders ++ starts ++ [end]) end (allC inOrder timed /\ andC exclusive)
    end    = head (domain 0 horizon)
    starts = take (length (concat jobs)) (domain 0 horizon)
    timed  = zipWith zip jobs (shaped jobs starts)

    finish ((_, duration), start) = start + fd duration
    inOrder steps = andC (zipWith (<=#) (map finish steps) (map snd (tail steps) ++ [end]))

    -- The search decides which of two steps on a machine comes first. Their times then follow.
    machines  = [filter ((== m) . fst . fst) (concat timed) | m <- nub (map fst (concat jobs))]
    pairs     = [(a, b) | steps <- machines, a : later <- tails steps, b <- later]
    orders    = take (length pairs) (domain 0 1)
    exclusive = [ order =# reify (finish a <=# snd b) /\ 1 - order =# reify (finish b <=# snd a)
                | (order, (a, b)) <- zip orders pairs ]

shaped :: [[a]] -> [b] -> [[b]]
shaped []           _  = []
shaped (row : rows) xs = let (own, rest) = splitAt (length row) xs in own : shaped rows rest

main :: IO ()
main = do
  let (end, starts) = shortest 200 sixBySix
  putStrLn ("No schedule ends before " ++ show end ++ ". In this one, the steps start at:")
  mapM_ print starts

-- >>> fst (shortest 60 sixBySix)
-- @source the published optimum
-- 55

-- >>> shortest 54 sixBySix
-- @source the published optimum
