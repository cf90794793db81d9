--- Test data as untyped terms: partial values, and the values of a user's generators. It serves
--- `Test.Prop`, and is no stable interface.
module Test.Prop.Terms (Supply (..), Generator, Hole, generator, parameter, termsOf, showPartial) where

import Control.Search.SearchTree
import Curry.Internal.Shape
import Data.List (intercalate)
import Test.Prop.Tiers

--- Where arguments come from: whether they may be `failed` in any place, and the user's generators.
data Supply = Supply Bool [Generator]

--- The values that a user wants for a type, given those for the type's parameters.
data Generator = Generator Shape ([SearchTree Hole] -> SearchTree Term)

--- What a generator gets for a parameter of its type.
newtype Hole = Hole Term
  deriving (Eq, Ord, Show)

--- A generator for the type of its values.
generator :: Data a => ([SearchTree Hole] -> SearchTree a) -> Generator
generator grow = Generator shape (mapTree (fill shape . toTerm) . grow)
  where shape = shapeOf (head (allValuesDFS (grow [])))

--- The tree for the parameter at that position.
parameter :: Int -> [SearchTree Hole] -> SearchTree Hole
parameter index trees = trees !! index

mapTree :: (a -> b) -> SearchTree a -> SearchTree b
mapTree f tree = case tree of
  Value x       -> Value (f x)
  Fail depth    -> Fail depth
  Or left right -> Or (mapTree f left) (mapTree f right)

-- Puts the term that each `Hole` holds in its place.
fill :: Shape -> Term -> Term
fill shape term = case (formOf shape, term) of
  _ | isHole shape                           -> case fromTerm term of Hole inner -> inner
  (DataForm _ _ _ variants, Node index terms) -> Node index (zipWith fill (fieldsOf (variants !! index)) terms)
  _                                          -> term

isHole :: Shape -> Bool
isHole shape = case formOf shape of
  DataForm home name _ _ -> (home, name) == ("Test.Prop.Terms", "Hole")
  _                      -> False

-- Whether a generator for the first type serves the second.
serves :: Shape -> Shape -> Bool
serves general shape = isHole general || case (formOf general, formOf shape) of
  (DataForm home name parts _, DataForm other called others _) ->
    (home, name) == (other, called) && and (zipWith serves parts others)
  (IntForm, IntForm)     -> True
  (FloatForm, FloatForm) -> True
  (CharForm, CharForm)   -> True
  _                      -> False

--- The terms of a type in tiers. A constructor with fields has size 1, and `Undefined` has size 2:
--- most differences show with a single one.
termsOf :: Supply -> Shape -> [[Term]]
termsOf supply@(Supply isPartial generators) shape = defined `mergeTiers` (if isPartial then [[], [], [Undefined]] else [])
  where
    defined = case ([grow | Generator general grow <- generators, general `serves` shape], formOf shape) of
      (grow : _, form)               -> tiersOfTree (grow (map holes (parametersOf form)))
      (_, IntForm)                   -> [[IntTerm n] | n <- concat tiers]
      (_, FloatForm)                 -> [[FloatTerm x] | x <- concat tiers]
      (_, CharForm)                  -> [[CharTerm c] | c <- concat tiers]
      (_, DataForm _ _ _ variants)   -> foldr mergeTiers [] (zipWith nodes [0 ..] (map fieldsOf variants))
      (_, NoForm)                    -> []
    nodes index fields = [[] | not (null fields)] ++ map (map (Node index)) (foldr before [[[]]] fields)
    before field later = forEachTier (termsOf supply field) (\term -> map (map (term :)) later)
    holes part = foldr (Or . foldr (Or . Value . Hole) (Fail 0)) (Fail 0) (termsOf (Supply False generators) part)
    parametersOf form = case form of
      DataForm _ _ parameters _ -> parameters
      _                         -> []

--- A term as Curry text, with that word where it is `Undefined`.
showPartial :: String -> Shape -> Term -> String
showPartial blank root whole = write False root whole ""
  where
    write isArgument shape term = case (term, formOf shape) of
      (IntTerm n, _)   -> showsPrec (if isArgument then 11 else 0) n
      (FloatTerm x, _) -> showsPrec (if isArgument then 11 else 0) x
      (CharTerm c, _)  -> shows c
      (Node _ _, DataForm _ "[]" [element] _) -> case spine term of
        (items, Undefined) -> showParen isArgument (joined " : " (map (write True element) items ++ [showString blank]))
        (items, _)         -> showChar '[' . joined "," (map (write False element) items) . showChar ']'
      (Node index terms, DataForm _ _ _ variants) ->
        let variant = variants !! index
            name = variantName variant
            fields areArguments = zipWith (write areArguments) (fieldsOf variant) terms
        in if take 1 name == "("
             then showParen True (joined "," (fields False))
             else showParen (isArgument && not (null terms))
                            (joined " " (showParen (take 1 name == ":") (showString name) : fields True))
      (Node _ _, _) -> showString "unknown"
      _             -> showString blank
    spine term = case term of
      Node _ [first, rest] -> let (items, end) = spine rest in (first : items, end)
      _                    -> ([], term)
    joined separator texts = showString (intercalate separator (map ($ "") texts))
