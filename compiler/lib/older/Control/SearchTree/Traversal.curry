--- An older name of `Control.Search.SearchTree.Traversal`.
module Control.SearchTree.Traversal (module Control.Search.SearchTree.Traversal) where

import Control.Search.SearchTree.Traversal
