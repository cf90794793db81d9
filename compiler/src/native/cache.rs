//! The user's build cache: files that are costly to make, found again by a key.
//!
//! Each entry is a folder:
//!
//! | file | role |
//! |---|---|
//! | `in-use` | locked shared by every user of the entry, exclusively by whoever removes it; its time is the last use |
//! | `making` | locked by the one process that makes the file |
//! | the file | renamed into place when it is complete |
//! | `seal` | the file's digest, and stamps of the tools that made it |
//!
//! Nothing is trusted that its seal does not vouch for. So a killed build, a full disk and a damaged
//! file all come to the same: the file is made again. The system drops the locks of a dead process.

use std::ffi::OsStr;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use etcetera::BaseStrategy;
use serde::{Deserialize, Serialize};

use super::error::Error;
use super::private;
use super::stamp::Stamp;
use crate::digest::Digest;

const IN_USE: &str = "in-use";
const MAKING: &str = "making";
const SEAL: &str = "seal";
const SCRATCH_PREFIX: &str = "scratch-";

/// Tells backup tools to skip the folder: <https://bford.info/cachedir/>.
const TAG: &str = "Signature: 8a477f597d28d172789f06886806bc55\n";

const SIZE_VARIABLE: &str = "CURRYC_CACHE_MEGABYTES";
const DEFAULT_MEGABYTES: u64 = 512;

pub struct Cache {
    folder: PathBuf,
    most_bytes: u64,
}

/// An entry that nobody removes while this value lives. Its file may not have been made yet.
pub struct Entry {
    key: Digest,
    folder: PathBuf,
    file: PathBuf,
    _in_use: File,
}

#[derive(Serialize, Deserialize)]
struct Seal {
    digest: String,
    tools: Vec<Stamp>,
}

/// What [`Cache::clean`] did.
#[derive(Default)]
pub struct Cleaned {
    pub bytes: u64,
    pub entries_in_use: usize,
}

impl Cache {
    /// The cache in the platform's usual place or, if that cannot be written, among temporary files.
    pub fn open() -> Result<Self, Error> {
        let most_bytes = match std::env::var_os(SIZE_VARIABLE) {
            None => DEFAULT_MEGABYTES,
            Some(text) => text
                .to_str()
                .and_then(|text| text.parse().ok())
                .ok_or(Error::CacheSize { variable: SIZE_VARIABLE, text })?,
        }
        .saturating_mul(1 << 20);
        let mut refusals = Vec::new();
        for folder in [usual_folder(), Some(private::temporary_folder())].into_iter().flatten() {
            match prepare(&folder) {
                Ok(()) => return Ok(Self { folder, most_bytes }),
                Err(cause) => refusals.push((folder, cause)),
            }
        }
        Err(Error::NoCache(refusals))
    }

    /// A cache of the usual size, in a folder of the caller's choice.
    pub fn in_folder(folder: PathBuf) -> io::Result<Self> {
        prepare(&folder).map(|()| Self { folder, most_bytes: DEFAULT_MEGABYTES << 20 })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The entry for `key`, whose file is called `name`.
    pub(super) fn entry(&self, key: Digest, name: &str) -> Result<Entry, Error> {
        let folder = self.folder.join(key.to_string());
        let in_use = hold(&folder).map_err(Error::writing(&folder))?;
        // The time only decides which entry goes first.
        let _ = in_use.set_modified(SystemTime::now());
        Ok(Entry { key, file: folder.join(name), folder, _in_use: in_use })
    }

    /// Removes the entries that were used longest ago, until the rest fit the bound.
    pub fn trim(&self) {
        let mut entries: Vec<_> = self
            .entries()
            .map(|folder| {
                let used = fs::metadata(folder.join(IN_USE)).and_then(|file| file.modified());
                (used.unwrap_or(SystemTime::UNIX_EPOCH), bytes_in(&folder), folder)
            })
            .collect();
        entries.sort();
        let mut total: u64 = entries.iter().map(|(_, bytes, _)| bytes).sum();
        for (_, bytes, folder) in entries {
            if total > self.most_bytes && remove_unless_used(&folder).unwrap_or(false) {
                total -= bytes;
            }
        }
    }

    /// Removes every entry that no running `curryc` needs.
    pub fn clean(&self) -> Result<Cleaned, Error> {
        let mut cleaned = Cleaned::default();
        for folder in self.entries() {
            let bytes = bytes_in(&folder);
            if remove_unless_used(&folder).map_err(Error::writing(&folder))? {
                cleaned.bytes += bytes;
            } else {
                cleaned.entries_in_use += 1;
            }
        }
        Ok(cleaned)
    }

    fn entries(&self) -> impl Iterator<Item = PathBuf> {
        let is_key = |name: &str| name.len() == 32 && name.bytes().all(|it| it.is_ascii_hexdigit());
        children(&self.folder)
            .filter(move |child| child.file_name().to_str().is_some_and(is_key))
            .map(|child| child.path())
    }
}

impl Entry {
    pub(crate) fn key(&self) -> Digest {
        self.key
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub(super) fn name(&self) -> &OsStr {
        self.file.file_name().unwrap_or_default()
    }

    /// Text that changes whenever the file does.
    pub fn seal(&self) -> String {
        fs::read_to_string(self.folder.join(SEAL)).unwrap_or_default()
    }

    /// Whether the file is complete and undamaged, and no tool that made it was updated since.
    pub fn is_sound(&self) -> bool {
        let Ok(seal) = serde_json::from_str::<Seal>(&self.seal()) else { return false };
        seal.tools.iter().all(Stamp::is_current)
            && self.digest().is_ok_and(|digest| digest == seal.digest)
    }

    /// Makes the file unless it is sound. `make` gets an empty folder, in which it leaves a file of
    /// the entry's name. `waiting` is called if another process is making the file.
    pub(super) fn ensure(
        &self,
        tools: &[Stamp],
        waiting: impl FnOnce(),
        make: impl FnOnce(&Path) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.is_sound() {
            return Ok(());
        }
        let writing = Error::writing(&self.folder);
        let making = open_lock(&self.folder.join(MAKING)).map_err(&writing)?;
        if making.try_lock().is_err() {
            waiting();
            making.lock().map_err(&writing)?;
        }
        if self.is_sound() {
            return Ok(());
        }
        let scratch = self.fresh_scratch().map_err(&writing)?;
        make(scratch.path())?;
        self.install(scratch.path(), tools).map_err(&writing)
    }

    /// Replaces the file, sound or not.
    pub(super) fn overwrite(&self, bytes: &[u8]) -> Result<(), Error> {
        let write = || {
            let making = open_lock(&self.folder.join(MAKING))?;
            making.lock()?;
            let scratch = self.fresh_scratch()?;
            fs::write(scratch.path().join(self.name()), bytes)?;
            self.install(scratch.path(), &[])
        };
        write().map_err(Error::writing(&self.folder))
    }

    /// The rustc of a killed build may still be writing, so each build has a folder of its own.
    fn fresh_scratch(&self) -> io::Result<tempfile::TempDir> {
        for child in children(&self.folder) {
            if child.file_name().to_string_lossy().starts_with(SCRATCH_PREFIX) {
                let _ = fs::remove_dir_all(child.path());
            }
        }
        tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempdir_in(&self.folder)
    }

    fn install(&self, scratch: &Path, tools: &[Stamp]) -> io::Result<()> {
        replace(&scratch.join(self.name()), &self.file)?;
        let seal = Seal { digest: self.digest()?, tools: tools.to_vec() };
        fs::write(scratch.join(SEAL), serde_json::to_vec(&seal)?)?;
        replace(&scratch.join(SEAL), &self.folder.join(SEAL))
    }

    /// Covers the permissions too, since a program that has lost them cannot be run.
    fn digest(&self) -> io::Result<String> {
        let permissions = private::own_mode(&fs::metadata(&self.file)?)?;
        Ok(Digest::of([&fs::read(&self.file)?[..], &permissions.to_le_bytes()]).to_string())
    }
}

fn usual_folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let native = || Some(etcetera::base_strategy::choose_native_strategy().ok()?.cache_dir());
    Some(chosen.filter(|path| path.is_absolute()).or_else(native)?.join("curryc"))
}

fn prepare(folder: &Path) -> io::Result<()> {
    private::create_folder(folder)?;
    // Some network drives can be written, but not locked.
    tempfile::tempfile_in(folder)?.lock()?;
    let tag = folder.join("CACHEDIR.TAG");
    if tag.exists() { Ok(()) } else { fs::write(tag, TAG) }
}

/// Takes the shared lock of an entry. A lock on a file that was removed meanwhile protects nothing.
fn hold(folder: &Path) -> io::Result<File> {
    let path = folder.join(IN_USE);
    loop {
        if fs::symlink_metadata(folder).is_ok_and(|found| !found.is_dir()) {
            fs::remove_file(folder)?;
        }
        let file = match fs::create_dir_all(folder).and_then(|()| open_lock(&path)) {
            Err(error) if is_race(&error) && folder.parent().is_some_and(Path::is_dir) => continue,
            opened => opened?,
        };
        file.lock_shared()?;
        if is_still_at(&file, &path)? {
            return Ok(file);
        }
    }
}

fn remove_unless_used(folder: &Path) -> io::Result<bool> {
    let path = folder.join(IN_USE);
    let in_use = match open_lock(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(true),
        Err(error) if error.kind() == io::ErrorKind::NotADirectory => {
            return fs::remove_file(folder).map(|()| true);
        }
        opened => opened?,
    };
    match in_use.try_lock() {
        Ok(()) if is_still_at(&in_use, &path)? => {}
        Ok(()) | Err(TryLockError::WouldBlock) => return Ok(false),
        Err(TryLockError::Error(error)) => return Err(error),
    }
    // The lock goes last: from then on the folder may belong to a new user.
    for child in children(folder).filter(|child| child.file_name() != IN_USE) {
        remove(&child.path())?;
    }
    fs::remove_file(path)?;
    let _ = fs::remove_dir(folder);
    Ok(true)
}

fn is_race(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::AlreadyExists)
}

fn is_still_at(file: &File, path: &Path) -> io::Result<bool> {
    let held = same_file::Handle::from_file(file.try_clone()?)?;
    Ok(same_file::Handle::from_path(path).is_ok_and(|found| found == held))
}

fn open_lock(path: &Path) -> io::Result<File> {
    if fs::symlink_metadata(path).is_ok_and(|found| !found.is_file()) {
        remove(path)?;
    }
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

fn replace(from: &Path, to: &Path) -> io::Result<()> {
    if to.is_dir() {
        remove(to)?;
    }
    fs::rename(from, to)
}

fn remove(path: &Path) -> io::Result<()> {
    if fs::symlink_metadata(path)?.is_dir() {
        fs::remove_dir_all(path)
    } else {
        fs::remove_file(path)
    }
}

fn children(folder: &Path) -> impl Iterator<Item = fs::DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

/// Counts a block for each file and folder too, so that empty entries cannot pile up.
fn bytes_in(folder: &Path) -> u64 {
    const BLOCK: u64 = 4096;
    let size = |child: fs::DirEntry| match child.metadata() {
        Ok(found) if found.is_dir() => bytes_in(&child.path()),
        Ok(found) => found.len().next_multiple_of(BLOCK),
        Err(_) => 0,
    };
    BLOCK + children(folder).map(size).sum::<u64>()
}
