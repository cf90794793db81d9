//! The driver for Dask in `examples/cluster`, with every server on loopback.
//!
//! `CURRYC_PYTHON` names a Python that has Dask; the default is `python3`.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};

use curryc_tests::{Scratch, finish, repository};

use crate::searches::sorted;

/// A process that does not outlive the test.
struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn python(scratch: &Scratch) -> Command {
    let mut command = Command::new(std::env::var_os("CURRYC_PYTHON").unwrap_or("python3".into()));
    command.current_dir(scratch.folder()).env("DASK_TEMPORARY_DIRECTORY", scratch.folder());
    command
}

fn driver(scratch: &Scratch, arguments: &str) -> Command {
    let mut command = python(scratch);
    command.arg(repository().join("examples/cluster/spread.py")).args(arguments.split(' '));
    command
}

fn built(goal: &str) -> Scratch {
    let scratch = Scratch::with(&[]);
    let mut command = scratch.command("build -o program");
    finish(command.arg(repository().join("examples/cluster/Queens.curry")).args(["-e", goal]))
        .success();
    scratch
}

/// Starts a scheduler or a worker, and returns it with the rest of the first line that it logs
/// after `marker`.
fn serve(scratch: &Scratch, module: &str, arguments: &str, marker: &str) -> (Server, String) {
    let mut command = python(scratch);
    command.args(["-m", &format!("distributed.cli.{module}")]).args(arguments.split(' '));
    command.args(["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]);
    let mut server = Server(command.stderr(Stdio::piped()).spawn().expect("Python starts"));
    let mut log = BufReader::new(server.0.stderr.take().unwrap()).lines().map_while(Result::ok);
    let rest = log.find_map(|line| Some(line.split_once(marker)?.1.trim().to_owned()));
    std::thread::spawn(move || log.count());
    (server, rest.unwrap_or_else(|| panic!("{module} did not start; is Dask installed?")))
}

#[test]
#[ignore = "needs Dask; .ci/run installs it"]
fn losing_a_worker_loses_no_value_and_repeats_none() {
    let scratch = built("queens 12");
    let (_scheduler, address) = serve(&scratch, "dask_scheduler", "--port 0", "Scheduler at:");
    let arguments = format!("{address} --nthreads 1 --no-nanny");
    let [victim, _survivor] =
        [(); 2].map(|()| serve(&scratch, "dask_worker", &arguments, "Registered to:").0);

    let mut command = driver(&scratch, &format!("program --scheduler {address} --budget 400000"));
    let mut run = Server(command.stdout(Stdio::piped()).spawn().unwrap());
    let mut values = BufReader::new(run.0.stdout.take().unwrap());
    let mut found = String::new();
    for _ in 0..2000 {
        values.read_line(&mut found).unwrap();
    }
    // The other 12,200 values do not fit into the pipe, so the driver cannot have finished.
    assert!(run.0.try_wait().unwrap().is_none());
    drop(victim);
    values.read_to_string(&mut found).unwrap();
    assert!(run.0.wait().unwrap().success());

    let alone = finish(&mut Command::new(scratch.path("program"))).success();
    assert_eq!(found.lines().count(), 14_200);
    assert!(sorted(&found) == sorted(&alone));
}

#[test]
#[ignore = "needs Dask; .ci/run installs it"]
fn a_local_cluster_counts_and_sums() {
    let scratch = built("chanceOfTotal 4 14");
    let spread =
        |mode| finish(&mut driver(&scratch, &format!("program --workers 2 --budget 300 {mode}")));
    assert_eq!(spread("--count").success(), "146\n");
    let sum: f64 = spread("--sum").success().trim().parse().unwrap();
    assert!((sum - 146.0 / 1296.0).abs() < 1e-12, "{sum}");
}

#[test]
#[ignore = "needs Dask; .ci/run installs it"]
fn a_sum_may_have_any_number_of_digits() {
    let scratch = built("10 ^ 5000 * (1 ? 2 ? 4)");
    let sum = finish(&mut driver(&scratch, "program --workers 1 --budget 1 --sum")).success();
    assert!(sum == format!("7{}\n", "0".repeat(5000)), "{sum}");
}

#[test]
#[ignore = "needs Dask; .ci/run installs it"]
fn an_error_of_the_program_ends_the_run() {
    let scratch = built("queens 4 ? error \"boom\"");
    let message = finish(&mut driver(&scratch, "program --workers 1")).failure(1);
    assert!(message.contains("error: user error: boom\n"), "{message}");
}
