//! Values and constants that stay across calls and threads.
//!
//! A call that has too little memory to copy or to compute a value shows that it does neither.

use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use curry_lang::{ErrorKind, Search};

const LITTLE: usize = 256 << 10;

pub struct Note(i64);

curry_lang::curry! {
    import Control.Search.SetFunctions (set2, sortValues)
    import qualified Data.Map as Map

    #[curry(keep)] newtype Index a = Index (Map.Map Int a)
    #[rust(Note)] external data Note

    data Versions = Versions { before :: Index String, after :: Index String }

    index :: [(Int, a)] -> Index a
    index = Index . Map.fromList

    find :: Index a -> Int -> Maybe a
    find (Index tree) key = Map.lookup key tree

    update :: Index String -> Int -> Versions
    update old@(Index tree) key = Versions old (Index (Map.insert key (show (negate key)) tree))

    neighbours :: Index String -> Int -> [Maybe String]
    neighbours i key = sortValues (set2 (|j k| find j (k ? k + 1)) i key)

    {-# TABLE next #-}
    next :: Index String -> Int -> Int
    next i key = key ? maybe failed length (find i (next i key))

    /// Keeps much alive beside the index, through many collections.
    churn :: Index String -> Int -> Int
    churn i n = let all = [(k, find i (mod k 10)) | k <- [1 .. n]] in length all + foldl (|sum (_, s)| sum + maybe 0 length s) 0 all

    unbound :: Index Int
    unbound = Index (Map.singleton 1 _)
}

fn numbers(count: i64) -> Index<String> {
    index(&Vec::from_iter((0..count).map(|n| (n, n.to_string())))).only().unwrap()
}

#[test]
fn an_index_is_built_once_and_queried_from_many_threads() {
    let all = numbers(20_000);
    thread::scope(|scope| {
        for key in [0, 777, 19_999] {
            let all = &all;
            scope.spawn(move || {
                assert_eq!(find(all, key).max_memory(LITTLE).only(), Ok(Some(key.to_string())));
                let both = neighbours(all.clone(), key).max_memory(LITTLE).only().unwrap();
                assert!(both.len() == 2 && both.contains(&Some(key.to_string())));
            });
        }
    });
    assert_eq!(next(&all, 12_345).max_memory(LITTLE).all_values(), Ok(vec![1, 5, 12_345]));
    let pending = find(&all, 5);
    drop(all);
    assert_eq!(pending.only(), Ok(Some("5".into())));
}

#[test]
fn the_collector_leaves_it_alone() {
    let all = numbers(10);
    for _ in 0..2 {
        assert_eq!(churn(&all, 60_000).max_memory(48 << 20).only(), Ok(120_000));
    }
}

#[test]
fn a_new_version_shares_the_old_one() {
    let mut all = numbers(1000);
    for key in 0..2000 {
        let Versions { before, after } = update(all, key).only().unwrap();
        assert_eq!(find(before, key).only(), Ok((key < 1000).then(|| key.to_string())));
        all = after;
    }
    assert!((0..2000).all(|key| find(&all, key).only() == Ok(Some((-key).to_string()))));
}

#[test]
fn it_holds_external_data_for_as_long_as_it_lives() {
    let note = Arc::new(Note(7));
    let notes = index([(1, note.clone())]).only().unwrap();
    assert_eq!(find(&notes, 1).only().unwrap().map(|note| note.0), Some(7));
    assert_eq!(Arc::strong_count(&note), 2);
    drop(notes);
    assert_eq!(Arc::strong_count(&note), 1);
    assert_eq!(unbound().only().unwrap_err().kind(), ErrorKind::Conversion);
}

mod constants {
    curry_lang::curry! {
        module Constants (square, name, natural, ones, risky) where

        import qualified Data.Map as Map

        squares :: [Int]
        squares = reverse [n * n | n <- [1 .. 20000]]

        square :: Int -> Int
        square n = foldl (+) 0 squares + n

        names :: Map.Map Int String
        names = Map.fromList [(n, show n) | n <- [1 .. 5000]]

        name :: Int -> Maybe String
        name n = Map.lookup n names

        naturals :: [Int]
        naturals = 0 : map (+ 1) naturals

        natural :: Int -> Int
        natural n = naturals !! n

        loop :: [Int]
        loop = 1 : loop

        ones :: Int -> [Int]
        ones n = if n < 0 then loop else take n loop

        quotients :: [Int]
        quotients = [div 1000 (1000 - n) | n <- [0 .. 1000]]

        risky :: Int -> Int
        risky n = quotients !! n
    }
}

#[test]
fn a_constant_that_a_call_has_finished_serves_the_next() {
    let sum = constants::square(0).only().unwrap();
    assert_eq!(constants::square(1).max_memory(LITTLE).only(), Ok(sum + 1));
}

#[test]
fn a_constant_that_a_call_has_begun_is_finished_aside() {
    let (start, name) = (Instant::now(), |n| -> Search<_> { constants::name(n) });
    while name(9).max_memory(LITTLE).only().is_err() {
        assert_eq!(name(7).only(), Ok(Some("7".into())));
        assert!(start.elapsed() < Duration::from_secs(120), "it is computed anew each time");
        thread::sleep(Duration::from_millis(50));
    }
    assert_eq!(name(4321).max_memory(LITTLE).only(), Ok(Some("4321".into())));
}

#[test]
fn a_constant_that_is_endless_or_partial_stays_lazy() {
    for n in [500, 10, 900] {
        assert_eq!(constants::natural(n).only(), Ok(n));
        assert_eq!(constants::risky(n).only(), Ok(1000 / (1000 - n)));
        assert_eq!(constants::ones(3).only(), Ok(vec![1; 3]));
    }
    assert_eq!(constants::risky(1000).only().unwrap_err().kind(), ErrorKind::Raised);
    let endless = constants::ones(-1).max_memory(4 << 20).timeout(Duration::from_secs(60));
    assert_eq!(endless.only().unwrap_err().kind(), ErrorKind::OutOfMemory);
}
