--- An older name for a part of `Control.Search.SearchTree`.
module Control.ValueSequence (ValueSequence, emptyVS, addVS, failVS, (|++|), vsToList) where

import Control.Search.SearchTree
