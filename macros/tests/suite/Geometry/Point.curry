module Geometry.Point where

data Point = Point { x, y :: Int }
