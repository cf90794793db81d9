//! The iterator and its builder.

use std::thread;
use std::time::Duration;

use curry_lang::{Cancel, ErrorKind, Strategy};

use crate::{all, items, only};

curry_lang::curry! {
    import Data.IORef
    import System.Environment (getEnv)

    from :: Int -> Int
    from n = n ? from (n + 1)

    leftLoop :: Int -> Int
    leftLoop n = leftLoop (n + 1) ? n

    spin :: Int -> Int
    spin n = if n < 0 then n else spin (n + 1)

    besideSpin :: Int
    besideSpin = spin 0 ? 7

    hoard :: [Int]
    hoard = [1 ..]

    subset :: [Int] -> [Int]
    subset [] = []
    subset (x : xs) = x : subset xs ? subset xs

    gather :: Int -> Int -> Char -> Bool -> Float -> String -> Maybe Int -> Int -> Int
           -> ((Int, Int, Char, Bool), (Float, String, Maybe Int, Int, Int))
    gather a b c d e f g h i = ((a, b, c, d), (e, f, g, h, i))

    itself :: Int
    itself = let x = x + 1 in x

    nothing :: Int
    nothing = failed

    raising :: Int
    raising = 1 ? error "no more" ? 2

    waiting :: Int
    waiting = (let x free in x + 1) ? 5

    counted :: Int -> IO (Int, String)
    counted n = do
        counter <- newIORef 0
        mapM_ (|k| modifyIORef counter (+ k)) [1 .. n]
        total <- readIORef counter
        name <- getEnv "CARGO_PKG_NAME"
        return (total, name)

    unreadable :: IO String
    unreadable = readFile "no such file"

    undecided :: IO Bool
    undecided = return True ? return False

    impossible :: IO ()
    impossible = failed
}

#[test]
fn a_search_is_lazy() {
    assert_eq!(from(5).take(3).collect::<Result<Vec<_>, _>>(), Ok(vec![5, 6, 7]));
    assert_eq!(all(from(5).limit(2)), [5, 6]);
    assert!(all(spin(0).limit(0)).is_empty());
    drop(spin(0));
}

#[test]
fn every_argument_arrives_alone_or_shared() {
    let (big, text) = (i64::MAX, || "x".to_owned());
    let call = || gather(1, big, 'c', true, 0.5, text(), None, -1, -big);
    let expected = ((1, big, 'c', true), (0.5, text(), None, -1, -big));
    assert_eq!([only(call()), only(call().parallel(2))], [expected.clone(), expected]);
}

#[test]
fn strategies() {
    for strategy in [Strategy::BreadthFirst, Strategy::IterativeDeepening, Strategy::Fair] {
        let found = all(left_loop(0).strategy(strategy).limit(20));
        assert!(found.len() == 20 && found.iter().all(|&n| n < 100), "{strategy:?}: {found:?}");
    }
    assert_eq!(beside_spin().strategy(Strategy::Fair).first(), Ok(7));
}

#[test]
fn a_parallel_search_finds_the_same_values() {
    let numbers: Vec<_> = (1..=10).collect();
    let [mut alone, mut together] =
        [all(subset(numbers.clone())), all(subset(numbers).parallel(3))];
    alone.sort();
    together.sort();
    assert!(alone.len() == 1024 && alone == together);
    assert_eq!(all(from(0).parallel(2).limit(50)).len(), 50);
    assert_eq!(items(subset(1..3).parallel(2)), [Err(ErrorKind::Unsupported)]);
    assert_eq!(items(waiting().parallel(2)), [Ok(5), Err(ErrorKind::Suspended)]);
}

#[test]
fn a_late_change_to_big_integers_loses_no_value_in_silence() {
    let started =
        |mut search: curry_lang::Search<i64>| search.next().map(|_| search.big()).unwrap();
    assert_eq!(started(from(0)).first(), Ok(1.into()));
    assert_eq!(items(started(from(0).parallel(2))), [Err(ErrorKind::Unsupported)]);
}

#[test]
fn limits_arrive_as_errors() {
    assert_eq!(items(spin(0).timeout(Duration::from_millis(20))), [Err(ErrorKind::Timeout)]);
    assert_eq!(items(hoard().max_memory(4 << 20)), [Err(ErrorKind::OutOfMemory)]);
}

#[test]
fn another_thread_cancels() {
    let cancel = Cancel::new();
    thread::scope(|scope| {
        let searcher = scope.spawn(|| items(spin(0).cancel_on(&cancel)));
        thread::sleep(Duration::from_millis(10));
        cancel.cancel();
        assert_eq!(searcher.join().unwrap(), [Err(ErrorKind::Cancelled)]);
    });
    assert_eq!(items(from(0).cancel_on(&cancel)), [Err(ErrorKind::Cancelled)]);
}

#[test]
fn failure_error_and_suspension_differ() {
    assert_eq!(items(nothing()), []);
    assert_eq!(nothing().first().unwrap_err().kind(), ErrorKind::NoValue);
    assert_eq!(items(raising()), [Ok(1), Err(ErrorKind::Raised)]);
    assert!(
        raising().last().unwrap().unwrap_err().to_string().starts_with("user error: no more (at ")
    );
    assert_eq!(items(waiting()), [Ok(5), Err(ErrorKind::Suspended)]);
}

#[test]
fn actions_run_at_once() {
    assert_eq!(counted(4), Ok((10, "curry-lang".to_owned())));
    assert_eq!(unreadable().unwrap_err().kind(), ErrorKind::Raised);
    assert!(undecided().unwrap_err().to_string().contains("non-deterministic"));
    assert_eq!(impossible().unwrap_err().kind(), ErrorKind::NoValue);
}

#[test]
fn many_searches_are_alive_at_once_on_many_threads() {
    let interleave = |start: i64| {
        let mut searches: Vec<_> = (0..100).map(|n| from(start + n)).collect();
        for round in 0..3 {
            for (search, n) in searches.iter_mut().zip(0..) {
                assert_eq!(search.next(), Some(Ok(start + n + round)));
            }
        }
        only(subset(Vec::new()))
    };
    thread::scope(|scope| {
        for start in 0..4 {
            scope.spawn(move || interleave(start * 1000));
        }
    });
}

#[test]
fn a_value_that_needs_itself_is_an_error_before_it_fills_the_memory() {
    assert_eq!(items(itself().max_memory(32 << 20)), [Err(ErrorKind::Loop)]);
}
