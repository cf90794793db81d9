// This does not make them errors. The one at the end lets the test see the messages.
#![deny(warnings)]

pub struct Account;

curry_lang::curry! {
    data Role = Admin | Guest

    banned :: Role -> Bool
    banned Guest = True
    banned _ = False

    mayDelete :: Role -> Bool
    mayDelete admin = True

    orZero :: Maybe Int -> Int
    orZero None = 0

    keep :: Account -> u32 -> Account
    keep account _ = account

    #[allow(curry::overlapping)]
    allowed :: Role -> Bool
    allowed Guest = False
    allowed _ = True

    insert :: a -> [a] -> [a]
    insert x ys = x : ys
    insert x (y : ys) = y : insert x ys

    mayRead :: Role -> Int -> Bool
    mayRead Admin _ = True
    mayRead _ 0 = True
}

mod strict {
    curry_lang::curry! {
        #![deny(curry::all)]

        sign :: Int -> Int
        sign 0 = 0
        sign _ = 1
    }
}

fn main() {}
