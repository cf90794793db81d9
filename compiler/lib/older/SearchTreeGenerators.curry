--- An older name of `Control.Search.SearchTree.Generators`.
module SearchTreeGenerators (module Control.Search.SearchTree.Generators) where

import Control.Search.SearchTree.Generators
