//! What a block of 30 lines adds to an incremental debug build, beside the build of an empty binary.
//!
//! `cargo bench -p curry-lang --bench build_time`

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const ROUNDS: usize = 11;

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

fn main() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-time");
    let packages = [
        ("empty", String::new(), "fn work() -> usize { 0 }"),
        ("with-block", format!("curry-lang.path = {here:?}"), BLOCK),
    ];
    let mut seconds = [Vec::new(), Vec::new()];
    // The first round builds the dependencies.
    for round in 0..=ROUNDS {
        for ((name, dependency, items), seconds) in packages.iter().zip(&mut seconds) {
            let package = folder.join(name);
            if round == 0 {
                fs::create_dir_all(package.join("src")).unwrap();
                let manifest = format!(
                    "[workspace]\n[package]\nname = \"{name}\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"
                );
                fs::write(package.join("Cargo.toml"), manifest).unwrap();
                fs::copy(here.join("../Cargo.lock"), package.join("Cargo.lock")).unwrap();
            }
            let source =
                format!("{items}\nfn main() {{ println!(\"{{}}\", work() + {round}); }}\n");
            fs::write(package.join("src/main.rs"), source).unwrap();
            let start = Instant::now();
            let mut build = Command::new(env!("CARGO"));
            build
                .args(["build", "--quiet"])
                .current_dir(&package)
                .env("CARGO_TARGET_DIR", folder.join("target"));
            assert!(build.status().unwrap().success());
            seconds.extend((round > 0).then(|| start.elapsed().as_secs_f64()));
        }
    }
    let [empty, with_block] = seconds.map(|mut seconds| {
        seconds.sort_by(f64::total_cmp);
        seconds[ROUNDS / 2]
    });
    println!("an empty binary:  {empty:.3} s\nwith the block:   {with_block:.3} s");
    println!("the block adds {:.1} times an empty build", (with_block - empty) / empty);
}
