//! Below a limit a large program is accepted. Beyond it, the message names the limit.

use curryc_frontend::limits::{DEPTH, ERRORS, PATTERN_SIZE, TYPE_SIZE, WARNINGS, WIDTH};
use curryc_tests::Scratch;
use curryc_tests::large::{SHAPES, joined};

#[track_caller]
fn assert_refused(program: &str, limit: &str) {
    let errors = Scratch::with(&[("Large.curry", program)]).curryc("check Large.curry").failure(1);
    let start: String = errors.chars().take(2000).collect();
    assert!(errors.contains(&format!("= note: the limit is {limit}")), "{start}");
    assert!(errors.contains("--> Large.curry:"), "{start}");
}

#[test]
fn large_programs_are_accepted() {
    for shape in SHAPES {
        let scratch = Scratch::with(&[("Large.curry", &(shape.program)(shape.usual / 2))]);
        let outcome = scratch.curryc("check Large.curry");
        assert_eq!(outcome.status, Some(0), "{}: {outcome}", shape.name);
    }
}

/// Programs with so many parts in a row, and their values.
fn rows(count: usize) -> [(String, String); 5] {
    let row = |separator, part: fn(usize) -> String| joined(count, separator, part);
    let counted = |program| (program, format!("{count}\n"));
    [
        counted(format!("main = {}", row("+", |_| "1".into()))),
        counted(format!("f x = {}\nmain = head (map f [1 ..])", row("+", |_| "x".into()))),
        counted(format!(
            "f x0 = x{count} where\n{}\nmain = head (map f [0 ..])",
            row("\n", |i| format!("  x{} = x{i} + 1", i + 1))
        )),
        counted(format!(
            "f n\n{}\nmain = f (length [2 .. {count}])",
            row("\n", |i| format!("  | n <= {i} = {}", i + 1))
        )),
        (format!("main = {}", row(" ? ", |i| i.to_string())), row("", |i| format!("{i}\n"))),
    ]
}

fn assert_rows_run(count: usize) {
    for (program, expected) in rows(count) {
        let outcome =
            Scratch::with(&[("Long.curry", &program)]).curryc("run --interpret Long.curry");
        assert!(outcome.stdout == expected, "{}...: {}", &program[..30], outcome.stderr);
    }
}

#[test]
fn a_function_that_is_cut_into_parts_keeps_its_values() {
    assert_rows_run(2100);
    let core =
        Scratch::with(&[("Long.curry", &rows(2100)[4].0)]).curryc("build Long.curry --emit core");
    assert!(core.success().contains("main#part"));
}

#[test]
#[ignore = "slow"]
fn rows_just_inside_the_limit_pass_the_optimiser_and_the_back_end() {
    assert_rows_run(DEPTH - 100);
}

/// They are long enough for their locals to be packed, and for their functions to be split.
#[test]
fn long_blocks_and_tables_keep_their_meaning_in_linear_code() {
    let program = |name, size| {
        let shape = SHAPES.iter().find(|shape| shape.name == name).unwrap();
        Scratch::with(&[("Large.curry", &(shape.program)(size))])
    };
    let mut numbers = vec![1];
    (0..120).for_each(|i| numbers.push(numbers[i] + numbers[i / 2] % 7));
    let sum: usize = numbers[..120].iter().sum();
    let expected = format!("{}{sum}\n", joined(120, "", |i| format!("{}\n", numbers[i])));
    for flags in ["", "--interpret -O0"] {
        let binds = program("binds that stay in use", 120);
        assert_eq!(binds.curryc(&format!("run Large.curry {flags}")).success(), expected);
    }
    let goal = r#"run Large.curry --interpret -e 'map f (words "key0 key299 key170")'"#;
    assert_eq!(program("rules of a function", 300).curryc(goal).success(), "[0,299,170]\n");

    let rust =
        |size| program("binds that stay in use", size).curryc("build Large.curry -O0 --emit rust");
    let (short, long) = (rust(100).success().len(), rust(400).success().len());
    assert!(long < 6 * short, "{short} bytes become {long}");
}

#[test]
fn a_type_that_doubles_at_each_step_is_refused() {
    const CONSTRAINED: &str = "f :: C40 a => a -> a\nf x = x";
    let doubling =
        |first: &str, step: fn(usize) -> String| format!("{first}\n{}\n", joined(40, "\n", step));
    for program in [
        doubling("f0 x = (x, x)", |i| format!("f{} x = f{i} (f{i} x)", i + 1)),
        doubling("f x0 = x40 where", |i| format!("  x{} = (x{i}, x{i})", i + 1)),
        doubling("f x0 = do", |i| format!("  x{} <- Just (x{i}, x{i})", i + 1)) + "  Nothing",
        doubling("type T0 = Int", |i| format!("type T{} = (T{i}, T{i})", i + 1)),
        doubling("type T0 a = (a, a)", |i| format!("type T{} a = T{i} (T{i} a)", i + 1)),
        doubling("class C0 a", |i| format!("class C{i} (a, a) => C{} a", i + 1)) + CONSTRAINED,
        doubling("class C0 a", |i| format!("class (C{i} [a], C{i} (IO a)) => C{} a", i + 1))
            + CONSTRAINED,
        doubling("data K0 = K0", |i| format!("data K{0} f = K{0} (f K{i} K{i})", i + 1)),
    ] {
        assert_refused(&program, &format!("{TYPE_SIZE} constructors and variables in one type"));
    }
}

#[test]
fn a_search_for_instances_that_does_not_end_is_refused() {
    let class = "class C a where c :: a -> Int\nmain = c [True]\n";
    for instance in ["C [a] => C [a]", "C [[a]] => C [a]", "(C [[a]], C [Maybe a]) => C [a]"] {
        let program = format!("{class}instance {instance} where c _ = 0");
        assert_refused(&program, &format!("{TYPE_SIZE} instances for one constraint"));
    }
}

#[test]
fn a_very_long_expression_is_refused() {
    let program = format!("main = 1{}", "+1".repeat(DEPTH));
    assert_refused(&program, &format!("{DEPTH} operators, elements or statements in a row"));
}

#[test]
fn a_very_large_pattern_is_refused() {
    let limit = format!("{PATTERN_SIZE} parts or characters");
    assert_refused(&format!("f \"{}\" = 1", "a".repeat(PATTERN_SIZE)), &limit);
    assert_refused(&format!("f ({}[]) = 1", "_:".repeat(PATTERN_SIZE)), &limit);
}

#[test]
fn a_very_wide_declaration_is_refused() {
    let names = |separator| joined(WIDTH + 1, separator, |i| format!("x{i}"));
    assert_refused(&format!("data T = T {{ {} :: Int }}", names(", ")), &format!("{WIDTH} fields"));
    assert_refused(&format!("class C a where {} :: a", names(", ")), &format!("{WIDTH} methods"));
    assert_refused(&format!("type T {} = Int", names(" ")), &format!("{WIDTH} parameters"));
}

#[test]
fn warnings_beyond_the_limit_are_counted() {
    let program = joined(WARNINGS + 7, "\n", |i| format!("f{i} unused = ()"));
    let outcome = Scratch::with(&[("Many.curry", &program)]).curryc("check Many.curry");
    assert_eq!(outcome.stderr.matches("is never used").count(), WARNINGS);
    assert!(outcome.stderr.contains("this module has 7 more warnings"), "{outcome}");
}

#[test]
fn errors_beyond_the_limit_are_counted() {
    let program = joined(ERRORS + 7, "\n", |i| format!("f{i} = missing{i}"));
    let errors = Scratch::with(&[("Many.curry", &program)]).curryc("check Many.curry").failure(1);
    assert_eq!(errors.matches("is not defined").count(), ERRORS);
    assert!(errors.contains("error: and 7 more errors"), "{errors}");
}
