//! A parser that runs backwards: Curry's grammar makes up every short input with its right value,
//! and finds the fault in a calculator that is written in Rust.
//!
//! `cargo run -p test-inputs`

curry_lang::include_curry!("Arithmetic.curry");

/// The code under test. It splits at the first operator that binds least, and should at the last.
fn calculate(text: &str) -> Option<i64> {
    let outside = |signs: &str| {
        let depth = |end| text[..end].matches('(').count() - text[..end].matches(')').count();
        text.char_indices().find(|&(offset, c)| signs.contains(c) && depth(offset) == 0)
    };
    let Some((offset, sign)) = outside("+-").or_else(|| outside("*")) else {
        return text.parse().ok().or_else(|| calculate(text.strip_prefix('(')?.strip_suffix(')')?));
    };
    let (left, right) = (calculate(&text[..offset])?, calculate(&text[offset + 1..])?);
    Some(match sign {
        '+' => left + right,
        '-' => left - right,
        _ => left * right,
    })
}

/// The shortest input that the calculator gets wrong, its right value, and how many came before it.
fn counterexample() -> Result<Option<(String, i64, usize)>, curry_lang::Error> {
    for (passed, input) in (1..10).flat_map(sample).enumerate() {
        let (text, value) = input?;
        if calculate(&text) != Some(value) {
            return Ok(Some((text, value, passed)));
        }
    }
    Ok(None)
}

fn main() -> Result<(), curry_lang::Error> {
    match counterexample()? {
        Some((text, value, passed)) => {
            println!("after {passed} inputs: {text} is {value}, not {:?}", calculate(&text));
        }
        None => println!("no fault found"),
    }
    Ok(())
}

#[test]
fn the_grammar_runs_in_both_directions() {
    assert_eq!(evaluate("(7-2)*2-1-1".into()).collect::<Vec<_>>(), [Ok(8)]);
    assert_eq!(sample(3).count(), 3 * 3 * 3 + 3);
    let (text, value, _) = counterexample().unwrap().unwrap();
    assert!(text.len() == 5 && text.as_bytes()[1] == b'-' && calculate(&text) != Some(value));
}
