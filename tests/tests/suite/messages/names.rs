use super::{errors, warnings};

#[test]
fn undefined() {
    assert_snapshot!(errors(&[
        "firstOf xs | xs =:= x : rest = x where x free",
        "f total = lenght [totl]",
        "data Colour = Red | Green\nf Gren x = x\ng (Blue n) = n\nh = Colour",
        "f = sum (mapMaybe id [])",
        "f = mispelt\ng = show f\nh = not 'h'",
        "f = Just.not",
        "f = (undefined, fromInteger 1, 1.5 +. 2, mapIO_ print [])",
        "f r = r { missing = 1, map = 2 }",
        "f n = (n % 2 != 0, liftM, readLn)",
        "f = ﬁlter even []",
    ]));
}

#[test]
fn defined_twice_or_not_at_all() {
    assert_snapshot!(errors(&[
        "data A = Same | A { size :: Int }\ndata B = Same\nsize = 1\ntype A = Int",
        "f, f :: Int\nf = 1\ninfixl 1 `f`\ninfixr 2 `f`, %%",
        "doubel :: Int -> Int\ndouble x = x + x",
        "f True n = n\nf False = negate",
        "f = x where { x = 1; x = 2; (y, z) = (1, 2); z free; w :: Int }",
        "(a, b) = (1, 2)",
        "first x:_ = x",
        "f external",
    ]));
}

#[test]
fn patterns() {
    assert_snapshot!(errors(&[
        "f (Just a b) = a\ng Just x = x",
        "f g (g x) = x",
        "f xs = case xs of _ ++ [x] -> x",
        "f = \\x x -> x\ng y = case y of (x, ~(x, _)) -> x",
        "f [1 .. 3] (x :: Int) (-y) (1 z) Nothing@_ (id ~w) = 0",
        "{-# LANGUAGE NoAnonFreeVars, NoFunctionalPatterns #-}\nf (id x) = (x, _)",
        "f x = x@1 + (~x)",
    ]));
}

#[test]
fn records() {
    assert_snapshot!(errors(&[
        "data P = P { name :: String, age :: Int }\nf = P { nmae = \"\", age = 1, age = 2 }",
        "f (Just { x = 1 }) (id { y = 2 }) = 0",
        "data T = A { a :: Int } | B { b :: Int }\nf r = r { a = 1, b = 2 }\ng r = r {}",
        "data T = A { x, x :: Int } | B { x :: Bool }",
    ]));
}

#[test]
fn fixities() {
    assert_snapshot!(errors(&[
        "f = 1 == 2 == True",
        "infixr 6 +>\na +> _ = a\nf = 1 + 2 +> 3",
        "f = 2 * -3",
        "f = (* 1 + 2)\ng = (1 + 2 *)",
        "x : xs +++ ys = (x, xs, ys)",
    ]));
}

#[test]
fn default_rules() {
    let pragma = "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}\nf True = 1";
    assert_snapshot!(errors(&[
        &format!("{pragma}\nf'default = 0"),
        &format!("{pragma}\nf'default _ = 0\nf'default _ = 2"),
        &format!("{pragma}\nf'default _ = 'c'"),
    ]));
}

#[test]
fn suspicious() {
    assert_snapshot!(warnings(&[
        "f x _y = let z = 1; loop n = loop n in [() | w <- \"ab\"]",
        "module Test (f) where\nimport Test.Prop\nisOne = f -=- 1\nf = g\ng = 1\nunused = alsoUnused\nalsoUnused = unused",
        "f :: Maybe a -> Int\nf Nothng = 0",
        "f :: Integer -> Strng -> Tree -> ()\nf _ _ _ = ()",
        "f True = 1\ng = 2\nf False = 0",
        "f _ = 1\nf'default _ = 0",
        "module Test.Propositions (Prop) where\ndata Prop = Truth\ntruth = Truth",
        "{-# OPTIONS_FRONTEND -Wno-unused-bindings #-}\nimport Prelude hiding (sum)\nf x = 1",
    ]));
}

#[test]
fn tables() {
    assert_snapshot!(errors(&[
        "{-# TABLE #-}",
        "{-# TABLE raech #-}\nreach x = x",
        "{-# TABLE minimun cost #-}\ncost x = x",
        "{-# TABLE go #-}\nf = go 1 where go x = x",
        "{-# TABLE f #-}\n{-# TABLE maximum f #-}\nf = True",
        "{-# TABLE twice #-}\ntwice f x = f (f x)",
        "data Step = Done | Step (Int -> Step)\n{-# TABLE f #-}\nf :: Int -> [Step]\nf _ = []",
        "{-# TABLE f #-}\nf :: Int -> IO ()\nf = print",
        "{-# TABLE f #-}\nf :: Int -> Int\nf = id",
        "data Town = Kiel\n{-# TABLE minimum f #-}\nf :: Town\nf = Kiel",
    ]));
}
