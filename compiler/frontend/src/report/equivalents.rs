//! What Curry 3 has in place of names from Haskell and from Curry 2.

use curryc_core::Symbol;

use crate::environment::namespace::Namespace;

/// What to do about a module that is not there, if it is one of `known` by another name, or in a package.
pub fn module(name: &str, known: &[Symbol]) -> Option<String> {
    if let Some((module, package)) = in_package(name) {
        return Some(format!(
            "`{module}` is in the package `{package}`: add that to the dependencies in `package.json`, and install it"
        ));
    }
    let suffix = format!(".{name}");
    let longer = || known.iter().map(Symbol::as_str).find(|known| known.ends_with(&suffix));
    Some(match successor(name).or_else(longer)? {
        "Prelude" => "remove the import: its counterparts are in the Prelude".to_owned(),
        "System.IOExts" => {
            "in Curry 3, write `import System.IOExts`, or for references `import Data.IORef`"
                .to_owned()
        }
        current => format!("in Curry 3, write `import {current}`"),
    })
}

/// The module that is meant, and its package, if that is not bundled.
fn in_package(name: &str) -> Option<(&'static str, &'static str)> {
    Some(match name {
        "Data.Map" | "Data.Map.Strict" => ("Data.Map", "containers"),
        "Data.Set" => ("Data.Set", "containers"),
        "Control.Monad.State" | "Control.Monad.Trans.State" => {
            ("Control.Monad.Trans.State", "transformers")
        }
        "FilePath" | "System.FilePath" => ("System.FilePath", "filepath"),
        "Random" | "System.Random" => ("System.Random", "random"),
        _ => return None,
    })
}

/// The module that has taken over from an old one.
fn successor(name: &str) -> Option<&'static str> {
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
        "IOExts" => "System.IOExts",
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
