//! Values on their way to Curry and back.

use std::cmp::Ordering;
use std::collections::HashSet;

use curry_lang::{BigInt as Big, Either, ErrorKind, Nested};

use crate::{all, items, only};

curry_lang::curry! {
    data Person = Person { name :: String, age :: Int }
    data Shape = Dot | Circle Float | Rect { width, height :: Int }
    data Tree a = Leaf a | Node (Tree a) (Tree a)
    data Rose = Rose Int [Rose]
    data Tagged t a = Tagged a
    data Void
    newtype Metres = Metres Float
    newtype BigInt = BigInt Int
    type Version = (Int, Int)

    mixed :: (Int, Float, Char, Bool, String, ()) -> (String, Bool, Char, Float, Int)
    mixed (n, x, c, b, s, ()) = (reverse s, not b, succ c, x * 2, n - 1)

    wrapped :: Maybe (Either Int [String]) -> Either Ordering (Maybe [Int])
    wrapped Nothing = Right Nothing
    wrapped (Just (Left n)) = Left (compare n 0)
    wrapped (Just (Right texts)) = Right (Just (map length texts))

    older :: Person -> Person
    older p = p { age = age p + 1 }

    grow :: Shape -> Shape
    grow Dot = Circle 1
    grow (Circle r) = Rect 1 (round r)
    grow (Rect _ _) = Dot

    longer :: Tagged Void Metres -> Metres
    longer (Tagged (Metres x)) = Metres (x + 1)

    newer :: Version -> Version
    newer (major, minor) = (major, minor + 1)

    power :: Int -> Int
    power n = 2 ^ n ? 1

    square :: [BigInt] -> [BigInt]
    square ns = [BigInt (n * n) | BigInt n <- ns]

    partlyFree :: [Bool]
    partlyFree = [_] ? (True : _) ? [False]

    surrogate :: Char
    surrogate = chr 55296

    total :: [Int] -> (Int, [Int])
    total ns = (foldr (+) 0 ns, ns)

    mirror :: Tree a -> Tree a
    mirror (Leaf x) = Leaf x
    mirror (Node l r) = Node (mirror r) (mirror l)

    depth :: Rose -> Int
    depth (Rose _ children) = 1 + foldr (max . depth) 0 children

    stem :: Int -> Rose
    stem n = Rose n [stem (n - 1) | n > 1]
}

#[test]
fn built_in_types() {
    let result = only(mixed((i64::MAX, 0.25, 'λ', true, "a→😀".into(), ())));
    assert_eq!(result, ("😀→a".into(), false, 'μ', 0.5, i64::MAX - 1));
    assert_eq!(only(wrapped(None)), Either::Right(None));
    assert_eq!(only(wrapped(Some(Either::Left(-3)))), Either::Left(Ordering::Less));
    let texts = vec![String::new(), "ab".into()];
    assert_eq!(only(wrapped(Some(Ok(texts).into()))), Either::Right(Some(vec![0, 2])));
}

#[test]
fn structs_enums_and_synonyms() {
    let ada = Person { name: "Ada".into(), age: 36 };
    assert_eq!(only(older(ada.clone())), Person { age: 37, ..ada });
    assert_eq!(only(grow(Shape::Dot)), Shape::Circle(1.0));
    assert_eq!(only(grow(Shape::Circle(3.0))), Shape::Rect { width: 1, height: 3 });
    assert_eq!(only(grow(Shape::Rect { width: 0, height: 0 })), Shape::Dot);
    assert_eq!(only(longer(Tagged(Metres(1.5)))), Metres(2.5));
    let version: Version = only(newer((1, 2)));
    assert_eq!(version, (1, 3));
}

#[test]
fn an_int_beyond_i64_is_an_error_or_a_big_int() {
    assert_eq!(all(power(62)), [1 << 62, 1]);
    assert_eq!(items(power(63)), [Err(ErrorKind::Conversion), Ok(1)]);
    assert_eq!(all(power(100).big()), [Big::from(1) << 100, Big::from(1)]);
    assert_eq!(only(square(vec![Big::from(-1) << 70, 3.into()])), [Big::from(1) << 140, 9.into()]);
}

#[test]
fn what_rust_cannot_hold_is_an_error_and_the_search_goes_on() {
    let unbound = Err(ErrorKind::Conversion);
    assert_eq!(items(partly_free()), [unbound.clone(), unbound, Ok(vec![false])]);
    assert_eq!(items(surrogate()), [Err(ErrorKind::Conversion)]);
}

const MILLION: i64 = 1_000_000;

#[test]
fn a_list_of_a_million() {
    let numbers: Vec<_> = (1..=MILLION).collect();
    let (sum, same) = only(total(numbers.clone()));
    assert!(sum == MILLION * (MILLION + 1) / 2 && same == numbers);
}

#[test]
fn a_tree_a_million_deep() {
    let leaf = Nested::new(Tree::Leaf(0));
    let spine = |last, is_left| {
        let node = |rest: Tree<i64>, _| match is_left {
            true => Tree::Node(rest.into(), leaf.clone()),
            false => Tree::Node(leaf.clone(), rest.into()),
        };
        (0..MILLION).fold(Tree::Leaf(last), node)
    };
    let mirrored = only(mirror(spine(7, true)));
    assert!(mirrored == spine(7, false));
    assert!(mirrored != spine(8, false));
    assert!(format!("{mirrored:?}").starts_with("Node(Leaf(0), Node(Leaf(0), "));
    assert_eq!(HashSet::from([mirrored.clone(), mirrored]).len(), 1);
}

#[test]
fn recursion_through_a_list() {
    let Rose(2, children) = only(stem(2)) else { panic!("the root is 2") };
    assert_eq!(children.into_inner(), [Rose(1, Vec::new().into())]);
    assert_eq!(only(depth(only(stem(50_000)))), 50_000);
}
