-- Prints the posterior of each variable of a network in BIF.
--
--     curryc run Diagnose.curry -- garden.bif Lawn=wet Street=dry
import PFLP.Network
import System.Environment (getArgs)

main :: IO ()
main = getArgs >>= \arguments -> case arguments of
  path : findings -> readBif path >>= putStr . report (map finding findings)
  []              -> ioError (userError "give a file, and then any number of VARIABLE=STATE")

finding :: String -> (String, String)
finding text = case break (== '=') text of (variable, rest) -> (variable, drop 1 rest)

report :: [(String, String)] -> Network -> String
report evidence network = unlines
  [ unwords ((variable ++ ":") : [state ++ " " ++ percent p | (state, p) <- posterior network evidence variable])
  | variable <- variables network, variable `notElem` map fst evidence ]

-- >>> percent (1 / 6)
-- "16.7%"
percent :: Float -> String
percent p = show (fromInt (round (1000 * p)) / 10 :: Float) ++ "%"
