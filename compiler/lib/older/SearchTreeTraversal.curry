--- An older name of `Control.Search.SearchTree.Traversal`.
module SearchTreeTraversal (module Control.Search.SearchTree.Traversal) where

import Control.Search.SearchTree.Traversal
