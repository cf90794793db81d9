//! Actions on files and directories, by their paths.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::handles::Stream;
use super::input::{Input, Origin};
use super::system::seconds_since_1970;
use super::{Explain, Outcome, World, quoted, refusal};

pub(super) fn read_file(world: &mut World, path: String) -> Outcome<String> {
    world.handles.flush_all()?;
    let name = quoted(&path);
    let file = File::open(&path).cannot("read", &name)?;
    Input::new(name, Origin::File, file).rest(&world.allowance)
}

pub(super) fn write_file(world: &mut World, (path, text): (String, String)) -> Outcome<()> {
    world.handles.flush_all()?;
    fs::write(&path, text).cannot("write", &quoted(&path))
}

pub(super) fn append_file(world: &mut World, (path, text): (String, String)) -> Outcome<()> {
    world.handles.flush_all()?;
    appending(&path)
        .and_then(|mut file| file.write_all(text.as_bytes()))
        .cannot("write", &quoted(&path))
}

fn appending(path: &str) -> io::Result<File> {
    OpenOptions::new().append(true).create(true).open(path)
}

pub(super) fn open_to_read(world: &mut World, path: String) -> Outcome<i64> {
    let (name, file) = open(world, &path, |path| File::open(path))?;
    let input = Some(Input::new(name.clone(), Origin::File, Arc::clone(&file)));
    Ok(world.handles.add(Stream { name, input, file: Some(file), ..Stream::default() }))
}

pub(super) fn open_to_write(world: &mut World, path: String) -> Outcome<i64> {
    open_output(world, &path, |path| File::create(path))
}

pub(super) fn open_to_append(world: &mut World, path: String) -> Outcome<i64> {
    open_output(world, &path, appending)
}

type Opener = fn(&str) -> io::Result<File>;

fn open_output(world: &mut World, path: &str, opener: Opener) -> Outcome<i64> {
    let (name, file) = open(world, path, opener)?;
    let output: Box<dyn Write> = Box::new(BufWriter::new(Arc::clone(&file)));
    Ok(world.handles.add(Stream {
        name,
        output: Some(output),
        file: Some(file),
        ..Stream::default()
    }))
}

fn open(world: &mut World, path: &str, opener: Opener) -> Outcome<(String, Arc<File>)> {
    world.handles.flush_all()?;
    let name = quoted(path);
    let file = opener(path).cannot("open", &name)?;
    Ok((name, Arc::new(file)))
}

/// A handle that holds a lock on the file until it is closed.
pub(super) fn lock_file(world: &mut World, path: String) -> Outcome<i64> {
    let (name, file) = open(world, &path, appending)?;
    world.allowance.poll(None, || match file.try_lock() {
        Ok(()) => Ok(Some(())),
        Err(TryLockError::WouldBlock) => Ok(None),
        Err(TryLockError::Error(error)) => Err(error).cannot("lock", &name),
    })?;
    Ok(world.handles.add(Stream { name, file: Some(file), ..Stream::default() }))
}

pub(super) fn is_file(_: &mut World, path: String) -> Outcome<bool> {
    Ok(fs::metadata(path).is_ok_and(|found| !found.is_dir()))
}

pub(super) fn is_directory(_: &mut World, path: String) -> Outcome<bool> {
    Ok(Path::new(&path).is_dir())
}

pub(super) fn is_absolute(_: &mut World, path: String) -> Outcome<bool> {
    Ok(Path::new(&path).is_absolute())
}

pub(super) fn absolute_path(_: &mut World, path: String) -> Outcome<String> {
    let relative = if path.is_empty() { "." } else { &path };
    std::path::absolute(relative).map(text).cannot("resolve", &quoted(&path))
}

pub(super) fn file_size(world: &mut World, path: String) -> Outcome<i64> {
    world.handles.flush_all()?;
    fs::metadata(&path).map(|found| found.len() as i64).cannot("examine", &quoted(&path))
}

pub(super) fn modification_time(_: &mut World, path: String) -> Outcome<i64> {
    let time = fs::metadata(&path).and_then(|found| found.modified());
    time.map(seconds_since_1970).cannot("examine", &quoted(&path))
}

pub(super) fn remove_file(_: &mut World, path: String) -> Outcome<()> {
    fs::remove_file(&path).cannot("remove", &quoted(&path))
}

pub(super) fn rename(_: &mut World, (old, new): (String, String)) -> Outcome<()> {
    fs::rename(&old, &new).cannot("rename", &format!("`{old}` to `{new}`"))
}

pub(super) fn copy_file(world: &mut World, (source, target): (String, String)) -> Outcome<()> {
    world.handles.flush_all()?;
    let subject = format!("`{source}` to `{target}`");
    // Copying would empty the file before it read it.
    if identity(&source).is_ok_and(|source| identity(&target).is_ok_and(|target| source == target))
    {
        return Err(refusal("copy", &subject, "they are the same file"));
    }
    fs::copy(&source, &target).map(drop).cannot("copy", &subject)
}

#[cfg(unix)]
fn identity(path: &str) -> io::Result<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).map(|found| (found.dev(), found.ino()))
}

#[cfg(not(unix))]
fn identity(path: &str) -> io::Result<PathBuf> {
    fs::canonicalize(path)
}

pub(super) fn list_directory(_: &mut World, path: String) -> Outcome<Vec<String>> {
    let names = fs::read_dir(&path)
        .and_then(|entries| entries.map(|entry| Ok(text(entry?.file_name().into()))).collect());
    let mut names: Vec<String> = names.cannot("list", &quoted(&path))?;
    names.extend([".", ".."].map(str::to_owned));
    names.sort();
    Ok(names)
}

pub(super) fn create_directory(_: &mut World, path: String) -> Outcome<()> {
    fs::create_dir(&path).cannot("create", &quoted(&path))
}

pub(super) fn create_directories(_: &mut World, path: String) -> Outcome<()> {
    fs::create_dir_all(&path).cannot("create", &quoted(&path))
}

pub(super) fn remove_directory(_: &mut World, path: String) -> Outcome<()> {
    fs::remove_dir(&path).cannot("remove", &quoted(&path))
}

pub(super) fn current_directory(_: &mut World, (): ()) -> Outcome<String> {
    std::env::current_dir().map(text).cannot("find", "the working directory")
}

pub(super) fn change_directory(_: &mut World, path: String) -> Outcome<()> {
    std::env::set_current_dir(&path).cannot("change to", &quoted(&path))
}

pub(super) fn temporary_directory(_: &mut World, (): ()) -> Outcome<String> {
    Ok(text(std::env::temp_dir()))
}

pub(super) fn executable_directory(_: &mut World, (): ()) -> Outcome<String> {
    let mut path = std::env::current_exe().cannot("find", "the executable")?;
    path.pop();
    Ok(text(path))
}

fn text(path: PathBuf) -> String {
    path.to_string_lossy().into_owned()
}
