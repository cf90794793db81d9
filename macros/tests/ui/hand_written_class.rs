use curry_lang::class;

curry_lang::curry! {
    data Money = Money Int
}

impl class::Num for Money {}

impl class::Eq for Money {}

fn main() {}
