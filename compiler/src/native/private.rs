//! Folders that only their user can enter. We run programs from the cache, so nobody else may write there.

pub use platform::{create_folder, own_mode, temporary_folder};

#[cfg(unix)]
mod platform {
    use std::fs::{self, DirBuilder, Metadata, Permissions};
    use std::io;
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
    use std::path::{Path, PathBuf};

    const OWNER_ONLY: u32 = 0o700;

    pub fn temporary_folder() -> PathBuf {
        let folder = std::env::temp_dir().join(format!("curryc-{}", user()));
        std::path::absolute(&folder).unwrap_or(folder)
    }

    /// Refuses a folder, or a link to one, that somebody else has put there.
    pub fn create_folder(folder: &Path) -> io::Result<()> {
        DirBuilder::new().recursive(true).mode(OWNER_ONLY).create(folder)?;
        let found = fs::metadata(folder)?;
        if found.uid() != user() || fs::symlink_metadata(folder)?.uid() != user() {
            return Err(foreign());
        }
        if found.mode() & 0o077 != 0 {
            fs::set_permissions(folder, Permissions::from_mode(found.mode() & OWNER_ONLY))?;
        }
        Ok(())
    }

    /// The permissions of a file, if it is ours. Another's may date from when the folder was open.
    pub fn own_mode(file: &Metadata) -> io::Result<u32> {
        if file.uid() == user() { Ok(file.mode()) } else { Err(foreign()) }
    }

    fn foreign() -> io::Error {
        io::Error::other("it belongs to another user")
    }

    fn user() -> u32 {
        rustix::process::geteuid().as_raw()
    }
}

/// Elsewhere, the folders for caches and for temporary files are the user's own already.
#[cfg(not(unix))]
mod platform {
    use std::fs::{self, Metadata};
    use std::io;
    use std::path::{Path, PathBuf};

    pub fn temporary_folder() -> PathBuf {
        std::env::temp_dir().join("curryc")
    }

    pub fn create_folder(folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)
    }

    pub fn own_mode(_: &Metadata) -> io::Result<u32> {
        Ok(0)
    }
}
