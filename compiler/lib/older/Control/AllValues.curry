--- An older name of `Control.Search.AllValues` and `Control.Search.Unsafe`, with the solutions of predicates.
module Control.AllValues
  (module Control.Search.AllValues, module Control.Search.Unsafe, module Curry.Internal.Solutions) where

import Control.Search.AllValues
import Control.Search.Unsafe
import Curry.Internal.Solutions
