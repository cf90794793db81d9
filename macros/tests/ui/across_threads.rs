curry_lang::curry! {
    bit :: Int
    bit = 0 ? 1
}

fn main() {
    let search = bit();
    std::thread::spawn(move || search.count());
}
