--- Choices that carry a label in the picture that `--tree` draws.
module Control.Search.Label (labelled) where

--- `labelled text left right` is `left ? right`. The text is evaluated only when the search tree is
--- drawn, so a label costs nothing otherwise. A choice that the text needs is made above this one.
labelled :: String -> a -> a -> a
labelled text left right =
  if prim_drawing () then (\label -> prim_labelled_choice label left right) $## text else left ? right

prim_drawing :: () -> Bool
prim_drawing external

prim_labelled_choice :: String -> a -> a -> a
prim_labelled_choice external
