//! Warnings about patterns, and the size of the code for them.

use curryc_tests::Scratch;

fn warnings(source: &str) -> String {
    let outcome = Scratch::with(&[("A.curry", source)]).curryc("check A.curry");
    assert_eq!(outcome.status, Some(0), "{outcome}");
    outcome.stderr
}

const SUSPICIOUS: &str = "\
fib :: Int -> Int
fib 0 = 0
fib n = fib (n - 1)

second :: [Maybe Bool] -> Bool
second []                 = True
second [_]                = True
second (_ : Nothing : _)  = True
second (_ : Just True : _) = False

digit :: (Char, String) -> Int
digit pair = case pair of
  ('a', _)  -> 1
  (_, \"\")   -> 2
  ('a', \"x\") -> 3
";

#[test]
fn overlapping_rules_and_missing_cases() {
    insta::assert_snapshot!(format!("{SUSPICIOUS}\n{}", warnings(SUSPICIOUS)));
    let silence = "{-# OPTIONS_FRONTEND -Wno-overlapping -Wno-incomplete-patterns #-}\n";
    assert_eq!(warnings(&format!("{silence}{SUSPICIOUS}")), "");
}

#[test]
fn overlap_that_is_plainly_meant_is_no_warning() {
    let meant = [
        "f 1 = 'a'\nf 1 = 'b'",
        "f (x : _) = x\nf (_ : xs) = f xs",
        "f x ys = x : ys\nf x (y : ys) = y : f x ys",
        "f True _ = True\nf _ True = True",
        "f 0 = 1\nf n | n > 0 = n * f (n - 1)",
        "f n | n > 0 = True\nf n | n < 0 = False",
        "{-# RUST #[allow(curry::overlapping)] #-}\nf 0 = 1\nf n = n",
    ];
    for rules in meant {
        assert_eq!(warnings(rules), "", "{rules}");
    }
    let mistaken = [
        "f _ = False\nf 0 = True",
        "f n | n > 0 = 1\nf _ = 0",
        "f 0 = 1\nf n | n > 0 = 2 | otherwise = 3",
        "f x x = 1\nf _ _ = 0",
        "f (_ ++ [x]) = Just x\nf _ = Nothing",
        "{-# RUST #[allow(curry::overlapping)] #-}\ng = 1\nf 0 = 1\nf n = n",
    ];
    for rules in mistaken {
        assert!(warnings(rules).contains("the rules of `f` overlap"), "{rules}");
    }
}

#[test]
fn rules_that_need_a_choice_need_not_overlap() {
    let source = "rotor :: Bool -> Bool -> Bool -> Int\nrotor True False _ = 1\nrotor False _ True = 2\n\
        rotor _ True False = 3\nrotor True True True = 4\nrotor False False False = 5\n";
    assert_eq!(warnings(source), "");
}

#[test]
fn no_alternative_of_a_case_is_copied() {
    const WIDTH: usize = 30;
    let alternative = |row: usize| {
        let column = |index| if index / 2 == row { "True" } else { "_" };
        format!(
            "  ({}) -> {}\n",
            (0..2 * WIDTH).map(column).collect::<Vec<_>>().join(","),
            7000 + row
        )
    };
    let source = format!(
        "f t = case t of\n{}  _ -> 9999\n",
        (0..WIDTH).map(alternative).collect::<String>()
    );
    let scratch = Scratch::with(&[("A.curry", &source)]);
    let core = scratch.curryc("build A.curry -e 'f failed :: Int' -O0 --emit core").success();
    assert_eq!((core.matches("7029").count(), core.matches("9999").count()), (1, 1));
}

#[test]
fn an_external_is_a_warning_where_it_is_reached_and_an_error_where_it_is_called() {
    let source =
        "clock :: IO Int\nclock external\nlate b = if b then fmap (> 9) clock else return b\n";
    let scratch = Scratch::with(&[("A.curry", source)]);
    let unreached = scratch.curryc("run A.curry --interpret -e 1");
    assert_eq!((&*unreached.stdout, &*unreached.stderr), ("1\n", ""));
    let uncalled = scratch.curryc("run A.curry --interpret -e 'late False >>= print'");
    let checked = scratch.curryc("check A.curry");
    assert_eq!((checked.status, &checked.stderr), (Some(0), &uncalled.stderr));
    assert_eq!(uncalled.success(), "False\n");
    insta::assert_snapshot!(format!(
        "{source}\n{}",
        scratch.curryc("run A.curry --interpret -e 'late True'").failure(1)
    ));
}
