//! `--checkpoint`, and the files that a search refuses to read or to write.

use std::fs;

use curryc_tests::{Outcome, Scratch, finish, repository};

use crate::searches::{self, sorted};

const SUMS: &str = include_str!("../../programs/checkpoints/Sums.curry");

fn run_in(scratch: &Scratch, goal: &str, flags: &str) -> Outcome {
    let mut command = searches::command(goal, flags);
    finish(command.args(["--checkpoint", "paused"]).current_dir(scratch.folder()))
}

fn is_complete(scratch: &Scratch) -> bool {
    fs::read_to_string(scratch.path("paused")).is_ok_and(|text| text.contains("\ncomplete\n"))
}

#[test]
fn a_search_that_pauses_at_limits_gives_each_value_once_and_in_order() {
    for goal in ["queens 9", "triples"] {
        let (scratch, mut found) = (Scratch::with(&[]), String::new());
        let stops = ["--budget 9000", "--limit 40", "--timeout 5ms", "--limit 0"];
        for stop in stops.iter().cycle().take_while(|_| !is_complete(&scratch)) {
            found += &run_in(&scratch, goal, stop).stdout;
        }
        assert!(found == searches::run(goal, "").success(), "{goal} differs");
        let again = run_in(&scratch, goal, "");
        assert!(again.stderr.contains("is complete"), "{again}");
        assert_eq!(again.success(), "");
        assert_eq!(fs::read_dir(scratch.folder()).unwrap().count(), 1, "a draft is left");
    }
}

#[test]
fn a_parallel_search_pauses_too() {
    for goal in ["queens 9", "splits"] {
        let (scratch, mut found) = (Scratch::with(&[]), String::new());
        let stops =
            ["--threads 3 --limit 33", "--threads 2 --timeout 5ms", "--search dfs --limit 7"];
        for stop in stops.iter().cycle().take(12).chain([&""]) {
            found += &run_in(&scratch, goal, &format!("--search parallel {stop}")).stdout;
        }
        assert!(sorted(&found) == sorted(&searches::run(goal, "").success()), "{goal} differs");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_loses_no_value_and_repeats_none() {
    use std::io::{BufRead, BufReader, Read};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let (scratch, mut found) = (Scratch::with(&[]), String::new());
    for (signal, strategy) in [(2, "dfs"), (15, "dfs"), (15, "parallel"), (2, "dfs")] {
        let mut command =
            searches::command("from 0", &format!("--checkpoint paused --search {strategy}"));
        command.current_dir(scratch.folder()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        let mut values = BufReader::new(child.stdout.take().unwrap());
        values.read_line(&mut found).unwrap();
        let twice = format!("kill -{signal} {0} {0}", child.id());
        finish(Command::new("sh").args(["-c", &twice])).success();
        values.read_to_string(&mut found).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
    }
    found += &run_in(&scratch, "from 0", "--limit 1").success();
    let mut numbers: Vec<usize> = found.lines().map(|line| line.parse().unwrap()).collect();
    // What a worker had found is printed first, so these may have gaps only at their end.
    let waiting = scratch.read("paused");
    numbers.extend(
        waiting.lines().filter_map(|line| line.strip_prefix("found ")?.parse::<usize>().ok()),
    );
    let is_open = |n: usize| waiting.contains(&format!("\npath {}L\n", "R".repeat(n)));
    numbers.sort_unstable();
    assert!(numbers.windows(2).all(|two| two[0] < two[1]), "a value is repeated");
    let mut missing = (0..numbers[numbers.len() - 1]).filter(|n| numbers.binary_search(n).is_err());
    assert!(missing.all(is_open), "a value is lost");
}

#[test]
fn an_error_keeps_the_values_before_it_from_coming_again() {
    let scratch = Scratch::with(&[("Sums.curry", SUMS)]);
    let run = "run --interpret Sums.curry -e 'parts 2 ? error \"boom\"' --checkpoint paused";
    for values in ["[1,1]\n[2]\n", ""] {
        let outcome = scratch.curryc(run);
        assert_eq!(outcome.stdout, values);
        assert!(outcome.failure(1).contains("boom"));
    }
}

/// These files have the first format. Never record them anew: users have such files.
#[test]
fn a_checkpoint_of_an_earlier_release_gives_the_missing_values() {
    let scratch =
        Scratch::with(&[("elsewhere/Sums.curry", &format!("-- A new comment.\n\n{SUMS}"))]);
    let run = |flags| {
        scratch.curryc(&format!("run --interpret elsewhere/Sums.curry -e 'parts 6' {flags}"))
    };
    for (file, below, printed) in [("depth-first", "", 11), ("parallel", "--path L", 1)] {
        let stored = repository().join("tests/programs/checkpoints").join(file);
        fs::copy(stored, scratch.path("paused")).unwrap();
        let (all, rest) = (run(below.to_owned()), run(format!("{below} --checkpoint paused")));
        assert!(rest.success().lines().eq(all.success().lines().skip(printed)), "{file} differs");
    }
}

#[test]
fn any_other_file_is_refused_and_kept() {
    let scratch = Scratch::with(&[("Sums.curry", SUMS)]);
    let run = |flags: &str| {
        scratch.curryc(&format!("run --interpret Sums.curry {flags} --checkpoint paused"))
    };
    run("-e 'parts 6' --limit 3").success();
    let whole = scratch.read("paused");
    let refusal = |text: &str, flags: &str| {
        scratch.write("paused", text);
        let outcome = run(flags);
        assert_eq!((&*outcome.stdout, &*scratch.read("paused")), ("", text));
        outcome.failure(1)
    };
    let cuts = whole.match_indices('\n').flat_map(|(end, _)| [end, end + 1]);
    for cut in cuts.filter(|&cut| cut < whole.len()) {
        assert!(refusal(&whole[..cut], "-e 'parts 6'").contains("cut short"), "at {cut}");
    }
    let mut messages = vec![
        refusal("", "-e 'parts 6'"),
        refusal("LR\nR\n", "-e 'parts 6'"),
        refusal("Dear diary\n", "-e 'parts 6'"),
        refusal(&whole.replacen("path L", "path R", 1), "-e 'parts 6'"),
        refusal(&whole.replacen("checkpoint 1", "checkpoint 2", 1), "-e 'parts 6'"),
        refusal(&whole, "-e 'parts 7'"),
        refusal(&whole, "-e 'parts 6' --path L"),
    ];
    scratch.write("Sums.curry", SUMS.replace("[1 .. n]", "[2 .. n]"));
    messages.push(refusal(&whole, "-e 'parts 6'"));
    messages
        .push(scratch.curryc("run --interpret Sums.curry -e 'parts 6' --resume paused").failure(2));
    messages.push(run("-e 'parts 6' --search bfs").failure(2));
    insta::assert_snapshot!(messages.concat());
}

#[test]
fn no_source_is_overwritten() {
    let scratch = Scratch::with(&[("Sums.curry", SUMS), ("Plain.txt", SUMS)]);
    for flags in ["--budget 1 --leftover", "--checkpoint"] {
        let run = |source, file| {
            scratch.curryc(&format!("run --interpret {source} -e 'parts 6' {flags} {file}"))
        };
        for (source, file) in [
            ("Sums.curry", "./Sums.curry"),
            ("Plain.txt", "Plain.txt"),
            ("Sums.curry", "New.lcurry"),
        ] {
            assert!(run(source, file).failure(1).contains("will not write to"), "{flags} {file}");
        }
        let mut built = searches::command("queens 6", &format!("{flags} Sums.curry"));
        assert!(
            finish(built.current_dir(scratch.folder())).failure(1).contains("will not write to")
        );
    }
    assert_eq!([scratch.read("Sums.curry"), scratch.read("Plain.txt")], [SUMS; 2]);
}

#[test]
fn a_piece_without_a_value_does_not_say_that_the_goal_failed() {
    let scratch = Scratch::with(&[("piece", "LL\n")]);
    for flags in ["--path LL", "--resume piece", "--resume piece --search parallel"] {
        let outcome = finish(searches::command("queens 6", flags).current_dir(scratch.folder()));
        assert_eq!(outcome.failure(3), "", "{flags}");
    }
    let whole = run_in(&scratch, "anyOf [1 .. 99] > 99 &> True", "");
    assert!(whole.failure(3).contains("it failed"));
}
