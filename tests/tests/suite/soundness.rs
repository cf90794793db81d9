//! Any input gets a verdict, and whatever is accepted passes the Core checker and rustc.
//!
//! `CURRYC_MUTANTS` sets how many mutants are tried, and `CURRYC_SEED` which.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use curryc::native::{self, Cache};
use curryc::session::{Session, on_large_stack};
use curryc_core::{Name, Program};
use curryc_frontend::lower::{self, Roots};
use curryc_tests::examination::{assert_well_formed, examine, examine_draft};
use curryc_tests::mutation::{goals, mutate};
use curryc_tests::oracle::setting;
use curryc_tests::{Scratch, cache_home, case, reference, repository};

/// How many accepted mutants share a call of rustc.
const BATCH: usize = 100;

/// Enough for a goal of a case to meet a value of the wrong type, if a mutant can make one.
const STEPS: usize = 2000;

#[test]
fn an_accepted_mutant_passes_the_core_checker_and_rustc() {
    let folders =
        ["language", "logic", "thesis"].map(|it| repository().join("tests/cases").join(it));
    let cases = folders.iter().flat_map(|folder| case::below(folder));
    let texts = cases.map(|case| fs::read_to_string(case.path).unwrap());
    let texts: Vec<String> = texts.filter(|text| !text.contains("import Geo")).collect();
    let (count, seed) = (setting("CURRYC_MUTANTS", 150), setting("CURRYC_SEED", 0));
    let accepted = on_large_stack(|| {
        let (mut batch, mut accepted) = (Batch::new(), 0);
        for number in seed..seed + count {
            let mut random = fastrand::Rng::with_seed(number);
            let (mutant, place) = mutate(&texts[random.usize(..texts.len())], &mut random);
            let tried = catch_unwind(AssertUnwindSafe(|| batch.add(number, &mutant, place)));
            accepted += u64::from(tried.unwrap_or_else(|_| panic!("seed {number}:\n{mutant}")));
            if batch.size == BATCH {
                std::mem::replace(&mut batch, Batch::new()).compile();
            }
        }
        batch.compile();
        accepted
    });
    println!("{accepted} of {count} mutants were accepted");
    assert!(
        count < 100 || (count / 10..count * 9 / 10).contains(&accepted),
        "{accepted} of {count}"
    );
}

/// Accepted mutants, each as a module of its own, and what has changed in them.
struct Batch {
    session: Session,
    roots: Roots,
    size: usize,
}

impl Batch {
    fn new() -> Self {
        Self { session: Session::new(Vec::new()), roots: Roots::default(), size: 0 }
    }

    /// Whether the mutant is accepted. `place` is where it differs from its case.
    fn add(&mut self, number: u64, mutant: &str, place: usize) -> bool {
        let name = format!("M{number}");
        let (text, place) = renamed(mutant, &name, place);
        let Some(program) = examine(&mut self.session, &format!("{name}.curry"), text.as_bytes())
        else {
            examine_draft(&mut self.session, text.as_bytes());
            return false;
        };
        for goal in &program.goals {
            // The evaluator panics where it meets a value of the wrong type.
            let _any_verdict = reference::evaluate(&program, goal, STEPS);
        }
        let line = text[..place].rfind('\n').map_or(0, |end| end + 1);
        let scope = name.as_str().into();
        match goals(&text[line..]).next().filter(|_| text[line..].starts_with("--")) {
            Some(goal) => self.add_goal(scope, goal),
            None => self.roots.exports.extend(self.function_at(scope, place)),
        }
        self.size += 1;
        true
    }

    fn add_goal(&mut self, scope: curryc_core::Symbol, text: &str) {
        if let Some(goal) = self.session.goal(scope, text) {
            let environment = self.session.environment();
            self.roots.goals.push(lower::goal(
                environment,
                scope,
                &goal.checked,
                self.size + 1,
                text,
                goal.style,
                None,
            ));
        }
        self.session.take_diagnostics();
    }

    /// The last function that starts before a place, or else the first.
    fn function_at(&self, scope: curryc_core::Symbol, place: usize) -> Option<Name> {
        let functions = &self.session.environment().module(scope)?.tree.functions;
        let before =
            functions.iter().rfind(|function| function.definition.span.start as usize <= place);
        before.or(functions.first()).map(|function| function.name)
    }

    fn compile(mut self) {
        let program: Program =
            self.session.link_roots(&self.roots, true).expect("each part has linked");
        assert_well_formed(&program);
        let cache = Cache::in_folder(cache_home().join("curryc")).expect("the tests have a cache");
        if let Err(error) =
            native::executable(&cache, &curryc_backend::emit::executable::crates(&program), &|_| {})
        {
            panic!("rustc refuses one of {:?}: {error}", self.roots.exports);
        }
    }
}

/// The text with another name in its header, and where a place in it has moved.
fn renamed(text: &str, name: &str, place: usize) -> (String, usize) {
    let Some(start) = text.find("\nmodule ").map(|offset| offset + "\nmodule ".len()) else {
        return (text.to_owned(), place);
    };
    let end = text[start..].find([' ', '\n']).map_or(text.len(), |length| start + length);
    let place = if place > end { place - (end - start) + name.len() } else { place.min(start) };
    ([&text[..start], name, &text[end..]].concat(), place)
}

/// Holds every kind of token and of declaration.
const SAMPLE: &str = r#"{-# LANGUAGE CPP #-}
module Cut (T (..), f, module L) where
import Data.List as L (nub)
#ifndef X
infixr 5 :+ {- é {- → -} -}
#endif
data T a = a :+ T a | N { ñ :: [(a, Int)] } deriving Show
class Eq a => C a b | a -> b where { m :: a -> b }
instance C Int Char where m _ = '\x3bb'
f :: Data a => [a] -> IO ()
f xs@(_ ++ [x]) | x =:= y = do
    ~(a, _) <- return ("😀\
      \\n", [-0x1f, 2.5e1])
    print [(`div` n) 9 | n <- [1, 3 .. 5], case L.nub a of _ -> True]
  where y free
"#;

#[test]
fn a_file_cut_off_at_any_byte_gets_a_verdict() {
    let accepted: Vec<bool> = on_large_stack(|| {
        let mut session = Session::new(Vec::new());
        let cut = |end| examine(&mut session, "Cut.curry", &SAMPLE.as_bytes()[..end]).is_some();
        (0..=SAMPLE.len()).map(cut).collect()
    });
    assert!(accepted[SAMPLE.len()]);
    let scratch = Scratch::with(&[]);
    let inside_a_character = SAMPLE.find('😀').unwrap() + 1;
    for end in (0..SAMPLE.len()).step_by(60).chain([inside_a_character, SAMPLE.len()]) {
        scratch.write("Cut.curry", &SAMPLE.as_bytes()[..end]);
        let outcome = scratch.curryc("check Cut.curry");
        assert_eq!(outcome.status, Some(i32::from(!accepted[end])), "cut at {end}: {outcome}");
    }
}
