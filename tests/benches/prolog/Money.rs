//! The same search as a Rust programmer would write it: by swapping within one array.

fn draw(digits: &mut [i64; 10], drawn: usize) -> u64 {
    if drawn == 8 {
        let [s, e, n, d, m, o, r, y, ..] = *digits;
        let total = 10000 * m + 1000 * o + 100 * n + 10 * e + y;
        let sum = 1000 * s + 100 * e + 10 * n + d + 1000 * m + 100 * o + 10 * r + e;
        return u64::from(s > 0 && m > 0 && sum == total);
    }
    let mut found = 0;
    for picked in drawn..digits.len() {
        digits.swap(drawn, picked);
        found += draw(digits, drawn + 1);
        digits.swap(drawn, picked);
    }
    found
}

fn main() {
    let rounds: u64 = std::env::args().nth(1).and_then(|it| it.parse().ok()).expect("a size");
    let digits = || std::hint::black_box([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    println!("{}", (0..rounds).map(|_| draw(&mut digits(), 0)).sum::<u64>());
}
