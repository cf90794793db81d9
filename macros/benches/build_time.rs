//! What a block of 30 lines adds to an incremental debug build, beside the build of an empty binary.
//!
//! `cargo bench -p curry-lang --bench build_time`. The dependency by git is the last commit.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use wait4::Wait4;

const ROUNDS: usize = 21;

const BLOCK: &str = r#"
curry_lang::curry! {
    data Colour = Red | Green | Blue deriving (Eq, Show)
    data Expr = Lit Int | Add Expr Expr | Mul Expr Expr

    colour :: Colour
    colour = Red ? Green ? Blue

    colouring :: [(Int, Int)] -> Int -> [Colour]
    colouring edges n | all differs edges = colours
      where colours = map (|_| colour) [1 .. n]
            differs (a, b) = colours !! a /= colours !! b

    eval :: Expr -> Int
    eval (Lit n) = n
    eval (Add a b) = eval a + eval b
    eval (Mul a b) = eval a * eval b

    prefix :: [Int] -> [Int]
    prefix (xs ++ _) = xs

    permutation :: [Int] -> [Int]
    permutation [] = []
    permutation (x : xs) = insert (permutation xs)
      where insert [] = [x]
            insert (y : ys) = x : y : ys ? y : insert ys

    queens :: Int -> [Int]
    queens n | safe columns = columns
      where columns = permutation [1 .. n]
            safe [] = True
            safe (q : qs) = and [abs (q - r) /= d | (r, d) <- zip qs [1 ..]] && safe qs
}

fn work() -> usize {
    let product = eval(Expr::Mul(Expr::Lit(2).into(), Expr::Lit(3).into()));
    colouring([(0, 1)], 2).count() + product.count() + prefix([1]).count() + queens(4).count()
}
"#;

/// Each round changes the number that stands for `ROUND`.
const EDITED_MAIN: &str = "fn main() { println!(\"{}\", work() + ROUND); }";
const PLAIN_MAIN: &str = "fn main() { println!(\"{}\", work()); }";

struct Package {
    name: &'static str,
    source: String,
    /// The seconds of each build: elapsed, and of the processor.
    times: [Vec<f64>; 2],
}

fn main() {
    let git = format!("curry-lang.git = \"file://{}\"", repository().display());
    let path = format!("curry-lang.path = {:?}", repository().join("macros"));
    let beside = format!("{BLOCK}{EDITED_MAIN}");
    let inside = BLOCK.replace("(Lit n) = n", "(Lit n) = n + 1ROUND") + PLAIN_MAIN;
    let mut packages = [
        Package::new("empty", "", format!("fn work() -> usize {{ 0 }}\n{EDITED_MAIN}")),
        Package::new("git-edit-beside", &git, beside.clone()),
        Package::new("git-edit-inside", &git, inside),
        Package::new("path-edit-beside", &path, beside),
    ];
    for round in 0..=ROUNDS {
        packages.iter_mut().for_each(|package| package.build(round));
    }
    println!("| package | elapsed | adds, in empty builds | processor | adds, in empty builds |");
    println!("|---|---|---|---|---|");
    for package in &packages {
        let cells = [0, 1].map(|clock| {
            let [own, empty] = [package, &packages[0]].map(|it| median(&it.times[clock]));
            format!("{own:.3} s | {:.1}", (own - empty) / empty)
        });
        println!("| {} | {} |", package.name, cells.join(" | "));
    }
}

impl Package {
    fn new(name: &'static str, dependency: &str, source: String) -> Self {
        let folder = scratch().join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[workspace]\n[package]\nname = \"{name}\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Self { name, source, times: Default::default() }
    }

    /// Round 0 builds the dependencies, and does not count.
    fn build(&mut self, round: usize) {
        let folder = scratch().join(self.name);
        let source = self.source.replace("ROUND", &round.to_string());
        fs::write(folder.join("src/main.rs"), source).unwrap();
        let mut build = Command::new(env!("CARGO"));
        build.args(["build", "--quiet"]).current_dir(folder);
        build.env("CARGO_TARGET_DIR", scratch().join("target"));
        let start = Instant::now();
        let ended = build.spawn().unwrap().wait4().unwrap();
        assert!(ended.status.success());
        if round > 0 {
            self.times[0].push(start.elapsed().as_secs_f64());
            self.times[1].push((ended.rusage.utime + ended.rusage.stime).as_secs_f64());
        }
    }
}

fn median(times: &[f64]) -> f64 {
    let mut times = times.to_vec();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-time")
}
