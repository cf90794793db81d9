module Geometry.Stack (Stack, empty, push, top) where

import Geometry.Point

data Stack = Bottom | On Point Stack

empty :: Stack
empty = Bottom

push :: Point -> Stack -> Stack
push = On

top :: Stack -> Point
top Bottom       = failed
top (On point _) = point
