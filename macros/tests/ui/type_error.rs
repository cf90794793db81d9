curry_lang::curry! {
    greeting :: String
    greeting = "hello " ++ not True
}

curry_lang::curry!(
    r#"
    farewell :: String
    farewell = (\name -> "bye " ++ name) 'x'
    "#
);

fn main() {}
