//! Noticing that a tool has been updated in place, without calling it.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

/// The size and age of a tool.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    path: PathBuf,
    bytes: u64,
    modified: SystemTime,
}

impl Stamp {
    /// `None` if there is no such file, or if a seal could not spell its path.
    pub fn of(path: &Path) -> Option<Self> {
        path.to_str()?;
        let file = fs::metadata(path).ok()?;
        Some(Self { path: path.to_owned(), bytes: file.len(), modified: file.modified().ok()? })
    }

    /// A tool that is gone has not changed: what it made is as good as it was.
    pub fn is_current(&self) -> bool {
        Self::of(&self.path).is_none_or(|now| now == *self)
    }
}
