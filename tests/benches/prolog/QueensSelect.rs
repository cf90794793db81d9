//! The same search as a Rust programmer would write it: by swapping within one array.

fn place(columns: &mut [i64], placed: usize) -> u64 {
    if placed == columns.len() {
        return 1;
    }
    let mut found = 0;
    for picked in placed..columns.len() {
        columns.swap(placed, picked);
        let queen = columns[placed];
        let mut earlier = columns[..placed].iter().rev().zip(1..);
        if earlier.all(|(&column, rows)| queen != column + rows && queen != column - rows) {
            found += place(columns, placed + 1);
        }
        columns.swap(placed, picked);
    }
    found
}

fn main() {
    let size: i64 = std::env::args().nth(1).and_then(|it| it.parse().ok()).expect("a size");
    println!("{}", place(&mut Vec::from_iter(1..=size), 0));
}
