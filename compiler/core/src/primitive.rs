//! The operations that the runtime implements.

use serde::{Deserialize, Serialize};

use crate::{Name, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Primitive {
    /// `prim_NAME external` in a bundled module.
    Operation(Operation),
    /// `action_NAME :: a -> () -> IOResult b`, `external` in a bundled module. It evaluates its first
    /// argument to a ground normal form, and calls the runtime's action `NAME` with that.
    Action(Symbol),
    /// Any other `external`, with as many arguments as its type has arrows; an `IO` result counts as
    /// one more. An application implements it in Rust, or else it is an error to reach it.
    Foreign(Name),
}

/// What an operation may do once its strict arguments are evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Returns a value.
    Total,
    /// Returns a value or raises an error.
    Raises,
    /// Evaluates or inspects its arguments further, and may fail, bind, wait, choose or raise.
    Evaluates,
    /// Acts on the world. Its last argument is `()`, and its result is an `IOResult`.
    Acts,
}

macro_rules! operations {
    ($($(#[$doc:meta])* $variant:ident $name:literal $shown:literal $arity:literal $strict:literal $effect:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Operation {
            $($(#[$doc])* $variant,)*
        }

        impl Operation {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name of its function in the runtime and, after `prim_`, of its `external`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What a user calls it, for the message that it waits.
            pub fn shown(self) -> &'static str {
                match self { $(Self::$variant => $shown,)* }
            }

            pub fn arity(self) -> usize {
                match self { $(Self::$variant => $arity,)* }
            }

            /// How many of its first arguments are evaluated before it runs: from left to right, to
            /// head normal form, waiting for variables.
            pub fn strict_arguments(self) -> usize {
                match self { $(Self::$variant => $strict,)* }
            }

            pub fn effect(self) -> Effect {
                match self { $(Self::$variant => Effect::$effect,)* }
            }
        }
    };
}

// Variant, name, name for users, arity, strict arguments, effect.
operations! {
    IntAdd "int_add" "+" 2 2 Total;
    IntSubtract "int_subtract" "-" 2 2 Total;
    IntMultiply "int_multiply" "*" 2 2 Total;
    /// Like the next three, raises an error if the divisor is zero.
    IntDiv "int_div" "div" 2 2 Raises;
    IntMod "int_mod" "mod" 2 2 Raises;
    IntQuot "int_quot" "quot" 2 2 Raises;
    IntRem "int_rem" "rem" 2 2 Raises;
    IntEqual "int_equal" "==" 2 2 Total;
    IntLess "int_less" "<" 2 2 Total;
    IntAtMost "int_at_most" "<=" 2 2 Total;
    IntToFloat "int_to_float" "fromInt" 1 1 Total;
    /// Clamps to the code points.
    IntToChar "int_to_char" "chr" 1 1 Total;
    /// `Int -> String -> String`: the decimal digits, with `-` if negative, before the string.
    IntShows "int_shows" "show" 2 1 Total;
    CharToInt "char_to_int" "ord" 1 1 Total;
    CharEqual "char_equal" "==" 2 2 Total;
    CharLess "char_less" "<" 2 2 Total;
    CharAtMost "char_at_most" "<=" 2 2 Total;
    FloatAdd "float_add" "+" 2 2 Total;
    FloatSubtract "float_subtract" "-" 2 2 Total;
    FloatMultiply "float_multiply" "*" 2 2 Total;
    FloatDivide "float_divide" "/" 2 2 Total;
    FloatPower "float_power" "**" 2 2 Total;
    FloatEqual "float_equal" "==" 2 2 Total;
    FloatLess "float_less" "<" 2 2 Total;
    FloatAtMost "float_at_most" "<=" 2 2 Total;
    FloatNegate "float_negate" "negate" 1 1 Total;
    FloatSqrt "float_sqrt" "sqrt" 1 1 Total;
    FloatExp "float_exp" "exp" 1 1 Total;
    FloatLog "float_log" "log" 1 1 Total;
    FloatSin "float_sin" "sin" 1 1 Total;
    FloatCos "float_cos" "cos" 1 1 Total;
    FloatTan "float_tan" "tan" 1 1 Total;
    FloatAsin "float_asin" "asin" 1 1 Total;
    FloatAcos "float_acos" "acos" 1 1 Total;
    FloatAtan "float_atan" "atan" 1 1 Total;
    FloatSinh "float_sinh" "sinh" 1 1 Total;
    FloatCosh "float_cosh" "cosh" 1 1 Total;
    FloatTanh "float_tanh" "tanh" 1 1 Total;
    FloatAsinh "float_asinh" "asinh" 1 1 Total;
    FloatAcosh "float_acosh" "acosh" 1 1 Total;
    FloatAtanh "float_atanh" "atanh" 1 1 Total;
    /// To an `Int`. Like the next, raises an error if there is no such integer.
    FloatTruncate "float_truncate" "truncate" 1 1 Raises;
    /// To an `Int`, and to the even one between two.
    FloatRound "float_round" "round" 1 1 Raises;
    /// `Float -> String -> String`, as Haskell shows it but without parentheses.
    FloatShows "float_shows" "show" 2 1 Total;
    /// `Int -> Int -> Float`: the float nearest to `mantissa * 10 ^ exponent`.
    FloatFromDecimal "float_from_decimal" "read" 2 2 Total;

    /// `=:=`: `True`, or no value.
    Unify "unify" "=:=" 2 0 Evaluates;
    /// `=:<=`: `True`, or no value.
    UnifyLazily "unify_lazily" "=:<=" 2 0 Evaluates;
    /// `&`: evaluates both, left first, going on with one while the other waits. `True`, or no value.
    Both "both" "&" 2 0 Evaluates;
    /// Its argument, evaluated depth first from left to right. Functions are not looked into.
    NormalForm "normal_form" "$!!" 1 0 Evaluates;
    /// Like `NormalForm`, and waits for each variable.
    GroundNormalForm "ground_normal_form" "$##" 1 0 Evaluates;
    /// `String -> a`: raises a user error.
    Error "error" "error" 1 0 Evaluates;
    /// Whether its head normal form is an unbound variable.
    IsVariable "is_variable" "isVar" 1 0 Evaluates;
    /// Whether the head normal forms of both are the same unbound variable.
    SameVariable "same_variable" "identicalVar" 2 0 Evaluates;
    /// Whether its normal form holds no unbound variable.
    IsGround "is_ground" "isGround" 1 0 Evaluates;
    /// The `Ordering` of two normal forms; variables come first, the oldest first.
    CompareTerms "compare_terms" "compareAnyTerm" 2 0 Evaluates;
    /// `String -> a -> String`: a normal form as a derived `Show` instance would write it. The
    /// string describes its type, or is empty if that is not known.
    Display "display" "showAnyTerm" 2 0 Evaluates;
    /// `a -> String`: like `Display`, but evaluates nothing.
    DisplayAsItIs "display_as_it_is" "showAnyExpression" 1 0 Evaluates;

    /// `a -> [a]`: its normal forms, lazily and depth first. Every choice that is still open when
    /// the list is first demanded is made inside.
    AllValues "all_values" "allValues" 1 0 Evaluates;
    /// `a -> [a]`: like `AllValues`, without the branches that bind a variable older than the search.
    RewrittenValues "rewritten_values" "rewriteAll" 1 0 Evaluates;
    /// `a -> SearchTree a`: like `AllValues`, as a lazy tree.
    SearchTree "search_tree" "someSearchTree" 1 0 Evaluates;
    /// `(Capsule -> a) -> [a]`: a set function. Like `AllValues` of the function's result, but the
    /// function is kept, and called again for each branch that `Outside` leads to.
    Values "values" "a set function" 1 1 Evaluates;
    /// `(Capsule -> a) -> SearchTree a`: like `Values`, as a lazy tree.
    Tree "tree" "a set function" 1 1 Evaluates;
    /// `Capsule -> a -> a`: the argument of a set function. Its choices, failures and variables
    /// belong to the search around that capsule.
    Outside "outside" "a set function" 2 1 Evaluates;
    /// `() -> Bool`: whether the search tree is being drawn.
    Drawing "drawing" "label" 1 0 Total;
    /// `String -> a -> a -> a`: a choice that a drawing labels. The string is a ground normal form.
    LabelledChoice "labelled_choice" "label" 3 0 Evaluates;

    /// `Int -> String -> IO ()`: writes to a handle, evaluating a line at a time.
    /// Handles 0, 1 and 2 are the standard streams.
    Write "write" "putStr" 3 1 Acts;
    /// `IO a -> (IOError -> IO a) -> IO a`
    Catch "catch" "catch" 3 0 Acts;
    /// `IOError -> IO a`
    Throw "throw" "ioError" 2 0 Acts;
    /// `a -> IO (IORef a)`
    NewReference "new_reference" "newIORef" 2 0 Acts;
    /// `IORef a -> IO a`
    ReadReference "read_reference" "readIORef" 2 1 Acts;
    /// `IORef a -> a -> IO ()`
    WriteReference "write_reference" "writeIORef" 3 1 Acts;
    /// `String -> a -> IO (IORef a)`: the one reference of that name, made if there is none yet.
    NamedReference "named_reference" "globalT" 3 0 Acts;
    /// `IO a -> a`: performs the action at once, in whatever branch asks for the result.
    Perform "perform" "unsafePerformIO" 1 0 Evaluates;
}

impl Operation {
    /// The operation that implements the `external` of that name.
    pub fn of_external(name: &str) -> Option<Self> {
        let name = name.strip_prefix("prim_")?;
        Self::ALL.iter().copied().find(|operation| operation.name() == name)
    }
}
