--- An older name of `Curry.Compiler.Distribution`.
module Distribution (module Curry.Compiler.Distribution) where

import Curry.Compiler.Distribution
