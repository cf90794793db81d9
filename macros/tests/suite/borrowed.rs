//! Arguments by reference.

#![allow(clippy::needless_borrows_for_generic_args, reason = "they are what is tested")]

curry_lang::curry! {
    #![curry(borrow)]

    data Point = Point Int Int

    join :: String -> [String] -> String
    join separator = foldr (|word rest| word ++ separator ++ rest) ""

    total :: [Int] -> Maybe Point -> Int
    total ns point = foldl (+) (maybe 0 (|(Point x y)| x + y) point) ns

    count :: String -> [Int] -> Int
    count text ns = length text + length (take 2 ns)

    pairUp :: a -> [a] -> [(a, a)]
    pairUp x = map (|y| (x, y))

    spread :: [Int] -> Int -> Int
    spread ns n = if n == 0 then anyOf ns else length [1 .. n] * 0 + spread ns 0
}

#[test]
fn references_and_values_are_both_taken() {
    let (comma, words) = (String::from(","), vec!["a".to_owned(), "b".to_owned()]);
    let texts = vec!["a", "b"];
    let all = [
        join(",", &["a", "b"]),
        join(&comma, &words),
        join(comma.as_str(), &words[..]),
        join(",", &texts),
        join(",", &texts[..]),
        join(",", vec!["a".into(), "b".into()]),
        join(comma.clone(), words.clone()),
    ];
    drop((comma, words));
    assert!(all.into_iter().all(|search| search.only().unwrap() == "a,b,"));
    assert_eq!(join(",", &[]).only().unwrap(), "");
    assert_eq!(total(&[1, 2], None).only(), Ok(3));
    assert_eq!(total(Vec::new(), &Some(Point(3, 4))).only(), Ok(7));
    assert_eq!(count("é", 0..).only(), Ok(3));
}

#[test]
fn type_variables_are_inferred_through_references() {
    assert_eq!(pair_up(1, &[2]).only(), Ok(vec![(1, 2)]));
    assert_eq!(pair_up(&'a', ['b']).only(), Ok(vec![('a', 'b')]));
    assert_eq!(pair_up("a", &["b"]).only(), Ok(vec![("a".into(), "b".into())]));
}

#[test]
fn what_was_borrowed_outlasts_collections_and_is_shared_by_workers() {
    let numbers = [i64::MIN, 1, i64::MAX];
    assert_eq!(spread(&numbers, 300_000).all_values().unwrap(), numbers);
    let mut found = spread(&numbers, 0).parallel(2).all_values().unwrap();
    found.sort();
    assert_eq!(found, numbers);
}
