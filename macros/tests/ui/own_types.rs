pub struct User {
    pub name: String,
    pub age: String,
    pub email: String,
}

pub enum Role {
    Admin,
    Guest,
    Owner,
}

pub struct Point(pub i64, pub bool);

curry_lang::curry! {
    #[rust(crate::User)]
    data User = User { name :: String, age :: Int }

    #[rust(crate::Role)]
    data Role = Admin | Guest

    #[rust(crate::Point)]
    data Point = Point { x :: Int, #[rust(1)] y :: Float }
}

fn main() {}
