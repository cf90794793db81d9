data Cell a = Cell [a]

instance Num (Cell a)

main :: Cell Bool
main = cell
  where
    zero :: Num b => b
    zero = 0
    cell :: Cell a -- @reject
    cell = zero

-- @error the local variable `cell` can have only one type
