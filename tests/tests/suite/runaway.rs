//! A program that would never end stops at `--max-memory` or at `--timeout`, and says so.

use curryc_tests::Scratch;

use crate::searches::run;

const NO_MEMORY: &str = "error: out of memory: the memory limit of 16 MB is not enough\n";
const NO_TIME: &str = "error: timeout: the time limit of 200ms has passed\n";

#[test]
fn a_growing_heap_stack_or_search_ends_at_the_memory_limit() {
    for goal in ["hoard", "deep", "barren 0"] {
        for strategy in ["dfs", "bfs", "fair", "parallel"] {
            let outcome = run(goal, &format!("--search {strategy} --max-memory 16M"));
            assert_eq!(outcome.failure(1), NO_MEMORY, "{goal} under {strategy}");
        }
    }
}

#[test]
fn a_loop_ends_at_the_timeout() {
    for strategy in ["dfs", "bfs", "ids", "fair", "parallel"] {
        let outcome = run("spin 0", &format!("--search {strategy} --timeout 200ms"));
        assert_eq!(outcome.failure(1), NO_TIME, "under {strategy}");
    }
    assert_eq!(run("barren 0", "--search ids --timeout 200ms").failure(1), NO_TIME);
}

#[test]
fn huge_integers_end_at_either_limit() {
    let small = "error: out of memory: the memory limit of 2 MB is not enough\n";
    assert_eq!(run("tower 40", "--max-memory 2M").failure(1), small);
    assert_eq!(run("tower 31", "--timeout 200ms").failure(1), NO_TIME);
}

#[test]
fn the_interpreter_keeps_the_limits_too() {
    let scratch = Scratch::with(&[("Empty.curry", "")]);
    let run =
        |rest: &str| scratch.curryc(&format!("run Empty.curry --interpret {rest}")).failure(1);
    assert_eq!(run("-e 'length (reverse (takeWhile (> 0) [1 ..]))' --max-memory 16M"), NO_MEMORY);
    assert_eq!(run("-e 'even (3 ^ (2 ^ 31))' --timeout 200ms"), NO_TIME);
}

#[cfg(unix)]
#[test]
fn endless_input_ends_at_the_memory_limit() {
    let scratch = Scratch::with(&[("Read.curry", "import System.IO\nimport System.IOExts")]);
    let run = |action: &str| {
        scratch.curryc(&format!("run Read.curry --interpret --max-memory 16M -e '{action}'"))
    };
    for action in [
        r#"readFile "/dev/zero""#,
        r#"openFile "/dev/zero" ReadMode >>= hGetLine"#,
        r#"openFile "/dev/zero" ReadMode >>= hGetContents"#,
        r#"evalCmd "yes" [] """#,
    ] {
        assert_eq!(run(action).failure(1), NO_MEMORY, "{action}");
    }
    scratch.write("wide", "\u{1f35b}".repeat(200_000));
    assert_eq!(run(r#"readFile "wide" >>= print . length"#).success(), "200000\n");
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_limit_it_says_out_of_memory_before_the_system_ends_it() {
    for flags in ["", "--search parallel --threads 2"] {
        let search = crate::searches::command("hoard", flags);
        let mut limited = std::process::Command::new("sh");
        limited
            .args(["-c", "ulimit -v 500000 && exec \"$@\"", "sh"])
            .env("CURRY_OPTIONS", "--no-explain");
        let outcome =
            curryc_tests::finish(limited.arg(search.get_program()).args(search.get_args()));
        assert_eq!(outcome.failure(1), "error: out of memory\n", "with {flags:?}");
    }
}
