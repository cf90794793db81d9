//! What Curry 3 has in place of names from Haskell and from Curry 2.

use crate::namespace::Namespace;

/// The module that has taken over from an old one.
pub fn module(name: &str) -> Option<&'static str> {
    Some(match name {
        "AllSolutions" | "Control.AllSolutions" | "Control.AllValues" => "Control.Search.AllValues",
        "Findall" | "Control.Findall" => "Control.Search.Unsafe",
        "SearchTree" | "Control.SearchTree" | "ValueSequence" => "Control.Search.SearchTree",
        "SetFunctions" | "Control.SetFunctions" => "Control.Search.SetFunctions",
        "Char" => "Data.Char",
        "Debug" => "Debug.Trace",
        "Distribution" => "Curry.Compiler.Distribution",
        "EasyCheck" | "Test.EasyCheck" | "Test.QuickCheck" => "Test.Prop",
        "Either" => "Data.Either",
        "Function" => "Data.Function",
        "IO" => "System.IO",
        "IOExts" | "IORef" => "Data.IORef",
        "List" | "Sort" | "Data.Foldable" => "Data.List",
        "Maybe" => "Data.Maybe",
        "Monad" | "Data.Traversable" => "Control.Monad",
        "Read" | "ReadNumeric" => "Numeric",
        "System" => "System.Environment",
        "Unsafe" => "System.IO.Unsafe",
        "Float" | "Integer" | "Text.Read" => "Prelude",
        _ => return None,
    })
}

/// What to write for a name that is not defined.
pub fn name(namespace: Namespace, name: &str) -> Option<&'static str> {
    Some(match (namespace, name) {
        (Namespace::Type, "Integer" | "Word" | "Natural") => "write `Int`, which is unbounded",
        (Namespace::Type, "Double" | "Rational") => "write `Float`, which has double precision",
        (Namespace::Type, "Semigroup") => "Curry has only `Monoid`, with `mempty` and `mappend`",
        (Namespace::Type, "MonadPlus") => "write `Alternative`",
        (Namespace::Type, "Foldable" | "Traversable") => "in Curry, folds and `mapM` take lists",
        (Namespace::Type, _) => return None,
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
        (_, "subtract") => "write `flip (-)`",
        (_, "foldl'") => "write `foldl`",
        (_, "+." | "-." | "*." | "/.") => "leave out the dot: arithmetic works on `Float` too",
        (_, "findall" | "getAllSolutions") => "use `allValues`, from `Control.Search.Unsafe`",
        _ => return None,
    })
}
