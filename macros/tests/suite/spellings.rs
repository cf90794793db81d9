//! The ways to write Curry in Rust, and the names that come out.

use crate::{all, only};

#[test]
fn layout_follows_the_columns_of_tokens() {
    curry_lang::curry! {
        import qualified Data.Char as C

        /// A doc comment.
        shout :: String -> [String] // A comment of Rust.
        shout text = case words text of
            [] -> []
            all@(first : _)
                | length all > limit -> [loud first]
                | otherwise -> map (|word| loud word ++ "\u{21}") all
          where
            -- A comment of Curry.
            loud = map C.toUpper {- and another -} . id
            limit = sum [1..2]
            sum = foldr (|a, b| a + b) 0
    }
    assert_eq!(only(shout("a b".into())), ["A!", "B!"]);
    assert_eq!(only(shout("a b c d".into())), ["A"]);
}

#[test]
fn braces_and_semicolons_do_without_positions() {
    // Both parts stand in another order in the text, so no position can be trusted.
    macro_rules! shuffled {
        ($($part:tt)*) => {
            curry_lang::curry! { import Data.List; $($part)*; sign n = case compare n 0 of { LT -> -1; _ -> 1 } }
        };
    }
    shuffled!(signs :: [Int] -> [Int]; signs = Data.List.nub . map sign);
    assert_eq!(only(signs([-5, 3, -2])), [-1, 1]);
}

#[test]
fn a_string_takes_all_of_curry() {
    curry_lang::curry!(
        r#"
        halves' :: [Int] -> [Int]
        halves' = map (\n -> n `div` 2) // id
          where f // g = f . g
        "#
    );
    assert_eq!(only(halves_prime([4, 9])), [2, 4]);
}

mod included {
    curry_lang::include_curry!("Geometry/Stack.curry");
}

#[test]
fn a_file_brings_its_imports_and_keeps_its_secrets() {
    use included::{Point, empty, push, top};
    let stack = only(push(Point { x: 1, y: 2 }, only(empty())));
    assert_eq!(all(top(stack)), [Point { x: 1, y: 2 }]);
}

#[test]
fn names_that_rust_would_refuse() {
    curry_lang::curry! {
        data Option a = None | Some a | a :+ a
        data Result = Ok | Err | Self
        data Vec = Vec { ref :: Int, self :: Maybe Result }
        data A = A
        data suit = hearts

        match :: Option a -> A -> [a]
        match None _ = []
        match (Some arguments) _ = [arguments]
        match (x :+ y) _ = [x, y]

        toHTML :: Vec -> Result
        toHTML v = maybe Ok id (self v)

        (<+>) :: Int -> Int -> suit
        _ <+> _ = hearts

        größe :: Int
        größe = 3

        main :: IO ()
        main = return ()
    }
    assert_eq!(only(r#match(Option::ColonPlus(1, 2), A)), [1, 2]);
    assert_eq!(only(to_html(Vec { r#ref: 0, self_: Some(Result::Self_) })), Result::Self_);
    assert_eq!((only(lt_plus_gt(1, 2)), only(größe()), main_()), (Suit, 3, Ok(())));
}

#[test]
fn a_users_type_named_like_a_primitive_one_is_not_taken_for_it() {
    #[allow(non_camel_case_types, dead_code)]
    type i64 = String;

    curry_lang::curry! {
        double :: Int -> Int
        double n = 2 * n
    }
    assert_eq!(double(21).first(), Ok(42));
}

#[test]
fn a_constructor_of_another_block_is_opaque_to_this_one() {
    mod other {
        curry_lang::curry! {
            data Suit = Clubs | Hearts
        }
    }
    curry_lang::curry! {
        import System.IO.Unsafe (showAnyTerm)

        shown :: a -> String
        shown x = showAnyTerm x
    }
    assert_eq!(shown(Some(other::Suit::Hearts)).first().unwrap(), "Just <external>");
}
