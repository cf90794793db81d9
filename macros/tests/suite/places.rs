//! An error says where in this file its Curry has gone wrong.

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use curry_lang::{Error, ErrorKind, Stream, curry};

curry! {
    best :: [Int] -> Int
    best xs = 1 + head (filter (> 100) xs)

    average :: [Int] -> Int
    average xs = total + 1
      where total = div (foldr (+) 0 xs) (length xs)

    #[allow(curry::incomplete_patterns)]
    colour :: String -> Int
    colour "red" = 1
    colour "green" = 2

    sign :: Int -> Int
    sign n | n > 0 && n < 9 = 1
           | n < 0 && n > -9 = error "negative"

    paint :: String -> Int -> Int
    paint name n = colour name * sign n

    isLarge :: Int -> Bool
    isLarge size = size > 9

    large :: Int
    large | isLarge amount = amount where amount free

    lastOf :: [Int] -> Int
    lastOf xs
      | _ ++ [x] =:= xs = x
      where x free

    spin :: Int -> Int
    spin n = if n < 0 then n else spin (n + 1)

    load :: String -> IO Int
    load path = do
      text <- readFile path
      return (read text)
}

/// The rest of the line from the place on.
fn blamed<T>(result: Result<T, Error>, kind: ErrorKind) -> &'static str {
    let error = result.err().unwrap();
    let place = error.place().unwrap();
    assert_eq!((error.kind(), place.file()), (kind, file!()));
    assert!(error.to_string().ends_with(&format!(" (at {place})")), "{error}");
    &include_str!("places.rs").lines().nth(place.line() - 1).unwrap()[place.column() - 1..]
}

#[test]
fn a_missing_value_has_the_place_of_the_failure() {
    let blamed = |result| blamed(result, ErrorKind::NoValue);
    assert_eq!(blamed(best([1, 2]).first()), "head (filter (> 100) xs)");
    assert_eq!(blamed(paint("gren".into(), 1).only()), r#"colour "red" = 1"#);
    assert_eq!(blamed(paint("red".into(), 0).first()), r#"n < 0 && n > -9 = error "negative""#);
    assert_eq!(blamed(last_of([]).first()), "_ ++ [x] =:= xs = x");
    assert_eq!(blamed(best(vec![1]).parallel(2).first()), "head (filter (> 100) xs)");
    assert_eq!(blamed(load("Cargo.toml".into())), "read text)");
}

#[test]
fn an_error_has_the_place_that_raised_it() {
    let blamed = |result| blamed(result, ErrorKind::Raised);
    assert_eq!(blamed(average([]).first()), "div (foldr (+) 0 xs) (length xs)");
    assert_eq!(blamed(paint("red".into(), -1).first()), r#"error "negative""#);
    assert_eq!(blamed(paint("red".into(), -1).parallel(2).first()), r#"error "negative""#);
    assert_eq!(blamed(load("missing.txt".into())), "readFile path");
}

#[test]
fn a_suspension_names_the_operator_as_it_is_written() {
    assert_eq!(blamed(large().first(), ErrorKind::Suspended), "> 9");
    assert!(large().first().unwrap_err().to_string().starts_with("suspended: `>` waits"));
}

#[test]
fn a_limit_has_the_place_of_the_operation() {
    let result = spin(0).timeout(Duration::from_millis(10)).first();
    assert!(blamed(result, ErrorKind::Timeout).starts_with("spin n ="));
}

#[test]
fn a_stream_has_the_places_of_its_search() {
    let mut first = pin!(Stream::new(|| best([1])).first());
    let result = loop {
        match first.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => break result,
            Poll::Pending => std::thread::yield_now(),
        }
    };
    assert_eq!(blamed(result, ErrorKind::NoValue), "head (filter (> 100) xs)");
}
