//! Takes any bytes through the lexer, the parser, the type checker, lowering and the Core checker, and
//! then through the parser that mends errors for editors.
#![no_main]

#[path = "../../src/examination.rs"]
mod examination;
#[path = "../../src/mutation.rs"]
mod mutation;

use curryc::session::{Session, on_large_stack};
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};

fuzz_target!(|bytes: &[u8]| {
    on_large_stack(|| {
        let session = &mut Session::new(Vec::new());
        examination::examine(session, "Fuzzed.curry", bytes);
        examination::examine_draft(session, bytes);
    });
});

// A change of bytes seldom gets past the parser, so half of the changes are of tokens.
fuzz_mutator!(|bytes: &mut [u8], size: usize, most: usize, seed: u32| {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let text = str::from_utf8(&bytes[..size]).ok().filter(|_| random.bool());
    match text.map(|text| mutation::mutate(text, &mut random).0) {
        Some(mutant) if mutant.len() <= most => {
            bytes[..mutant.len()].copy_from_slice(mutant.as_bytes());
            mutant.len()
        }
        _ => fuzzer_mutate(bytes, size, most),
    }
});
