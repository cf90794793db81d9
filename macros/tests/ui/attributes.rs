curry_lang::curry! {
    #[rust(crate::User)] #[derive(Default)]
    data User = User

    #[rust(1 + 1)]
    data Sum = Sum

    #[rust(u32)]
    type Age = Int

    data Point = Point { #[rust(left)] x :: Int }

    #[curry(keep)]
    data Handlers = Handlers [Int -> Int]

    #[cfg(test)]
    one :: Int
    one = 1
}

curry_lang::curry! {
    two :: Int
    two = x
      where
        #[inline]
        x = 2
}

fn main() {}
