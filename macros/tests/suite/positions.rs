//! Tokens that come without positions, as they do from some editors and from other macros.

macro_rules! reordered {
    ($name:ident) => {
        curry_lang::curry! { twice :: Int -> Int; twice n = $name n n where { $name = (+) } }
    };
}

reordered!(plus);

self::rebuilt! {
    data Side = Heads | Tails

    toss :: Side
    toss = Heads ? Tails
}

#[test]
fn layout_comes_from_the_file_or_from_semicolons() {
    assert_eq!(toss().all_values(), Ok(vec![Side::Heads, Side::Tails]));
    assert_eq!(twice(2).only(), Ok(4));
}

/// Its first token stands after the others, so their positions say nothing.
macro_rules! rebuilt {
    ($first:tt $($rest:tt)*) => {
        curry_lang::curry! { data $($rest)* }
    };
}
use rebuilt;
