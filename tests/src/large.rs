//! Programs that are large in one way each. Every one has a `main` that reaches all of it.

use std::fmt::Display;

pub struct Shape {
    pub name: &'static str,
    /// A size that is large for a program that people write.
    pub usual: usize,
    pub program: fn(usize) -> String,
}

pub const SHAPES: &[Shape] = &[
    Shape { name: "lines of functions", usual: 5000, program: functions },
    Shape { name: "mutually recursive functions", usual: 200, program: recursive_group },
    Shape { name: "rules of a function", usual: 500, program: rules },
    Shape { name: "guards of a rule", usual: 200, program: guards },
    Shape { name: "local definitions", usual: 200, program: locals },
    Shape { name: "statements of a `do` block", usual: 200, program: statements },
    Shape { name: "binds that stay in use", usual: 200, program: lasting_binds },
    Shape { name: "independent statements", usual: 200, program: script },
    Shape { name: "elements of a list", usual: 10_000, program: list },
    Shape { name: "operators in a row", usual: 1000, program: operators },
    Shape { name: "levels of nesting", usual: 40, program: nesting },
    Shape { name: "characters of a string", usual: 100_000, program: string },
    Shape { name: "constructors, deriving all", usual: 500, program: constructors },
    Shape { name: "fields of a record", usual: 30, program: fields },
    Shape { name: "types, deriving all", usual: 50, program: types },
    Shape { name: "mutually recursive types", usual: 100, program: recursive_types },
    Shape { name: "instances of a class", usual: 200, program: instances },
];

/// The texts for `0..count`, with a separator between them.
pub fn joined<T: Display>(count: usize, separator: &str, text: impl Fn(usize) -> T) -> String {
    (0..count).map(|index| text(index).to_string()).collect::<Vec<_>>().join(separator)
}

fn functions(lines: usize) -> String {
    let count = lines / 5;
    let function = |i| {
        format!(
            "f{i} :: Ord a => Int -> [a] -> [a]\nf{i} _ [] = []\nf{i} n (x : xs)\n  | n > {i} = x : f{next} (n - 1) xs\n  \
             | otherwise = [y | y <- xs, y < x]\n",
            next = i + 1
        )
    };
    format!(
        "{}f{count} _ xs = xs\nmain = [f0 n (show n) | n <- [1 .. 9]]\n",
        joined(count, "", function)
    )
}

fn recursive_group(count: usize) -> String {
    let function = |i| format!("f{i} n = if n == 0 then {i} else f{} (n - 1)\n", (i + 1) % count);
    format!("{}main = f0 7\n", joined(count, "", function))
}

fn rules(count: usize) -> String {
    let rule = |i| format!("f \"key{i}\" = {i}\n");
    format!("f :: String -> Int\n{}main = map f (words \"key1 key2\")\n", joined(count, "", rule))
}

fn guards(count: usize) -> String {
    let guard = |i| format!("  | n * n < {i} = {i}\n");
    format!("f n\n{}  | otherwise = 0\nmain = map f [1 .. 9]\n", joined(count, "", guard))
}

fn locals(count: usize) -> String {
    let local = |i| format!("  x{} = x{i} * n `mod` 7\n", i + 1);
    format!("f n = x{count} where\n  x0 = n\n{}main = map f [1 .. 9]\n", joined(count, "", local))
}

fn statements(count: usize) -> String {
    let statement = |i| format!("  x{} <- print x{i} >> return (x{i} + 1)\n", i + 1);
    format!("main = do\n  let x0 = 0\n{}  print x{count}\n", joined(count, "", statement))
}

fn lasting_binds(count: usize) -> String {
    let bind = |i| format!("  x{} <- print x{i} >> return (x{i} + x{} `mod` 7)\n", i + 1, i / 2);
    let (binds, all) = (joined(count, "", bind), joined(count, ", ", |i| format!("x{i}")));
    let first = "import System.Environment\nmain = do\n  x0 <- fmap (succ . length) getArgs\n";
    format!("{first}{binds}  print (foldr (+) 0 [{all}])\n")
}

fn script(count: usize) -> String {
    let statement = |i| format!("  putStrLn (\"line \" ++ show {i})\n");
    format!("main = do\n{}", joined(count, "", statement))
}

fn list(count: usize) -> String {
    format!("table = [{}]\nmain = foldr (+) 0 table\n", joined(count, ", ", |i| i))
}

fn operators(count: usize) -> String {
    format!("f x = {}\nmain = map f [1 .. 9]\n", joined(count, " + ", |i| format!("{i} * x")))
}

fn nesting(depth: usize) -> String {
    let open = |i| format!("(case x{i} of {{ 0 -> 0; _ -> let x{} = x{i} - 1 in 1 + ", i + 1);
    let depth = depth.div_ceil(3);
    format!(
        "f x0 = {}x{depth}{}\nmain = map f [1 .. 9]\n",
        joined(depth, "", open),
        " })".repeat(depth)
    )
}

fn string(length: usize) -> String {
    format!("main = length \"{}\"\n", "words ".repeat(length / 6))
}

const DERIVING: &str = "deriving (Eq, Ord, Show, Read)";

/// A `main` that uses each derived instance of a type.
fn using_instances(ty: &str) -> String {
    format!(
        "main = [(show x, x == x, x < x, x === x) | (x, _) <- reads \"\" :: [({ty}, String)]]\n"
    )
}

fn constructors(count: usize) -> String {
    let constructor = |i| format!("C{i}{}", [" Int", "", " T Bool", ""][i % 4]);
    format!("data T = {} {DERIVING}\n{}", joined(count, " | ", constructor), using_instances("T"))
}

fn fields(count: usize) -> String {
    let field = |i| format!("f{i} :: Int");
    format!("data T = T {{ {} }} {DERIVING}\n{}", joined(count, ", ", field), using_instances("T"))
}

fn types(count: usize) -> String {
    let ty = |i| format!("data T{i} a = Stop{i} | Go{i} a (T{} a) {DERIVING}\n", i + 1);
    format!("{}type T{count} a = [a]\n{}", joined(count, "", ty), using_instances("T0 Int"))
}

/// Only the last holds an `a`, so the contexts of the others follow from its own.
fn recursive_types(count: usize) -> String {
    let ty = |i| format!("data T{i} a = Stop{i} | Go{i} (T{} a) {DERIVING}\n", i + 1);
    let last = format!("data T{count} a = Last a (T0 a) {DERIVING}\n");
    format!("{}{last}{}", joined(count, "", ty), using_instances("T0 Int"))
}

fn instances(count: usize) -> String {
    let instance = |i| format!("data T{i} = T{i}\ninstance Sized T{i} where size _ = {i}\n");
    let uses = joined(count, ", ", |i| format!("size T{i}"));
    format!(
        "class Sized a where size :: a -> Int\n{}main = [{uses}]\n",
        joined(count, "", instance)
    )
}
