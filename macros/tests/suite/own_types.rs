//! `#[rust(PATH)]`: the application's types in Curry.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::sync::Arc;

use curry_lang::ErrorKind;

/// It has none of Rust's traits, and needs none.
pub struct User {
    name: String,
    age: u32,
    role: Role,
}

pub enum Role {
    Admin,
    Guest,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Numbers(i8, u8, i16, u16, i32, u64, usize, i128, u128, f32);

#[derive(Clone, Debug, Default, PartialEq)]
struct Collections {
    by_hash: HashMap<String, u8>,
    by_order: BTreeMap<(u16, char), Vec<Box<str>>>,
    hashed: HashSet<Arc<str>>,
    ordered: BTreeSet<i32>,
    queue: VecDeque<Option<Arc<f32>>>,
    pair: [u8; 2],
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Trees {
    prices: HashMap<String, u32>,
    levels: BTreeSet<Level>,
}

/// Its order is the reverse of Curry's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Level {
    High,
    Low,
}

#[derive(Debug, PartialEq)]
enum Tree<T> {
    Leaf,
    Node(Box<Tree<T>>, T, Box<Tree<T>>),
}

#[derive(Debug, PartialEq)]
struct Garden {
    tree: Tree<u8>,
}

#[derive(Debug, PartialEq)]
struct Bag<T: Ord>(BTreeSet<T>);

#[derive(Debug, PartialEq)]
enum Command {
    Move { x: i32, r#type: Result<u8, String> },
}

#[derive(Debug, PartialEq)]
struct Id(u64);

trait Clock: Send + Sync {
    fn now(&self) -> i64;
}

struct Prices(HashMap<String, i64>);

curry_lang::curry! {
    import qualified Data.Map as Map
    import qualified Data.Set as Set

    #[rust(self::Role)] data Role = Admin | Guest deriving (Eq, Show)
    #[rust(User)] data User = User { name :: String, age :: Int, role :: Role } deriving Show

    data Verdict = Allow User | Deny String

    verdict :: User -> Verdict
    verdict u = if role u == Admin || age u >= 18 then Allow u else Deny (name u)

    older :: Int -> User -> User
    older years u = u { age = age u + years }

    #[rust(Numbers)]
    data Numbers = Numbers Int Int Int Int Int Int Int Int Int Float

    scale :: Int -> Numbers -> Numbers
    scale n (Numbers a b c d e f g h i x) = Numbers a (n * b) c d e f g h (n * i) (x * fromInt n)

    #[rust(Collections)]
    data Collections = Collections
      { byHash :: [(String, Int)], byOrder :: [((Int, Char), [String])], hashed :: [String]
      , ordered :: [Int], queue :: [Maybe Float], pair :: [Int] }

    shadow :: Collections -> Collections
    shadow c = c { byHash = ("a", 9) : byHash c, pair = filter (> 0) (pair c) }

    #[rust(Level)] data Level = Low | High deriving (Eq, Ord)
    #[rust(Trees)] data Trees = Trees { prices :: Map.Map String Int, levels :: Set.Set Level }

    inspect :: String -> Trees -> (Maybe Int, [Level], Trees)
    inspect key t = (Map.lookup key (prices t), Set.toList (levels t), t { prices = Map.insert "new" 1 (prices t) })

    #[rust(Tree)] data Tree a = Leaf | Node (Tree a) a (Tree a)
    #[rust(Garden)] data Garden = Garden { tree :: Tree Int }

    flatten :: Tree a -> [a]
    flatten Leaf = []
    flatten (Node l x r) = flatten l ++ x : flatten r

    chain :: [a] -> Tree a
    chain = foldr (Node Leaf) Leaf

    plant :: [Int] -> Garden
    plant = Garden . chain

    #[rust(Bag<a> where a: Ord)] newtype Bag a = Bag [a]

    twice :: Bag a -> [a]
    twice (Bag xs) = xs ++ xs

    #[rust(Command)]
    data Order = #[rust(Move)] Go { #[rust(x)] distance :: Int, #[rust(r#type)] kind :: Either String Int }

    #[rust(Id)] newtype Id = Id Int
    #[rust(std::ops::Range<u8>)] data Span = Span { start :: Int, end :: Int }

    widen :: Id -> Order -> Span -> (Order, Span, Id)
    widen (Id n) (Go d k) (Span a b) = (Go (d + n) k, Span a (b + n), Id (n + 1))

    shown :: Show a => a -> String
    shown = show

    same :: Eq a => a -> a -> Bool
    same = (==)

    #[rust(Prices)] external data Prices
    #[rust(dyn Clock)] external data Clock

    priceOf :: Prices -> String -> Int
    priceOf external

    now :: Clock -> Int
    now external

    bill :: Prices -> Clock -> [String] -> (Int, Prices)
    bill all clock items = (now clock + foldr ((+) . priceOf all) 0 items, all)
}

/// Another block may name the same type, with its constructors in another order.
mod again {
    curry_lang::curry! {
        #[rust(super::Role)] data Rank = Guest | Admin

        promote :: Rank -> Rank
        promote _ = Admin
    }
}

fn price_of(prices: &Prices, item: &str) -> Option<i64> {
    prices.0.get(item).copied()
}

fn now(clock: Arc<dyn Clock>) -> i64 {
    clock.now()
}

fn user(name: &str, age: u32, role: Role) -> User {
    User { name: name.into(), age, role }
}

#[test]
fn a_type_without_traits_crosses_both_ways() {
    let child = user("kim", 9, Role::Guest);
    assert!(matches!(verdict(&child).only(), Ok(Verdict::Deny(name)) if name == "kim"));
    let grown = older(9, child).only().unwrap();
    assert!(matches!(verdict(grown).only(), Ok(Verdict::Allow(User { age: 18, .. }))));
    assert!(matches!(again::promote(Role::Guest).only(), Ok(Role::Admin)));
}

#[test]
fn a_number_that_does_not_fit_is_an_error_that_names_its_field() {
    let error = older(-10, user("kim", 9, Role::Guest)).only().err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Conversion);
    assert_eq!(
        error.to_string(),
        "in the field `age` of `User`, the `Int` -1 does not fit a `u32`"
    );
    let extreme = Numbers(i8::MIN, 255, -3, 4, i32::MAX, u64::MAX, 7, i128::MIN, u128::MAX, 0.5);
    assert_eq!(scale(1, &extreme).only().as_ref(), Ok(&extreme));
    assert_eq!(scale(1, extreme.clone()).only(), Ok(extreme));
    let fault = |numbers: Numbers| scale(2, numbers).only().unwrap_err().to_string();
    assert!(fault(Numbers { 1: 128, ..Numbers::default() }).ends_with("256 does not fit a `u8`"));
    assert!(fault(Numbers { 8: u128::MAX, ..Numbers::default() }).starts_with("in field 9 of"));
    assert!(fault(Numbers { 9: f32::MAX, ..Numbers::default() }).ends_with("fit an `f32`"));
}

#[test]
fn lists_are_maps_and_sets() {
    let mut all = Collections {
        by_hash: [("a".into(), 1), ("b".into(), 2)].into(),
        by_order: [((1, 'x'), vec!["y".into()])].into(),
        hashed: ["p".into(), "q".into()].into(),
        ordered: [3, -1].into(),
        queue: [None, Some(Arc::new(0.25))].into(),
        pair: [1, 2],
    };
    let found = shadow(&all).only();
    all.by_hash.insert("a".into(), 9);
    assert_eq!(found, Ok(all));
    let error = shadow(Collections::default()).only().unwrap_err();
    assert!(error.to_string().ends_with("length 0 does not fit an array of length 2"), "{error}");
}

#[test]
fn maps_and_sets_are_trees_in_currys_order() {
    let prices = (0..100).map(|n| (n.to_string(), n)).collect();
    let trees = Trees { prices, levels: [Level::High, Level::Low].into() };
    let mut expected = trees.clone();
    expected.prices.insert("new".into(), 1);
    for n in 0..=100 {
        let found = inspect(n.to_string(), &trees).only().unwrap();
        assert_eq!(
            found,
            ((n < 100).then_some(n), vec![Level::Low, Level::High], expected.clone())
        );
    }
}

#[test]
fn generic_and_recursive_types() {
    let leaf = || Box::new(Tree::Leaf);
    assert_eq!(plant([7]).only(), Ok(Garden { tree: Tree::Node(leaf(), 7, leaf()) }));
    let ids = chain(vec![Id(1), Id(2)]).only().unwrap();
    assert_eq!(flatten(&ids).only(), Ok(vec![Id(1), Id(2)]));
    assert_eq!(twice(Bag(['b', 'a'].into())).only(), Ok(vec!['a', 'b', 'a', 'b']));
}

#[test]
fn a_deep_value_needs_no_deep_stack() {
    let mut tree = chain(0..100_000).only().unwrap();
    assert_eq!(flatten(&tree).only(), Ok(Vec::from_iter(0..100_000)));
    // Rust's own `Drop` would recurse.
    while let Tree::Node(_, _, rest) = tree {
        tree = *rest;
    }
}

#[test]
fn parts_may_have_other_names_and_types_may_be_of_other_crates() {
    let command = |x| Command::Move { x, r#type: Err("no".into()) };
    assert_eq!(widen(Id(2), command(1), 3..4).only(), Ok((command(3), 3..6, Id(3))));
}

#[test]
fn own_types_meet_currys_classes() {
    let text = shown(user("kim", 9, Role::Guest)).only().unwrap();
    assert_eq!(text, r#"User {name = "kim", age = 9, role = Guest}"#);
    assert_eq!(same(vec![Role::Admin], vec![Role::Guest]).only(), Ok(false));
}

#[test]
fn external_data_passes_through_untouched() {
    struct Noon;
    impl Clock for Noon {
        fn now(&self) -> i64 {
            1200
        }
    }
    let prices = Arc::new(Prices([("tea".into(), 3)].into()));
    let clock: Arc<dyn Clock> = Arc::new(Noon);
    for search in [
        bill(&prices, &clock, &["tea", "tea"]),
        bill(prices.clone(), clock.clone(), &["tea", "tea"]).parallel(2),
    ] {
        let (total, returned) = search.only().unwrap();
        assert!(total == 1206 && Arc::ptr_eq(&returned, &prices));
    }
    assert_eq!(bill(&prices, &clock, &["ink"]).exists(), Ok(false));
    assert_eq!(Arc::strong_count(&prices), 1);
}
