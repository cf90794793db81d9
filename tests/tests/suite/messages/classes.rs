use super::{errors, warnings};

#[test]
fn missing_data() {
    assert_snapshot!(errors(&[
        "anything :: a\nanything = x where x free",
        "final :: Eq a => [a] -> a\nfinal (_ ++ [x]) = x",
        "same :: a -> a -> Bool\nsame x x = True",
        "pair :: a -> (a, b)\npair x = (x, _)",
        "{-# LANGUAGE NoDataDeriving #-}\ndata T = T\nf = T =:= T",
        "f = g True && True where g free",
        "data Ops = Ops { run :: Int -> Int, name :: String }\nf = Ops { name = \"\" }\ng = f =:= f",
    ]));
}

#[test]
fn missing_instances() {
    assert_snapshot!(errors(&[
        "data Colour = Red\nf = show [Just Red]",
        "f = show not\ng = print getLine",
        "f = \"a\" + \"b\"\ng = [0.5 .. 2 :: Float]",
        "class Sized a where size :: a -> Int\nf = size True",
        "same :: a -> a -> Bool\nsame x y = [x] == [y]",
        "first :: Monad m => m [a] -> m a\nfirst m = do { x : _ <- m; return x }",
        "f = (show :: a -> String) ()",
        "data Box a = Box a\ninstance Show (Box a) where show (Box x) = show x",
        "class Named a where\n  name :: a -> String\n  name = show",
        "data T = T\ninstance Ord T",
        "f s = show (read s)",
    ]));
}

#[test]
fn classes_and_instances() {
    assert_snapshot!(errors(&[
        "class B a => A a\nclass A a => B a",
        "class C a where\n  size :: Int",
        "class C a b | a -> c\ninstance C Int",
        "data T = T\ninstance Show T where { shwo _ = \"\"; helper = 1 }",
        "data T = T\ninstance Semigroup T",
        "data T = T\ninstance Data T",
        "instance Show b => Num [a]",
        "class C a\ninstance C [a]\ninstance C [b]\ninstance Eq Bool",
        "class C a b | a -> b\ninstance C Int [b]",
        "class C a b | a -> b\ninstance C Int Bool\ninstance C Int Char",
        "class C a where c :: a\ninstance C (a, Int) where c = failed\ninstance C (Int, a) where c = failed\nf = c :: (Int, Int)",
        "data T = T\ninstance Show T where show _ = 'T'",
    ]));
}

#[test]
fn missing_methods() {
    assert_snapshot!(warnings(&["class C a where { one, (<+>) :: a }\ninstance C Int"]));
}
