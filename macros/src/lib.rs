//! Curry, the lazy functional logic language, inside Rust.
//!
//! [`curry!`] and [`include_curry!`] compile Curry to Rust while your crate is built. Each operation
//! becomes a function that returns a [`Search`], a lazy iterator over its values.
//!
//! ```
//! curry_lang::curry! {
//!     prefix :: [Int] -> [Int]
//!     prefix (xs ++ _) = xs
//! }
//!
//! let all = prefix(vec![7, 8]).all_values()?;
//! assert_eq!(all, [vec![], vec![7], vec![7, 8]]);
//! # Ok::<(), curry_lang::Error>(())
//! ```
//!
//! `docs/embedding.md` and `docs/own-types.md` in the repository are the manual.
#![forbid(unsafe_code)]
#![warn(missing_docs)]

/// Compiles the Curry between its brackets, and defines Rust functions and types for its exports.
///
/// `curry! { ... }` takes the Curry that Rust can lex: no backslash, no backtick, no `'` in a name.
/// A lambda is spelt `|x y| e`, and `//` and `///` start comments. Layout follows the columns of the
/// tokens. `curry!(r#"..."#)` takes all of Curry.
///
/// ```
/// curry_lang::curry! {
///     data Side = Heads | Tails
///
///     tosses :: Int -> [Side]
///     tosses n = map (|_| Heads ? Tails) [1 .. n]
/// }
///
/// assert_eq!(tosses(3).all_values()?.len(), 8);
/// assert_eq!(tosses(2).first()?, [Side::Heads, Side::Heads]);
/// # Ok::<(), curry_lang::Error>(())
/// ```
pub use curry_lang_macros::curry;
/// Like [`curry!`], for a file: `include_curry!("Splits.curry")`.
///
/// The path is relative to the Rust file that holds the call, or else to the package's root. A change
/// to the file, or to a module that it imports, builds the crate again.
pub use curry_lang_macros::include_curry;
#[doc(hidden)]
pub use curry_runtime as __runtime;
#[doc(inline)]
pub use curry_runtime::embed::*;

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/own-types.md")]
struct OwnTypes;

/// Includes what `curryc::build` has compiled in `build.rs`, by the name that its crate would have:
/// `include_built!("splits")` for the module `Splits`.
#[macro_export]
macro_rules! include_built {
    ($name:literal) => {
        ::std::include!(::std::concat!(::std::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}
