//! Polymorphic operations, and the classes that constrain them.

use curry_lang::BigInt;

use crate::{all, only};

mod elsewhere {
    curry_lang::curry! {
        data Unrelated = A | B | C
        data Suit = Spade | Heart { rank :: Int, marks :: String } deriving (Eq, Ord, Show)
        newtype Hand = Hand [Suit] deriving (Eq, Ord, Show)
    }
}
use elsewhere::{Hand, Suit};

curry_lang::curry! {
    import Data.List (nub, sort)

    swap :: (a, b) -> (b, a)
    swap (a, b) = (b, a)

    final :: Data a => [a] -> a
    final (_ ++ [x]) = x

    before :: (Data a, Eq a) => a -> [a] -> [a]
    before x xs | front ++ x : back == xs = front where front, back free

    distinct :: Ord a => [a] -> [a]
    distinct = sort . nub

    shown :: Show a => a -> [String]
    shown x = [show x, show (Just x), show [x]]

    double x = x + x

    half :: Fractional a => a -> a
    half x = x / 2

    scaled :: (Real a, Num b, Show b) => a -> b -> (Float, String)
    scaled x y = (realToFrac x * 2, show (y * 2))

    bit = 0 ? 1
}

#[test]
fn any_data_passes_through() {
    assert_eq!(only(swap((1, "a".to_owned()))), ("a".to_owned(), 1));
    assert_eq!(only(r#final(vec![Some('a'), None, Some('z')])), Some('z'));
    assert_eq!(only(r#final(vec![elsewhere::Unrelated::C])), elsewhere::Unrelated::C);
}

#[test]
fn equality_binds_variables_as_a_derived_instance_does() {
    assert_eq!(all(before(2, vec![1, 2, 3, 2])), [vec![1], vec![1, 2, 3]]);
}

#[test]
fn order_is_the_derived_one() {
    assert_eq!(only(distinct(vec![3, -1, 3, 2])), [-1, 2, 3]);
    assert_eq!(only(distinct(["b", "", "ab", "b"].map(String::from))), ["", "ab", "b"]);
    let heart = |rank| Suit::Heart { rank, marks: String::new() };
    assert_eq!(
        only(distinct([heart(2), Suit::Spade, heart(1)])),
        [Suit::Spade, heart(1), heart(2)]
    );
}

#[test]
fn values_are_shown_as_curry_shows_them() {
    assert_eq!(only(shown(-1)), ["-1", "Just (-1)", "[-1]"]);
    assert_eq!(only(shown('\n')), ["'\\n'", "Just '\\n'", "\"\\n\""]);
    let hand = Hand(vec![Suit::Spade, Suit::Heart { rank: -2, marks: String::new() }]);
    assert_eq!(only(shown(hand))[1], "Just (Hand [Spade,Heart {rank = -2, marks = \"\"}])");
}

#[test]
fn numbers_are_generic_where_an_argument_decides() {
    assert_eq!((only(double(21)), only(double(0.25))), (42, 0.5));
    assert_eq!(only(double(BigInt::from(i64::MAX))), BigInt::from(i64::MAX) * 2);
    assert_eq!(only(half(3.0)), 1.5);
    assert_eq!(only(scaled(2, 0.25)), (4.0, "0.5".to_owned()));
    assert_eq!(only(scaled(0.25, 2)), (0.5, "4".to_owned()));
    assert_eq!(all(bit()), [0_i64, 1]);
}
