--- What the types in `Data` are made of, and their values as untyped terms. It serves the other
--- libraries, and is no stable interface.
---
--- No value arrives at a wrong type through it: `fromTerm` has no value where a term does not fit.
module Curry.Internal.Shape
  ( Shape, shapeOf, Form (..), formOf, Variant, variantName, labelsOf, bindingOf, fieldsOf
  , Term (..), toTerm, fromTerm
  ) where

--- The description of a type.
newtype Shape = Shape (Layout Any)

--- The outermost part of a description. A data type has its module, its name, the arguments of the
--- type, and its constructors.
data Form = IntForm | FloatForm | CharForm | DataForm String String [Shape] [Variant Any] | NoForm

--- A value, or the part of one that is known. A `Node` has the position of its constructor among
--- those of the type.
data Term = Node Int [Term] | IntTerm Int | FloatTerm Float | CharTerm Char | Undefined
  deriving (Eq, Ord, Show)

-- The compiler builds values of the next two types. An `Any` has the type that the layout in the
-- same position describes, so nothing that takes or gives one may be exported.
data Layout a
  = IntLayout (a -> Int) (Int -> a)
  | FloatLayout (a -> Float) (Float -> a)
  | CharLayout (a -> Char) (Char -> a)
  | DataLayout String String [Layout Any] [Variant a] (a -> (Int, [Any]))
  | NoLayout

--- The description of a constructor.
data Variant a = Variant String [String] Int [Layout Any] ([Any] -> a)

external data Any

--- The description of its argument's type. The argument is not evaluated.
shapeOf :: Data a => a -> Shape
shapeOf external

layoutOf :: Data a => a -> Layout a
layoutOf external

--- What kind of type it is.
formOf :: Shape -> Form
formOf (Shape layout) = case layout of
  IntLayout _ _                               -> IntForm
  FloatLayout _ _                             -> FloatForm
  CharLayout _ _                              -> CharForm
  DataLayout home name parameters variants _  -> DataForm home name (map Shape parameters) variants
  NoLayout                                    -> NoForm

--- The constructor's name, without its module and without parentheses around an operator.
variantName :: Variant a -> String
variantName (Variant name _ _ _ _) = name

--- The labels of a record's fields.
labelsOf :: Variant a -> [String]
labelsOf (Variant _ labels _ _ _) = labels

--- Twice the precedence of an infix constructor, and one more if it groups to the left.
bindingOf :: Variant a -> Int
bindingOf (Variant _ _ binding _ _) = binding

--- The types of the constructor's fields.
fieldsOf :: Variant a -> [Shape]
fieldsOf (Variant _ _ _ fields _) = map Shape fields

--- The term of a value, which is evaluated as far as the term is. A free variable is narrowed, unless
--- it stands for a number or a character.
toTerm :: Data a => a -> Term
toTerm x = termBy (layoutOf x) x

termBy :: Layout a -> a -> Term
termBy layout x = case layout of
  IntLayout get _   -> IntTerm $! get x
  FloatLayout get _ -> FloatTerm $! get x
  CharLayout get _  -> CharTerm $! get x
  NoLayout          -> Undefined
  DataLayout _ _ _ variants view -> case view x of
    (index, values) -> case variants !! index of
      Variant _ _ _ fields _ -> Node index (zipWith termBy fields values)

--- The value of a term, lazily. It fails where the term is `Undefined` or does not fit the type.
fromTerm :: Data a => Term -> a
fromTerm term = valueBy (layoutOf failed) term

valueBy :: Layout a -> Term -> a
valueBy layout term = case (layout, term) of
  (IntLayout _ make, IntTerm n)     -> make n
  (FloatLayout _ make, FloatTerm x) -> make x
  (CharLayout _ make, CharTerm c)   -> make c
  (DataLayout _ _ _ variants _, Node index terms) -> case variants !! index of
    Variant _ _ _ fields make -> make (zipWith valueBy fields terms)
