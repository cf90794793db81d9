//! Actions on this process: its arguments, environment and clocks.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

use super::{Explain, Fault, Outcome, World, quoted, refusal, zone};
use crate::limits::Stop;

/// Linux counts processor time in hundredths of a second.
const MILLISECONDS_PER_TICK: i64 = 10;

static FIRST_READING: LazyLock<Instant> = LazyLock::new(Instant::now);

pub(super) fn arguments(world: &mut World, (): ()) -> Outcome<Vec<OsString>> {
    Ok(command_line(world).1)
}

pub(super) fn program_name(world: &mut World, (): ()) -> Outcome<String> {
    Ok(command_line(world).0)
}

fn command_line(world: &World) -> (String, Vec<OsString>) {
    world.command_line.clone().unwrap_or_else(|| {
        let mut words = std::env::args_os();
        let path = words.next().unwrap_or_default();
        let name = Path::new(&path).file_name().unwrap_or_default().to_string_lossy().into_owned();
        (name, words.collect())
    })
}

pub(super) fn get_variable(world: &mut World, name: String) -> Outcome<OsString> {
    Ok(variable(world, &name).unwrap_or_default())
}

fn variable(world: &World, name: &str) -> Option<OsString> {
    world.variables.get(name).cloned().unwrap_or_else(|| std::env::var_os(name))
}

pub(super) fn set_variable(world: &mut World, (name, value): (String, OsString)) -> Outcome<()> {
    let subject = format!("the environment variable {}", quoted(&name));
    if name.is_empty() || name.contains(['=', '\0']) {
        return Err(refusal(
            "set",
            &subject,
            "its name is empty, or holds `=` or a null character",
        ));
    }
    if value.as_encoded_bytes().contains(&0) {
        return Err(refusal("set", &subject, "its value holds a null character"));
    }
    world.variables.insert(name, Some(value));
    Ok(())
}

pub(super) fn unset_variable(world: &mut World, name: String) -> Outcome<()> {
    if variable(world, &name).is_some() {
        world.variables.insert(name, None);
    }
    Ok(())
}

pub(super) fn host_name(_: &mut World, (): ()) -> Outcome<String> {
    let by_command = |_| {
        let answer = std::process::Command::new("hostname").output()?;
        Ok(String::from_utf8_lossy(&answer.stdout).into_owned())
    };
    let name = fs::read_to_string("/proc/sys/kernel/hostname").or_else(by_command);
    name.map(|name| name.trim().to_owned()).cannot("find", "the name of this computer")
}

pub(super) fn is_windows(_: &mut World, (): ()) -> Outcome<bool> {
    Ok(cfg!(windows))
}

pub(super) fn process_id(_: &mut World, (): ()) -> Outcome<i64> {
    Ok(std::process::id().into())
}

pub(super) fn exit(world: &mut World, status: i64) -> Outcome<()> {
    world.handles.flush_all()?;
    Err(match u8::try_from(status) {
        Ok(status) => Fault::Stop(Stop::Exit(status.into())),
        Err(_) => refusal("exit with", &format!("status {status}"), "it is not from 0 to 255"),
    })
}

pub(super) fn sleep(world: &mut World, seconds: i64) -> Outcome<()> {
    world.handles.flush_all()?;
    let time = Duration::from_secs(seconds.max(0).unsigned_abs());
    if world.allowance.is_endless() {
        std::thread::sleep(time);
        return Ok(());
    }
    world.allowance.poll(Some(time), || Ok(None::<()>)).map(drop)
}

pub(super) fn clock_time(_: &mut World, (): ()) -> Outcome<i64> {
    Ok(seconds_since_1970(SystemTime::now()))
}

pub(super) fn seconds_since_1970(time: SystemTime) -> i64 {
    match time.duration_since(SystemTime::UNIX_EPOCH) {
        Ok(since) => since.as_secs() as i64,
        Err(early) => -(early.duration().as_secs() as i64),
    }
}

pub(super) fn zone_offset(world: &mut World, time: i64) -> Outcome<i64> {
    Ok(zone::offset(
        variable(world, "TZ").as_deref().map(|name| name.to_str().unwrap_or_default()),
        time,
    ))
}

/// In milliseconds.
pub(super) fn elapsed_time(_: &mut World, (): ()) -> Outcome<i64> {
    Ok(FIRST_READING.elapsed().as_millis() as i64)
}

/// In milliseconds. Where the system does not tell, it is the elapsed time.
pub(super) fn processor_time(world: &mut World, (): ()) -> Outcome<i64> {
    let used = fs::read_to_string("/proc/self/stat").ok().and_then(|line| {
        // After the name in parentheses, the twelfth and thirteenth fields are user and system time.
        let fields = line.rsplit(')').next()?.split_whitespace();
        fields.skip(11).take(2).map(|ticks| ticks.parse::<i64>().ok()).sum::<Option<i64>>()
    });
    used.map_or_else(|| elapsed_time(world, ()), |ticks| Ok(ticks * MILLISECONDS_PER_TICK))
}

/// 0 where the system does not tell.
pub(super) fn resident_bytes() -> i64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let size =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next());
    size.and_then(|kilobytes| kilobytes.parse().ok()).unwrap_or(0) * 1024
}
