//! What Curry 3 has in place of names from Haskell, from Curry 2 and from Rust.

use curryc_syntax::{is_name, is_operator};

use crate::environment::namespace::Namespace;

/// What to write for a name that is not defined.
pub fn name(namespace: Namespace, name: &str) -> Option<&'static str> {
    Some(match (namespace, name) {
        (Namespace::Type, "Integer" | "Word" | "Natural") => "write `Int`, which is unbounded",
        (Namespace::Type, "Double" | "Rational") => "write `Float`, which has double precision",
        (Namespace::Type, "Semigroup") => "Curry has only `Monoid`, with `mempty` and `mappend`",
        (Namespace::Type, "MonadPlus") => "write `Alternative`",
        (Namespace::Type, "Foldable" | "Traversable") => "in Curry, folds and `mapM` take lists",
        (Namespace::Type, "Option") => "write `Maybe`",
        (Namespace::Type, "Vec") => "a list of `a` is written `[a]`",
        (Namespace::Type, _) => return rust_type(name),
        (_, "Some") => "write `Just`",
        (_, "None") => "write `Nothing`",
        (_, "Ok") => "write `Right`, a constructor of `Either`",
        (_, "Err") => "write `Left`, a constructor of `Either`",
        (_, "undefined") => "write `failed`, which has no value, or call `error`",
        (_, "fromInteger" | "i2f") => "write `fromInt`",
        (_, "toInteger") => "write `toInt`",
        (_, "fromRational") => "write `fromFloat`",
        (_, "<>") => "write `mappend`, or `++` for lists",
        (_, "traverse" | "mapIO") => "write `mapM`",
        (_, "traverse_" | "mapIO_") => "write `mapM_`",
        (_, "sequenceIO") => "write `sequence`",
        (_, "sequenceIO_") => "write `sequence_`",
        (_, "done") => "write `return ()`",
        (_, "mzero") => "write `empty`",
        (_, "mplus") => "write `<|>`",
        (_, "liftM") => "write `fmap`",
        (_, "guard") => "write `if condition then pure () else empty`",
        (_, "readMaybe") => "use `reads`, which gives `[]` if nothing can be read",
        (_, "readLn") => "write `read <$> getLine`",
        (_, "!=") => "write `/=`",
        (_, "%") => "for a remainder, use `mod`",
        (_, "subtract") => "write `flip (-)`",
        (_, "foldl'") => "write `foldl`",
        (_, "+." | "-." | "*." | "/.") => "leave out the dot: arithmetic works on `Float` too",
        (_, "findall" | "getAllSolutions") => "use `allValues`, from `Control.Search.Unsafe`",
        _ => return None,
    })
}

/// The name of Curry 3 that can take the place of another as it stands.
pub fn spelling(namespace: Namespace, foreign: &str) -> Option<&'static str> {
    let (ours, _) = name(namespace, foreign)?.strip_prefix("write `")?.split_once('`')?;
    (is_name(ours) && is_operator(ours) == is_operator(foreign)).then_some(ours)
}

/// What to write for one of Rust's primitive types, which to Curry look like type variables.
pub fn rust_type(name: &str) -> Option<&'static str> {
    let is_integer = |width| ["8", "16", "32", "64", "128", "size"].contains(&width);
    Some(match name {
        "f32" | "f64" => "write `Float`, which has double precision",
        "bool" => "write `Bool`",
        "char" => "write `Char`",
        "str" => "write `String`",
        _ if name.strip_prefix(['i', 'u']).is_some_and(is_integer) => {
            "write `Int`, which is unbounded"
        }
        _ => return None,
    })
}
