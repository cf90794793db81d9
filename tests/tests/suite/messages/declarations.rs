use super::errors;

#[test]
fn types() {
    assert_snapshot!(errors(&[
        "data T = T a Integer Strng _",
        "data T a a = T",
        "type A = [B]\ntype B = Maybe A\ntype C = (C, Int)",
        "type Pair a = (a, a)\ndata Wrap f = Wrap (f Int)\ntype W = Wrap Pair",
        "f :: Int a => Eq -> a\nf = failed",
        "f :: Show b => a -> a\nf = id",
        "default (Int, Bool)",
        "default (Int)\ndefault (Float)",
    ]));
}

#[test]
fn kinds() {
    assert_snapshot!(errors(&[
        "f :: Maybe -> Int Bool\nf = failed",
        "instance Functor Int",
        "data T f = T (f f)",
        "data Fix f = In (f (Fix f))\ndata T g = T (g Maybe)\ntype U = Fix T",
        "f :: Monad m => m -> m\nf = id",
    ]));
}

#[test]
fn deriving() {
    assert_snapshot!(errors(&[
        "data T = A | B Int deriving (Enum, Bounded, Functor)\ndata V deriving Enum",
        "data T = T (Int -> Int) deriving Eq",
        "data A = A\ndata T = T [A] deriving Show",
        "data T = T deriving Ord",
        "data Fix f = In (f (Fix f)) deriving Eq",
        "data T = T deriving Show\ninstance Show T",
    ]));
}
