//! Curry calls Rust.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use curry_lang::{ErrorKind, Strategy};

use crate::{all, items, only};

curry_lang::curry! {
    import Control.Search.SetFunctions (set1, sortValues)

    priceOf :: String -> Int
    priceOf external

    divisors :: Int -> Int
    divisors external

    parse :: String -> Int
    parse external

    note :: String -> IO ()
    note external

    bill :: [String] -> Int
    bill items = foldr ((+) . priceOf) 0 items

    factors :: Int -> (Int, Int)
    factors n = (d, div n d) where d = divisors n

    allDivisors :: Int -> [Int]
    allDivisors n = sortValues (set1 divisors n)

    parsed :: String -> Int
    parsed text = parse text

    later :: Int
    later | price =:= priceOf item & item =:= "tea" = price where item, price free

    notes :: [String] -> IO Int
    notes texts = mapM_ note texts >> mapM_ note texts >> return (length texts)

    each :: (Int -> Int) -> [Int] -> [Int]
    each f ns = map f ns

    folded :: (b -> a -> b) -> b -> [a] -> b
    folded = foldl

    twice :: IO Int -> IO [Int]
    twice action = sequence [action, action]

    firstAbove :: Int -> [Int] -> Int
    firstAbove limit ns = head (filter (> (limit ? limit + 2)) ns)

    huge :: (Int -> Int) -> Int
    huge f = f (2 ^ 64)
}

fn price_of(item: String) -> Option<i64> {
    [("tea", 3), ("cake", 4)].iter().find(|(name, _)| *name == item).map(|&(_, price)| price)
}

fn divisors(n: i64) -> impl Iterator<Item = i64> {
    (1..=n).filter(move |d| n % d == 0)
}

fn parse(text: String) -> Result<i64, std::num::ParseIntError> {
    text.parse()
}

thread_local!(static NOTES: RefCell<String> = const { RefCell::new(String::new()) });

fn note(text: String) {
    NOTES.with_borrow_mut(|notes| notes.push_str(&text));
}

fn strings<const N: usize>(texts: [&str; N]) -> [String; N] {
    texts.map(String::from)
}

#[test]
fn none_fails() {
    assert_eq!(all(bill(strings(["tea", "cake"]))), [7]);
    assert!(all(bill(strings(["tea", "ink"]))).is_empty());
}

#[test]
fn an_iterator_is_one_shared_choice() {
    assert_eq!(all(factors(6)), [(1, 6), (2, 3), (3, 2), (6, 1)]);
    assert_eq!(all(factors(4).strategy(Strategy::IterativeDeepening)), [(1, 4), (2, 2), (4, 1)]);
    assert_eq!(all(factors(12).parallel(2)).len(), 6);
    assert_eq!(only(all_divisors(10)), [1, 2, 5, 10]);
    assert_eq!(factors(i64::MAX).first(), Ok((1, i64::MAX)));
}

#[test]
fn err_raises() {
    assert_eq!(only(parsed("12".into())), 12);
    let error = parsed("twelve".into()).first().unwrap_err();
    assert!(error.to_string().starts_with("user error: invalid digit found in string (at "));
}

#[test]
fn an_external_waits_for_its_arguments() {
    assert_eq!(only(later()), 3);
}

#[test]
fn actions_take_place_in_order() {
    assert_eq!(notes(strings(["a", "b"])), Ok(2));
    assert_eq!(NOTES.take(), "abab");
    let count = Cell::new(0);
    assert_eq!(twice(move || count.replace(count.get() + 1)), Ok(vec![0, 1]));
}

#[test]
fn closures_answer_as_externals_do() {
    let step = 10;
    assert_eq!(only(each(move |n| n + step, [1, 2])), [11, 12]);
    assert_eq!(all(each(|n| [n, -n].into_iter(), [1, 2])), [[1, 2], [1, -2], [-1, 2], [-1, -2]]);
    assert!(all(each(|n| (n > 1).then_some(n), [1, 2])).is_empty());
    assert_eq!(only(folded(|text, c| format!("{c}{text}"), String::new(), ['a', 'b'])), "ba");
    assert_eq!(items(huge(|n| n)), [Err(ErrorKind::Conversion)]);
}

#[test]
fn a_callback_may_search() {
    assert_eq!(only(each(|n| factors(n).count() as i64, [6, 7])), [4, 2]);
}

#[test]
fn an_iterator_is_read_once_and_only_as_far_as_needed() {
    let fetched = Rc::new(Cell::new(0));
    let counter = Rc::clone(&fetched);
    let numbers = (1..).inspect(move |_| counter.set(counter.get() + 1));
    assert_eq!(all(first_above(3, numbers)), [4, 6]);
    assert_eq!(fetched.get(), 6);
}

#[test]
fn a_search_that_is_dropped_half_way_lets_go_of_everything() {
    let witness = Rc::new(());
    let held = Rc::clone(&witness);
    let mut search = each(move |n| std::iter::repeat(Rc::clone(&held)).map(move |_| n), [1]);
    assert_eq!(search.next(), Some(Ok(vec![1])));
    assert!(Rc::strong_count(&witness) > 1);
    drop(search);
    assert_eq!(Rc::strong_count(&witness), 1);
}

#[test]
fn a_panic_ends_only_its_own_search() {
    let mut bystander = factors(6);
    assert_eq!(bystander.next(), Some(Ok((1, 6))));
    let picky = |n| if n > 1 { panic!("{n} is too much") } else { n };
    let error = each(picky, [1, 2]).first().unwrap_err();
    assert!(
        error.kind() == ErrorKind::Panicked && error.to_string().contains("2 is too much (at ")
    );
    assert_eq!(items(first_above(5, (1..).map(picky))), [Err(ErrorKind::Panicked)]);
    assert_eq!(bystander.next(), Some(Ok((2, 3))));
}
