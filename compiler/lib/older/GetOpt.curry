--- An older name of `System.Console.GetOpt`.
module GetOpt (module System.Console.GetOpt) where

import System.Console.GetOpt
