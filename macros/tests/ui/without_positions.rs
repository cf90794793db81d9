// The tokens of the block stand in two places, so no file has their layout.
macro_rules! with_signature {
    ($($rule:tt)*) => {
        curry_lang::curry! {
            $($rule)*
            one :: Int
        }
    };
}

with_signature! {
    one = 1 + 0
    two = 2
}

fn main() {}
