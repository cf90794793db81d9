//! Starts processes that end with curryc, however that ends.
//!
//! Linux can signal a process when its parent dies, but the process has to ask for that itself. So
//! curryc starts a copy of itself, which asks and then becomes the program. On other systems, and
//! where curryc is a library, a process is started plainly.

use std::ffi::OsStr;
use std::process::Command;

#[cfg(target_os = "linux")]
pub use linux::{command, serve};

#[cfg(not(target_os = "linux"))]
pub fn command(program: &OsStr) -> Command {
    Command::new(program)
}

#[cfg(not(target_os = "linux"))]
pub fn serve() {}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::{self, Write};
    use std::os::unix::process::{CommandExt, parent_id};
    use std::path::Path;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    use std::{env, process};

    use rustix::process::{Signal, set_parent_process_death_signal};

    use super::{Command, OsStr};

    /// Followed by the parent's ID, the program and its arguments.
    const MARK: &str = "--tethered-to";
    const OWN_EXECUTABLE: &str = "/proc/self/exe";

    static IS_SERVED: AtomicBool = AtomicBool::new(false);

    /// The process ends with the thread that spawns it, so that thread must wait for it.
    pub fn command(program: &OsStr) -> Command {
        if !IS_SERVED.load(Relaxed) || !Path::new(OWN_EXECUTABLE).exists() {
            return Command::new(program);
        }
        let mut command = Command::new(OWN_EXECUTABLE);
        command.arg0(program).args([MARK, &process::id().to_string()]).arg(program);
        command
    }

    /// To be called first in `main`. In a process that [`command`] has started, it does not return.
    pub fn serve() {
        IS_SERVED.store(true, Relaxed);
        let mut arguments = env::args_os();
        let [Some(name), Some(mark), Some(parent), Some(program)] =
            [(); 4].map(|()| arguments.next())
        else {
            return;
        };
        if mark != MARK {
            return;
        }
        let _ = set_parent_process_death_signal(Some(Signal::KILL));
        // The parent may have died before that.
        if parent == *parent_id().to_string() {
            let cause = Command::new(&program).arg0(name).args(arguments).exec();
            let _ = writeln!(io::stderr(), "cannot start `{}`: {cause}", program.display());
        }
        process::exit(1);
    }
}
