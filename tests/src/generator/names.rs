//! Gives what a program declares the names that are likeliest to clash in the generated Rust.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

/// Rust's keywords and prelude, and the words that the back end writes itself.
const RUST: &str = "abstract async await become box break continue crate dyn enum extern false fn \
    for gen impl loop macro match move mut override priv pub ref self static struct super trait true \
    typeof unsafe unsized use virtual while yield Self Box Clone Copy Default Drop Err Fn Into \
    Iterator None Ok Option Result Send Sized Some Sync Vec core std f64 u32 usize panic println \
    m main result info con demand cached constant description PROGRAM Cons Nil Unit Tuple2 x_0 \
    cell_0 result_2 rotate_then goal_run";

/// Its words include all that generated code imports.
const RUNTIME: &str = include_str!("../../../runtime/src/abi.rs");

const TEMPLATES: [&str; 3] = [
    include_str!("declarations.txt"),
    include_str!("expressions.txt"),
    include_str!("helpers.curry"),
];

const CURRY_KEYWORDS: &str = "as case class data default deriving do else external fcase free hiding \
    if import in infix infixl infixr instance let module newtype of qualified then type where";

const IMPORTED: [&str; 4] = [
    "Prelude",
    "Control.Search.SearchTree",
    "Control.Search.SetFunctions",
    "Control.Search.Unsafe",
];

static POOL: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let mut taken: HashSet<&str> = CURRY_KEYWORDS.split(' ').collect();
    for module in IMPORTED.into_iter().filter_map(|name| curryc::bundled::find(name)?.checked()) {
        let exports = &module.interface.exports;
        taken.extend(exports.values.keys().chain(exports.types.keys()).map(|name| name.as_str()));
    }
    taken.extend(TEMPLATES.iter().flat_map(|text| text.split(|c| !is_in_word(c))));
    let code = RUNTIME.lines().filter(|line| !line.starts_with("//"));
    let words = code.chain([RUST]).flat_map(|line| line.split(|c| !is_in_word(c)));
    words.filter(|word| word.starts_with(char::is_alphabetic) && taken.insert(word)).collect()
});

/// Replaces each of the `declared` words by one that `source` does not have yet.
pub fn disguise<'a>(source: &str, declared: impl Iterator<Item = &'a str>, seed: u64) -> String {
    let pieces = || {
        source
            .split_inclusive(|c| !is_in_word(c))
            .map(|piece| piece.split_at(piece.trim_end_matches(|c| !is_in_word(c)).len()))
    };
    let present: HashSet<_> = pieces().map(|(word, _)| word).collect();
    let mut unused: Vec<_> = POOL.iter().collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut unused);
    let is_capital = |word: &str| word.starts_with(char::is_uppercase);
    let mut names = HashMap::new();
    for old in declared {
        if let Some(place) = unused.iter().position(|new| is_capital(new) == is_capital(old)) {
            names.entry(old).or_insert_with(|| *unused.remove(place));
        }
    }
    // Only now, so that the other names do not depend on the variables of the goals, such as `f64`.
    names.retain(|_, new| !present.contains(new));
    pieces().flat_map(|(word, rest)| [names.get(word).copied().unwrap_or(word), rest]).collect()
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
