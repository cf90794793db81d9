//! Each rewrite takes place: what it is to remove is not in the output.

use curryc::session::on_large_stack;
use curryc_core::{Expr, Function, FunctionKind, Operation, Primitive, Program};
use curryc_tests::{Scratch, link};

use super::optimised;

/// The optimised Core of a program. Unless a goal is given, it calls `run` on some input.
struct Output(Program);

impl Output {
    fn of(source: &str) -> Self {
        Self::of_goal(
            &format!("{source}\nmain = getChar >>= \\c -> putChar (chr (run (ord c)))"),
            "main",
        )
    }

    fn of_goal(source: &str, goal: &str) -> Self {
        let scratch = Scratch::with(&[("Gain.curry", source)]);
        let linked = || link(&scratch.path("Gain.curry"), &[goal.to_owned()]);
        Self(on_large_stack(|| optimised(linked().unwrap_or_else(|errors| panic!("{errors}")))))
    }

    /// The one function whose name holds `part`.
    fn function(&self, part: &str) -> &Function {
        let mut found = self.0.functions.values().filter(|it| it.name.name.contains(part));
        match (found.next(), found.next()) {
            (Some(function), None) => function,
            _ => panic!("not one function is called {part}:\n{}", self.0),
        }
    }

    /// How many nodes outside the goal's own function and `main` satisfy `test`.
    fn count(&self, test: impl Fn(&Expr) -> bool) -> usize {
        let mut count = 0;
        let is_outer = |name: &str| name == "main" || name.starts_with("goal");
        for function in self.0.functions.values().filter(|it| !is_outer(&it.name.name)) {
            function.body.walk(|expr| count += usize::from(test(expr)));
        }
        count
    }

    /// Its functions build no data, no closure and no thunk, and call only known functions.
    fn assert_allocates_nothing(&self) {
        let is_atom = |expr: &Expr| match expr {
            Expr::Construct(_, fields) => fields.is_empty(),
            _ => matches!(expr, Expr::Var(_) | Expr::Literal(_)),
        };
        let allocations = self.count(|expr| match expr {
            Expr::Construct(name, fields) => !fields.is_empty() && name.name != "IOResult",
            Expr::Call(_, arguments) => !arguments.iter().all(is_atom),
            Expr::Let(_, value, _) => !matches!(**value, Expr::Lambda(..)),
            Expr::Apply(target, _) => !matches!(**target, Expr::Var(var) if var.name == "join"),
            _ => false,
        });
        assert_eq!(allocations, 0, "{}", self.0);
        assert!(self.count(|_| true) > 0, "nothing is left to look at:\n{}", self.0);
    }
}

#[test]
fn strict_arguments_are_passed_evaluated() {
    let output = Output::of(
        "tak :: Int -> Int -> Int -> Int
tak x y z = if x <= y then z else tak (tak (x - 1) y z) (tak (y - 1) z x) (tak (z - 1) x y)
run n = tak n (n `div` n) (head [n | n > 0])",
    );
    assert_eq!(output.function("tak").evaluated.len(), 3);
    output.assert_allocates_nothing();
}

#[test]
fn a_pipeline_becomes_one_loop() {
    let output =
        Output::of("run n = foldl (+) 0 (map (* 3) (filter odd (takeWhile (< 900) [1 .. n])))");
    output.assert_allocates_nothing();
}

#[test]
fn nested_comprehensions_and_zips_build_no_list() {
    Output::of("run n = length [() | a <- [1 .. n], b <- [a .. n], a * b == 12]")
        .assert_allocates_nothing();
    Output::of("run n = foldr (+) 0 [a * b | (a, b) <- zip [1 .. n] [2 ..]]")
        .assert_allocates_nothing();
    Output::of("run n = foldl (+) 0 (take n (filter even [n ..]))").assert_allocates_nothing();
}

#[test]
fn fusion_needs_no_names() {
    let output = Output::of(
        "data Tree = Leaf | Node Tree Tree
build :: Int -> Tree
build n = if n == 0 then Leaf else Node (build (n - 1)) (build (n `div` 2))
size Leaf       = 0
size (Node l r) = size l + 1 + size r
run :: Int -> Int
run n = size (build n)",
    );
    output.assert_allocates_nothing();
}

#[test]
fn dictionaries_and_known_functions_vanish() {
    let output = Output::of(
        "power :: (Num a, Integral b) => (a -> a) -> b -> a -> a
power f n x = if n == 0 then x else power f (n - 1) $! f (x + 1)
run :: Int -> Int
run n = power (* n) n 1 + power negate n 2",
    );
    output.assert_allocates_nothing();
}

#[test]
fn a_state_monad_builds_no_closure() {
    let output = Output::of(
        "newtype State a = State (Int -> (a, Int))
unState (State f) = f
instance Functor State where fmap f m = m >>= return . f
instance Applicative State where { pure x = State (\\s -> (x, s)); (<*>) = ap }
instance Monad State where m >>= k = State (\\s -> case unState m s of (x, t) -> unState (k x) t)
add k = State (\\s -> let t = s + k in t `seq` ((), t))
run n = snd (unState (mapM_ add [1 .. n]) 0)",
    );
    assert_eq!(
        output.count(|expr| matches!(expr, Expr::Apply(..) | Expr::Lambda(..))),
        0,
        "{}",
        output.0
    );
}

#[test]
fn a_tuple_in_a_loop_is_unpacked() {
    let output = Output::of(
        "go :: Int -> (Int, Int) -> Int
go n (a, b) = if n == 0 then a else go (n - 1) (b, (a + b) `mod` 100)
run n = go n (0, 1)",
    );
    output.assert_allocates_nothing();
}

#[test]
fn a_counter_stays_evaluated_in_a_search() {
    let output = Output::of_goal(
        "count :: Int -> [Int] -> Int
count n []       = n
count n (x : xs) | x > 0 = count (n + 1) xs
list = [1 ? 0, 2] ? [3]",
        "count 0 list",
    );
    assert_eq!(output.function("count").evaluated.len(), 1);
    output.assert_allocates_nothing();
}

#[test]
fn work_that_branches_share_stays_a_thunk() {
    let output = Output::of_goal(
        "fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
each :: Int -> Int
each n = if n == 0 then 0 else (anyOf [1 .. n] + fib n) ? each (n - 1)",
        "each 30",
    );
    let is_fib = |expr: &Expr| matches!(expr, Expr::Call(name, _) if name.name == "fib");
    assert_eq!(
        output.count(|expr| matches!(expr, Expr::Let(_, value, _) if is_fib(value))),
        1,
        "{}",
        output.0
    );
}

#[test]
fn fields_that_are_always_evaluated_are_marked() {
    let output = Output::of(
        "data Path = Start | Step Int Int Path
walk :: Int -> Path -> Path
walk n path = if n == 0 then path else walk (n - 1) (Step (n * 2) (100 `div` n) path)
end Start = 0
end (Step a b rest) = a + b + end rest
run n = end (walk n Start)",
    );
    let positions: Vec<_> = output.0.evaluated_fields.iter().map(|field| field.1).collect();
    assert_eq!(positions, [0, 2], "{}", output.0);
}

#[test]
fn unneeded_and_constant_parameters_go() {
    let output = Output::of(
        "spin :: Int -> Int -> Int -> Int
spin modulus steps n = if n < 2 then n else spin modulus (steps + 1) (n * 3 `mod` modulus)
run n = spin 7 0 n",
    );
    assert_eq!(output.function("spin").parameters.len(), 1);
}

#[test]
fn a_table_is_cached_and_a_stream_is_not() {
    let output = Output::of(
        "primes :: [Int]
primes = 2 : filter (\\n -> all (\\p -> n `mod` p /= 0) (takeWhile (\\p -> p * p <= n) primes)) [3 ..]
evens :: [Int]
evens = 0 : map (+ 2) evens
run n = primes !! n + evens !! n",
    );
    let cached = output.0.functions.values().filter(|it| it.kind == FunctionKind::Constant);
    assert_eq!(
        cached.map(|it| it.name.name.as_str()).collect::<Vec<_>>(),
        ["primes"],
        "{}",
        output.0
    );
}

#[test]
fn closed_work_leaves_a_function_unless_it_chooses() {
    let output = Output::of_goal(
        "sieve :: [Int] -> [Int]
sieve (p : xs) = p : sieve [x | x <- xs, x `mod` p /= 0]
prime, fib, pick, total :: Int -> Int
prime n = sieve [2 ..] !! n + if n > 9 then prime (n - 9) else 0
fib n = fibs !! n where fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
pick n = n + anyOf (reverse \"ab\" >> [n, 1]) + ord (anyOf (reverse \"ab\"))
total n = if n == 0 then 0 else prime n + fib n + pick n + total (n - 1)",
        "total 3",
    );
    let hoisted = output.0.functions.values().filter(|it| it.kind == FunctionKind::Hoisted);
    let hoisted: String = hoisted.map(Function::to_string).collect();
    for work in ["sieve", "zipWith", "\"ab\""] {
        assert!(hoisted.contains(work), "{work} is not hoisted:\n{}", output.0);
    }
    assert!(!hoisted.contains("anyOf"), "{hoisted}");
}

#[test]
fn a_memo_table_is_built_once_however_it_is_reached() {
    let step = "step :: Int -> Int\nstep n = if n < 2 then n else fib (n - 1) + fib (n - 2)\n";
    let tree = "data Tree = Node Tree Int Tree
grow f = go 0 1 where go n s = Node (go (n + s) (2 * s)) (f n) (go (n + 2 * s) (2 * s))
at (Node l x r) n = if n == 0 then x else at (if odd n then l else r) ((n - 1) `div` 2)\n";
    let list = "memo f = let table = map f [0 ..] in \\n -> table !! n\n";
    for definition in [
        format!("{tree}table = grow step\nfib = at table"),
        format!("{tree}table = grow step\nfib n = at table n"),
        format!("{tree}fib = at (grow step)"),
        format!("{list}fib = memo step"),
        format!("{list}table = memo step\nfib n = table n"),
        "fib = (map step [0 ..] !!)".to_owned(),
        "table = map step [0 ..]\nfib n = table !! n".to_owned(),
    ] {
        let scratch = Scratch::with(&[("Memo.curry", &format!("{step}{definition}"))]);
        let outcome = scratch.curryc("run Memo.curry --interpret --timeout 20s -e 'fib 80'");
        assert_eq!(outcome.stdout, "23416728348467685\n", "{definition}\n{}", outcome.stderr);
    }
}

#[test]
fn without_variables_nothing_narrows_or_unifies() {
    let output = Output::of(
        "down :: [Int] -> Int
down (x : xs) | x + 1 =:= length xs & null xs =:= False = 1 + down xs
down [] = 0
run n = down (reverse [0 .. n])",
    );
    let logic = output.count(|expr| match expr {
        Expr::Case(case) => !case.mode.is_rigid(),
        _ => matches!(
            expr,
            Expr::Primitive(Primitive::Operation(Operation::Unify | Operation::Both), _)
        ),
    });
    assert_eq!(logic, 0, "{}", output.0);
}

#[test]
fn a_lazy_pattern_keeps_selectors_that_the_collector_can_shorten() {
    let output =
        Output::of("run n = let (a, b) = span (< n) (iterate (* 2) 1) in length a + head b");
    let is_selection = |expr: &Expr| {
        matches!(expr, Expr::Case(case) if matches!((&case.scrutinee, &case.arms[..]),
            (Expr::Var(_), [arm]) if matches!(arm.body, Expr::Var(_))))
    };
    assert_eq!(output.count(is_selection), 2, "{}", output.0);
}

#[test]
fn a_functional_pattern_takes_its_subject_apart_without_lazy_unification() {
    let output = Output::of("final (_ ++ [x]) = x\nrun n = final [1 .. n]");
    let lazy = Primitive::Operation(Operation::UnifyLazily);
    assert_eq!(output.count(|expr| matches!(expr, Expr::Primitive(it, _) if *it == lazy)), 0);
}

#[test]
fn a_relation_after_a_fork_gets_no_thunk() {
    let output = Output::of(
        "holds :: Int -> [Int] -> Bool\nholds x (y : ys) = x =:= y ? holds x ys\n\
         run n | holds n xs && holds 2 xs && holds 3 xs = head xs where xs = [_, _, _]",
    );
    let mut thunks = 0;
    for function in output.0.functions.values() {
        function.body.walk(|expr| {
            if let Expr::Let(_, value, _) = expr {
                value.walk(|it| {
                    thunks += usize::from(
                        matches!(it, Expr::Call(name, _) if name.name.contains("holds")),
                    )
                });
            }
        });
    }
    assert_eq!(thunks, 0, "{}", output.0);
}
