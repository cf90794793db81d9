--- An older name of `Data.Char`.
module Char (module Data.Char) where

import Data.Char
