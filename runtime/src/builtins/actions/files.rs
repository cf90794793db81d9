//! Actions on files and directories, by their paths.

use std::ffi::OsString;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::handles::Stream;
use super::input::{Input, Origin};
use super::system::seconds_since_1970;
use super::{Explain, Outcome, World, quoted, refusal};
use crate::builtins::text::Packed;

pub(super) fn read_file(world: &mut World, path: PathBuf) -> Outcome<String> {
    world.handles.flush_all()?;
    let name = quoted(&path);
    let file = File::open(&path).cannot("read", &name)?;
    Input::new(name, Origin::File, file).rest(&world.allowance)
}

pub(super) fn write_file(world: &mut World, (path, text): (PathBuf, Packed)) -> Outcome<()> {
    world.handles.flush_all()?;
    File::create(&path).and_then(|file| write_pieces(file, &text)).cannot("write", &quoted(&path))
}

pub(super) fn append_file(world: &mut World, (path, text): (PathBuf, Packed)) -> Outcome<()> {
    world.handles.flush_all()?;
    appending(&path).and_then(|file| write_pieces(file, &text)).cannot("write", &quoted(&path))
}

/// Makes a file in one step, if it can. It gives way to one that another process has made meanwhile.
pub(super) fn create_file(_: &mut World, (path, text): (PathBuf, String)) -> Outcome<()> {
    let mut draft = path.clone().into_os_string();
    draft.push(format!(".new{}", std::process::id()));
    let _ = fs::write(&draft, text).and_then(|()| fs::hard_link(&draft, path));
    let _ = fs::remove_file(draft);
    Ok(())
}

/// A text of up to a megabyte goes out in one call, so that processes which append do not mix theirs.
fn write_pieces(file: File, Packed(pieces): &Packed) -> io::Result<()> {
    let length: usize = pieces.iter().map(|piece| piece.len()).sum();
    let mut out = BufWriter::with_capacity(length.min(1 << 20), file);
    pieces.iter().try_for_each(|piece| out.write_all(piece.as_bytes()))?;
    out.flush()
}

fn appending(path: &Path) -> io::Result<File> {
    OpenOptions::new().append(true).create(true).open(path)
}

pub(super) fn open_to_read(world: &mut World, path: PathBuf) -> Outcome<i64> {
    let (name, file) = open(world, &path, |path| File::open(path))?;
    let input = Some(Input::new(name.clone(), Origin::File, Arc::clone(&file)));
    Ok(world.handles.add(Stream { name, input, file: Some(file), ..Stream::default() }))
}

pub(super) fn open_to_write(world: &mut World, path: PathBuf) -> Outcome<i64> {
    open_output(world, &path, |path| File::create(path))
}

pub(super) fn open_to_append(world: &mut World, path: PathBuf) -> Outcome<i64> {
    open_output(world, &path, appending)
}

type Opener = fn(&Path) -> io::Result<File>;

fn open_output(world: &mut World, path: &Path, opener: Opener) -> Outcome<i64> {
    let (name, file) = open(world, path, opener)?;
    let output: Box<dyn Write> = Box::new(BufWriter::new(Arc::clone(&file)));
    Ok(world.handles.add(Stream {
        name,
        output: Some(output),
        file: Some(file),
        ..Stream::default()
    }))
}

fn open(world: &mut World, path: &Path, opener: Opener) -> Outcome<(String, Arc<File>)> {
    world.handles.flush_all()?;
    let name = quoted(path);
    let file = opener(path).cannot("open", &name)?;
    Ok((name, Arc::new(file)))
}

/// A handle that holds a lock on the file until it is closed.
pub(super) fn lock_file(world: &mut World, path: PathBuf) -> Outcome<i64> {
    let (name, file) = open(world, &path, appending)?;
    world.allowance.poll(None, || match file.try_lock() {
        Ok(()) => Ok(Some(())),
        Err(TryLockError::WouldBlock) => Ok(None),
        Err(TryLockError::Error(error)) => Err(error).cannot("lock", &name),
    })?;
    Ok(world.handles.add(Stream { name, file: Some(file), ..Stream::default() }))
}

pub(super) fn is_file(_: &mut World, path: PathBuf) -> Outcome<bool> {
    Ok(fs::metadata(path).is_ok_and(|found| !found.is_dir()))
}

pub(super) fn is_directory(_: &mut World, path: PathBuf) -> Outcome<bool> {
    Ok(path.is_dir())
}

pub(super) fn is_absolute(_: &mut World, path: PathBuf) -> Outcome<bool> {
    Ok(path.is_absolute())
}

pub(super) fn absolute_path(_: &mut World, path: PathBuf) -> Outcome<PathBuf> {
    let relative = if path.as_os_str().is_empty() { Path::new(".") } else { &path };
    std::path::absolute(relative).cannot("resolve", &quoted(&path))
}

pub(super) fn file_size(world: &mut World, path: PathBuf) -> Outcome<i64> {
    world.handles.flush_all()?;
    fs::metadata(&path).map(|found| found.len() as i64).cannot("examine", &quoted(&path))
}

pub(super) fn modification_time(_: &mut World, path: PathBuf) -> Outcome<i64> {
    let time = fs::metadata(&path).and_then(|found| found.modified());
    time.map(seconds_since_1970).cannot("examine", &quoted(&path))
}

pub(super) fn remove_file(_: &mut World, path: PathBuf) -> Outcome<()> {
    fs::remove_file(&path).cannot("remove", &quoted(&path))
}

pub(super) fn rename(_: &mut World, (old, new): (PathBuf, PathBuf)) -> Outcome<()> {
    fs::rename(&old, &new).cannot("rename", &format!("{} to {}", quoted(&old), quoted(&new)))
}

pub(super) fn copy_file(world: &mut World, (source, target): (PathBuf, PathBuf)) -> Outcome<()> {
    world.handles.flush_all()?;
    let subject = format!("{} to {}", quoted(&source), quoted(&target));
    // Copying would empty the file before it read it.
    if identity(&source).is_ok_and(|source| identity(&target).is_ok_and(|target| source == target))
    {
        return Err(refusal("copy", &subject, "they are the same file"));
    }
    fs::copy(&source, &target).map(drop).cannot("copy", &subject)
}

#[cfg(unix)]
fn identity(path: &Path) -> io::Result<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).map(|found| (found.dev(), found.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path)
}

pub(super) fn list_directory(_: &mut World, path: PathBuf) -> Outcome<Vec<OsString>> {
    let names = fs::read_dir(&path)
        .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let mut names: Vec<OsString> = names.cannot("list", &quoted(&path))?;
    names.extend([".", ".."].map(OsString::from));
    names.sort();
    Ok(names)
}

pub(super) fn create_directory(_: &mut World, path: PathBuf) -> Outcome<()> {
    fs::create_dir(&path).cannot("create", &quoted(&path))
}

pub(super) fn create_directories(_: &mut World, path: PathBuf) -> Outcome<()> {
    fs::create_dir_all(&path).cannot("create", &quoted(&path))
}

pub(super) fn remove_directory(_: &mut World, path: PathBuf) -> Outcome<()> {
    fs::remove_dir(&path).cannot("remove", &quoted(&path))
}

pub(super) fn current_directory(_: &mut World, (): ()) -> Outcome<PathBuf> {
    std::env::current_dir().cannot("find", "the working directory")
}

pub(super) fn change_directory(_: &mut World, path: PathBuf) -> Outcome<()> {
    std::env::set_current_dir(&path).cannot("change to", &quoted(&path))
}

pub(super) fn temporary_directory(_: &mut World, (): ()) -> Outcome<PathBuf> {
    Ok(std::env::temp_dir())
}

pub(super) fn executable_directory(_: &mut World, (): ()) -> Outcome<PathBuf> {
    let mut path = std::env::current_exe().cannot("find", "the executable")?;
    path.pop();
    Ok(path)
}
