//! The REPL and a build on a terminal, which util-linux's `script` provides.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use curryc_tests::Scratch;

/// Only a prompt that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);
const PROMPT: &str = "Prelude> ";

#[test]
fn a_terminal_has_completion_history_continuation_and_ctrl_c() {
    let scratch = Scratch::with(&[]);
    let Some(mut terminal) = Terminal::open(&scratch, "exec \"$CURRYC\" repl") else {
        return eprintln!("skipped: there is no `script` to provide a terminal");
    };
    terminal.wait_for(PROMPT);
    terminal.enter("rever\t \"olleh\"\r", "\"hello\"");
    terminal.enter("\x1b[A ++ \"!\"\r", "\"hello!\"");

    terminal.press("(6 *\r");
    terminal.wait_for("| ");
    terminal.enter("  7)\r", "42");

    terminal.press("print (12 * 12) >> getLine >>= putStrLn\r");
    terminal.wait_for("144");
    terminal.enter("\x03", "Interrupted.");

    terminal.press("\x04");
    assert!(terminal.child.wait().unwrap().success());
    assert!(scratch.read("curryc/history").contains("reverse \"olleh\"\n"));
}

#[test]
fn a_long_build_shows_what_it_does_and_takes_that_away_again() {
    // It waits until the test has seen the line.
    let rustc = "#!/bin/sh\nwhile [ ! -e \"$MOCK/go\" ]; do sleep 0.1; done\nexit 1\n";
    let scratch = Scratch::with(&[("Main.curry", "main = True"), ("rustc", rustc)]);
    let command = "chmod +x rustc; MOCK=$PWD RUSTC=$PWD/rustc \"$CURRYC\" build Main.curry";
    let Some(mut terminal) = Terminal::open(&scratch, command) else {
        return eprintln!("skipped: there is no `script` to provide a terminal");
    };
    terminal.wait_for("\rCompiling with rustc (");
    scratch.write("go", "");
    terminal.wait_for("   \r");
    terminal.wait_for("does not work as rustc");
    assert_eq!(terminal.child.wait().unwrap().code(), Some(1));
}

struct Terminal {
    child: Child,
    screen: Receiver<u8>,
}

impl Terminal {
    fn open(scratch: &Scratch, command: &str) -> Option<Self> {
        let mut script = Command::new("script");
        script.args(["--quiet", "--return", "--command", command, "/dev/null"]);
        script.env("CURRYC", curryc_tests::curryc().get_program()).env("SHELL", "/bin/sh");
        script.env("TERM", "xterm").env("XDG_STATE_HOME", scratch.folder());
        script.env("XDG_CACHE_HOME", scratch.folder());
        script.current_dir(scratch.folder()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = script.spawn().ok()?;
        let output = std::io::BufReader::new(child.stdout.take().unwrap());
        let (sender, screen) = mpsc::channel();
        std::thread::spawn(move || {
            output.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
        });
        Some(Self { child, screen })
    }

    fn press(&mut self, keys: &str) {
        self.child.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
    }

    /// Waits for the answer, and for the prompt after it.
    fn enter(&mut self, keys: &str, answer: &str) {
        self.press(keys);
        self.wait_for(answer);
        self.wait_for(PROMPT);
    }

    fn wait_for(&mut self, text: &str) {
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            let Ok(byte) = self.screen.recv_timeout(PATIENCE) else {
                let _ = self.child.kill();
                panic!("{text:?} did not appear after {:?}", String::from_utf8_lossy(&seen));
            };
            seen.push(byte);
        }
    }
}
